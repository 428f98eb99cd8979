"""Copies every input of a job out of the database, into a record."""

from collections import defaultdict
from datetime import date
from typing import Any

import labsite
from calibration.freeze.copying import copied, origin_of
from calibration.freeze.equipment import frozen_meter, frozen_reference
from calibration.freeze.media import frozen_medium
from calibration.models import Job, MethodVersion
from calibration.procedures import record as frozen
from labsite.models import Laboratory


def freeze(job_id: int, *, with_readings: bool = True) -> frozen.Record:
    """It takes an id and reads everything afresh, so that a caller's old copy cannot hide a change."""
    job = (
        Job.objects.select_related("item__customer", "method_version__method", "reference_1", "reference_2", "meter")
        .prefetch_related("points__medium__characterisations")
        .get(pk=job_id)
    )
    day, points = job.measured_on, job.standing_points
    series, reading_days, recorded_by = _readings(job) if with_readings else ({}, (), ())
    return frozen.Record(
        software=labsite.__version__,
        job=copied(frozen.Job, job, origin=origin_of(job), recorded_by=recorded_by, reading_days=reading_days),
        customer=copied(frozen.Customer, job.item.customer),
        item=copied(frozen.Item, job.item, origin=origin_of(job.item)),
        method=_method(job.method_version),
        references=tuple(frozen_reference(channel, reference, day) for channel, reference in job.references.items()),
        meter=frozen_meter(job.meter, day),
        media=tuple(frozen_medium(medium, day) for medium in dict.fromkeys(point.medium for point in points)),
        conditions=series.get(None, ()),
        points=tuple(
            copied(frozen.Point, point, medium=point.medium.code, series=series.get(point.pk, ())) for point in points
        ),
    )


def _method(version: MethodVersion) -> frozen.Method:
    origin = origin_of(version.method, f"version-{version.number}")
    return copied(frozen.Method, version, origin=origin, name=version.method.name, version=version.number)


def _readings(job: Job) -> tuple[dict[int | None, list[frozen.Series]], tuple[date, ...], tuple[str, ...]]:
    """The series by point, the days on which timed readings were taken, and who recorded them."""
    laboratory = Laboratory.current()
    grouped: defaultdict[tuple[Any, ...], list[tuple[int, str]]] = defaultdict(list)
    days, batch_ids = set(), set()
    columns = ("pk", "value", "taken_at", "batch_id", "point_id", "channel", "polarity", "unit")
    for pk, value, taken_at, batch_id, *group in job.readings.filter(voided_at=None).values_list(*columns):
        grouped[tuple(group)].append((pk, value))
        batch_ids.add(batch_id)
        if taken_at:
            days.add(laboratory.day_of(taken_at))
    by_point = defaultdict(list)
    for (point_id, channel, polarity, unit), readings in grouped.items():
        ids, values = zip(*readings, strict=True)
        by_point[point_id].append(
            frozen.Series(channel=channel, polarity=polarity, unit=unit, values=values, reading_ids=ids)
        )
    authors = {name for pk, name in job.batches.values_list("pk", "author__full_name") if pk in batch_ids}
    return by_point, tuple(sorted(days)), tuple(sorted(authors))
