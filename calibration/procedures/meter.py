"""What a meter brings to a budget, in its own unit."""

from collections.abc import Sequence

from calibration.procedures.findings import NoResult
from calibration.procedures.record.equipment import Meter, MeterCertificate
from calibration.procedures.results import Conditions
from calibration.procedures.terms import Terms, at_least_half_a_digit
from calibration.procedures.wording import about, celsius, exact
from calibration.uncertainty.inputs import from_expanded, from_resolution
from instruments.thermometry.tables import interpolate, larger_around

UNIT = "Ω"


def correction_at(certificate: MeterCertificate, reading: float) -> float:
    return interpolate(
        [row["at"] for row in certificate.rows], [row["correction"] for row in certificate.rows], reading
    )


def add_meter_terms(terms: Terms, meter: Meter, readings: Sequence[float], room: Conditions) -> None:
    """One input for each influence, whatever number of sensors the meter reads, taken where it is largest."""
    certificate = meter.certificate
    assert certificate
    at, expanded = [row["at"] for row in certificate.rows], [row["U"] for row in certificate.rows]
    expanded_u = max(larger_around(at, expanded, reading) for reading in readings)
    terms.add(
        from_expanded("meter calibration", expanded_u, certificate.k, unit=UNIT),
        f"{meter.code}, certificate {certificate.number}: U = {exact(expanded_u)} {UNIT}, k = {exact(certificate.k)}",
        meter.origin.at(f"certificate-{certificate.id}"),
    )
    terms.add(
        from_resolution("meter resolution", meter.resolution, unit=UNIT),
        f"{meter.code}: one digit is {exact(meter.resolution)} {UNIT}",
        meter.origin.at("terms"),
    )
    _add_drift(terms, meter, certificate, readings)
    _add_ambient(terms, meter, certificate, room)


def _add_drift(terms: Terms, meter: Meter, certificate: MeterCertificate, readings: Sequence[float]) -> None:
    name = "meter drift"
    if previous := meter.previous_certificate:
        change = max(abs(correction_at(certificate, each) - correction_at(previous, each)) for each in readings)
        half_width = at_least_half_a_digit(change, meter.resolution)
        source = (
            f"{meter.code}: the correction changed by {about(change)} {UNIT} from {previous.date} to {certificate.date}"
        )
        source += ", which counts as half a digit" if half_width > change else ""
        terms.add_half_width(name, half_width, source, meter.origin.at(f"certificate-{previous.id}"), unit=UNIT)
    elif meter.drift_percent_of_reading is not None or meter.drift_percent_of_range is not None:
        of_reading, of_range = meter.drift_percent_of_reading or 0.0, meter.drift_percent_of_range or 0.0
        half_width = (of_reading * max(map(abs, readings)) + of_range * (meter.full_range or 0.0)) / 100
        source = f"{meter.code}, specification: {exact(of_reading)} % of reading + {exact(of_range)} % of range"
        terms.add_half_width(name, half_width, source, meter.origin.at("terms"), unit=UNIT)
    else:
        message = f"The budget has no “{name}” term. Give {meter.code} its previous certificate or its specification."
        terms.undecided(name, message, meter.origin.at("terms"))


def _add_ambient(terms: Terms, meter: Meter, certificate: MeterCertificate, room: Conditions) -> None:
    name, coefficient, origin = "meter ambient", meter.temperature_coefficient, meter.origin.at("terms")
    if coefficient is None or coefficient.half_width is None:
        terms.add_stated(name, coefficient, meter.code, origin)
        return
    if room.ambient_min is None or room.ambient_max is None:
        raise NoResult("ambient_missing", f"The ambient term of {meter.code} needs the room's temperature.")
    distance_k = max(abs(room.ambient_min - certificate.ambient_c), abs(room.ambient_max - certificate.ambient_c))
    source = (
        f"{meter.code}: {exact(coefficient.half_width)} {UNIT}/K × {about(distance_k)} K "
        f"from its calibration at {celsius(certificate.ambient_c)}"
    )
    terms.add_half_width(name, coefficient.half_width * distance_k, source, origin, unit=UNIT)
