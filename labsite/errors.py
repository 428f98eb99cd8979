"""Refusals. Bad input is Django's ValidationError (400) and a missing right its PermissionDenied (403)."""

from collections.abc import Sequence
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MOST_PROBLEMS_LISTED = 200


class RowProblem(NamedTuple):
    row: int  # Counted from 1.
    field: str
    message: str

    def __str__(self) -> str:
        return _("Row {row}, {field}: {message}").format(row=self.row, field=self.field, message=self.message)


class BadRows(ValidationError):
    """A batch with faults, each under its row and field."""

    def __init__(self, problems: Sequence[RowProblem]) -> None:
        self.problems = list(problems[:MOST_PROBLEMS_LISTED])
        super().__init__([str(problem) for problem in self.problems])


class WrongState(Exception):
    """The record is not in a state that allows this (409)."""


class EditConflict(WrongState):
    """Someone else saved the record after this copy was loaded."""

    def __init__(self, message: str, current_revision: int) -> None:
        super().__init__(message)
        self.current_revision = current_revision


class TooLarge(Exception):
    """More data than the stated limit (413)."""
