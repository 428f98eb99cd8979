"""From a channel's readings to their statistics, with the checks that catch a slip of the finger."""

import numpy as np

from calibration.procedures.findings import Findings, NoResult
from calibration.procedures.record import Origin, Point, Record, Series
from calibration.procedures.wording import about
from calibration.uncertainty.inputs import Summary, summarise
from labsite.units import TEMPERATURE_UNITS, UNIT_SYMBOLS, to_celsius

FEWEST_TO_JUDGE = 4
STRAY_DEVIATIONS = 10
STRAY_DIGITS = 10


def readings_origin(record: Record, point: Point) -> Origin:
    return record.job.origin.at(f"readings-{point.number}")


def series_of(record: Record, point: Point, channel: str, units: tuple[str, ...]) -> list[Series]:
    origin = readings_origin(record, point)
    series = point.of(channel)
    if not series:
        raise NoResult("readings_missing", f"There are no {channel} readings.", origin)
    for each in series:
        if each.unit not in units:
            message = (
                f"The {channel} readings in {UNIT_SYMBOLS[each.unit]} do not suit this job's equipment. Void them."
            )
            raise NoResult("wrong_unit", message, origin)
    return series


def numbers_of(series: Series) -> list[float]:
    """Temperatures in °C, whatever unit they came in; other quantities as they are."""
    if series.unit in TEMPERATURE_UNITS and series.unit != "degC":
        return [to_celsius(value, series.unit) for value in series.values]
    return [float(value) for value in series.values]


def pooled(series: list[Series]) -> Summary:
    return summarise(number for each in series for number in numbers_of(each))


def warn_of_stray(record: Record, point: Point, series: Series, resolution: float, findings: Findings) -> None:
    """Nothing is rejected: a person decides whether the reading is wrong."""
    if len(series.values) < FEWEST_TO_JUDGE:
        return
    values = np.array(series.values, dtype=float)
    furthest = int(np.argmax(np.abs(values - np.median(values))))
    others = np.delete(values, furthest)
    distance = abs(values[furthest] - others.mean())
    if distance > max(STRAY_DEVIATIONS * others.std(ddof=1), STRAY_DIGITS * resolution):
        unit = UNIT_SYMBOLS[series.unit]
        message = (
            f"The {series.channel} reading {series.values[furthest]} {unit} is {about(distance)} {unit} "
            "from the others. If it is a slip, correct it."
        )
        findings.warn("stray_reading", message, point.number, readings_origin(record, point))
