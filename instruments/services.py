from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from instruments.models import Adoption, Equipment, Item
from instruments.models.equipment import DatedRecord
from labsite.models import User
from labsite.rights import Right, require
from labsite.services.files import store_upload
from labsite.services.records import save_record, void_record

E = TypeVar("E", bound=Equipment)
D = TypeVar("D", bound=DatedRecord)


def save_equipment(actor: User, equipment: E) -> E:
    return save_record(actor, equipment, Right.RECORD)


def save_item(actor: User, item: Item) -> Item:
    return save_record(actor, item, Right.RECORD)


def right_for(record: DatedRecord | type[DatedRecord]) -> Right:
    return Right.MANAGE if record._meta.model is Adoption else Right.RECORD


@transaction.atomic
def save_dated(actor: User, record: D, upload: "UploadedFile[Any] | None" = None) -> D:
    """Save a certificate, check, adoption or characterisation, with its original file if there is one."""
    require(actor, right_for(record))
    if record.pk and type(record)._default_manager.get(pk=record.pk).history_subject != record.history_subject:
        raise ValidationError("It cannot be moved to other equipment. Void it, and enter it there.")
    if upload:
        record.file = store_upload(upload)  # type: ignore[attr-defined]
    return save_record(actor, record, right_for(record))


def void_dated(actor: User, record: DatedRecord, reason: str) -> None:
    void_record(actor, record, right_for(record), reason)
