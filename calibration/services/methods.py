from typing import Any

from django.db import transaction

from calibration.models import Method, MethodVersion
from calibration.models.methods import SETTING_NAMES
from labsite.describe import snapshot
from labsite.models import User
from labsite.rights import Right
from labsite.services.records import audit, differences, save_record, validate


@transaction.atomic
def save_method(actor: User, method: Method, settings: dict[str, Any] | None = None) -> Method:
    """Settings that are not given stay as they are. If any differs, the method gets a new version."""

    def save_version() -> None:
        previous = MethodVersion.objects.filter(method=method).first()
        kept = {name: getattr(previous, name) for name in SETTING_NAMES} if previous else {}
        version = MethodVersion(method=method, number=previous.number + 1 if previous else 1, **kept | (settings or {}))
        validate(version)
        if previous and all(getattr(version, name) == value for name, value in kept.items()):
            return
        version.save()
        before, after = snapshot(previous) if previous else {}, snapshot(version)
        audit(actor, f"made version {version.number}", version, **differences(before, after))

    return save_record(actor, method, Right.MANAGE, save_related=save_version)
