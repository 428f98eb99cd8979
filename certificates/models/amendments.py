from django.db import models
from django.urls import reverse

from certificates.models.certificates import Certificate
from certificates.models.recalls import Recall
from labsite.models import Permanent, User


class AmendmentQuerySet(models.QuerySet["Amendment"]):
    def for_lists(self) -> "AmendmentQuerySet":
        heavy = [f"certificate__{name}_json" for name in ("record", "results", "issue")]
        return self.select_related("certificate__customer", "requested_by").defer(*heavy)


class Amendment(Permanent):
    """A request to replace or withdraw a certificate. Nothing changes for the customer until a manager approves it."""

    changeable_fields = ("state",)
    set_once_fields = ("decided_by", "decided_at")

    class Kind(models.TextChoices):
        FACTS = "facts", "Corrected facts"
        JOB = "job", "Corrected readings or equipment"
        RECALL = "recall", "Recall"
        WITHDRAWAL = "withdrawal", "Withdrawal"

    class State(models.TextChoices):
        DRAFT = "draft", "Waiting"
        APPROVED = "approved", "Approved"
        DISCARDED = "discarded", "Discarded"

    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="amendments")
    kind = models.CharField(max_length=20, choices=Kind)
    reason = models.TextField()
    facts = models.JSONField(default=dict)  # By name, each as [what it said, what it should say].
    recall = models.ForeignKey(Recall, models.PROTECT, null=True, related_name="amendments")
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=20, choices=State, default=State.DRAFT)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)

    objects = AmendmentQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "-id"])]
        constraints = [
            models.UniqueConstraint(
                fields=["certificate"], condition=~models.Q(state="discarded"), name="one_amendment_a_certificate"
            )
        ]

    def __str__(self) -> str:
        return f"{'Withdrawal' if self.is_withdrawal else 'Amendment'} of {self.certificate.number}"

    def get_absolute_url(self) -> str:
        return reverse("amendment", args=[self.pk])

    @property
    def is_withdrawal(self) -> bool:
        return self.kind == self.Kind.WITHDRAWAL
