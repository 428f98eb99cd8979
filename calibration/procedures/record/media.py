"""Baths and blocks, as they stood on the day."""

import datetime as dt

from calibration.procedures.record.base import Equipment, Frozen


class Characterisation(Frozen):
    """Rows have t (°C) and half-widths (K)."""

    id: int
    date: dt.date
    report: str = ""
    rows: tuple[dict[str, float], ...]


class Medium(Equipment):
    kind: str
    fluid: str
    characterisation: Characterisation | None
