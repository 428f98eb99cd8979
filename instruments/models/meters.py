from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from instruments.models.equipment import CalibrationCertificate, Equipment
from labsite.fields import Column, NumberField, RowsField, not_negative, positive
from labsite.terms import TermField

LARGEST_CURRENT_MA = 50


class Meter(Equipment):
    resolution = NumberField("resolution (Ω)", validators=[positive])
    current_ma = NumberField("measuring current (mA)", validators=[positive])
    reverses_current = models.BooleanField(
        "it reverses the current itself, or uses AC",
        default=False,
        help_text="Otherwise each point is read with the current in both directions.",
    )
    temperature_coefficient = TermField(unit="Ω/K", may_be_included=True)
    drift_percent_of_reading = NumberField("drift (% of reading)", null=True, blank=True, validators=[not_negative])
    drift_percent_of_range = NumberField("drift (% of range)", null=True, blank=True, validators=[not_negative])
    full_range = NumberField("range (Ω)", null=True, blank=True, validators=[positive])

    def get_absolute_url(self) -> str:
        return reverse("meter", args=[self.pk])

    def clean(self) -> None:
        if self.drift_percent_of_range and not self.full_range:
            raise ValidationError({"full_range": "A drift in % of range needs the range."})
        if self.current_ma > LARGEST_CURRENT_MA:
            raise ValidationError({"current_ma": "No thermometer is read at this current. Give it in milliamperes."})


class MeterCertificate(CalibrationCertificate):
    interval_years = 2

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="certificates")
    ambient_c = NumberField("calibrated at an ambient of (°C)", default=23.0)
    rows = RowsField(
        "table of points",
        columns=[Column("at", "Reading (Ω)"), Column("correction", "Correction (Ω)"), Column("U", "U (Ω)", [positive])],
        help_text="The correction is what is added to the meter's reading. U is the expanded uncertainty.",
    )

    class Meta(CalibrationCertificate.Meta):
        verbose_name = "certificate"

    @property
    def history_subject(self) -> Meter:
        return self.meter
