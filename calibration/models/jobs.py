from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from calibration.kinds import KIND_FIELDS, KINDS, Kind
from calibration.models.facts import ItemTests, ProcedureChoices, Specification, StatedTerms
from calibration.models.methods import MethodVersion
from instruments.models import Cell, Item, Medium, Meter, Reference
from labsite.decimals import plain, typeset
from labsite.describe import describe_field
from labsite.fields import NumberField, not_negative, optional_number, plausible_day, positive, temperature
from labsite.models import Record, User, Voidable

if TYPE_CHECKING:
    from calibration.models.readings import Reading

SHARED_CHANNELS = ("ref1", "ref2", "ambient", "humidity")


class JobQuerySet(models.QuerySet["Job"]):
    def for_lists(self) -> "JobQuerySet":
        return self.select_related("item__customer")


class Run(models.Model):
    """Jobs whose items stood in the medium together. They share the readings of the references and the room."""

    def __str__(self) -> str:
        return f"Run {self.pk}"


class Job(Record, StatedTerms, ProcedureChoices, Specification, ItemTests):
    customer_lookup = "item__customer"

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
    reference_1 = models.ForeignKey(
        Reference, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="reference 1"
    )
    reference_2 = models.ForeignKey(
        Reference, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="reference 2"
    )
    references_correlated = models.BooleanField(
        "the references were calibrated together",
        default=False,
        help_text="Their calibration terms are then fully correlated, and averaging does not reduce them.",
    )
    meter = models.ForeignKey(Meter, models.PROTECT, null=True, blank=True, related_name="+")
    immersion_mm = NumberField("immersion depth of the item (mm)", validators=[positive])

    item_meter = models.ForeignKey(
        Meter,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="meter for the item",
        help_text="None: a resistance is read on the references' meter.",
    )
    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="jobs", editable=False)

    adjustment = models.CharField(
        max_length=500, blank=True, help_text="What was adjusted or repaired, between the points as found and as left."
    )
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
        for name in self.foreign_fields:
            if getattr(self, name) != Job._meta.get_field(name).get_default():  # type: ignore[union-attr]
                raise ValidationError({name: f"It does not apply to a {self.item.get_kind_display().lower()}."})
        super().clean()
        self._check_equipment()
        if self.method_version.method.kind != self.item.kind:
            raise ValidationError(
                {"method_version": f"It is not a method for a {self.item.get_kind_display().lower()}."}
            )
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
        return {channel: each for channel, each in (("ref1", self.reference_1), ("ref2", self.reference_2)) if each}

    @property
    def kind(self) -> Kind:
        return KINDS[self.item.kind]

    @property
    def foreign_fields(self) -> list[str]:
        """Those of other kinds of item."""
        return [name for name in KIND_FIELDS if name not in self.kind.job_fields]

    @property
    def unaudited_fields(self) -> list[str]:
        return ["state", "contributors", "submitted_at", "submitted_digest", "return_comment", *self.foreign_fields]

    @property
    def run_jobs(self) -> "models.QuerySet[Job]":
        """This job and the others of its run."""
        return Job.objects.filter(run=self.run_id).order_by("pk") if self.run_id else Job.objects.filter(pk=self.pk)

    @property
    def counted_readings(self) -> "models.QuerySet[Reading]":
        """Its own standing readings, and those that its run shares. Across jobs, a point is known by its number."""
        readings = self.readings.model.objects.filter(voided_at=None)
        if not self.run_id:
            return readings.filter(job=self)
        in_run = readings.filter(job__in=list(self.run_jobs.values_list("pk", flat=True)))
        return in_run.filter(models.Q(job=self) | models.Q(channel__in=SHARED_CHANNELS))

    @property
    def standing_points(self) -> list["Point"]:
        return [point for point in self.points.all() if point.voided_at is None]

    def audit_details(self) -> dict[str, str]:
        points = self.points.filter(voided_at=None).select_related("medium", "cell")
        return {str(point): ", ".join(point.details(self.kind)) for point in points}

    def _check_equipment(self) -> None:
        references, kind = list(self.references.values()), self.item.kind
        if kind == Item.Kind.SPRT and not self.subrange_1:
            raise ValidationError({"subrange_1": "Choose the sub-range to calibrate."})
        if kind != Item.Kind.SPRT and not self.reference_1:
            raise ValidationError({"reference_1": "Choose a reference."})
        if len(set(references)) < len(references):
            raise ValidationError({"reference_2": "It is the same thermometer as reference 1."})
        reads_item = self.kind.signal_unit and not self.item_meter
        if reads_item and self.kind.signal_unit == "mA":
            raise ValidationError({"item_meter": "Choose the meter that reads the transmitter's current."})
        if not self.meter and (reads_item or any(reference.kind != "direct" for reference in references)):
            raise ValidationError({"meter": "Choose the meter that reads the resistances."})
        if self.meter and self.meter.unit != "ohm":
            raise ValidationError({"meter": f"{self.meter} does not read resistance."})
        if self.item_meter and self.item_meter.unit != self.kind.signal_unit:
            raise ValidationError({"item_meter": f"{self.item_meter} does not read what this item puts out."})
        if self.item_meter and self.item_meter == self.meter:
            self.item_meter = None  # One meter is one set of inputs, however it was chosen.
        if self.high_current_ma and self.meter and self.high_current_ma <= (self.meter.current_ma or 0.0):
            raise ValidationError({"high_current_ma": f"It must be above the current of {self.meter}."})


class Point(Voidable):
    class Stage(models.TextChoices):
        FOUND = "found", "As found"
        LEFT = "left", "As left"

    job = models.ForeignKey(Job, models.PROTECT, related_name="points")
    number = models.PositiveSmallIntegerField()
    nominal_c = NumberField("nominal temperature (°C)", validators=[temperature])
    medium = models.ForeignKey(
        Medium, models.PROTECT, null=True, blank=True, related_name="+", limit_choices_to={"customer": None}
    )
    cell = models.ForeignKey(Cell, models.PROTECT, null=True, blank=True, related_name="+")
    position = models.CharField(max_length=200, blank=True)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.FOUND)
    emergent_degrees = optional_number("emergent degrees", not_negative)
    column_mm = optional_number("emergent column (mm)", not_negative)
    specified_stem_c = optional_number("specified stem temperature (°C)", temperature)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["job", "number"], name="one_of_each_point")]

    def __str__(self) -> str:
        return f"Point {self.number}, {typeset(plain(self.nominal_c))} °C"

    @property
    def history_subject(self) -> Job:
        return self.job

    @property
    def place(self) -> Medium | Cell:
        place = self.medium or self.cell
        assert place
        return place

    def details(self, kind: Kind) -> list[str]:
        fields = [self._meta.get_field(name) for name in kind.point_fields if name != "nominal_c"]
        return [f"{field.verbose_name} {text}" for field in fields if (text := describe_field(self, field))]  # type: ignore
