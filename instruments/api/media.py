from rest_framework.routers import SimpleRouter

from instruments import models
from instruments.api.common import DATED, RECORD, DatedViewSet, EquipmentViewSet, WithOriginalFile
from instruments.forms.media import CharacterisationForm, MediumForm
from labsite.api.base import RecordSerializer


class MediumSerializer(RecordSerializer):
    class Meta:
        model = models.Medium
        fields = [*RECORD, *MediumForm.Meta.fields]


class MediumViewSet(EquipmentViewSet):
    """Baths."""

    queryset = models.Medium.objects.all()
    serializer_class = MediumSerializer


class CharacterisationSerializer(WithOriginalFile):
    class Meta:
        model = models.Characterisation
        fields = [*DATED, "medium", *CharacterisationForm.Meta.fields, "file", "upload"]


class CharacterisationViewSet(DatedViewSet):
    """A bath's stability and uniformity by temperature, as half-widths."""

    queryset = models.Characterisation.objects.all()
    serializer_class = CharacterisationSerializer
    filterset_fields = ["medium"]


router = SimpleRouter()
router.register("media", MediumViewSet, "api-medium")
router.register("characterisations", CharacterisationViewSet, "api-characterisation")
urlpatterns = router.urls
