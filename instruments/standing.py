"""What holds for a piece of equipment on a given day."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from instruments.models import Adoption, Check, Equipment, Medium, Reference, ReferenceCertificate
from instruments.models.equipment import latest_on, standing_on
from instruments.thermometry.curves import Curve
from instruments.thermometry.drift import HistoryEntry

DUE_SOON_DAYS = 30


@dataclass(frozen=True)
class ReferenceInUse:
    """A reference's newest certificate, expired or not, and any R(0.01 °C) adopted since."""

    certificate: ReferenceCertificate
    adoption: Adoption | None

    @property
    def curve(self) -> Curve:
        curve = self.certificate.curve
        return curve.with_water_point(self.adoption.rtpw_ohm) if self.adoption else curve

    @property
    def since(self) -> date:
        return (self.adoption or self.certificate).date


@dataclass(frozen=True)
class Status:
    text: str
    tone: Literal["good", "warn", "bad", ""]


def in_use_on(reference: Reference, day: date) -> ReferenceInUse | None:
    certificate = latest_on(reference.certificates.all(), day)
    if certificate is None:
        return None
    adoption = latest_on(reference.adoptions.all(), day)
    return ReferenceInUse(certificate, adoption if adoption and adoption.date >= certificate.date else None)


def history_on(reference: Reference, day: date) -> list[tuple[HistoryEntry, Check | ReferenceCertificate]]:
    """Checks and outside calibrations, oldest first, each with the record that it came from."""
    checks = standing_on(reference.checks.all(), day)
    history: list[tuple[HistoryEntry, Check | ReferenceCertificate]]
    history = [(HistoryEntry(check.date, check.rtpw_ohm, check.u_ohm), check) for check in checks]
    # A calibration that is both a certificate and a line of the history counts once.
    listed_days = {check.date for check in checks if check.source == Check.Source.OUTSIDE}
    for certificate in {each.date: each for each in standing_on(reference.certificates.all(), day)}.values():
        if certificate.date not in listed_days:
            entry = HistoryEntry(certificate.date, certificate.curve.water_point_ohm, certificate.water_point_u_ohm)
            history.append((entry, certificate))
    return sorted(history, key=lambda pair: pair[0].day)


def status_on(equipment: Equipment, day: date) -> Status:
    if equipment.retired:
        return Status("Retired", "")
    if isinstance(equipment, Medium):
        characterisation = latest_on(equipment.characterisations.all(), day)
        return Status("Characterised", "good") if characterisation else Status("Not characterised", "bad")
    certificate = latest_on(equipment.certificates.all(), day)  # type: ignore[attr-defined]
    if certificate is None:
        return Status("No certificate", "bad")
    if certificate.valid_until < day:
        return Status(f"Overdue since {certificate.valid_until}", "bad")
    if (certificate.valid_until - day).days <= DUE_SOON_DAYS:
        return Status(f"Due on {certificate.valid_until}", "warn")
    return Status(f"In date until {certificate.valid_until}", "good")
