"""The equipment that can be recalled, and what can take the place of its calibration."""

from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError

from calibration.freeze.equipment import frozen_meter, frozen_reference
from calibration.freeze.media import frozen_medium
from instruments.models import Equipment, Medium, Meter, Reference
from instruments.models.equipment import DatedRecord
from labsite.units import UNIT_SYMBOLS


def equipment_kinds() -> dict[str, type[Equipment]]:
    """By the name under which records cite them."""
    return {str(model._meta.model_name): model for model in apps.get_models() if issubclass(model, Equipment)}


def shift_unit(equipment: Equipment) -> str:
    if isinstance(equipment, Meter):
        return UNIT_SYMBOLS[getattr(equipment, "unit", "ohm")]
    return "Ω" if "resistor" in str(equipment._meta.model_name) else "K"


def calibrations_of(equipment: Equipment) -> list[DatedRecord]:
    """Newest first. Other kinds of equipment are recalled by a shift."""
    if isinstance(equipment, Medium):
        return list(equipment.characterisations.filter(voided_at=None))
    if isinstance(equipment, Reference | Meter):
        return list(equipment.certificates.filter(voided_at=None))
    return []


def replacement_from(equipment: Equipment, calibration: DatedRecord) -> dict[str, Any]:
    """The fields of the frozen equipment that this calibration or study decides."""
    frozen: Any
    fields: dict[str, Any] = {}
    if isinstance(equipment, Reference):
        # An R(0.01 °C) that was adopted for the old calibration has no place beside the new.
        frozen, name, fields = frozen_reference("", equipment, calibration.date), "certificate", {"adopted": None}
    elif isinstance(equipment, Meter):
        frozen, name = frozen_meter(equipment, calibration.date), "certificate"
    else:
        assert isinstance(equipment, Medium)
        frozen, name = frozen_medium(equipment, calibration.date), "characterisation"
    in_force = getattr(frozen, name)
    if in_force is None or in_force.id != calibration.pk:
        raise ValidationError({"calibration": "A later entry of the same day has taken its place. Choose that one."})
    return fields | {name: in_force.model_dump(mode="json")}
