from rest_framework import serializers
from rest_framework.routers import SimpleRouter

from instruments import models
from instruments.api.common import DATED, RECORD, DatedViewSet, EquipmentViewSet, WithOriginalFile
from instruments.forms.references import AdoptionForm, CheckForm, ReferenceCertificateForm, ReferenceForm
from labsite.api.base import RecordSerializer


class RowCheckSerializer(serializers.Serializer):
    t = serializers.FloatField(source="t_c")
    residual = serializers.FloatField(source="residual_k", allow_null=True)
    flagged = serializers.BooleanField()


class ReferenceSerializer(RecordSerializer):
    class Meta:
        model = models.Reference
        fields = [*RECORD, *ReferenceForm.Meta.fields]


class ReferenceViewSet(EquipmentViewSet):
    """Reference thermometers."""

    queryset = models.Reference.objects.all()
    serializer_class = ReferenceSerializer


class ReferenceCertificateSerializer(WithOriginalFile):
    row_checks = RowCheckSerializer(many=True, read_only=True)

    class Meta:
        model = models.ReferenceCertificate
        fields = [*DATED, "reference", *ReferenceCertificateForm.Meta.fields, "row_checks", "file", "upload"]


class ReferenceCertificateViewSet(DatedViewSet):
    """Certificates of reference thermometers. Coefficients that miss their own table need `kept_because`."""

    queryset = models.ReferenceCertificate.objects.all()
    serializer_class = ReferenceCertificateSerializer
    filterset_fields = ["reference"]


class CheckSerializer(RecordSerializer):
    class Meta:
        model = models.Check
        fields = [*DATED, "reference", *CheckForm.Meta.fields]


class CheckViewSet(DatedViewSet):
    """A reference's history of R(0.01 °C)."""

    queryset = models.Check.objects.all()
    serializer_class = CheckSerializer
    filterset_fields = ["reference"]


class AdoptionSerializer(RecordSerializer):
    class Meta:
        model = models.Adoption
        fields = [*DATED, "reference", *AdoptionForm.Meta.fields]


class AdoptionViewSet(DatedViewSet):
    """Values of R(0.01 °C) that a manager adopted in place of the certificate's."""

    queryset = models.Adoption.objects.all()
    serializer_class = AdoptionSerializer
    filterset_fields = ["reference"]


router = SimpleRouter()
router.register("references", ReferenceViewSet, "api-reference")
router.register("reference-certificates", ReferenceCertificateViewSet, "api-reference-certificate")
router.register("checks", CheckViewSet, "api-check")
router.register("adoptions", AdoptionViewSet, "api-adoption")
urlpatterns = router.urls
