"""What a kind of import provides, and what it is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from labsite.errors import MOST_PROBLEMS_LISTED
from labsite.imports.mapping import Mapping, Target, timestamps_of
from labsite.models import StoredFile, User
from labsite.rights import Right
from labsite.tabular import Column, Table, Timestamps


class LineProblem(NamedTuple):
    line: int  # In the file, from 1.
    column: str
    message: str


class BadLines(ValidationError):
    """A file with faults, each under its line and column."""

    def __init__(self, problems: Sequence[LineProblem]) -> None:
        self.problems = sorted(problems)[:MOST_PROBLEMS_LISTED]
        super().__init__(
            [
                _("Line {line}, {name}: {cause}").format(line=line, name=name, cause=cause)
                if name
                else _("Line {line}: {cause}").format(line=line, cause=cause)
                for line, name, cause in self.problems
            ]
        )


@dataclass(frozen=True)
class Source:
    """A table with its checked mapping. Methods take a target's name; `name in source` says if it is mapped."""

    table: Table
    mapping: Mapping
    file: StoredFile

    def __contains__(self, name: str) -> bool:
        return name in self.mapping

    def column(self, name: str) -> Column:
        return self.table.column(self.mapping[name].column)

    def unit(self, name: str) -> str:
        return self.mapping[name].unit

    def texts(self, name: str) -> list[str]:
        """Each row's cell as it is written, or the one value that was given for every row."""
        value = self.mapping[name].value
        return [value] * self.table.row_count if value else self.column(name).cells

    def timestamps(self, name: str) -> Timestamps:
        return timestamps_of(self.table, self.column(name))

    def problem(self, row: int, name: str, message: str) -> LineProblem:
        return LineProblem(self.table.lines[row], self.mapping[name].column if name in self else "", message)


class Importer:
    kind: str  # Mappings are kept for each kind.
    title: StrOrPromise
    targets: Sequence[Target]
    lead: StrOrPromise = ""
    subject: Any = None
    scope = ""
    right = Right.RECORD
    options_template = "labsite/imports/options.html"
    script = ""  # A static file for that template.

    @property
    def place(self) -> str:
        """Where the same file is not imported twice unasked."""
        return self.scope or (f"{self.subject._meta.label_lower} {self.subject.pk}" if self.subject else "")

    @property
    def destination(self) -> str:
        """The page that shows what was imported."""
        return self.subject.get_absolute_url() if self.subject else reverse("imports")

    def options_form(self, data: Any, outline: Table, mapping: Mapping) -> forms.BaseForm | None:
        """Further fields for the page. `outline` has every value and time, but only the first rows' text."""
        return None

    def store(self, actor: User, source: Source, options: dict[str, Any]) -> str:
        """Write the records through their services, and say in a few words what was stored."""
        raise NotImplementedError
