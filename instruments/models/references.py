from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from instruments.curvefield import CurveField
from instruments.models.equipment import CalibrationCertificate, DatedRecord, Equipment, latest_on
from instruments.thermometry.curves import Curve, curve_from_dict
from instruments.thermometry.errors import ThermometryError
from instruments.thermometry.tables import RowCheck, check_table
from labsite.decimals import plain, typeset
from labsite.fields import Column, NumberField, RowsField, positive
from labsite.terms import TermField

# Some 2.5 K for platinum: far beyond any drift, and well within a slipped digit.
LARGEST_PLAUSIBLE_CHANGE = 0.01


class Reference(Equipment):
    class Kind(models.TextChoices):
        PRT = "prt", "Industrial PRT"
        SPRT = "sprt", "SPRT"

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.PRT)
    dissipation_w_per_k = NumberField(
        "dissipation constant (W/K)",
        null=True,
        blank=True,
        validators=[positive],
        help_text="With it, self-heating follows from the meter's current. 35 mW/K is 0.035.",
    )
    self_heating = TermField("self-heating", may_be_included=True, help_text="Used without a dissipation constant.")
    interpolation = TermField(may_be_included=True)
    hysteresis = TermField(may_be_included=True)
    stem_conduction = TermField(may_be_included=True)
    drift = TermField("stated drift", help_text="Used until the history has three entries, or if the method says so.")

    def get_absolute_url(self) -> str:
        return reverse("reference", args=[self.pk])


class ReferenceCertificate(CalibrationCertificate):
    reference = models.ForeignKey(Reference, models.PROTECT, related_name="certificates")
    coefficients = CurveField()
    min_c = NumberField("valid from (°C)")
    max_c = NumberField("valid to (°C)")
    u_rtpw_ohm = NumberField(
        "standard uncertainty of R(0.01 °C) (Ω)",
        null=True,
        blank=True,
        validators=[positive],
        help_text="For the drift history. Left empty, the U of the row nearest the water point is converted.",
    )
    rows = RowsField(
        "table of points",
        columns=[
            Column("t", "Temperature (°C)"),
            Column("r", "Resistance (Ω)", [positive]),
            Column("U", "U (K)", [positive]),
        ],
        help_text="U is the expanded uncertainty in kelvin: 13 mK is 0.013. You can paste from a spreadsheet.",
    )
    kept_because = models.CharField(
        "reason to keep rows that disagree",
        max_length=300,
        blank=True,
        help_text="Only if the coefficients miss the table and you have checked both against the original.",
    )

    class Meta(CalibrationCertificate.Meta):
        verbose_name = "certificate"

    def clean(self) -> None:
        super().clean()
        try:
            misses = [(number, row) for number, row in enumerate(self.row_checks, start=1) if row.flagged]
        except ThermometryError as error:
            raise ValidationError({"coefficients": str(error)}) from None
        if misses and not self.kept_because:
            raise ValidationError({"rows": [f"Row {number}: {describe_miss(row)}" for number, row in misses]})

    @property
    def history_subject(self) -> Reference:
        return self.reference

    @property
    def interval_years(self) -> int:
        return 2 if self.reference.kind == Reference.Kind.SPRT else 1

    @property
    def curve(self) -> Curve:
        return curve_from_dict({**self.coefficients, "min": self.min_c, "max": self.max_c})

    @property
    def row_checks(self) -> list[RowCheck]:
        return check_table(self.curve, [(row["t"], row["r"], row["U"]) for row in self.rows])

    @property
    def water_point_u_ohm(self) -> float:
        nearest = min(self.rows, key=lambda row: abs(row["t"]))
        return self.u_rtpw_ohm or nearest["U"] / self.k * abs(self.curve.water_point_slope)


def describe_miss(row: RowCheck) -> str:
    if row.residual_k is None:
        return f"the coefficients cannot convert {plain(row.r_ohm)} Ω."
    return (
        f"the coefficients turn {plain(row.r_ohm)} Ω into {typeset(f'{row.t_c + row.residual_k:.4f}')} °C, which "
        f"misses {typeset(plain(row.t_c))} °C by {abs(row.residual_k):.4f} K; U is {plain(row.expanded_u_k)} K."
    )


class WaterPointValue(DatedRecord):
    """A value of a reference's R(0.01 °C)."""

    reference: "models.ForeignKey[Reference, Reference]"
    rtpw_ohm = NumberField("R(0.01 °C) (Ω)", validators=[positive])

    class Meta(DatedRecord.Meta):
        abstract = True

    def __str__(self) -> str:
        return f"{self.reference}: {plain(self.rtpw_ohm)} Ω on {self.date}"

    def clean(self) -> None:
        certificate = latest_on(self.reference.certificates.all(), self.date)
        certified_ohm = certificate.curve.water_point_ohm if certificate else self.rtpw_ohm
        if abs(self.rtpw_ohm / certified_ohm - 1) > LARGEST_PLAUSIBLE_CHANGE:
            problem = f"{plain(self.rtpw_ohm)} Ω is more than 1 % from the certificate's {certified_ohm:.7g} Ω."
            raise ValidationError({"rtpw_ohm": f"{problem} Check the digits, and that this is the right thermometer."})

    @property
    def history_subject(self) -> Reference:
        return self.reference


class Check(WaterPointValue):
    class Source(models.TextChoices):
        CELL = "cell", "Own water cell"
        OUTSIDE = "outside", "Outside calibration"

    reference = models.ForeignKey(Reference, models.PROTECT, related_name="checks")
    source = models.CharField("measured in", max_length=10, choices=Source, default=Source.CELL)
    u_ohm = NumberField("standard uncertainty (Ω)", validators=[positive], help_text="For k = 1.")
    note = models.CharField(max_length=300, blank=True)

    class Meta(WaterPointValue.Meta):
        verbose_name = "check"


class Adoption(WaterPointValue):
    """A manager's decision to use another R(0.01 °C) than the certificate's, until the next certificate."""

    reference = models.ForeignKey(Reference, models.PROTECT, related_name="adoptions")
    reason = models.CharField(max_length=300)

    class Meta(WaterPointValue.Meta):
        verbose_name = "adopted R(0.01 °C)"
