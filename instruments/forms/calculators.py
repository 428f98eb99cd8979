from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from instruments.curvefield import CurveFormField
from instruments.models import Reference
from instruments.thermometry.curves import CURVE_KINDS, SUBRANGES, CallendarVanDusen
from labsite.fields import Column, NumberFormField, RowsFormField, positive, temperature, to_number
from labsite.forms import Form

MOST_TYPED_VALUES = 2000
PASTE = "You can paste from a spreadsheet."


class NumbersField(forms.CharField):
    widget = forms.Textarea

    def clean(self, value: Any) -> list[float]:
        texts, values = super().clean(value).replace(";", " ").split(), []
        if len(texts) > MOST_TYPED_VALUES:
            raise ValidationError(f"This page takes up to {MOST_TYPED_VALUES} values at a time.")
        for number, text in enumerate(texts, start=1):
            try:
                values.append(to_number(text))
            except ValidationError as error:
                raise ValidationError(f"Value {number}: {error.messages[0]}") from None
        return values


class ConversionForm(Form):
    values = NumbersField(help_text=f"One on each line, or with spaces between. {PASTE}")
    reference = forms.ModelChoiceField(
        Reference.objects.exclude(kind=Reference.Kind.DIRECT),
        required=False,
        label="Use the curve of a reference",
        help_text="As it is in use today. The coefficients below are then ignored.",
    )
    curve = CurveFormField(
        label="Equation and coefficients",
        initial=CallendarVanDusen.nominal().to_dict(),
        help_text="The page opens with a Pt100 to IEC 60751.",
    )
    min = NumberFormField(label="Valid from (°C)", required=False)
    max = NumberFormField(label="Valid to (°C)", required=False)
    sections = [("Curve", "", ["reference", "curve", "min", "max"])]

    def __init__(self, *args: Any, label: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["values"].label = label

    def clean(self) -> None:
        if self.cleaned_data.get("reference"):
            self.errors.pop("curve", None)


class FitForm(Form):
    kind = forms.ChoiceField(
        label="Equation", choices=[(kind.kind, kind.label) for kind in CURVE_KINDS.values()], initial="cvd"
    )
    points = RowsFormField(
        [Column("t", "Temperature (°C)"), Column("r", "Resistance (Ω)", [positive])], label="Points", help_text=PASTE
    )
    subrange = forms.TypedChoiceField(
        label="Sub-range",
        choices=[("", ""), *((number, f"{number}: {each.label}") for number, each in SUBRANGES.items())],
        coerce=int,
        empty_value=None,
        required=False,
    )
    rtpw = NumberFormField(label="R(0.01 °C) (Ω)", required=False, validators=[positive])
    extension_u_k = NumberFormField(
        label="Extra u down to 77.3 K (K)", required=False, help_text="To extend sub-range 4 below the argon point."
    )
    sections = [("For the ITS-90", "The other equations ignore these.", ["subrange", "rtpw", "extension_u_k"])]


class CorrectionFitForm(Form):
    points = RowsFormField(
        [Column("t", "Indication (°C)", [temperature]), Column("correction", "Correction (K)")],
        label="Points",
        help_text=PASTE,
    )
    degree = forms.TypedChoiceField(choices=[(1, "1: a line"), (2, "2"), (3, "3")], coerce=int)
    t0 = NumberFormField(
        label="Origin t₀ (°C)", initial=0.0, validators=[temperature], help_text="The correction is Σ cᵢ (t − t₀)ⁱ."
    )
    at = NumbersField(
        label="Evaluate it at (°C)", required=False, help_text="One on each line, or with spaces between."
    )
