from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.models.accounts import User
from labsite.models.base import Permanent


class AuditEntry(Permanent):
    """Who did what, when and why. `before` and `after` hold the changed fields, as people read them."""

    at = models.DateTimeField(_("when"), default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(_("who"), max_length=200)
    action = models.CharField(max_length=200)
    record_type = models.CharField(max_length=100)
    record_id = models.BigIntegerField()
    record_label = models.TextField(_("record"))
    subject_type = models.CharField(max_length=100)
    subject_id = models.BigIntegerField()
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["subject_type", "subject_id", "-id"])]
        verbose_name = _("audit entry")
        verbose_name_plural = _("audit entries")

    def __str__(self) -> str:
        return f"{self.actor_name} {self.action}"

    @property
    def changes(self) -> list[tuple[str, str, str]]:
        return [(name, self.before.get(name, ""), self.after.get(name, "")) for name in {**self.after, **self.before}]
