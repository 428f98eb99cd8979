import hashlib
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _

from labsite.errors import WrongState
from labsite.models.base import Permanent


class StoredFile(Permanent):
    """A file kept as it arrived, under its SHA-256."""

    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    size_bytes = models.BigIntegerField()
    stored_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("file", args=[self.pk])

    @property
    def path(self) -> Path:
        return settings.DATA_FOLDER / "files" / self.sha256[:2] / self.sha256

    def read(self) -> bytes:
        content = self.path.read_bytes() if self.path.exists() else None
        if content is None or hashlib.sha256(content).hexdigest() != self.sha256:
            raise WrongState(
                _("The stored file “{name}” is missing or damaged. Restore it from a backup.").format(name=self.name)
            )
        return content
