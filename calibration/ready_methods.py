"""The methods that a new laboratory starts with."""

from calibration.models import Method
from calibration.services.methods import save_method
from labsite.models import User


def install(manager: User) -> None:
    save_method(manager, Method(name="Digital thermometers by comparison"), {"document": "DKD-R 5-1 (11/2023)"})
