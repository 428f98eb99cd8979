"""Baths and blocks as they stood on a day."""

from datetime import date

from calibration.freeze.copying import copied, origin_of
from calibration.procedures.record import media as frozen
from instruments import models as instruments
from instruments.models.equipment import latest_on


def frozen_medium(medium: instruments.Medium, day: date) -> frozen.Medium:
    in_force = latest_on(medium.characterisations.all(), day)
    characterisation = copied(frozen.Characterisation, in_force) if in_force else None
    return copied(frozen.Medium, medium, shift=0.0, origin=origin_of(medium), characterisation=characterisation)
