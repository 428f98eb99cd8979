from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.text import capfirst

from calibration.quality.models import RepeatabilityStudy
from instruments.models import Item
from labsite.describe import describe_field
from labsite.fields import Column, NumberField, RowsField, not_negative, positive
from labsite.models import Permanent, Record, User


class Method(Record):
    name = models.CharField(max_length=200, unique=True)
    kind = models.CharField("kind of item", max_length=20, choices=Item.Kind, default=Item.Kind.DIGITAL)
    retired = models.BooleanField(default=False, help_text="It is no longer offered for new jobs.")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("method", args=[self.pk])

    @property
    def current(self) -> "MethodVersion":
        """The newest approved version. The first is approved as it is made, so there always is one."""
        return max((each for each in self.versions.all() if each.is_approved), key=lambda version: version.number)

    @property
    def draft(self) -> "MethodVersion | None":
        return next((each for each in self.versions.all() if each.is_draft), None)


class Change(NamedTuple):
    setting: str
    label: str
    before: str
    after: str


DECISION_FIELDS = ("decision", "decided_by", "decided_at", "rejection_reason")
NOT_SETTINGS = ("id", "method", "number", "created_at", "proposed_by", "reason", *DECISION_FIELDS)


def setting(label: str, help_text: str = "", **choices: str) -> "models.CharField[str, str]":
    """One of several ways that good laboratories work. The first is the default."""
    return models.CharField(label, max_length=20, choices=choices, default=next(iter(choices)), help_text=help_text)


class MethodVersion(Permanent):
    """A method's settings. A change makes a draft for a manager to approve, and a job keeps the version it used."""

    class Decision(models.TextChoices):
        APPROVED = "approved"
        REJECTED = "rejected"

    set_once_fields = DECISION_FIELDS
    unaudited_fields = tuple(name for name in NOT_SETTINGS if name != "number")

    method = models.ForeignKey(Method, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField("version", editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+", editable=False)
    reason = models.CharField("reason for the change", max_length=500, blank=True)
    decision = models.CharField(max_length=10, choices=Decision, blank=True, editable=False)  # Empty for a draft.
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+", editable=False)
    decided_at = models.DateTimeField(null=True, blank=True, editable=False)
    rejection_reason = models.CharField(max_length=500, blank=True, editable=False)

    document = models.CharField(
        "document followed", max_length=200, blank=True, help_text="Your own procedure, or a guideline."
    )
    description = models.TextField(
        "text for the certificate", max_length=2000, blank=True, help_text="Added to its description of the method."
    )
    coverage = setting(
        "coverage factor",
        "",
        **{"student": "Student's t for 95.45 %", "k=2": "Always k = 2", "shape": "From the shape of dominant terms"},
    )
    round_up = models.BooleanField("always round U up", default=False)
    prints = setting(
        "the certificate prints", correction="Correction: reference − indication", error="Error: indication − reference"
    )
    drift = setting(
        "drift of the references",
        "With fewer than three entries in a history, the stated drift is used.",
        bound="Bound since the R(0.01 °C) in use",
        history="Bound since the first check",
        correct="Correct for it",
        stated="As stated on the reference",
    )
    medium = setting("between a bath's temperatures", interpolate="Interpolate", worst="Take the worse of the two")
    reference_disagreement = setting("if the references disagree", warn="Warn", add="Add the difference to the budget")
    apply_meter_correction = models.BooleanField("apply the meter's certificate correction", default=True)
    item_self_heating = setting("item's self-heating, if not given", default="Include ± 30 mK", omit="Omit")
    item_hysteresis = setting(
        "item's hysteresis, if not given",
        state="State 0.2 % of the span",
        include="Include ± 0.1 % of the span",
        omit="Omit",
    )
    measured_hysteresis = setting(
        "item's hysteresis, if measured", half="Half of it is the half-width", whole="All of it"
    )
    curve_type_half_width_k = NumberField(
        "how well a fitted equation suits a sensor (± K)", default=0.025, validators=[not_negative]
    )
    add_scatter = models.BooleanField("liquid in glass: add the corrections' scatter about a line", default=False)
    cycles = models.PositiveSmallIntegerField(
        "cycles in each direction",
        default=3,
        validators=[MinValueValidator(1), MaxValueValidator(30)],
        help_text="The rows of the readings grid.",
    )
    ambient_min_c = NumberField("lowest room temperature (°C)", default=21.0)
    ambient_max_c = NumberField("highest room temperature (°C)", default=25.0)
    humidity_below_percent = NumberField("humidity under (%)", default=80.0, validators=[positive])
    nominal_tolerance_k = NumberField("warn if off the nominal point by (K)", default=2.0, validators=[positive])
    own_terms = RowsField(
        "terms of your own",
        blank=True,
        columns=[
            Column("name", "Name", text=True),
            Column("half_width", "Half-width (± K)", [positive]),
            Column(
                "distribution",
                "Distribution",
                choices=[(name, name) for name in ("rectangular", "triangular", "u-shaped")],
            ),
        ],
    )
    repeatability_study = models.ForeignKey(
        RepeatabilityStudy,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="method_versions",
        verbose_name="reproducibility, from a study",
        help_text="Its largest reproducibility becomes a term of every budget.",
    )

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["method", "number"], name="one_of_each_version")]

    def __str__(self) -> str:
        return f"{self.method}, version {self.number}"

    def get_absolute_url(self) -> str:
        return f"{self.method.get_absolute_url()}#version-{self.number}"

    def clean(self) -> None:
        if self.ambient_min_c >= self.ambient_max_c:
            raise ValidationError({"ambient_max_c": "It must be above the lowest room temperature."})
        names = [term["name"] for term in self.own_terms]
        if len(set(names)) < len(names):
            raise ValidationError({"own_terms": "Each term needs a name of its own."})

    @property
    def history_subject(self) -> Method:
        return self.method

    @property
    def state(self) -> str:
        return self.decision or "draft"

    @property
    def is_draft(self) -> bool:
        return not self.decision

    @property
    def is_approved(self) -> bool:
        return self.decision == self.Decision.APPROVED

    @property
    def predecessor(self) -> "MethodVersion | None":
        """The version that was in use when this one was proposed."""
        return next(
            (each for each in self.method.versions.all() if each.is_approved and each.number < self.number), None
        )

    @property
    def changes(self) -> list[Change]:
        earlier = self.predecessor
        return [
            Change(
                field.name,
                str(capfirst(field.verbose_name)),
                describe_field(earlier, field),
                describe_field(self, field),
            )
            for field in self._meta.fields
            if earlier and field.name in SETTING_NAMES and getattr(earlier, field.name) != getattr(self, field.name)
        ]


SETTING_NAMES = [field.name for field in MethodVersion._meta.fields if field.name not in NOT_SETTINGS]
