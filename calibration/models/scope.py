from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from instruments.models import Item
from labsite.decimals import plain, typeset
from labsite.fields import NumberField, positive, temperature
from labsite.models import Laboratory, Record, Voidable

MEDIUM_KINDS = {"bath": "Stirred liquid bath", "ice": "Ice bath", "block": "Dry block", "cell": "Fixed-point cell"}


class ScopeEntry(Record, Voidable):
    """A line of the accredited scope: the smallest uncertainty (CMC) that the laboratory may report there."""

    kind = models.CharField("kind of item", max_length=20, choices=Item.Kind)
    medium_kind = models.CharField("medium", max_length=20, choices=MEDIUM_KINDS)
    min_c = NumberField("from (°C)", validators=[temperature])
    max_c = NumberField("to (°C)", validators=[temperature])
    expanded_u_k = NumberField("capability, U (K)", validators=[positive])

    class Meta:
        ordering = ["kind", "medium_kind", "min_c", "pk"]
        verbose_name = "line of the scope"

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {typeset(plain(self.min_c))} °C to {typeset(plain(self.max_c))} °C"

    def get_absolute_url(self) -> str:
        return reverse("scope")

    def clean(self) -> None:
        if self.min_c > self.max_c:
            raise ValidationError({"max_c": "It is below the start of the range."})

    @property
    def history_subject(self) -> Laboratory:
        return Laboratory.current()
