"""Stored results in the reader's language."""

from typing import Any

from django.utils.translation import get_language

from calibration.procedures.evaluate import evaluate
from calibration.procedures.record import Record
from calibration.procedures.results import WORDING_FIELDS, Results


def in_current_language(record: Record, stored: Results) -> Results:
    """Results are stored in English. Evaluating the record words them anew; that is used only if no number moves."""
    if get_language() in ("en", None):
        return stored
    worded = evaluate(record)
    return worded if _without_wording(worded.model_dump()) == _without_wording(stored.model_dump()) else stored


def _without_wording(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_wording(each) for key, each in value.items() if key not in WORDING_FIELDS}
    return [_without_wording(each) for each in value] if isinstance(value, tuple | list) else value
