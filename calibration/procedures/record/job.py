"""The job itself: its method, its item and its readings."""

import datetime as dt
import hashlib
from typing import Literal

from calibration.procedures.record.base import Frozen, Origin, Term
from calibration.procedures.record.equipment import Meter, Reference
from calibration.procedures.record.media import Medium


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
    received_on: dt.date
    measured_on: dt.date
    condition: str
    immersion_mm: float
    departures: str = ""
    remarks: str = ""
    next_due_on: dt.date | None = None
    references_correlated: bool = False
    parasitic_voltage: Term | None = None
    item_repeatability: Term | None = None
    item_stem_conduction: Term | None = None
    item_self_heating: Term | None = None
    item_hysteresis: Term | None = None
    recorded_by: tuple[str, ...] = ()
    reading_days: tuple[dt.date, ...] = ()  # Of the readings that came with a time, in the laboratory's zone.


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
