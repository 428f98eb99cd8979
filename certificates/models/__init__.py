from certificates.models.amendments import Amendment
from certificates.models.certificates import Certificate, EquipmentUse, NumberCounter
from certificates.models.recalls import Recall, RecallChunk, RecallLine
from certificates.models.requests import CalibrationRequest

__all__ = [
    "Amendment",
    "CalibrationRequest",
    "Certificate",
    "EquipmentUse",
    "NumberCounter",
    "Recall",
    "RecallChunk",
    "RecallLine",
]
