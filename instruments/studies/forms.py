from typing import Any

from django import forms

from instruments.studies.models import BLOCK_FIELDS, Study, StudyRun
from instruments.studies.reading import UNITS
from instruments.studies.services import position_names
from instruments.thermometry.shortfalls import BLOCK_MATERIALS, FLUIDS
from labsite.fields import NumberFormField, positive, temperature
from labsite.forms import Form, RecordForm
from labsite.tabular import DELIMITERS
from labsite.tabular.answers import DECIMAL_MARKS
from labsite.units import UNIT_SYMBOLS
from labsite.views.people import own_password_field

SCOPE = ["material", "min_c", "max_c", "working_zone", "reference_position"]
THERMOMETERS = ["thermometers", "resolution_k"]


def _found_or(values: tuple[str, ...]) -> list[tuple[str, str]]:
    return [("", "As the file shows"), *((value, UNIT_SYMBOLS.get(value, value.capitalize())) for value in values)]


class StudyForm(RecordForm):
    sections = [
        ("Range and zone", "", SCOPE),
        ("Thermometers", "", THERMOMETERS),
        ("Dry block", "Its wells are compared with two calibrated thermometers.", BLOCK_FIELDS),
        ("Report", "", ["remarks"]),
    ]

    class Meta:
        model = Study
        fields = ["measured_on", "order_reference", *SCOPE, *THERMOMETERS, *BLOCK_FIELDS, "remarks"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        medium = self.instance.medium
        materials = BLOCK_MATERIALS if medium.is_block else FLUIDS
        choices = [("", "Another"), *((key, material.label) for key, material in materials.items())]
        self.fields["material"].choices = choices  # type: ignore[attr-defined]
        for name in [*([] if medium.is_block else BLOCK_FIELDS), *([] if medium.customer_id else ["order_reference"])]:
            del self.fields[name]


class ZoneForm(RecordForm):
    left_out = forms.MultipleChoiceField(
        label="Leave out of the working zone", required=False, widget=forms.CheckboxSelectMultiple
    )

    class Meta:
        model = Study
        fields = ["treatment"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        names = dict.fromkeys([*position_names(self.instance), *self.instance.left_out])
        self.fields["left_out"].choices = [(name, name) for name in names]  # type: ignore[attr-defined]
        self.initial["left_out"] = self.instance.left_out
        if self.instance.medium.is_block:
            del self.fields["treatment"]


class InOhms(Form):
    r0_ohm = NumberFormField(
        label="R₀ (Ω)",
        required=False,
        validators=[positive],
        help_text="For platinum thermometers in ohms: 100 for a Pt100. The sensitivity then follows IEC 60751.",
    )
    ohm_per_k = NumberFormField(
        label="Or the sensitivity (Ω/K)",
        required=False,
        help_text="For any other log in ohms: dR/dt at its temperature.",
    )


class LogForm(InOhms):
    field_order = ["nominal_c", "purpose"]
    nominal_c = NumberFormField(label="Nominal temperature (°C)", validators=[temperature])
    purpose = forms.ChoiceField(label="What it shows", choices=StudyRun.Purpose.choices)

    def __init__(self, *args: Any, is_block: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        purpose: Any = self.fields["purpose"]
        purpose.help_text = "A log of the stability alone replaces the stability of the positions' log."
        if is_block:
            purpose.help_text += " For depths or loading, the position's column names the depth or the load."
        else:
            purpose.choices = StudyRun.Purpose.choices[:2]


class LimitsForm(Form):
    upper = NumberFormField(label="Upper limit", required=False)
    lower = NumberFormField(label="Lower limit", required=False)
    reason = forms.CharField(
        label="Why they are moved",
        max_length=500,
        required=False,
        help_text="Needed if they are. The report prints it.",
    )


class ApprovalForm(Form):
    digest = forms.CharField(widget=forms.HiddenInput, required=False)
    in_force_from = forms.DateField(label="Jobs use it from", help_text="Jobs measured earlier keep what they had.")
    acknowledge = forms.CharField(
        label="Why are the warnings acceptable?",
        max_length=2000,
        widget=forms.Textarea,
        help_text="It is kept with the study. The report prints the warnings, and not this.",
    )
    password = own_password_field()


class BathCalculatorForm(InOhms):
    sections = [
        ("Columns", "Left empty, the columns with these very names.", ["position", "fixed", "moving"]),
        ("Unit and limits", "", ["unit", "r0_ohm", "ohm_per_k", "upper", "lower"]),
        ("How the file is read", "Only if you are asked.", ["decimal_mark", "delimiter", "header_line", "sheet"]),
    ]
    file = forms.FileField(label="Log", help_text="Its first position is the reference.")
    position = forms.CharField(required=False, max_length=200)
    fixed = forms.CharField(required=False, max_length=200)
    moving = forms.CharField(required=False, max_length=200)
    unit = forms.ChoiceField(choices=_found_or(UNITS), required=False, help_text="A file that shows none is in °C.")
    upper = NumberFormField(label="Upper limit", required=False, help_text="In °C or Ω. Left empty, the log's extreme.")
    lower = NumberFormField(label="Lower limit", required=False)
    decimal_mark = forms.ChoiceField(choices=_found_or(DECIMAL_MARKS), required=False)
    delimiter = forms.ChoiceField(choices=_found_or(DELIMITERS), required=False)
    header_line = forms.IntegerField(min_value=0, max_value=10**7, required=False, help_text="0 for no header.")
    sheet = forms.CharField(required=False, max_length=200)
