from instruments.forms.common import IDENTITY, WithOriginalFile
from instruments.models import (
    Characterisation,
    Medium,
)
from labsite.forms import RecordForm


class MediumForm(RecordForm):
    class Meta:
        model = Medium
        fields = ["code", "kind", "fluid", *IDENTITY[1:]]


class CharacterisationForm(WithOriginalFile):
    sections = [("Table", "", ["rows"])]

    class Meta:
        model = Characterisation
        fields = ["date", "report", "working_zone", "rows"]
