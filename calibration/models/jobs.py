from functools import cached_property

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from calibration.models.methods import MethodVersion
from calibration.procedures.record import Record as FrozenRecord
from calibration.procedures.results import Results
from instruments.models import Item, Medium, Meter, Reference
from labsite.decimals import plain, typeset
from labsite.fields import NumberField, plausible_day, positive, temperature
from labsite.models import Record, User, Voidable
from labsite.terms import TermField


class JobQuerySet(models.QuerySet["Job"]):
    def for_lists(self) -> "JobQuerySet":
        return self.select_related("item__customer")


class Job(Record):
    customer_lookup = "item__customer"
    unaudited_fields = ("state", "contributors", "submitted_at", "submitted_digest", "return_comment")

    class State(models.TextChoices):
        OPEN = "open", "Open"
        SUBMITTED = "submitted", "In review"
        APPROVED = "approved", "Approved"
        CANCELLED = "cancelled", "Cancelled"

    item = models.ForeignKey(Item, models.PROTECT, related_name="jobs")
    order_reference = models.CharField(
        max_length=100, blank=True, db_index=True, help_text="The customer's or your own."
    )
    method_version = models.ForeignKey(MethodVersion, models.PROTECT, related_name="jobs", verbose_name="method")
    received_on = models.DateField(validators=[plausible_day])
    measured_on = models.DateField(validators=[plausible_day], help_text="It decides which certificates are in force.")
    condition = models.CharField("condition on receipt", max_length=300, default="No visible damage")
    reference_1 = models.ForeignKey(Reference, models.PROTECT, related_name="+", verbose_name="reference 1")
    reference_2 = models.ForeignKey(
        Reference, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="reference 2"
    )
    references_correlated = models.BooleanField(
        "the references were calibrated together",
        default=False,
        help_text="Their calibration terms are then fully correlated, and averaging does not reduce them.",
    )
    meter = models.ForeignKey(Meter, models.PROTECT, related_name="+")
    immersion_mm = NumberField("immersion depth of the item (mm)", validators=[positive])

    item_repeatability = TermField("repeatability", help_text="Measured instead at a point that is visited twice.")
    item_stem_conduction = TermField("stem conduction")
    item_self_heating = TermField("self-heating", help_text="Not decided: as the method says.")
    item_hysteresis = TermField("hysteresis", help_text="Not decided: as the method says.")
    parasitic_voltage = TermField(help_text="Needed only if the current is not reversed.")

    departures = models.TextField("departures from the method", max_length=2000, blank=True)
    remarks = models.TextField(max_length=2000, blank=True)
    next_due_on = models.DateField(
        "next calibration due",
        null=True,
        blank=True,
        validators=[plausible_day],
        help_text="Only if the customer has agreed to one.",
    )

    state = models.CharField(max_length=20, choices=State, default=State.OPEN, editable=False)
    # Those who recorded, voided or submitted, and so cannot approve.
    contributors = models.ManyToManyField(User, related_name="+", editable=False)
    submitted_at = models.DateTimeField(null=True, editable=False)
    submitted_digest = models.CharField(max_length=64, blank=True, editable=False)
    return_comment = models.TextField(blank=True, editable=False)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "-id"])]

    def __str__(self) -> str:
        return f"Job {self.pk}{f' · {self.order_reference}' if self.order_reference else ''}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    def clean(self) -> None:
        if self.reference_2 == self.reference_1:
            raise ValidationError({"reference_2": "It is the same thermometer as reference 1."})
        if self.measured_on < self.received_on:
            raise ValidationError({"measured_on": f"It is before the item was received, on {self.received_on}."})
        if self.next_due_on and self.next_due_on <= self.measured_on:
            raise ValidationError({"next_due_on": "It must be after the measurement."})

    @property
    def is_editable(self) -> bool:
        """A job in review can still change. Its results then go stale, and cannot be approved."""
        return self.state in (self.State.OPEN, self.State.SUBMITTED)

    @property
    def references(self) -> dict[str, Reference]:
        """By channel."""
        return {"ref1": self.reference_1} | ({"ref2": self.reference_2} if self.reference_2 else {})

    @property
    def standing_points(self) -> list["Point"]:
        return [point for point in self.points.all() if point.voided_at is None]

    def audit_details(self) -> dict[str, str]:
        points = self.points.filter(voided_at=None).select_related("medium")
        return {"Points": "; ".join(f"{point} in {point.medium} {point.position}".strip() for point in points)}


class Point(Voidable):
    job = models.ForeignKey(Job, models.PROTECT, related_name="points")
    number = models.PositiveSmallIntegerField()
    nominal_c = NumberField("nominal temperature (°C)", validators=[temperature])
    medium = models.ForeignKey(Medium, models.PROTECT, related_name="+", verbose_name="bath")
    position = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["job", "number"], name="one_of_each_point")]

    def __str__(self) -> str:
        return f"Point {self.number}, {typeset(plain(self.nominal_c))} °C"

    @property
    def history_subject(self) -> Job:
        return self.job


class Computation(models.Model):
    """A job's newest results, with the record that they came from."""

    job = models.OneToOneField(Job, models.PROTECT, related_name="computation")
    work_id = models.BigIntegerField()
    digest = models.CharField(max_length=64)
    # Text, because the digest is of these very bytes, and a JSON column may reorder keys and rewrite numbers.
    record_json = models.TextField()
    results_json = models.TextField()
    computed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Results of job {self.job_id}"

    @cached_property
    def record(self) -> FrozenRecord:
        return FrozenRecord.model_validate_json(self.record_json)

    @cached_property
    def results(self) -> Results:
        return Results.model_validate_json(self.results_json)
