"""What every part of a record shares."""

from typing import Literal

from pydantic import BaseModel, ConfigDict


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Origin(Frozen):
    """The laboratory's record that an input came from, and the part of its page."""

    kind: str
    id: int
    part: str = ""

    def at(self, part: str) -> "Origin":
        return Origin(kind=self.kind, id=self.id, part=part)


class Term(Frozen):
    status: Literal["stated", "included", "omitted"]
    half_width: float | None = None
    reason: str = ""


class Equipment(Frozen):
    origin: Origin
    code: str
    manufacturer: str = ""
    model: str = ""
    serial: str = ""
    # Only a recall sets it: how much too high it was later found to read, in K or in a meter's own unit.
    # For a medium, how much colder the item's place was than the references'.
    shift: float = 0.0
