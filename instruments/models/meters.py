from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from instruments.models.equipment import CalibrationCertificate, Equipment
from instruments.models.resistors import StandardResistor
from labsite.fields import Column, NumberField, RowsField, not_negative, positive
from labsite.terms import TermField, describe_term
from labsite.units import UNIT_SYMBOLS

LARGEST_CURRENT_MA = 50
LARGEST_RATIO = 20


class Meter(Equipment):
    """Figures are in the meter's `unit` unless their name says otherwise."""

    class Kind(models.TextChoices):
        OHMMETER = "ohmmeter", "Ohmmeter"
        AC_BRIDGE = "ac_bridge", "AC bridge"
        DC_BRIDGE = "dc_bridge", "DC bridge"
        CURRENT = "current", "Current meter"

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.OHMMETER)
    resistor = models.ForeignKey(
        StandardResistor,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="bridges",
        verbose_name="standard resistor",
        help_text="With one, the bridge's certificates are in ratio. With none (an internal resistor), in ohms.",
    )
    resolution = NumberField(validators=[positive])
    resolution_term = TermField(
        "resolution in the budget",
        may_be_included=True,
        help_text="Left undecided, it is half a digit. State it in kelvin if the references are read as temperatures.",
    )
    current_ma = NumberField("measuring current (mA)", null=True, blank=True, validators=[positive])
    reverses_current = models.BooleanField(
        "it reverses the current itself, or uses AC",
        default=False,
        help_text="Otherwise each point is read with the current in both directions.",
    )
    temperature_coefficient = TermField(unit="Ω/K", may_be_included=True)
    drift_percent_of_reading = NumberField("drift (% of reading)", null=True, blank=True, validators=[not_negative])
    drift_percent_of_range = NumberField("drift (% of range)", null=True, blank=True, validators=[not_negative])
    full_range = NumberField("range", null=True, blank=True, validators=[positive])
    drift_of_ratio = NumberField(
        "drift of the ratio (±)", null=True, blank=True, validators=[not_negative], help_text="1 ppm is 0.000001."
    )
    drift = TermField("stated drift", unit="Ω", may_be_included=True)

    unaudited_fields = ("temperature_coefficient", "drift")  # `audit_details` gives them in the meter's own unit.

    def get_absolute_url(self) -> str:
        return reverse("meter", args=[self.pk])

    def clean(self) -> None:
        if self.drift_percent_of_range and not self.full_range:
            raise ValidationError({"full_range": "A drift in % of range needs the range."})
        if self.resistor and not self.is_bridge:
            raise ValidationError({"resistor": "Only a bridge has a standard resistor."})
        if self.drift_of_ratio is not None and not self.resistor:
            raise ValidationError({"drift_of_ratio": "A drift in ratio needs the standard resistor."})
        by_percent = self.drift_percent_of_reading is not None or self.drift_percent_of_range is not None
        if by_percent + (self.drift_of_ratio is not None) + bool(self.drift) > 1:
            raise ValidationError({"drift": "The drift is given in more than one way. Keep one of them."})
        self._clean_for_unit()
        if self.pk:
            self._refuse_change_of_meaning(Meter.objects.get(pk=self.pk))
        self.reverses_current |= self.kind == self.Kind.AC_BRIDGE

    def _clean_for_unit(self) -> None:
        if self.unit == "mA":
            if self.resolution_term and self.resolution_term["status"] == "stated":
                raise ValidationError({"resolution_term": "A current meter has no resolution in kelvin."})
        elif self.current_ma is None:
            raise ValidationError({"current_ma": "Give the current at which it reads a thermometer."})
        elif self.current_ma > LARGEST_CURRENT_MA:
            raise ValidationError({"current_ma": "No thermometer is read at this current. Give it in milliamperes."})

    def _refuse_change_of_meaning(self, stored: "Meter") -> None:
        if self.has_certificates and stored.table_unit != self.table_unit:
            problem = f"Its certificates are in {stored.table_unit}, and this would put them in {self.table_unit}."
            raise ValidationError({"kind" if stored.unit != self.unit else "resistor": f"{problem} Void them first."})
        if stored.resistor != self.resistor and self._is_in_jobs():
            problem = f"Jobs were measured with {stored.resistor or 'its internal resistor'}."
            raise ValidationError({"resistor": f"{problem} Register the bridge again with the other resistor."})

    def _is_in_jobs(self) -> bool:
        """Jobs belong to a later app, so look for whatever refers to it besides its certificates."""
        links = [each for each in self._meta.get_fields(include_hidden=True) if isinstance(each, models.ManyToOneRel)]
        return any(
            link.field.model._default_manager.filter(**{link.field.name: self}).exists()
            for link in links
            if link.related_model is not MeterCertificate
        )

    def audit_details(self) -> dict[str, str]:
        return {
            "Temperature coefficient": describe_term(self.temperature_coefficient, f"{self.symbol}/K"),
            "Stated drift": describe_term(self.drift, self.symbol) if self.drift else "",
        }

    @property
    def is_bridge(self) -> bool:
        return self.kind in (self.Kind.AC_BRIDGE, self.Kind.DC_BRIDGE)

    @property
    def unit(self) -> str:
        return "mA" if self.kind == self.Kind.CURRENT else "ohm"

    @property
    def symbol(self) -> str:
        return UNIT_SYMBOLS[self.unit]

    @property
    def table_unit(self) -> str:
        return "ratio" if self.resistor_id else self.symbol


def table_columns(unit: str) -> list[Column]:
    return [
        Column("at", f"Reading ({unit})"),
        Column("correction", f"Correction ({unit})"),
        Column("U", f"U ({unit})", [positive]),
    ]


class MeterCertificate(CalibrationCertificate):
    meter = models.ForeignKey(Meter, models.PROTECT, related_name="certificates")
    ambient_c = NumberField("calibrated at an ambient of (°C)", default=23.0)
    rows = RowsField(
        "table of points",
        columns=table_columns("Ω, mA or ratio"),
        help_text="The correction is what is added to the meter's reading. U is the expanded uncertainty.",
    )

    class Meta(CalibrationCertificate.Meta):
        verbose_name = "certificate"

    def clean(self) -> None:
        super().clean()
        for number, row in enumerate(self.rows, start=1):
            if self.meter.resistor_id and row["at"] > LARGEST_RATIO:
                problem = "a bridge with a standard resistor is certified in ratio, and this looks like ohms."
                raise ValidationError({"rows": f"Row {number}: {problem}"})

    @property
    def history_subject(self) -> Meter:
        return self.meter

    @property
    def interval_years(self) -> int:
        return {"ac_bridge": 3, "dc_bridge": 1}.get(self.meter.kind, 2)

    @property
    def uncertainties(self) -> tuple[list[float], str]:
        return [row["U"] for row in self.rows], "in ratio" if self.meter.resistor_id else self.meter.symbol
