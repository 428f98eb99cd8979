"""What every part of a record shares."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict


def _as_any_database_gives_it(value: Any) -> Any:
    """PostgreSQL reorders the keys of JSON and has no −0, and a digest must survive a move to it."""
    if isinstance(value, dict):
        return {key: _as_any_database_gives_it(value[key]) for key in sorted(value)}
    if isinstance(value, list):
        return [_as_any_database_gives_it(each) for each in value]
    return value + 0.0 if isinstance(value, float) else value


Numbers = Annotated[dict[str, float], AfterValidator(_as_any_database_gives_it)]
CurveFields = Annotated[dict[str, Any], AfterValidator(_as_any_database_gives_it)]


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
