from certificates.models.amendments import Amendment
from certificates.models.certificates import Certificate, EquipmentUse, NumberCounter
from certificates.models.recalls import Recall, RecallChunk, RecallLine

__all__ = ["Amendment", "Certificate", "EquipmentUse", "NumberCounter", "Recall", "RecallChunk", "RecallLine"]
