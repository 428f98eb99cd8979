"""References and meters as they stood on a day."""

from datetime import date
from typing import Any

from calibration.freeze.copying import T, copied, origin_of
from calibration.procedures.record import equipment as frozen
from instruments import models as instruments
from instruments.models.equipment import standing_on
from instruments.standing import history_on, in_use_on


def frozen_reference(channel: str, reference: instruments.Reference, day: date) -> frozen.Reference:
    certificate = adopted = None
    if in_use := in_use_on(reference, day):
        certificate = _certificate(
            frozen.ReferenceCertificate, in_use.certificate, curve=in_use.certificate.curve.to_dict()
        )
        if in_use.adoption:
            adopted = copied(frozen.WaterPoint, in_use.adoption, origin=origin_of(in_use.adoption), u_ohm=0.0)
    history = [
        frozen.WaterPoint(origin=origin_of(source), date=entry.day, rtpw_ohm=entry.rtpw_ohm, u_ohm=entry.u_ohm)
        for entry, source in history_on(reference, day)
    ]
    return copied(
        frozen.Reference,
        reference,
        origin=origin_of(reference),
        shift=0.0,
        channel=channel,
        certificate=certificate,
        adopted=adopted,
        history=history,
    )


def frozen_meter(meter: instruments.Meter, day: date) -> frozen.Meter:
    # Of two certificates of one day, the later entry replaces the other: together they show no drift.
    by_day = {certificate.date: certificate for certificate in standing_on(meter.certificates.all(), day)}
    newest_first = (_certificate(frozen.MeterCertificate, certificate) for certificate in reversed(by_day.values()))
    certificate, previous = next(newest_first, None), next(newest_first, None)
    return copied(
        frozen.Meter, meter, shift=0.0, origin=origin_of(meter), certificate=certificate, previous_certificate=previous
    )


def _certificate(frozen_class: type[T], certificate: instruments.CalibrationCertificate, **given: Any) -> T:
    return copied(frozen_class, certificate, file_sha256=certificate.file.sha256 if certificate.file else "", **given)
