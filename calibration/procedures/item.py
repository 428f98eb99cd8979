"""The terms of step 2 that kinds of item share."""

from collections.abc import Sequence

from calibration.procedures.record import Record
from calibration.procedures.terms import Terms, at_least_half_a_digit
from calibration.procedures.wording import about, exact, kelvin

DEFAULT_SELF_HEATING_K = 0.030
DEFAULT_HYSTERESIS_OF_SPAN = 0.002


def has_resistance_sensor(record: Record) -> bool:
    """A sensor of unknown kind may be one."""
    return record.item.sensor != "thermocouple"


def default_hysteresis_k(record: Record) -> float:
    nominals = [point.nominal_c for point in record.points]
    return DEFAULT_HYSTERESIS_OF_SPAN * (max(nominals) - min(nominals))


def add_repeatability(terms: Terms, record: Record, visits_k: Sequence[float], resolution_k: float) -> None:
    """`visits_k` are the corrections of all visits to this nominal temperature."""
    name, job = "item repeatability", record.job
    if len(visits_k) > 1:
        spread_k = max(visits_k) - min(visits_k)
        counted_k = at_least_half_a_digit(spread_k, resolution_k)
        source = f"{len(visits_k)} visits differ by {kelvin(spread_k)}"
        source += ", which counts as half a digit" if counted_k > spread_k else ""
        terms.add_half_width(name, counted_k / 2, source, job.origin.at("results"))
    elif job.item_repeatability is None and job.item_hysteresis and job.item_hysteresis.status == "stated":
        terms.exclude(name, "omitted", "The hysteresis term covers it", job.origin)
    else:
        terms.add_stated(name, job.item_repeatability, "the job", job.origin)


def add_sensor_terms(terms: Terms, record: Record) -> None:
    job = record.job
    terms.add_stated("item stem conduction", job.item_stem_conduction, "the job", job.origin)
    _add_self_heating(terms, record)
    _add_hysteresis(terms, record)


def add_method_terms(terms: Terms, record: Record) -> None:
    method = record.method
    for term in method.own_terms:
        source = f"{method.name}, version {method.version}: ± {exact(term.half_width)} K"
        terms.add_half_width(
            f"{term.name} (method)", term.half_width, source, method.origin, distribution=term.distribution
        )


def _add_self_heating(terms: Terms, record: Record) -> None:
    name, job, method = "item self-heating", record.job, record.method
    if job.item_self_heating:
        terms.add_stated(name, job.item_self_heating, "the job", job.origin)
    elif not has_resistance_sensor(record):
        terms.exclude(name, "omitted", "No current heats a thermocouple", record.item.origin)
    elif method.item_self_heating == "omit":
        terms.exclude(name, "omitted", "The method omits it", method.origin)
    else:
        source = f"Not measured: the default of DKD-R 5-1, ± {kelvin(DEFAULT_SELF_HEATING_K)}"
        terms.add_half_width(name, DEFAULT_SELF_HEATING_K, source, method.origin)


def _add_hysteresis(terms: Terms, record: Record) -> None:
    name, job, method = "item hysteresis", record.job, record.method
    default = f"{about(100 * DEFAULT_HYSTERESIS_OF_SPAN)} % of the span, {kelvin(default_hysteresis_k(record))}"
    if job.item_hysteresis:
        terms.add_stated(name, job.item_hysteresis, "the job", job.origin)
    elif not has_resistance_sensor(record):
        terms.exclude(name, "omitted", "The default is for resistance sensors", record.item.origin)
    elif method.item_hysteresis == "include":
        source = f"Not measured: half of the default of DKD-R 5-1, {default}"
        terms.add_half_width(name, default_hysteresis_k(record) / 2, source, method.origin)
    elif method.item_hysteresis == "state":
        terms.exclude(name, "omitted", f"Not measured: the certificate states {default}", method.origin)
    else:
        terms.exclude(name, "omitted", "The method omits it", method.origin)
