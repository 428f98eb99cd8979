from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from instruments.models.equipment import CalibrationCertificate, Equipment
from labsite.decimals import plain
from labsite.fields import NumberField, not_negative, positive, temperature
from labsite.terms import TermField

LARGEST_DEPARTURE_FROM_NOMINAL = 0.01


class StandardResistor(Equipment):
    nominal_ohm = NumberField("nominal value (Ω)", validators=[positive])
    drift = TermField(unit="Ω", help_text="With two certificates, the change between them counts if it is larger.")
    temperature_coefficient = TermField(unit="Ω/K", may_be_included=True)
    kept_within_k = NumberField(
        "kept within (± K)",
        null=True,
        blank=True,
        validators=[not_negative],
        help_text="Of its calibration temperature, as in a thermostat. Left empty, each job's room temperature counts.",
    )

    def get_absolute_url(self) -> str:
        return reverse("standardresistor", args=[self.pk])


class ResistorCertificate(CalibrationCertificate):
    interval_years = 2

    resistor = models.ForeignKey(StandardResistor, models.PROTECT, related_name="certificates")
    value_ohm = NumberField("certified value (Ω)", validators=[positive])
    expanded_u_ohm = NumberField("expanded uncertainty U (Ω)", validators=[positive])
    ambient_c = NumberField("calibrated at (°C)", default=23.0, validators=[temperature])
    set_in_bridge_ohm = NumberField(
        "value set in the bridge (Ω)",
        null=True,
        blank=True,
        validators=[positive],
        help_text="Only if the bridge turns its ratio into ohms with another value. Its readings are then rescaled.",
    )

    class Meta(CalibrationCertificate.Meta):
        verbose_name = "certificate"

    def clean(self) -> None:
        super().clean()
        nominal_ohm = self.resistor.nominal_ohm
        for name in ("value_ohm", "set_in_bridge_ohm"):
            if abs((getattr(self, name) or nominal_ohm) / nominal_ohm - 1) > LARGEST_DEPARTURE_FROM_NOMINAL:
                raise ValidationError({name: f"It is more than 1 % from the nominal {plain(nominal_ohm)} Ω."})

    @property
    def history_subject(self) -> StandardResistor:
        return self.resistor

    @property
    def uncertainties(self) -> tuple[list[float], str]:
        return [self.expanded_u_ohm], "Ω"
