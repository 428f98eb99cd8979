"""The readings grid of one point: its cells in the order of the measuring cycle, and saving what was typed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from calibration.channels import Channel, channels_of
from calibration.models import Job, Point, Reading
from calibration.services.jobs import lock_editable
from calibration.services.readings import add_readings, void_reading
from labsite.decimals import decimal_text
from labsite.errors import BadRows
from labsite.models import User
from labsite.units import UNIT_SYMBOLS

DIRECTION_LABELS = {"+": "Current +, cycle", "-": "Current −, cycle", "": "Cycle"}


@dataclass
class Cell:
    index: int
    channel: Channel
    polarity: str
    label: str
    saved: Reading | None = None
    text: str = ""
    problem: str = ""

    @property
    def name(self) -> str:
        return f"{'cell' if self.channel.per_point else 'room'}-{self.index}"

    @property
    def unit(self) -> str:
        return UNIT_SYMBOLS[self.channel.units[0]]

    def takes(self, reading: Reading) -> bool:
        same_series = (reading.channel, reading.unit) == (self.channel.name, self.channel.units[0])
        # The direction of the references' current does not touch the item.
        return self.saved is None and same_series and (reading.polarity == self.polarity or reading.unit != "ohm")


@dataclass
class Row:
    label: str
    cells: list[Cell] = field(default_factory=list)
    starts_direction: bool = False


class Grid:
    def __init__(self, job: Job, point: Point) -> None:
        self.job, self.point = job, point
        channels = channels_of(job)
        cycle = (
            ("ref1", "item", "ref2", "ref2", "item", "ref1") if "ref2" in channels else ("ref1", "item", "item", "ref1")
        )
        directions = ("",) if job.meter.reverses_current else ("+", "-")
        cycles = range(1, job.method_version.cycles + 1)
        self.rows = _rows(
            [(f"{DIRECTION_LABELS[direction]} {number}", direction) for direction in directions for number in cycles],
            [channels[name] for name in cycle],
        )
        self.room_rows = _rows([("At the start", ""), ("At the end", "")], [channels["ambient"], channels["humidity"]])
        self.elsewhere = self._place(self.rows, point) + self._place(self.room_rows, None)

    @property
    def cells(self) -> Iterator[Cell]:
        return (cell for row in (*self.room_rows, *self.rows) for cell in row.cells)

    def _place(self, rows: list[Row], point: Point | None) -> int:
        """Put the readings in their cells, pushed ones in the first that is free. Returns how many are left."""
        cells = [cell for row in rows for cell in row.cells]
        readings = self.job.readings.filter(point=point, voided_at=None)
        typed = list(readings.exclude(cell=None))
        for reading in [*typed, *readings.filter(cell=None)[: len(cells)]]:
            own_cell = cells[reading.cell : reading.cell + 1] if reading.cell is not None else []
            if cell := next((cell for cell in [*own_cell, *cells] if cell.takes(reading)), None):
                cell.saved, cell.text = reading, reading.value
        return readings.count() - sum(cell.saved is not None for cell in cells)

    def save(self, actor: User, posted: Mapping[str, Any]) -> None:
        """A changed cell voids its reading, with the reason, and adds a new one. On any problem nothing is saved."""
        changed = self._take_typed(posted)
        reason = posted.get("reason", "").strip()
        if not reason and any(cell.saved for cell in changed):
            raise ValidationError("You changed a saved reading. Give the reason below: the old value stays on record.")
        filled = [cell for cell in changed if cell.text and not cell.problem]
        with transaction.atomic():
            lock_editable(self.job.pk)
            for cell in changed:
                if cell.saved:
                    void_reading(actor, cell.saved, reason)
            try:
                if filled:
                    add_readings(
                        actor, self.job, [self._row(cell) for cell in filled], cells=[cell.index for cell in filled]
                    )
            except BadRows as bad:
                for row, _, message in bad.problems:
                    filled[row - 1].problem = message
            if problems := [f"{cell.label}: {cell.problem}" for cell in self.cells if cell.problem]:
                raise ValidationError(problems)

    def _take_typed(self, posted: Mapping[str, Any]) -> list[Cell]:
        """Each cell comes with the value that it showed, which tells a change by this person from someone else's."""
        changed = []
        for cell in self.cells:
            typed, shown, saved = posted.get(cell.name, "").strip(), posted.get(f"{cell.name}-was", ""), cell.text
            if _same(typed, shown) or _same(typed, saved):
                continue
            cell.text = typed
            changed.append(cell)
            if shown != saved:
                cell.problem = f"Someone else has just saved {saved or 'it empty'}. Save again to replace that."
            elif typed:
                try:
                    decimal_text(typed)
                except ValueError as error:
                    cell.problem = str(error)
        return changed

    def _row(self, cell: Cell) -> dict[str, Any]:
        return {
            "point": self.point.number if cell.channel.per_point else None,
            "channel": cell.channel.name,
            "value": decimal_text(cell.text),
            "unit": cell.channel.units[0],
            "polarity": cell.polarity if cell.channel.units[0] == "ohm" else "",
        }


def _rows(labels: list[tuple[str, str]], columns: list[Channel]) -> list[Row]:
    rows: list[Row] = []
    for number, (label, direction) in enumerate(labels):
        cells = [
            Cell(number * len(columns) + column, channel, direction, f"{label}, column {column + 1} ({channel.label})")
            for column, channel in enumerate(columns)
        ]
        rows.append(Row(label, cells, starts_direction=number > 0 and direction != labels[number - 1][1]))
    return rows


def _same(typed: str, stored: str) -> bool:
    return typed.replace(",", ".").replace("−", "-") == stored
