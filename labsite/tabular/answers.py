"""What a file can leave open, and the user's word on it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any, Self

DATE_ORDERS = ("day_first", "month_first", "year_first")
DECIMAL_MARKS = ("point", "comma")
DELIMITERS = ("comma", "semicolon", "tab", "bar", "spaces", "none")
ENCODINGS = (
    *("utf-8", "utf-16-le", "utf-16-be", "cp1252", "cp1250", "cp1251", "cp1253", "cp437", "cp850"),
    *("mac-roman", "cp932", "cp949", "gbk"),
)
NO_HEADER = 0


@dataclass(frozen=True)
class Choice:
    value: str
    label: str


@dataclass(frozen=True)
class Question:
    """`key` is the field of `Answers` that settles it."""

    key: str
    text: str
    choices: tuple[Choice, ...]


@dataclass(frozen=True)
class Answers:
    """None leaves the matter to the file. A value that is not on offer raises ValueError."""

    date_order: str | None = None
    decimal_mark: str | None = None
    sheet: str | None = None
    delimiter: str | None = None
    header_line: int | None = None  # counted from 1; 0 says that there is no header
    encoding: str | None = None

    def __post_init__(self) -> None:
        offers = {
            "date_order": DATE_ORDERS,
            "decimal_mark": DECIMAL_MARKS,
            "delimiter": DELIMITERS,
            "encoding": ENCODINGS,
        }
        for key, offered in offers.items():
            if getattr(self, key) not in (None, *offered):
                raise ValueError(f"{key} must be one of {', '.join(offered)}.")
        if self.header_line is not None and (type(self.header_line) is not int or self.header_line < 0):
            raise ValueError("header_line must be a line number, or 0 for no header.")
        if not isinstance(self.sheet, str | None):
            raise ValueError("sheet must be the name of a sheet.")

    def to_json(self) -> dict[str, str | int]:
        return {key: value for key, value in asdict(self).items() if value is not None}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls().updated(data)

    def updated(self, data: Mapping[str, Any]) -> Self:
        """Take further answers, from JSON or a form. Other keys are ignored; a blank withdraws an answer."""
        given = {field.name: data[field.name] for field in fields(self) if field.name in data}
        changes: dict[str, Any] = {key: None if value == "" else value for key, value in given.items()}
        line = changes.get("header_line")
        if isinstance(line, str) and line.isdecimal():
            changes["header_line"] = int(line)
        return replace(self, **changes)
