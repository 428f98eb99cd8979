from instruments.models.equipment import CalibrationCertificate, Equipment
from instruments.models.items import Item
from instruments.models.media import Characterisation, Medium
from instruments.models.meters import Meter, MeterCertificate
from instruments.models.references import Adoption, Check, Reference, ReferenceCertificate

__all__ = [
    "Adoption",
    "CalibrationCertificate",
    "Characterisation",
    "Check",
    "Equipment",
    "Item",
    "Medium",
    "Meter",
    "MeterCertificate",
    "Reference",
    "ReferenceCertificate",
]
