"""Copies every input of a job out of the database, into a record."""

from collections import defaultdict
from datetime import date
from typing import Any, TypeVar

from django.db.models import Model
from pydantic import BaseModel

import labsite
from calibration.models import Job, MethodVersion
from calibration.procedures import record as frozen
from instruments import models as instruments
from instruments.models.equipment import latest_on, standing_on
from instruments.standing import history_on, in_use_on
from labsite.models import Laboratory

T = TypeVar("T", bound=BaseModel)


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
        job=_copy(frozen.Job, job, origin=_origin(job), recorded_by=recorded_by, reading_days=reading_days),
        customer=_copy(frozen.Customer, job.item.customer),
        item=_copy(frozen.Item, job.item, origin=_origin(job.item)),
        method=_method(job.method_version),
        references=tuple(_reference(channel, reference, day) for channel, reference in job.references.items()),
        meter=_meter(job.meter, day),
        media=tuple(_medium(medium, day) for medium in dict.fromkeys(point.medium for point in points)),
        conditions=series.get(None, ()),
        points=tuple(
            _copy(frozen.Point, point, medium=point.medium.code, series=series.get(point.pk, ())) for point in points
        ),
    )


def _copy(frozen_class: type[T], source: object, **given: Any) -> T:
    """Fields that are not given are copied from the attributes of the same name."""
    copied = {name: getattr(source, name) for name in frozen_class.model_fields if name not in given}
    return frozen_class(**copied, **given)


def _origin(record: Model, part: str = "") -> frozen.Origin:
    return frozen.Origin(kind=record._meta.model_name or "", id=record.pk, part=part)


def _method(version: MethodVersion) -> frozen.Method:
    origin = _origin(version.method, f"version-{version.number}")
    return _copy(frozen.Method, version, origin=origin, name=version.method.name, version=version.number)


def _certificate(frozen_class: type[T], certificate: instruments.CalibrationCertificate, **given: Any) -> T:
    return _copy(frozen_class, certificate, file_sha256=certificate.file.sha256 if certificate.file else "", **given)


def _reference(channel: str, reference: instruments.Reference, day: date) -> frozen.Reference:
    certificate = adopted = None
    if in_use := in_use_on(reference, day):
        certificate = _certificate(
            frozen.ReferenceCertificate, in_use.certificate, curve=in_use.certificate.curve.to_dict()
        )
        if in_use.adoption:
            adopted = _copy(frozen.WaterPoint, in_use.adoption, origin=_origin(in_use.adoption), u_ohm=0.0)
    history = [
        frozen.WaterPoint(origin=_origin(source), date=entry.day, rtpw_ohm=entry.rtpw_ohm, u_ohm=entry.u_ohm)
        for entry, source in history_on(reference, day)
    ]
    return _copy(
        frozen.Reference,
        reference,
        origin=_origin(reference),
        channel=channel,
        certificate=certificate,
        adopted=adopted,
        history=history,
    )


def _meter(meter: instruments.Meter, day: date) -> frozen.Meter:
    # Of two certificates of one day, the later entry replaces the other: together they show no drift.
    by_day = {certificate.date: certificate for certificate in standing_on(meter.certificates.all(), day)}
    newest_first = (_certificate(frozen.MeterCertificate, certificate) for certificate in reversed(by_day.values()))
    certificate, previous = next(newest_first, None), next(newest_first, None)
    return _copy(frozen.Meter, meter, origin=_origin(meter), certificate=certificate, previous_certificate=previous)


def _medium(medium: instruments.Medium, day: date) -> frozen.Medium:
    in_force = latest_on(medium.characterisations.all(), day)
    characterisation = _copy(frozen.Characterisation, in_force) if in_force else None
    return _copy(frozen.Medium, medium, origin=_origin(medium), characterisation=characterisation)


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
