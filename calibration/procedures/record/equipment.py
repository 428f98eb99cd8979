"""References, meters and cells, as they stood on the day."""

import datetime as dt
from typing import Literal

from calibration.procedures.record.base import CurveFields, Equipment, Frozen, Numbers, Origin, Term


class Certificate(Frozen):
    id: int
    issuer: str
    number: str
    date: dt.date
    valid_until: dt.date
    k: float
    file_sha256: str = ""


class ReferenceCertificate(Certificate):
    """Rows have t (°C), r (Ω) and U (K). Without a curve, they have t (as indicated), correction (K) and U."""

    rows: tuple[Numbers, ...]
    curve: CurveFields | None
    min_c: float | None = None
    max_c: float | None = None


class WaterPoint(Frozen):
    origin: Origin
    date: dt.date
    rtpw_ohm: float
    u_ohm: float = 0.0


class OutOfService(Frozen):
    since: dt.date
    reason: str


class Repair(Frozen):
    date: dt.date
    kind: Literal["repair", "annealing"]


class Reference(Equipment):
    channel: str
    kind: str
    certificate: ReferenceCertificate | None
    adopted: WaterPoint | None = None
    history: tuple[WaterPoint, ...] = ()
    dissipation_w_per_k: float | None = None
    self_heating: Term | None = None
    interpolation: Term | None = None
    hysteresis: Term | None = None
    stem_conduction: Term | None = None
    drift: Term | None = None
    resolution_k: float | None = None  # Of a direct-reading reference.
    # The rest give findings, and change no result.
    check_before: WaterPoint | None = None
    check_after: WaterPoint | None = None
    out_of_service: OutOfService | None = None
    repair: Repair | None = None

    @property
    def is_direct(self) -> bool:
        return self.kind == "direct"


class ResistorCertificate(Certificate):
    value_ohm: float
    expanded_u_ohm: float
    ambient_c: float
    set_in_bridge_ohm: float | None = None


class StandardResistor(Equipment):
    """Its `shift` is how much its certified value was too high, in ohms."""

    nominal_ohm: float
    certificate: ResistorCertificate | None
    previous_certificate: ResistorCertificate | None = None
    drift: Term | None = None
    temperature_coefficient: Term | None = None
    kept_within_k: float | None = None


class MeterCertificate(Certificate):
    """Rows have at, correction and U: in ratio for a bridge with a standard resistor, else in the meter's unit."""

    rows: tuple[Numbers, ...]
    ambient_c: float


class Meter(Equipment):
    kind: Literal["ohmmeter", "ac_bridge", "dc_bridge", "current"] = "ohmmeter"
    resolution: float
    resolution_term: Term | None = None  # If stated, in kelvin and for the references.
    current_ma: float | None
    reverses_current: bool
    certificate: MeterCertificate | None
    previous_certificate: MeterCertificate | None = None
    resistor: StandardResistor | None = None
    temperature_coefficient: Term | None = None
    drift_percent_of_reading: float | None = None
    drift_percent_of_range: float | None = None
    full_range: float | None = None
    drift_of_ratio: float | None = None
    drift: Term | None = None

    @property
    def unit(self) -> str:
        return "mA" if self.kind == "current" else "ohm"

    @property
    def role(self) -> str:
        """The first word of its rows in a budget."""
        return "bridge" if self.kind.endswith("bridge") else "meter"


class CellCertificate(Certificate):
    correction_k: float
    expanded_u_k: float


class Cell(Equipment):
    """Its `shift` is how much its certified temperature was too high."""

    point: str  # A key of FIXED_POINTS.
    well_depth_m: float
    depth_half_width_m: float
    certificate: CellCertificate | None
    previous_certificate: CellCertificate | None = None
    drift: Term | None = None
