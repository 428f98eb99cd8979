"""Rows of an uncertainty budget as plain data, for whoever propagates or prints them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from .inputs import not_negative


@dataclass(frozen=True)
class Term:
    name: str
    distribution: Literal["normal", "rectangular"]
    u_k: float  # standard, with its sensitivity already applied
    dof: float = math.inf


def normal(name: str, u_k: float, dof: float = math.inf) -> Term:
    return Term(name, "normal", not_negative(u_k, f"The uncertainty for {name}"), dof)


def rectangular(name: str, half_width_k: float) -> Term:
    return Term(name, "rectangular", not_negative(half_width_k, f"The half-width for {name}") / math.sqrt(3))


def combined_u_k(terms: Iterable[Term]) -> float:
    return math.hypot(*(term.u_k for term in terms))
