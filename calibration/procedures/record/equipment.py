"""References and meters, as they stood on the day."""

import datetime as dt
from typing import Any

from calibration.procedures.record.base import Equipment, Frozen, Origin, Term


class Certificate(Frozen):
    id: int
    issuer: str
    number: str
    date: dt.date
    valid_until: dt.date
    k: float
    rows: tuple[dict[str, float], ...]
    file_sha256: str = ""


class ReferenceCertificate(Certificate):
    """Rows have t (°C), r (Ω) and U (K)."""

    curve: dict[str, Any]


class WaterPoint(Frozen):
    origin: Origin
    date: dt.date
    rtpw_ohm: float
    u_ohm: float = 0.0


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


class MeterCertificate(Certificate):
    """Rows have at, correction and U, in the meter's unit."""

    ambient_c: float


class Meter(Equipment):
    resolution: float
    current_ma: float
    reverses_current: bool
    certificate: MeterCertificate | None
    previous_certificate: MeterCertificate | None = None
    temperature_coefficient: Term | None = None
    drift_percent_of_reading: float | None = None
    drift_percent_of_range: float | None = None
    full_range: float | None = None
