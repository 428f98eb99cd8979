"""A case computes figures, and sets each beside the value that its example file expects."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from importlib.resources import files
from typing import Any

from django.utils.translation import gettext as _

# The example files give ten significant digits of what they recompute.
TEN_DIGITS = 2e-9


@dataclass(frozen=True)
class Figure:
    name: str
    expected: Any
    computed: Any
    tolerance: float | None = None  # None: they must be equal.

    @property
    def passed(self) -> bool:
        if self.tolerance is None or self.computed is None:
            return bool(self.computed == self.expected)
        return bool(abs(self.computed - self.expected) <= self.tolerance)

    @property
    def texts(self) -> tuple[str, str, str]:
        """Expected, computed and tolerance."""
        if self.tolerance is None or self.computed is None:
            return str(self.expected), str(self.computed), _("equal")
        return f"{self.expected:.10g}", f"{self.computed:.10g}", f"{self.tolerance:.2g}"


@dataclass(frozen=True)
class Case:
    title: str
    source: str
    figures: Callable[[], Iterable[Figure]]


def relative(name: str, expected: float, computed: Any, fraction: float = TEN_DIGITS) -> Figure:
    return Figure(name, expected, computed, abs(expected) * fraction)


def each_relative(expected: Mapping[str, float], computed: Mapping[str, Any], prefix: str = "") -> Iterator[Figure]:
    return (relative(f"{prefix}{name}", value, computed[name]) for name, value in expected.items())


def as_printed(name: str, expected: float, computed: Any) -> Figure:
    """Within half of the last digit that the source prints."""
    if isinstance(expected, int):
        return relative(name, expected, computed)
    return Figure(name, expected, computed, 0.5 * 10 ** int(Decimal(str(expected)).as_tuple().exponent))


def shipped(name: str) -> bytes:
    return files("labsite").joinpath(f"examples/{name}").read_bytes()


def example(name: str) -> Any:
    return json.loads(shipped(f"{name}.json"))
