"""Who issued a document, and when: copied at approval, so that later changes cannot touch it."""

from datetime import date

from pydantic import BaseModel

from labsite.models import Laboratory, User
from labsite.models.laboratory import today


class Issue(BaseModel, frozen=True, extra="forbid"):
    number: str  # Empty on a draft.
    issued_on: date
    laboratory_name: str
    laboratory_address: str
    laboratory_contact: str = ""
    accreditation: str = ""
    logo_id: int | None = None
    decimal_mark: str = "."
    is_demo: bool = False
    approver_name: str = ""
    approver_position: str = ""


def issue_now(laboratory: Laboratory, number: str = "", approver: User | None = None) -> Issue:
    return Issue(
        number=number,
        issued_on=today(),
        laboratory_name=laboratory.name,
        laboratory_address=laboratory.address,
        laboratory_contact=laboratory.contact,
        accreditation=laboratory.accreditation,
        logo_id=laboratory.logo_id,
        decimal_mark=laboratory.decimal_mark,
        is_demo=laboratory.is_demo,
        approver_name=approver.full_name if approver else "",
        approver_position=approver.position if approver else "",
    )
