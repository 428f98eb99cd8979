"""A certificate's HTML, from its record, its results and the facts of its issue alone."""

import base64
import re
from collections import defaultdict
from typing import Any

from django.template.loader import render_to_string

from calibration.plots import results_chart
from calibration.procedures.item import DEFAULT_SELF_HEATING_K, default_hysteresis_k, has_resistance_sensor
from calibration.procedures.record import Record, Term
from calibration.procedures.results import Results
from calibration.uncertainty.coverage import coverage_sentence
from instruments.models import Item, Medium, Reference
from labsite.decimals import plain, significant, typeset
from labsite.issue import Issue
from labsite.models import StoredFile
from labsite.units import UNIT_SYMBOLS, degrees_per_kelvin


def certificate_html(record: Record, results: Results, issue: Issue) -> str:
    mark = issue.decimal_mark
    logo = StoredFile.objects.get(pk=issue.logo_id).read() if issue.logo_id else b""
    last_day = max([record.job.measured_on, *record.job.reading_days])
    context = {
        "title": "Calibration Certificate",
        "record": record,
        "results": results,
        "issue": issue,
        "mark": mark,
        "logo": base64.b64encode(logo).decode(),
        "item_kind": Item.Kind(record.item.kind).label,
        "sensor": Item.Sensor(record.item.sensor).label if record.item.sensor else "",
        "unit": UNIT_SYMBOLS[record.item.unit],
        "last_day": last_day if last_day != record.job.measured_on else None,
        "standards": _standards(record),
        "media": _media(record),
        "ambient": _span(results.conditions.ambient_min, results.conditions.ambient_max, "°C", mark),
        "humidity": _span(results.conditions.humidity_min, results.conditions.humidity_max, "%", mark),
        "self_heating": _self_heating(record, mark),
        "hysteresis": _hysteresis(record, mark),
        "coverage": _coverage(results, mark),
        "chart": results_chart(record, results, mark, width_px=700),
        "section": f"certificates/sections/{record.item.kind}.html",
    }
    return render_to_string("certificates/pdf/certificate.html", context)


def _standards(record: Record) -> list[tuple[str, Any]]:
    references = [(f"Reference: {Reference.Kind(each.kind).label}", each) for each in record.references]
    return [*references, ("Resistance meter", record.meter)]


def _media(record: Record) -> list[tuple[str, Any, list[int]]]:
    return [
        (
            Medium.Kind(medium.kind).label,
            medium,
            [point.number for point in record.points if point.medium == medium.code],
        )
        for medium in record.media
    ]


def _span(low: float | None, high: float | None, unit: str, mark: str) -> str:
    if low is None or high is None:
        return "not recorded"
    return " to ".join(dict.fromkeys(f"{typeset(plain(round(end, 2)), mark)} {unit}" for end in (low, high)))


def _difference(record: Record, difference_k: float, mark: str) -> str:
    unit = record.item.unit
    return f"{typeset(significant(difference_k * degrees_per_kelvin(unit), 2), mark)} {UNIT_SYMBOLS[unit]}"


def _stated(record: Record, term: Term, mark: str) -> str:
    if term.half_width is None:
        return f"Not included in the uncertainty: {term.reason}"
    return f"The uncertainty includes ± {_difference(record, term.half_width, mark)} for it."


def _self_heating(record: Record, mark: str) -> str:
    if record.job.item_self_heating:
        return _stated(record, record.job.item_self_heating, mark)
    if not has_resistance_sensor(record):
        return "Does not apply to a thermocouple."
    if record.method.item_self_heating == "omit":
        return "Not measured. The results hold at the instrument's own measuring current."
    return f"Not measured. The uncertainty includes ± {_difference(record, DEFAULT_SELF_HEATING_K, mark)} for it."


def _hysteresis(record: Record, mark: str) -> str:
    if record.job.item_hysteresis:
        return _stated(record, record.job.item_hysteresis, mark)
    default_k = default_hysteresis_k(record)
    if not has_resistance_sensor(record) or record.method.item_hysteresis == "omit" or not default_k:
        return "Not measured, and not included in the uncertainty."
    if record.method.item_hysteresis == "include":
        return f"Not measured. The uncertainty includes ± {_difference(record, default_k / 2, mark)} for it."
    return (
        f"Not measured, and not included in the uncertainty. It may reach {typeset('0.2', mark)} % of the calibrated "
        f"span, {_difference(record, default_k, mark)}."
    )


def _coverage(results: Results, mark: str) -> list[tuple[list[int], str]]:
    """Each distinct statement, with the points for which it holds."""
    points_of = defaultdict(list)
    for point in results.points:
        sentence = coverage_sentence(point.k, point.probability, point.distribution, point.dof)
        points_of[re.sub(r"(?<=\d)\.(?=\d)", mark, sentence)].append(point.number)
    return [(numbers, sentence) for sentence, numbers in points_of.items()]
