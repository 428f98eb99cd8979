"""Who may do what, and which rows a customer may see."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from labsite.models import Laboratory, Role, User

M = TypeVar("M", bound=Model)
View = TypeVar("View", bound=Callable[..., Any])


class Right(Enum):
    PUBLIC = auto()
    SIGNED_IN = auto()
    READ = auto()
    RECORD = auto()
    MANAGE = auto()


_ROLES_WITH = {
    Right.SIGNED_IN: set(Role),
    Right.READ: {Role.TECHNICIAN, Role.MANAGER, Role.AUDITOR},
    Right.RECORD: {Role.TECHNICIAN, Role.MANAGER},
    Right.MANAGE: {Role.MANAGER},
}
_REFUSALS = {
    Right.SIGNED_IN: _("This is for people who are signed in only."),
    Right.READ: _("This is for the laboratory's staff and auditors only."),
    Right.RECORD: _("This is for technicians and managers only."),
    Right.MANAGE: _("This is for managers only."),
}


class PageRequest(HttpRequest):
    """A request as the middleware hands it to a page that needs a right."""

    user: User
    laboratory: Laboratory


def has(user: object, right: Right) -> bool:
    return right is Right.PUBLIC or (isinstance(user, User) and user.is_active and user.role in _ROLES_WITH[right])


def require(user: object, right: Right) -> None:
    if not has(user, right):
        raise PermissionDenied(str(_REFUSALS[right]))


def needs(right: Right) -> Callable[[View], View]:
    """Declare a page's right. The middleware refuses a page that declares none."""

    def declare(view: View) -> View:
        view.right = right  # type: ignore[attr-defined]
        return view

    return declare


def visible(user: object, rows: QuerySet[M]) -> QuerySet[M]:
    """The rows that this person may see. A model without a `customer_lookup` shows customers nothing."""
    if has(user, Right.READ):
        return rows.all()
    lookup = getattr(rows.model, "customer_lookup", None)
    if lookup and isinstance(user, User) and has(user, Right.SIGNED_IN):
        return rows.filter(**{f"{lookup}__in": user.customers.values("pk")})
    return rows.none()
