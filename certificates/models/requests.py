import re

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from calibration.models import Job
from instruments.models import Item
from labsite.fields import plausible_day, temperature, to_number
from labsite.models import Customer, Record, User

NEW_ITEM = ("kind", "manufacturer", "model", "serial", "tag")


def temperatures_in(text: str) -> list[float]:
    if re.search(r"\d,\d", text):
        raise ValidationError("Use a decimal point, and a space between temperatures, as in “0 37.5 100”.")
    values_c = [to_number(word) for word in re.findall(r"[^\s,;]+", text)]
    for value_c in values_c:
        temperature(value_c)
    return values_c


def valid_temperatures(text: str) -> None:
    temperatures_in(text)


class CalibrationRequest(Record):
    """A customer's wish to have an item calibrated, which the laboratory accepts with a job or declines."""

    customer_lookup = "customer"

    class State(models.TextChoices):
        OPEN = "open", "Waiting for the laboratory"
        ACCEPTED = "accepted", "Accepted"
        DECLINED = "declined", "Declined"
        CANCELLED = "cancelled", "Cancelled"

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="+")
    item = models.ForeignKey(Item, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="instrument")
    kind = models.CharField(max_length=20, choices=Item.Kind, blank=True)
    manufacturer = models.CharField(max_length=100, blank=True)
    model = models.CharField(max_length=100, blank=True)
    serial = models.CharField("serial number", max_length=100, blank=True)
    tag = models.CharField("own label", max_length=100, blank=True)
    temperatures = models.CharField(
        "temperatures (°C)",
        max_length=300,
        blank=True,
        validators=[valid_temperatures],
        help_text="Such as “0 37.5 100”. Leave it empty if the laboratory should advise.",
    )
    order_reference = models.CharField("order number", max_length=100, blank=True)
    needed_by = models.DateField("needed back by", null=True, blank=True, validators=[plausible_day])
    note = models.TextField(
        max_length=2000, blank=True, help_text="A tolerance to judge it by, whether to adjust it, or how you use it."
    )
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+", editable=False)
    requested_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=20, choices=State, default=State.OPEN, editable=False, db_index=True)
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+", editable=False)
    decline_reason = models.CharField("why it was declined", max_length=500, blank=True, editable=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Request {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("request", args=[self.pk])

    @property
    def instrument(self) -> str:
        return str(self.item or Item(**self.new_item))

    @property
    def new_item(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in NEW_ITEM}
