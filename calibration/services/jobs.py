"""Opening, changing and repeating a job."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from calibration.freeze import freeze
from calibration.models import Job, Point
from calibration.procedures.validity import equipment_faults, point_faults
from labsite.errors import WrongState
from labsite.models import User
from labsite.models.laboratory import today
from labsite.rights import Right, require
from labsite.services.records import save_record, validate, void_record

MOST_POINTS = 200
POINT_FIELDS = ("nominal_c", "medium", "position")
# What a repeat does not take over: it describes one visit.
ONE_VISIT_ONLY = {"order_reference", "received_on", "measured_on", "condition", "departures", "remarks", "next_due_on"}


def lock_editable(job_id: int) -> Job:
    """The job as it is now, locked until the transaction ends, so that a change cannot slip past an approval."""
    job = Job.objects.select_for_update().get(pk=job_id)
    if not job.is_editable:
        raise WrongState(f"{job} is {job.get_state_display().lower()}, and can no longer be changed.")
    return job


@transaction.atomic
def save_job(actor: User, job: Job, points: Sequence[Mapping[str, Any]] | None = None) -> Job:
    """`points` are the standing points in order, each with POINT_FIELDS. None leaves them as they are."""
    require(actor, Right.RECORD)
    if job.pk:
        _check_change(lock_editable(job.pk), job)
    elif not points:
        raise ValidationError({"points": "Enter at least one point."})

    def save_points() -> None:
        if points is not None:
            _set_points(job, points)
        _refuse_unusable_equipment(job)

    return save_record(actor, job, Right.RECORD, save_related=save_points)


@transaction.atomic
def repeat_job(actor: User, earlier: Job) -> Job:
    """Equipment that has expired since is not refused here: the new job says so, and can be edited."""
    own_fields = [field.name for field in Job._meta.fields if field.editable and field.name not in ("id", "revision")]
    job = Job(**{name: getattr(earlier, name) for name in own_fields if name not in ONE_VISIT_ONLY})
    job.received_on = job.measured_on = today()
    job.method_version = earlier.method_version.method.current
    points = [{name: getattr(point, name) for name in POINT_FIELDS} for point in earlier.standing_points]
    return save_record(
        actor, job, Right.RECORD, reason=f"A repeat of {earlier}", save_related=lambda: _set_points(job, points)
    )


@transaction.atomic
def void_point(actor: User, point: Point, reason: str) -> None:
    """Takes a point out of the job, with its readings. The other points keep their numbers."""
    require(actor, Right.RECORD)
    job = lock_editable(point.job_id)
    if job.standing_points == [point]:
        raise WrongState("This is the job's only point. Add another first, or cancel the job.")
    void_record(actor, point, Right.RECORD, reason)
    point.readings.filter(voided_at=None).update(voided_at=timezone.now(), void_reason=point.void_reason)
    job.contributors.add(actor)


def _check_change(stored: Job, job: Job) -> None:
    # These belong to the review, which may have moved on since the caller loaded the job.
    for name in ("state", "submitted_at", "submitted_digest", "return_comment"):
        setattr(job, name, getattr(stored, name))
    readings = stored.readings.filter(voided_at=None)
    if job.item.customer_id != stored.item.customer_id and readings.exists():
        raise ValidationError({"item": "A job with readings cannot move to another customer's item."})
    if job.reference_2 is None and readings.filter(channel="ref2").exists():
        raise ValidationError({"reference_2": "It has readings. Void them first."})


def _set_points(job: Job, rows: Sequence[Mapping[str, Any]]) -> None:
    if not 1 <= len(rows) <= MOST_POINTS:
        raise ValidationError({"points": f"A job has from 1 to {MOST_POINTS} points."})
    every_point = list(Point.objects.filter(job=job))
    standing = [point for point in every_point if point.voided_at is None]
    measured = set(job.readings.values_list("point_id", flat=True).order_by().distinct())
    next_number = max((point.number for point in every_point), default=0) + 1
    for index, row in enumerate(rows):
        is_new = index >= len(standing)
        point = Point(job=job, number=next_number + index - len(standing)) if is_new else standing[index]
        # Rows that were inserted or deleted above it would hand this point's readings to another.
        if not is_new and point.pk in measured and len(rows) != len(standing) and point.nominal_c != row["nominal_c"]:
            raise _measured(point)
        for name in POINT_FIELDS:
            setattr(point, name, row.get(name, ""))
        try:
            validate(point)
        except ValidationError as error:
            raise ValidationError({"points": f"Row {index + 1}: {error.messages[0]}"}) from None
        point.save()
    for point in standing[len(rows) :]:
        if point.pk in measured:
            raise _measured(point)
        point.delete()


def _measured(point: Point) -> ValidationError:
    return ValidationError(
        {"points": f"{point} has readings, so it keeps its row. To drop it, void it on its readings page."}
    )


def _refuse_unusable_equipment(job: Job) -> None:
    record = freeze(job.pk, with_readings=False)
    field_of = {("meter", job.meter_id): "meter", ("reference", job.reference_1_id): "reference_1"}
    problems: dict[str, list[str]] = {}
    for fault in equipment_faults(record):
        assert fault.origin
        problems.setdefault(field_of.get((fault.origin.kind, fault.origin.id), "reference_2"), []).append(str(fault))
    for row, point in enumerate(record.points, start=1):
        for fault in point_faults(record, point):
            problems.setdefault("points", []).append(f"Row {row}: {fault}")
    if problems:
        raise ValidationError(problems)
