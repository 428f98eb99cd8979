"""Evaluates a record again, and compares the outcome with the results that were issued."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from calibration.procedures.evaluate import evaluate
from calibration.procedures.record import Record
from calibration.procedures.results import WORDING_FIELDS

# Room for another processor's last digits, and far below anything that is printed.
RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 1e-9, 1e-11
# A fitted coefficient can itself be smaller than the absolute tolerance, and is less well conditioned.
COEFFICIENT_TOLERANCE = 1e-6
COEFFICIENTS = {"curve", "coefficients"}
# Explanations, which may be reworded or translated, and which a later version may add to.
WORDING = WORDING_FIELDS | {"origin", "findings", "excluded_terms"}


@dataclass(frozen=True)
class Recomputed:
    points: int
    differences: list[str]
    new_warnings: list[str]


def recompute(record: Record, issued_results_json: str | bytes) -> Recomputed:
    issued, results = json.loads(issued_results_json), evaluate(record)
    differences = [f"The record is blocked: {finding.message}" for finding in results.blocks]
    # Fields that results gained later are passed over, but no version issued a certificate without these.
    points = issued.get("points") if isinstance(issued, dict) else None
    if not points or not all({"U", "reported"} <= set(point) for point in points):
        return Recomputed(0, [*differences, "The attached results hold no complete points."], [])
    differences += differences_between(issued, results.model_dump(mode="json"))
    known = {(finding["code"], finding["point"]) for finding in issued.get("findings", ())}
    new = [finding.message for finding in results.warnings if (finding.code, finding.point) not in known]
    return Recomputed(len(points), differences, new)


def differences_between(issued: Any, recomputed: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    place = " › ".join(path)
    if isinstance(issued, dict) and isinstance(recomputed, dict):
        for key in (key for key in issued if key not in WORDING):
            if key in recomputed:
                yield from differences_between(issued[key], recomputed[key], (*path, key))
            else:
                yield f"{' › '.join((*path, key))} is attached, and this version does not compute it."
    elif isinstance(issued, list) and isinstance(recomputed, list):
        if len(issued) != len(recomputed):
            yield f"{place}: {len(issued)} rows are attached, and {len(recomputed)} recomputed."
            return
        for number, (one, other) in enumerate(zip(issued, recomputed, strict=True), start=1):
            yield from differences_between(one, other, (*path, str(number)))
    elif not _agree(issued, recomputed, is_coefficient=bool(COEFFICIENTS.intersection(path))):
        yield f"{place}: {issued!r} is attached, and {recomputed!r} recomputed."


def _agree(issued: Any, recomputed: Any, is_coefficient: bool) -> bool:
    if not (isinstance(issued, int | float) and isinstance(recomputed, float)):
        return bool(issued == recomputed)
    if is_coefficient:
        return math.isclose(issued, recomputed, rel_tol=COEFFICIENT_TOLERANCE)
    return math.isclose(issued, recomputed, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
