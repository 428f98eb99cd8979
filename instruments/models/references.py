from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from instruments.curvefield import CurveField
from instruments.models.equipment import CalibrationCertificate, Equipment
from instruments.thermometry.checks import default_half_width_k
from instruments.thermometry.curves import CURVE_KINDS, Curve, Its90, curve_from_dict
from instruments.thermometry.errors import ThermometryError
from instruments.thermometry.its90 import SPRT_MAX_W_HG, SPRT_MIN_W_AG, SPRT_MIN_W_GA, SprtCriteria
from instruments.thermometry.tables import RowCheck, check_table
from labsite.decimals import plain, typeset
from labsite.fields import Column, NumberField, RowsField, positive, temperature
from labsite.terms import TermField
from labsite.units import TEMPERATURE_UNITS

EQUATIONS = {
    "prt": ("its90", "cvd"),
    "sprt": ("its90",),
    "nickel": ("nickel",),
    "copper": ("copper",),
    "thermistor": ("steinhart-hart",),
}
LARGEST_CONTROL_LIMIT_K = 1.0
BEYOND_TABLE_K = 2.0


class Reference(Equipment):
    class Kind(models.TextChoices):
        PRT = "prt", "Industrial PRT"
        SPRT = "sprt", "SPRT"
        NICKEL = "nickel", "Nickel thermometer"
        COPPER = "copper", "Copper thermometer"
        THERMISTOR = "thermistor", "Thermistor"
        DIRECT = "direct", "Direct-reading thermometer"

    kind = models.CharField(max_length=20, choices=Kind, default=Kind.PRT)
    resolution_k = NumberField(
        "resolution (K)",
        null=True,
        blank=True,
        validators=[positive],
        help_text="Only for a direct-reading thermometer, or a sensor calibrated with its readout.",
    )
    control_limit_k = NumberField(
        "control limits (± K)",
        null=True,
        blank=True,
        validators=[positive],
        help_text="Left empty, the certificate's U nearest the water point. Only a manager changes them.",
    )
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

    def clean(self) -> None:
        if self.is_direct != (self.resolution_k is not None):
            problem = "A direct-reading thermometer needs it." if self.is_direct else "The meter gives the resolution."
            raise ValidationError({"resolution_k": problem})
        for name in ("dissipation_w_per_k", "control_limit_k"):
            if self.is_direct and getattr(self, name) is not None:
                raise ValidationError({name: "It applies only to a reference that is read in ohms."})
        if (self.control_limit_k or 0.0) > LARGEST_CONTROL_LIMIT_K:
            raise ValidationError({"control_limit_k": "Give them in kelvin: 10 mK is 0.01."})
        for certificate in self.certificates.filter(voided_at=None) if self.pk else ():
            if misfit := certificate.misfit_for(self.kind):
                raise ValidationError({"kind": f"{certificate} does not allow it. {misfit}"})

    @property
    def is_direct(self) -> bool:
        return self.kind == self.Kind.DIRECT

    @property
    def reading_units(self) -> tuple[str, ...]:
        return TEMPERATURE_UNITS if self.is_direct else ("ohm",)


class ReferenceCertificate(CalibrationCertificate):
    reference = models.ForeignKey(Reference, models.PROTECT, related_name="certificates")
    coefficients = CurveField(null=True, blank=True)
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
        blank=True,
        columns=[
            Column("t", "Temperature (°C)"),
            Column("r", "Resistance (Ω)", [positive]),
            Column("U", "U (K)", [positive]),
        ],
        help_text="U is the expanded uncertainty in kelvin: 13 mK is 0.013. You can paste from a spreadsheet.",
    )
    corrections = RowsField(
        "table of corrections",
        blank=True,
        columns=[
            Column("t", "Indication (°C)", [temperature]),
            Column("correction", "Correction (K)"),
            Column("U", "U (K)", [positive]),
        ],
        help_text="The correction is added to the indication: if the certificate gives errors, change their sign.",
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
        self.rows, self.corrections = self.rows or [], self.corrections or []
        direct = self.reference.is_direct
        for name, needed in (("coefficients", not direct), ("rows", not direct), ("corrections", direct)):
            if bool(getattr(self, name)) != needed:
                missing = "Give the curve." if name == "coefficients" else "Enter at least one row."
                raise ValidationError({name: missing if needed else "This kind of reference has none."})
        if direct:
            self._clean_corrections()
        else:
            self._clean_curve()

    def _clean_corrections(self) -> None:
        if self.min_c >= self.max_c:
            raise ValidationError({"max_c": "The range must end above its start."})
        ends_c = [row["t"] for row in self.corrections]
        if self.min_c < min(ends_c) - BEYOND_TABLE_K or self.max_c > max(ends_c) + BEYOND_TABLE_K:
            problem = f"The range goes more than {plain(BEYOND_TABLE_K)} K beyond the table."
            raise ValidationError({"corrections": f"{problem} Corrections are interpolated, never extrapolated."})

    def _clean_curve(self) -> None:
        try:
            misses = [(number, row) for number, row in enumerate(self.row_checks, start=1) if row.flagged]
        except ThermometryError as error:
            raise ValidationError({"coefficients": str(error)}) from None
        if misfit := self.misfit_for(self.reference.kind):
            raise ValidationError({"coefficients": misfit})
        if misses and not self.kept_because:
            raise ValidationError({"rows": [f"Row {number}: {describe_miss(row)}" for number, row in misses]})

    def misfit_for(self, kind: str) -> str:
        """Why this cannot be the certificate of that kind of reference, if it cannot."""
        equations = EQUATIONS.get(kind, ())
        if (self.coefficients or {}).get("kind") not in (equations or [None]):
            needed = " or ".join(f"the {CURVE_KINDS[each].label} equation" for each in equations)
            return f"The kind “{Reference.Kind(kind).label}” takes {needed or 'a table of corrections'}."
        if kind == Reference.Kind.SPRT and (criteria := self.sprt_criteria) and not criteria.is_sprt:
            ratios = {"Ga": criteria.w_ga, "Hg": criteria.w_hg, "Ag": criteria.w_ag}
            found = ", ".join(f"W({point}) = {w:.6f}" for point, w in ratios.items() if w is not None)
            return (
                f"The coefficients give {found}. An SPRT has W(Ga) ≥ {SPRT_MIN_W_GA} or W(Hg) ≤ {SPRT_MAX_W_HG}, and "
                f"W(Ag) ≥ {SPRT_MIN_W_AG} for use up to silver. Register it as an industrial PRT."
            )
        return ""

    @property
    def history_subject(self) -> Reference:
        return self.reference

    @property
    def interval_years(self) -> int:
        return 2 if self.reference.kind == Reference.Kind.SPRT else 1

    @property
    def curve(self) -> Curve:
        if not self.coefficients:
            raise ThermometryError(f"{self.reference} reads temperatures directly, so it has no curve.")
        return curve_from_dict({**self.coefficients, "min": self.min_c, "max": self.max_c})

    @property
    def table(self) -> list[dict[str, float]]:
        return self.rows or self.corrections

    @property
    def uncertainties(self) -> tuple[list[float], str]:
        return [row["U"] for row in self.table], "K"

    @property
    def sprt_criteria(self) -> SprtCriteria | None:
        curve = self.curve if self.coefficients else None
        return curve.sprt_criteria() if isinstance(curve, Its90) else None

    @property
    def water_point_expanded_u_k(self) -> float:
        return default_half_width_k((row["t"], row["U"]) for row in self.table)

    @property
    def row_checks(self) -> list[RowCheck]:
        if not self.rows:
            return []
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
