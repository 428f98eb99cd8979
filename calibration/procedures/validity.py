"""Whether the equipment may be used on the day and at the points of a job. It needs no readings."""

from collections.abc import Iterator

from calibration.procedures.findings import NoResult
from calibration.procedures.medium import medium_faults
from calibration.procedures.record import Meter, Point, Record, Reference
from calibration.procedures.wording import celsius
from instruments.thermometry.curves import Curve, curve_from_dict


def curve_in_use(reference: Reference) -> Curve:
    assert reference.certificate
    curve = curve_from_dict(reference.certificate.curve)
    return curve.with_water_point(reference.adopted.rtpw_ohm) if reference.adopted else curve


def equipment_faults(record: Record) -> Iterator[NoResult]:
    """What leaves every point without a result."""
    first_day = min([record.job.measured_on, *record.job.reading_days])
    last_day = max([record.job.measured_on, *record.job.reading_days])
    used: list[Reference | Meter] = [*record.references, record.meter]
    for equipment in used:
        certificate = equipment.certificate
        if certificate is None or certificate.date > first_day:
            day = first_day if certificate else record.job.measured_on
            message = f"{equipment.code} has no certificate in force on {day}."
            yield NoResult("certificate_missing", message, equipment.origin)
        elif certificate.valid_until < last_day:
            message = (
                f"Certificate {certificate.number} of {equipment.code} expired on {certificate.valid_until}, "
                f"before the measurement on {last_day}."
            )
            yield NoResult("certificate_expired", message, equipment.origin.at(f"certificate-{certificate.id}"))


def point_faults(record: Record, point: Point) -> Iterator[NoResult]:
    nominal = celsius(point.nominal_c)
    for reference in record.references:
        if reference.certificate and not (curve := curve_in_use(reference)).covers(point.nominal_c):
            message = (
                f"{nominal} is outside the range of {reference.code}, {celsius(curve.min_c)} to {celsius(curve.max_c)}."
            )
            yield NoResult("reference_range", message, reference.origin.at(f"certificate-{reference.certificate.id}"))
    yield from medium_faults(record, point)
