"""Which column of a file feeds which field or channel, and in which unit."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from django.core.exceptions import ValidationError

from labsite.tabular import Column, Table, Timestamps
from labsite.tabular.units import BRACKETED, parse_unit
from labsite.units import UNIT_SYMBOLS


@dataclass(frozen=True)
class Target:
    """A field or channel that a column can feed. Any column can feed one that holds text."""

    name: str
    label: str
    holds: Literal["text", "number", "time"] = "text"
    units: tuple[str, ...] = ()
    other_unit: str | None = None  # For a field in a unit that the reader does not convert, such as mm.
    required: bool = False
    aliases: tuple[str, ...] = ()  # Headers that safely mean it, besides its name and label.
    may_be_fixed: bool = False  # One typed value may stand for every row.
    choices: Sequence[tuple[str, str]] = ()  # For that value.
    default: str = ""  # What the user is told that the field holds if nothing feeds it.


class Pick(NamedTuple):
    """A column and its unit, or one value for every row."""

    column: str = ""
    unit: str = ""
    value: str = ""


Mapping = dict[str, Pick]


def folded(text: str) -> str:
    """Letters and digits only, without case or accents."""
    return "".join(letter for letter in unicodedata.normalize("NFKD", text).casefold() if letter.isalnum())


def _without_unit(heading: str) -> str:
    heading = BRACKETED.sub(lambda found: "" if parse_unit(found[1]) else found[0], heading).strip()
    ending = re.search(r"[\s,/_]([^\s,/_]+)$", heading)
    is_unit = ending and (len(ending[1]) > 1 or ending[1] in "ΩΩ%") and parse_unit(ending[1])
    return folded(heading[: ending.start()] if ending and is_unit else heading)


def timestamps_of(table: Table, column: Column) -> Timestamps:
    """A column's dates, with the times of day if those stand in the next column."""
    own, joined = column.timestamps, table.timestamps
    assert own is not None  # `why_unfit` lets only a column of dates feed a time.
    if own.has_time_of_day or joined is None:
        return own
    days_later = (joined.local - own.local) / np.timedelta64(1, "D")
    return own if np.any((days_later < 0) | (days_later > 1)) else joined


def why_unfit(target: Target, column: Column) -> str:
    """Why this column cannot feed the target, or nothing if it can."""
    if target.holds == "number" and column.other_unit and column.other_unit != target.other_unit:
        return f"“{column.name}” is in {column.other_unit}, which is not converted. Export it in another unit."
    if target.holds == "number" and column.values is None:
        return f"“{column.name}” does not hold numbers."
    if target.holds == "time" and column.timestamps is None:
        return f"“{column.name}” does not hold dates."
    if column.unit and (target.units or target.other_unit) and column.unit not in target.units:
        return f"“{column.name}” is in {UNIT_SYMBOLS[column.unit]}, and {_takes(target)}."
    return ""


def _takes(target: Target) -> str:
    return f"this takes {' or '.join(UNIT_SYMBOLS.get(unit, unit) for unit in target.units) or target.other_unit}"


def guess_mapping(table: Table, targets: Sequence[Target]) -> Mapping:
    """Only a header that names one target is taken, and a time only if the file has one column of dates."""
    guessed = {}
    for target in targets:
        names = {_without_unit(name) for name in (target.name, target.label, *target.aliases)}
        fit = [column for column in table.columns if not why_unfit(target, column)]
        named = [column for column in fit if _without_unit(column.name) in names]
        if not named and target.holds == "time" and (target.required or target.name == "time"):
            named = fit
        if len(named) == 1:
            guessed[target.name] = Pick(named[0].name, (named[0].unit or "") if target.units else "")
    uses = Counter(pick.column for pick in guessed.values())
    return {name: pick for name, pick in guessed.items() if uses[pick.column] == 1}


def check_mapping(table: Table, targets: Sequence[Target], mapping: Mapping) -> Mapping:
    """The mapping with its units filled in, or a ValidationError with each fault under its target's name."""
    known = [target.name for target in targets]
    errors = {name: f"There is no such field. Choose from {', '.join(known)}." for name in mapping if name not in known}
    checked: Mapping = {}
    for target in targets:
        pick = mapping.get(target.name, Pick())
        try:
            if pick.column or pick.value:
                checked[target.name] = _checked(table, target, pick, checked)
            elif target.required:
                raise ValueError(f"Choose a column{', or give one value for every row' * target.may_be_fixed}.")
        except ValueError as error:
            errors[target.name] = str(error)
    if errors:
        raise ValidationError(errors)
    return checked


def _checked(table: Table, target: Target, pick: Pick, earlier: Mapping) -> Pick:
    if pick.value:
        if pick.column or not target.may_be_fixed:
            raise ValueError("Give a column or one value, not both." if pick.column else "This needs a column.")
        return Pick(value=pick.value)
    try:
        column = table.column(pick.column)
    except KeyError:
        names = ", ".join(f"“{column.name}”" for column in table.columns[:30])
        raise ValueError(f"The file has no column “{pick.column}”. It has {names}.") from None
    if reason := why_unfit(target, column):
        raise ValueError(reason)
    if target.holds == "number" and any(other.column == column.name for other in earlier.values()):
        raise ValueError(f"“{column.name}” is already used for something else.")
    if not target.units:
        return Pick(column.name)
    if pick.unit and pick.unit not in target.units:
        raise ValueError(f"The unit cannot be “{pick.unit}”: {_takes(target)}.")
    if pick.unit and column.unit and pick.unit != column.unit:
        raise ValueError(f"The file says that “{column.name}” is in {UNIT_SYMBOLS[column.unit]}.")
    unit = column.unit or pick.unit or (target.units[0] if len(target.units) == 1 else "")
    if not unit:
        raise ValueError(f"The file does not say which unit “{column.name}” is in. Choose it.")
    return Pick(column.name, unit)
