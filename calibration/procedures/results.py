"""What a record evaluates to. Temperatures are in °C and differences in K, except in `reported`."""

from typing import Literal

from pydantic import Field

from calibration.procedures.record import Frozen, Origin


class Finding(Frozen):
    code: str
    severity: Literal["warn", "block"]
    point: int | None = None
    message: str
    origin: Origin | None = Field(default=None, description="The record in which to mend it.")


class BudgetRow(Frozen):
    name: str
    distribution: str
    u: float
    unit: str
    sensitivity: float
    contribution: float
    share: float = Field(description="Its part of the sum of squared contributions, from 0 to 1.")
    dof: float | None
    source: str
    origin: Origin | None = None


class ExcludedTerm(Frozen):
    """A term that the procedure names and that has no row."""

    name: str
    step: Literal["reference", "item"]
    status: Literal["included", "omitted", "undecided"]
    reason: str
    origin: Origin | None = None


class SensorResult(Frozen):
    channel: str
    resistance: float
    temperature: float
    subrange: int | None = None


class Reported(Frozen):
    """Rounded as on the certificate, in the item's own unit."""

    unit: str
    reference: str
    indication: str
    correction: str
    error: str
    U: str
    k: str


class PointResult(Frozen):
    number: int
    nominal: float
    references: tuple[SensorResult, ...]
    reference: float
    u_reference: float
    dof_reference: float | None
    indication: float
    correction: float
    error: float
    u: float
    dof: float | None
    k: float
    probability: float
    distribution: Literal["normal", "student", "rectangular", "trapezoidal"]
    U: float
    reported: Reported
    budget: tuple[BudgetRow, ...] = Field(description="Every input of both steps.")
    reference_budget: tuple[BudgetRow, ...] = Field(description="Step 1: the reference temperature.")
    item_budget: tuple[BudgetRow, ...] = Field(description="Step 2, with all of step 1 as one row.")
    excluded_terms: tuple[ExcludedTerm, ...] = ()
    correlations: tuple[tuple[str, str, float], ...] = ()


class Conditions(Frozen):
    ambient_min: float | None = None
    ambient_max: float | None = None
    humidity_min: float | None = None
    humidity_max: float | None = None


class Results(Frozen):
    findings: tuple[Finding, ...] = ()
    points: tuple[PointResult, ...] = Field(default=(), description="Those that could be computed.")
    conditions: Conditions = Conditions()

    @property
    def blocks(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "block"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warn"]
