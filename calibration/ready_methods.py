"""The methods that a new laboratory starts with: one for each kind of item, with its founder authorised."""

from typing import Any

from calibration.models import Method
from calibration.quality.competence import authorise_for_all_methods
from calibration.services.methods import save_method
from labsite.models import User

DKD: dict[str, Any] = {"document": "DKD-R 5-1 (11/2023)"}
READY_METHODS = [
    ("digital", "DKD-R 5-1: digital thermometers and loggers", DKD),
    ("resistance", "DKD-R 5-1: resistance thermometers", DKD | {"prints": "error"}),
    ("transmitter", "DKD-R 5-1: transmitters", DKD | {"prints": "error"}),
    ("sprt", "ITS-90: SPRTs at fixed points", {"document": "the text of the ITS-90"}),
    (
        "glass",
        "CENAM-ema guide: liquid in glass",
        {"document": "the CENAM-ema guide to liquid-in-glass thermometers (2012)", "cycles": 2},
    ),
]


def install(manager: User) -> None:
    authorise_for_all_methods(manager, manager)
    for kind, name, settings in READY_METHODS:
        save_method(manager, Method(name=name, kind=kind), settings)
