from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from labsite.fields import NumberField, positive
from labsite.models import Customer, Record
from labsite.units import TEMPERATURE_UNITS, UNIT_SYMBOLS


class Item(Record):
    """A customer's instrument."""

    customer_lookup = "customer"

    class Kind(models.TextChoices):
        DIGITAL = "digital", "Digital thermometer"

    class Sensor(models.TextChoices):
        PLATINUM = "platinum", "Platinum resistance"
        THERMISTOR = "thermistor", "Thermistor"
        THERMOCOUPLE = "thermocouple", "Thermocouple"

    customer = models.ForeignKey(Customer, models.PROTECT, related_name="items")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.DIGITAL)
    manufacturer = models.CharField(max_length=100, blank=True)
    model = models.CharField(max_length=100, blank=True)
    serial = models.CharField(
        "serial number", max_length=100, help_text="If it has none, the label that you put on it."
    )
    tag = models.CharField("customer's own label", max_length=100, blank=True)
    sensor = models.CharField(max_length=20, choices=Sensor, blank=True, help_text="Leave it empty if it is not known.")
    unit = models.CharField(
        "display unit",
        max_length=10,
        choices=[(unit, UNIT_SYMBOLS[unit]) for unit in TEMPERATURE_UNITS],
        default="degC",
    )
    resolution = NumberField(validators=[positive], help_text="One step of the last digit, in the display's unit.")
    stem_diameter_mm = NumberField("stem diameter (mm)", null=True, blank=True, validators=[positive])
    sensor_length_mm = NumberField("sensor length (mm)", null=True, blank=True, validators=[positive])

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{' '.join(filter(None, [self.manufacturer, self.model])) or self.get_kind_display()} · {self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("item", args=[self.pk])

    def clean(self) -> None:
        stored = Item.objects.filter(pk=self.pk)
        if stored.exclude(customer=self.customer).exclude(jobs=None).exists():
            raise ValidationError(
                {"customer": "An item with jobs keeps its owner, or one customer would see another's certificates."}
            )
        twins = Item.objects.filter(
            customer=self.customer, serial=self.serial, manufacturer=self.manufacturer, model=self.model
        )
        if twins.exclude(pk=self.pk).exists():
            raise ValidationError({"serial": f"{self.customer} already has this item."})
