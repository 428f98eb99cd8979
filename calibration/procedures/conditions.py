"""The rules about a job as a whole: its room, its dates, its points and its references' certificates."""

from calibration.procedures.findings import Findings
from calibration.procedures.readings import numbers_of
from calibration.procedures.record import Record
from calibration.procedures.results import Conditions
from calibration.procedures.upkeep import check_reference
from calibration.procedures.wording import about, celsius, exact

FEWEST_POINTS = 3
IMMERSION_DIAMETERS = 15


def room_conditions(record: Record, findings: Findings) -> Conditions:
    method, origin = record.method, record.job.origin.at("readings-room")
    ambient, humidity = (
        [number for series in record.conditions if series.channel == channel for number in numbers_of(series)]
        for channel in ("ambient", "humidity")
    )
    if not ambient:
        findings.block("ambient_missing", "The room's temperature has not been recorded.", origin=origin)
    for extreme_c in sorted({min(ambient), max(ambient)} if ambient else ()):
        if not method.ambient_min_c <= extreme_c <= method.ambient_max_c:
            limits = f"{celsius(method.ambient_min_c)} to {celsius(method.ambient_max_c)}"
            findings.block(
                "ambient_limits", f"The room was at {celsius(extreme_c)}; the method allows {limits}.", origin=origin
            )
    if not humidity:
        findings.warn("humidity_missing", "The room's humidity has not been recorded.", origin=origin)
    elif max(humidity) >= method.humidity_below_percent:
        limit = exact(method.humidity_below_percent)
        message = f"The humidity was {exact(max(humidity))} %; the method needs it under {limit} %."
        findings.block("humidity_limits", message, origin=origin)
    return Conditions(
        ambient_min=min(ambient, default=None),
        ambient_max=max(ambient, default=None),
        humidity_min=min(humidity, default=None),
        humidity_max=max(humidity, default=None),
    )


def check_job(record: Record, findings: Findings) -> None:
    job, item = record.job, record.item
    temperatures = len({point.nominal_c for point in record.points})
    if temperatures < FEWEST_POINTS:
        report = findings.warn if temperatures else findings.block
        report(
            "few_points",
            f"A calibration should have {FEWEST_POINTS} different points; this has {temperatures}.",
            origin=job.origin,
        )
    if job.reading_days and min(job.reading_days) != job.measured_on:
        message = f"The job is dated {job.measured_on}, but its first timed reading is from {min(job.reading_days)}."
        findings.warn("reading_dates", message, origin=job.origin)
    if item.stem_diameter_mm:
        needed_mm = IMMERSION_DIAMETERS * item.stem_diameter_mm + (item.sensor_length_mm or 0.0)
        if job.immersion_mm < needed_mm:
            message = (
                f"The immersion of {exact(job.immersion_mm)} mm is under {IMMERSION_DIAMETERS} diameters plus the "
                f"sensor, {about(needed_mm)} mm. Stem conduction may be large."
            )
            findings.warn("shallow_immersion", message, origin=job.origin)
    for reference in record.references:
        check_reference(reference, findings)
