"""Step 2 for a digital thermometer: its indication against the reference temperature."""

from collections.abc import Mapping, Sequence
from typing import Any

from calibration.procedures.findings import Findings
from calibration.procedures.item import add_method_terms, add_repeatability, add_sensor_terms
from calibration.procedures.readings import pooled, readings_origin, series_of, warn_of_stray
from calibration.procedures.record import Point, Record
from calibration.procedures.reference import ReferenceStep
from calibration.procedures.terms import Terms, total
from calibration.procedures.wording import exact, kelvin
from calibration.uncertainty.inputs import Summary, from_resolution
from calibration.uncertainty.propagation import Model
from labsite.units import TEMPERATURE_UNITS, UNIT_SYMBOLS, degrees_per_kelvin

LARGEST_LIKELY_CORRECTION_K = 10.0


def read_indication(record: Record, point: Point, findings: Findings) -> Summary:
    item = record.item
    series = series_of(record, point, "item", TEMPERATURE_UNITS)
    for each in series:
        warn_of_stray(record, point, each, item.resolution, findings)
        if each.unit != item.unit:
            message = (
                f"The item displays {UNIT_SYMBOLS[item.unit]}, but readings came in {UNIT_SYMBOLS[each.unit]} and were "
                "converted. Check that its resolution still applies."
            )
            findings.warn("other_unit", message, origin=item.origin)
    return pooled(series)


def item_step(
    record: Record, point: Point, reference: ReferenceStep, indication: Summary, visits_k: Sequence[float]
) -> tuple[Model, Terms]:
    """The model gives the correction."""
    item, origin = record.item, readings_origin(record, point)
    terms = Terms("item", point.number, reference.terms.findings)
    resolution_k = item.resolution / degrees_per_kelvin(item.unit)
    terms.add_readings("item readings", [indication], "K", origin)
    source = f"One digit is {exact(item.resolution)} {UNIT_SYMBOLS[item.unit]}"
    terms.add(from_resolution("item resolution", resolution_k), source, item.origin)
    add_repeatability(terms, record, visits_k, resolution_k)
    add_sensor_terms(terms, record)
    add_method_terms(terms, record)
    names = terms.names()

    def correction(x: Mapping[str, Any]) -> Any:
        return reference.model(x) - total(x, names)

    if (distance_k := abs(reference.budget.value - indication.mean)) > LARGEST_LIKELY_CORRECTION_K:
        message = (
            f"The item reads {kelvin(distance_k)} from the reference. Check the readings, their unit and their point."
        )
        terms.findings.warn("large_correction", message, point.number, origin)
    return correction, terms
