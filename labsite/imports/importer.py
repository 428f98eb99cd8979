"""What a kind of import provides, and what it is given."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from labsite.errors import MOST_PROBLEMS_LISTED
from labsite.imports.mapping import Mapping, Target, timestamps_of
from labsite.models import StoredFile, User
from labsite.rights import Right
from labsite.tabular import Column, Table, Timestamps
from labsite.tabular.table import column_label


class LineProblem(NamedTuple):
    line: int  # In the file, from 1.
    column: str
    message: str


class BadLines(ValidationError):
    """A file with faults, each under its line and column."""

    def __init__(self, problems: Sequence[LineProblem]) -> None:
        self.problems = sorted(problems)[:MOST_PROBLEMS_LISTED]
        lines_by_fault = defaultdict(list)
        for line, name, cause in self.problems:
            lines_by_fault[name, cause].append(line)
        super().__init__([_worded(lines, *fault) for fault, lines in lines_by_fault.items()])


def _worded(lines: Sequence[int], name: str, cause: str) -> str:
    place = ngettext("Line {lines}", "Lines {lines}", len(lines)).format(lines=", ".join(map(str, lines)))
    return f"{place}, {column_label(name)}: {cause}" if name else f"{place}: {cause}"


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
    leaves_out_cells = True  # Otherwise a cell that gives no value is a fault where a value is needed.

    @property
    def place(self) -> str:
        """Where the same file is not imported twice unasked."""
        return self.scope or (f"{self.subject._meta.label_lower} {self.subject.pk}" if self.subject else "")

    @property
    def destination(self) -> str:
        """The page that shows what was imported."""
        return self.subject.get_absolute_url() if self.subject else reverse("imports")

    def notes_on(self, table: Table) -> list[str]:
        return [note for note in table.notes if self.leaves_out_cells or note not in table.value_notes]

    def options_form(self, data: Any, outline: Table, mapping: Mapping) -> forms.BaseForm | None:
        """Further fields for the page. `outline` has every value and time, but only the first rows' text."""
        return None

    def store(self, actor: User, source: Source, options: dict[str, Any]) -> StrOrPromise:
        """Write the records through their services, and say what was stored: lazily, to have it in every language."""
        raise NotImplementedError
