from typing import Any, TypeVar

from django.db.models import Model
from pydantic import BaseModel

from calibration.procedures import record as frozen

T = TypeVar("T", bound=BaseModel)


def copied(frozen_class: type[T], source: object, **given: Any) -> T:
    """Fields that are not given are copied from the attributes of the same name."""
    values = {name: getattr(source, name) for name in frozen_class.model_fields if name not in given}
    return frozen_class(**values, **given)


def origin_of(record: Model, part: str = "") -> frozen.Origin:
    return frozen.Origin(kind=record._meta.model_name or "", id=record.pk, part=part)
