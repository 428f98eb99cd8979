"""The groups of a job's fields that only some jobs use. calibration.kinds says which kind of item has which."""

from django.core.exceptions import ValidationError
from django.db import models

from calibration.uncertainty.conformity import TOLERANCE_CLASSES
from instruments.thermometry.curves import SUBRANGES
from labsite.fields import (
    Column,
    NumberField,
    RowsField,
    not_in_future,
    not_negative,
    optional_number,
    positive,
    temperature,
)
from labsite.terms import TermField

# Sub-range 1 also needs two points from gas thermometry, for which there is no cell.
SUBRANGE_CHOICES = {number: f"{number}: {each.label}" for number, each in SUBRANGES.items() if number > 1}


class StatedTerms(models.Model):
    """Each stands in where the job has no test that measures it."""

    item_repeatability = TermField("repeatability", help_text="Measured instead at a point that is visited twice.")
    item_stem_conduction = TermField("stem conduction")
    item_self_heating = TermField("self-heating", help_text="Not decided: as the method says.")
    item_hysteresis = TermField("hysteresis", help_text="Not decided: as the method says.")
    parasitic_voltage = TermField(help_text="Needed only if the current is not reversed.")
    item_insulation = TermField("insulation")
    item_leads = TermField("leads", help_text="For two or three wires.")
    item_ambient = TermField("ambient temperature's effect on the output", unit="mA")
    item_load = TermField("load's effect on the output", unit="mA")
    item_parallax = TermField("parallax", help_text="Triangular.")
    item_observers = TermField("reproducibility between observers")
    emergent_degrees = TermField("degrees of emergent column")
    stem_temperature = TermField("temperature of the emergent column")

    class Meta:
        abstract = True


class ProcedureChoices(models.Model):
    fit_curve = models.BooleanField(
        "fit a curve", default=False, help_text="Its coefficients, their uncertainty and a table go on the certificate."
    )
    fit_degree = models.PositiveSmallIntegerField(
        "correction polynomial", null=True, blank=True, choices={1: "Straight line", 2: "Degree 2", 3: "Degree 3"}
    )
    subrange_1 = models.PositiveSmallIntegerField("ITS-90 sub-range", null=True, blank=True, choices=SUBRANGE_CHOICES)
    subrange_2 = models.PositiveSmallIntegerField("second sub-range", null=True, blank=True, choices=SUBRANGE_CHOICES)
    high_current_ma = optional_number(
        "second current (mA)", positive, "Usually √2 times the meter's. Results are then extrapolated to zero current."
    )
    partly_immersed = models.BooleanField(
        "a total-immersion thermometer is only partly immersed",
        default=False,
        help_text="It then gets a stem correction.",
    )
    faden_bulbs = RowsField(
        "faden thermometers",
        blank=True,
        columns=[Column("length_mm", "Bulb length (mm)", [positive])],
        help_text="From the bath upwards. Leave it empty for ordinary auxiliary thermometers.",
    )

    class Meta:
        abstract = True

    def clean(self) -> None:
        super().clean()
        if len(self.faden_bulbs) > 4:
            raise ValidationError({"faden_bulbs": "There are channels for four thermometers."})


class Specification(models.Model):
    decision_rule = models.CharField(
        max_length=20,
        blank=True,
        choices={"simple": "Simple acceptance", "guard-band": "Guard band", "four-state": "Four states (ILAC G8)"},
    )
    guard_factor = NumberField("guard band, in multiples of U", default=1.0, validators=[not_negative])
    tolerance_class = models.CharField(max_length=30, blank=True, choices={name: name for name in TOLERANCE_CLASSES})
    specification = models.CharField(
        "or the customer's specification", max_length=200, blank=True, help_text="Its name."
    )
    lower_limit = optional_number("its lower limit on the error", help_text="With its sign, in the item's degrees.")
    upper_limit = optional_number("its upper limit on the error", help_text="Leave one empty for a one-sided limit.")

    class Meta:
        abstract = True

    def clean(self) -> None:
        super().clean()
        lower, upper = self.lower_limit, self.upper_limit
        has_limits = lower is not None or upper is not None
        if self.tolerance_class and (has_limits or self.specification):
            raise ValidationError({"tolerance_class": "Choose a class or give the customer's limits, not both."})
        if bool(self.decision_rule) != (has_limits or bool(self.tolerance_class)):
            raise ValidationError({"decision_rule": "A verdict needs a decision rule, and a class or limits."})
        if has_limits != bool(self.specification):
            raise ValidationError({"specification": "The customer's limits and their name go together."})
        if lower is not None and upper is not None and lower >= upper:
            raise ValidationError({"lower_limit": "It must be below the upper limit: ± 0.5 is −0.5 and 0.5."})


class ItemTests(models.Model):
    """Readings are in the item's own unit: that of its display, ohms or milliamperes."""

    tests_made_on = models.DateField("made on", null=True, blank=True, validators=[not_in_future])
    self_heating_test = RowsField(
        "two currents at one temperature",
        blank=True,
        columns=[Column("current_ma", "Current (mA)", [positive]), Column("reading", "Resistance (Ω)", [positive])],
    )
    zero_current = models.BooleanField("extrapolate the results to zero current", default=False)
    reading_at_depth = optional_number("reading at full depth")
    reading_withdrawn = optional_number("reading when withdrawn by two diameters")
    hysteresis_test = RowsField(
        "one row for each medium",
        blank=True,
        columns=[
            Column("min_c", "From (°C)", [temperature]),
            Column("max_c", "To (°C)", [temperature]),
            Column("rising", "Item, rising"),
            Column("falling", "Item, falling"),
            Column("rising_reference_c", "Reference, rising (°C)", [temperature], required=False),
            Column("falling_reference_c", "Reference, falling (°C)", [temperature], required=False),
        ],
        help_text="Read in the middle of the span. Leave the references empty if the medium was the same both times.",
    )
    insulation_room_megohm = optional_number("at room temperature (MΩ)", positive)
    insulation_top_megohm = optional_number("at the top temperature (MΩ)", positive)
    lead_loop_ohm = optional_number("lead loop (Ω)", positive, "With three wires it is subtracted.")
    cable_temperature_c = optional_number("cable temperature (°C)", temperature)
    cable_temperature_half_width_k = optional_number("its change during the job (± K)", not_negative)
    target_u_k = optional_number("target U (K)", positive, "Left empty, the job's smallest U.")
    previous_ohm = optional_number("at its last calibration (Ω)", positive)
    receipt_ohm = optional_number("on receipt (Ω)", positive, "It goes on the certificate.")
    annealings = RowsField(
        "annealings",
        blank=True,
        columns=[
            Column("t", "Temperature (°C)", [temperature]),
            Column("hours", "Hours", [positive]),
            Column("ohm", "Afterwards (Ω)", [positive]),
        ],
    )
    bulb = models.CharField(max_length=200, blank=True, help_text="Cracks, bubbles.")
    capillary = models.CharField(max_length=200, blank=True, help_text="A separated column, drops, debris.")
    chamber = models.CharField(max_length=200, blank=True, help_text="Liquid in the expansion chamber.")
    scale = models.CharField(max_length=200, blank=True, help_text="Missing or uneven marks.")

    class Meta:
        abstract = True

    def clean(self) -> None:
        super().clean()
        currents = {row["current_ma"] for row in self.self_heating_test}
        if self.self_heating_test and not len(currents) == len(self.self_heating_test) == 2:
            raise ValidationError({"self_heating_test": "Give two rows, with different currents."})
        if self.zero_current and not currents:
            raise ValidationError({"zero_current": "That needs the readings at two currents."})
        if (self.reading_at_depth is None) != (self.reading_withdrawn is None):
            raise ValidationError({"reading_withdrawn": "Give both readings, or neither."})
        if self.annealings and self.receipt_ohm is None:
            raise ValidationError({"receipt_ohm": "Give the value before the first annealing."})
        for number, row in enumerate(self.hysteresis_test, start=1):
            if row["min_c"] >= row["max_c"]:
                raise ValidationError({"hysteresis_test": f"Row {number}: the span must run upwards."})
            if (row["rising_reference_c"] is None) != (row["falling_reference_c"] is None):
                raise ValidationError(
                    {"hysteresis_test": f"Row {number}: give both reference temperatures, or neither."}
                )


def field_names(group: type[models.Model]) -> list[str]:
    return [field.name for field in group._meta.fields]
