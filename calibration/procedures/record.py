"""The record: every input of one calculation, with where it came from.

Issued certificates carry records, so a field is never removed or given another meaning, and a new field has a default
that leaves the results of older records as they were.
"""

import hashlib
from datetime import date
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Origin(Frozen):
    """The laboratory's record that an input came from, and the part of its page."""

    kind: str
    id: int
    part: str = ""

    def at(self, part: str) -> "Origin":
        return Origin(kind=self.kind, id=self.id, part=part)


class Term(Frozen):
    status: Literal["stated", "included", "omitted"]
    half_width: float | None = None
    reason: str = ""


class Equipment(Frozen):
    origin: Origin
    code: str
    manufacturer: str = ""
    model: str = ""
    serial: str = ""


class Certificate(Frozen):
    id: int
    issuer: str
    number: str
    date: date
    valid_until: date
    k: float
    rows: tuple[dict[str, float], ...]
    file_sha256: str = ""


class ReferenceCertificate(Certificate):
    """Rows have t (°C), r (Ω) and U (K)."""

    curve: dict[str, Any]


class WaterPoint(Frozen):
    origin: Origin
    date: date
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


class Characterisation(Frozen):
    """Rows have t (°C) and half-widths (K)."""

    id: int
    date: date
    report: str = ""
    rows: tuple[dict[str, float], ...]


class Medium(Equipment):
    kind: str
    fluid: str
    characterisation: Characterisation | None


class Series(Frozen):
    """A channel's readings in one unit and one direction of the current, as they were entered."""

    channel: str
    polarity: Literal["", "+", "-"] = ""
    unit: str
    values: tuple[str, ...]
    reading_ids: tuple[int, ...] = ()


class Point(Frozen):
    number: int
    nominal_c: float
    medium: str  # Its code.
    position: str = ""
    series: tuple[Series, ...] = ()

    def of(self, channel: str) -> list[Series]:
        return [series for series in self.series if series.channel == channel]


class OwnTerm(Frozen):
    name: str
    half_width: float
    distribution: Literal["rectangular", "triangular", "u-shaped"] = "rectangular"


class Method(Frozen):
    origin: Origin
    name: str
    version: int
    document: str = ""
    description: str = ""
    coverage: Literal["student", "k=2", "shape"] = "student"
    round_up: bool = False
    prints: Literal["correction", "error"] = "correction"
    drift: Literal["bound", "history", "correct", "stated"] = "bound"
    medium: Literal["interpolate", "worst"] = "interpolate"
    reference_disagreement: Literal["warn", "add"] = "warn"
    apply_meter_correction: bool = True
    item_self_heating: Literal["default", "omit"] = "default"
    item_hysteresis: Literal["state", "include", "omit"] = "state"
    ambient_min_c: float = 21.0
    ambient_max_c: float = 25.0
    humidity_below_percent: float = 80.0
    nominal_tolerance_k: float = 2.0
    own_terms: tuple[OwnTerm, ...] = ()


class Customer(Frozen):
    name: str
    address: str


class Item(Frozen):
    origin: Origin
    kind: str
    manufacturer: str = ""
    model: str = ""
    serial: str
    tag: str = ""
    sensor: str = ""
    unit: str = "degC"
    resolution: float
    stem_diameter_mm: float | None = None
    sensor_length_mm: float | None = None


class Job(Frozen):
    origin: Origin
    order_reference: str = ""
    received_on: date
    measured_on: date
    condition: str
    immersion_mm: float
    departures: str = ""
    remarks: str = ""
    next_due_on: date | None = None
    references_correlated: bool = False
    parasitic_voltage: Term | None = None
    item_repeatability: Term | None = None
    item_stem_conduction: Term | None = None
    item_self_heating: Term | None = None
    item_hysteresis: Term | None = None
    recorded_by: tuple[str, ...] = ()
    reading_days: tuple[date, ...] = ()  # Of the readings that came with a time, in the laboratory's zone.


class Record(Frozen):
    format: Literal[1] = 1
    software: str
    job: Job
    customer: Customer
    item: Item
    method: Method
    references: tuple[Reference, ...]
    meter: Meter
    media: tuple[Medium, ...]
    conditions: tuple[Series, ...]  # The channels ambient and humidity.
    points: tuple[Point, ...]

    def medium_of(self, point: Point) -> Medium:
        return next(medium for medium in self.media if medium.code == point.medium)


def digest_of(record_json: str) -> str:
    return hashlib.sha256(record_json.encode()).hexdigest()
