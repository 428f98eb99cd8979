"""One reference thermometer at one point: its temperature, and the terms that are its own."""

from dataclasses import dataclass

from calibration.procedures.findings import NoResult
from calibration.procedures.meter import correction_at
from calibration.procedures.readings import pooled, readings_origin, series_of, warn_of_stray
from calibration.procedures.record import Point, Record, Reference
from calibration.procedures.terms import Terms
from calibration.procedures.validity import curve_in_use
from calibration.procedures.wording import about, exact, kelvin
from calibration.uncertainty.inputs import Input, Summary, from_expanded
from instruments.thermometry.drift import HistoryEntry, estimate_drift
from instruments.thermometry.errors import OutOfRange
from instruments.thermometry.tables import larger_around


@dataclass(frozen=True)
class Sensor:
    reference: Reference
    mean_ohm: float  # As read.
    resistance_ohm: float  # With the meter's correction, if the method applies it.
    temperature_c: float  # From the curve, before any correction for drift.
    slope_ohm_per_k: float
    subrange: int | None
    expanded_u_k: float
    direction_difference_k: float | None  # None unless both directions of the current were read.
    own_terms: list[str]  # In kelvin.

    @property
    def readings_name(self) -> str:
        return f"{self.reference.channel} readings"


def read_sensor(record: Record, point: Point, reference: Reference, terms: Terms) -> Sensor:
    channel, certificate, origin = reference.channel, reference.certificate, readings_origin(record, point)
    assert certificate
    assert record.meter.certificate
    directions = _by_direction(record, point, channel, terms)
    mean_ohm = terms.add_readings(f"{channel} readings", list(directions.values()), "Ω", origin)
    corrected = record.method.apply_meter_correction
    resistance_ohm = mean_ohm + (correction_at(record.meter.certificate, mean_ohm) if corrected else 0.0)
    curve = curve_in_use(reference)
    try:
        # Each reading and not only the mean: the job's reference may have been changed since they were accepted.
        for series in point.of(channel):
            curve.temperature([float(value) for value in series.values])
        temperature_c = float(curve.temperature(resistance_ohm))
    except OutOfRange as error:
        raise NoResult("reference_range", f"{reference.code}: {error}", origin) from None
    slope = float(curve.slope(temperature_c))
    expanded_u_k = larger_around(
        [row["t"] for row in certificate.rows], [row["U"] for row in certificate.rows], temperature_c
    )

    def add_own_terms() -> None:
        on_certificate = reference.origin.at(f"certificate-{certificate.id}")
        source = f"{reference.code}, certificate {certificate.number}: "
        source += f"U = {exact(expanded_u_k)} K, k = {exact(certificate.k)}"
        terms.add(from_expanded(f"{channel} calibration", expanded_u_k, certificate.k), source, on_certificate)
        if extra_u_k := float(curve.extra_u_k(temperature_c)):
            source = f"{reference.code}: stated for sub-range 4 below the argon point"
            terms.add(Input(f"{channel} extrapolation", "normal", extra_u_k), source, on_certificate)
        _add_stated(terms, reference, "interpolation")
        _add_drift(terms, record, reference, kelvin_per_water_point_ohm=resistance_ohm / curve.water_point_ohm / slope)
        _add_self_heating(terms, reference, record.meter.current_ma, resistance_ohm)
        _add_stated(terms, reference, "hysteresis")
        _add_stated(terms, reference, "stem conduction")

    difference_k = abs((directions["+"].mean - directions["-"].mean) / slope) if len(directions) == 2 else None
    subrange = curve.subrange_used(resistance_ohm)
    own_terms = terms.added_by(add_own_terms)
    return Sensor(
        reference, mean_ohm, resistance_ohm, temperature_c, slope, subrange, expanded_u_k, difference_k, own_terms
    )


def _by_direction(record: Record, point: Point, channel: str, terms: Terms) -> dict[str, Summary]:
    series = series_of(record, point, channel, ("ohm",))
    for each in series:
        warn_of_stray(record, point, each, record.meter.resolution, terms.findings)
    polarities = sorted({each.polarity for each in series})
    if "" in polarities and len(polarities) > 1:
        if record.meter.reverses_current:
            return {"": pooled(series)}
        message = (
            f"Some {channel} readings give the current's direction and some do not. Void the one kind or the other."
        )
        raise NoResult("polarity_mixed", message, readings_origin(record, point))
    return {polarity: pooled([each for each in series if each.polarity == polarity]) for polarity in polarities}


def _add_stated(terms: Terms, reference: Reference, name: str) -> None:
    term = getattr(reference, name.replace(" ", "_").replace("-", "_"))
    terms.add_stated(f"{reference.channel} {name}", term, reference.code, reference.origin.at("terms"))


def _add_drift(terms: Terms, record: Record, reference: Reference, kelvin_per_water_point_ohm: float) -> None:
    assert reference.certificate
    rule = record.method.drift
    history = [HistoryEntry(entry.date, entry.rtpw_ohm, entry.u_ohm) for entry in reference.history]
    in_use_since = (reference.adopted or reference.certificate).date
    drift = None if rule == "stated" else estimate_drift(rule, history, in_use_since, record.job.measured_on)
    if drift is None:
        _add_stated(terms, reference, "drift")
        return
    correction_k = -drift.change_ohm * kelvin_per_water_point_ohm  # A resistance that rose reads high.
    u_k = abs(drift.u_ohm * kelvin_per_water_point_ohm)
    source = (
        f"{reference.code}, {drift.entries} checks: {about(drift.rate_ohm_per_day * 1e6)} µΩ/day × {drift.days} days"
    )
    source += {
        "bound": ", or their scatter if larger",
        "history": "",
        "correct": f", corrected by {kelvin(correction_k)}",
    }[rule]
    term = Input(f"{reference.channel} drift", drift.distribution, u_k, correction_k, drift.dof)
    terms.add(term, source, reference.origin.at("checks"))


def _add_self_heating(terms: Terms, reference: Reference, current_ma: float, resistance_ohm: float) -> None:
    if reference.dissipation_w_per_k is None:
        _add_stated(terms, reference, "self-heating")
        return
    rise_k = (current_ma / 1000) ** 2 * resistance_ohm / reference.dissipation_w_per_k
    source = f"{reference.code}: I²R at {exact(current_ma)} mA over {exact(reference.dissipation_w_per_k)} W/K"
    terms.add_half_width(f"{reference.channel} self-heating", rise_k, source, reference.origin.at("terms"))
