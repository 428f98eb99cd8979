from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from instruments import models, services
from instruments.api import serializers
from instruments.listings import EquipmentFilter, ItemFilter
from labsite.api.base import EditViewSet, ReasonSerializer
from labsite.rights import Right


class EquipmentViewSet(EditViewSet):
    filterset_class = EquipmentFilter
    service = services.save_equipment


class DatedViewSet(EditViewSet):
    service = services.save_dated

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        """Strike it out, with a reason. It stays on record and leaves every calculation."""
        record = self.get_object()
        services.void_dated(self.actor, record, self.valid(ReasonSerializer)["reason"])
        return Response(self.get_serializer(record).data)


class ReferenceViewSet(EquipmentViewSet):
    """Reference thermometers."""

    queryset = models.Reference.objects.all()
    serializer_class = serializers.ReferenceSerializer


class ReferenceCertificateViewSet(DatedViewSet):
    """Certificates of reference thermometers. Coefficients that miss their own table need `kept_because`."""

    queryset = models.ReferenceCertificate.objects.all()
    serializer_class = serializers.ReferenceCertificateSerializer
    filterset_fields = ["reference"]


class CheckViewSet(DatedViewSet):
    """A reference's history of R(0.01 °C)."""

    queryset = models.Check.objects.all()
    serializer_class = serializers.CheckSerializer
    filterset_fields = ["reference"]


class AdoptionViewSet(DatedViewSet):
    """Values of R(0.01 °C) that a manager adopted in place of the certificate's."""

    queryset = models.Adoption.objects.all()
    serializer_class = serializers.AdoptionSerializer
    filterset_fields = ["reference"]


class MeterViewSet(EquipmentViewSet):
    """Meters."""

    queryset = models.Meter.objects.all()
    serializer_class = serializers.MeterSerializer


class MeterCertificateViewSet(DatedViewSet):
    """Certificates of meters."""

    queryset = models.MeterCertificate.objects.all()
    serializer_class = serializers.MeterCertificateSerializer
    filterset_fields = ["meter"]


class MediumViewSet(EquipmentViewSet):
    """Baths."""

    queryset = models.Medium.objects.all()
    serializer_class = serializers.MediumSerializer


class CharacterisationViewSet(DatedViewSet):
    """A bath's stability and uniformity by temperature, as half-widths."""

    queryset = models.Characterisation.objects.all()
    serializer_class = serializers.CharacterisationSerializer
    filterset_fields = ["medium"]


class ItemViewSet(EditViewSet):
    """Customers' instruments. A customer sees their own."""

    right = Right.SIGNED_IN
    queryset = models.Item.objects.all()
    serializer_class = serializers.ItemSerializer
    filterset_class = ItemFilter
    service = services.save_item


router = SimpleRouter()
router.register("references", ReferenceViewSet, "api-reference")
router.register("reference-certificates", ReferenceCertificateViewSet, "api-reference-certificate")
router.register("checks", CheckViewSet, "api-check")
router.register("adoptions", AdoptionViewSet, "api-adoption")
router.register("meters", MeterViewSet, "api-meter")
router.register("meter-certificates", MeterCertificateViewSet, "api-meter-certificate")
router.register("media", MediumViewSet, "api-medium")
router.register("characterisations", CharacterisationViewSet, "api-characterisation")
router.register("items", ItemViewSet, "api-item")
urlpatterns = router.urls
