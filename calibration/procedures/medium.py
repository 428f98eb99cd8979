"""What a bath brings to a budget."""

from collections.abc import Iterator

from calibration.procedures.findings import NoResult
from calibration.procedures.record import Point, Record
from calibration.procedures.terms import Terms
from calibration.procedures.wording import about, celsius
from instruments.thermometry.tables import interpolate, larger_around

BEYOND_END_K = 2.0


def medium_faults(record: Record, point: Point) -> Iterator[NoResult]:
    nominal = celsius(point.nominal_c)
    medium = record.medium_of(point)
    if medium.characterisation is None:
        message = f"{medium.code} has no stability and uniformity dated {record.job.measured_on} or earlier."
        yield NoResult("medium_not_characterised", message, medium.origin)
        return
    temperatures = [row["t"] for row in medium.characterisation.rows]
    low, high = min(temperatures), max(temperatures)
    if not low - BEYOND_END_K <= point.nominal_c <= high + BEYOND_END_K:
        message = f"{nominal} is outside the characterised range of {medium.code}, {celsius(low)} to {celsius(high)}."
        yield NoResult("medium_range", message, medium.origin.at(f"characterisation-{medium.characterisation.id}"))


def add_medium_terms(terms: Terms, record: Record, point: Point, temperature_c: float) -> None:
    medium, method = record.medium_of(point), record.method
    characterisation = medium.characterisation
    assert characterisation
    look_up, how = (interpolate, "interpolated") if method.medium == "interpolate" else (larger_around, "the worse row")
    temperatures = [row["t"] for row in characterisation.rows]
    for column in ("stability", "uniformity"):
        half_width_k = look_up(temperatures, [row[column] for row in characterisation.rows], temperature_c)
        source = f"{medium.code}, characterised on {characterisation.date}: ± {about(half_width_k)} K, {how}"
        origin = medium.origin.at(f"characterisation-{characterisation.id}")
        terms.add_half_width(f"bath {column}", half_width_k, source, origin)
