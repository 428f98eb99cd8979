from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from instruments.models.equipment import DatedRecord, Equipment
from labsite.decimals import plain
from labsite.fields import Column, RowsField, not_negative, temperature
from labsite.models import StoredFile


class Medium(Equipment):
    class Kind(models.TextChoices):
        BATH = "bath", "Stirred liquid bath"
        ICE = "ice", "Ice bath"

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.BATH)
    fluid = models.CharField(max_length=100, help_text="For example: silicone oil. Certificates name it.")

    class Meta(Equipment.Meta):
        verbose_name = "bath"

    def get_absolute_url(self) -> str:
        return reverse("medium", args=[self.pk])


class Characterisation(DatedRecord):
    medium = models.ForeignKey(Medium, models.PROTECT, related_name="characterisations", verbose_name="bath")
    report = models.CharField(max_length=200, blank=True, help_text="Its number and who made it.")
    working_zone = models.CharField(max_length=200, blank=True, help_text="Where in the bath the values hold.")
    file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="original file"
    )
    rows = RowsField(
        "stability and uniformity",
        columns=[
            Column("t", "Temperature (°C)", [temperature]),
            Column("stability", "Stability (± K)", [not_negative]),
            Column("uniformity", "Uniformity (± K)", [not_negative]),
        ],
        help_text="Half-widths: for a full spread of 0.04 K, enter 0.02. The rows set the bath's range.",
    )

    class Meta(DatedRecord.Meta):
        verbose_name = "characterisation"

    def __str__(self) -> str:
        return f"Characterisation of {self.date}"

    def clean(self) -> None:
        temperatures = [row["t"] for row in self.rows]
        for number, t_c in enumerate(temperatures, start=1):
            if t_c in temperatures[: number - 1]:
                raise ValidationError({"rows": f"Row {number}: {plain(t_c)} °C is there twice."})

    @property
    def history_subject(self) -> Medium:
        return self.medium

    @property
    def min_c(self) -> float:
        return min(row["t"] for row in self.rows)

    @property
    def max_c(self) -> float:
        return max(row["t"] for row in self.rows)
