from rest_framework.routers import SimpleRouter

from instruments import models
from instruments.api.common import DATED, RECORD, DatedViewSet, EquipmentViewSet, WithOriginalFile
from instruments.forms.meters import MeterCertificateForm, MeterForm
from labsite.api.base import RecordSerializer


class MeterSerializer(RecordSerializer):
    class Meta:
        model = models.Meter
        fields = [*RECORD, *MeterForm.Meta.fields]


class MeterViewSet(EquipmentViewSet):
    """Meters."""

    queryset = models.Meter.objects.all()
    serializer_class = MeterSerializer


class MeterCertificateSerializer(WithOriginalFile):
    class Meta:
        model = models.MeterCertificate
        fields = [*DATED, "meter", *MeterCertificateForm.Meta.fields, "file", "upload"]


class MeterCertificateViewSet(DatedViewSet):
    """Certificates of meters."""

    queryset = models.MeterCertificate.objects.all()
    serializer_class = MeterCertificateSerializer
    filterset_fields = ["meter"]


router = SimpleRouter()
router.register("meters", MeterViewSet, "api-meter")
router.register("meter-certificates", MeterCertificateViewSet, "api-meter-certificate")
urlpatterns = router.urls
