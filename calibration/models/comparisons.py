from collections import Counter
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from calibration.models.jobs import Job
from calibration.models.scope import MEDIUM_KINDS
from instruments.models import Item
from labsite.decimals import plain, typeset
from labsite.fields import Column, RowsField, not_in_future, positive, temperature
from labsite.models import Permanent, Record, User

POINT_COLUMNS = [
    Column("t", "Point (°C)", [temperature]),
    Column("reference", "Reference value (K)", required=False),
    Column("U_reference", "Its U (K)", [positive], required=False),
    Column("value", "Our value (K)", required=False),
    Column("U", "Our U (K)", [positive], required=False),
]
PARTICIPANT_COLUMNS = [
    Column("participant", "Participant", text=True),
    Column("t", "Point (°C)", [temperature]),
    Column("value", "Value (K)"),
    Column("U", "U (K)", [positive], required=False),
]


def degrees(t_c: float) -> str:
    return f"{typeset(plain(t_c))} °C"


class Comparison(Record):
    """One round of an interlaboratory comparison."""

    name = models.CharField(max_length=200)
    organiser = models.CharField(max_length=200, blank=True)
    artefact = models.CharField("travelling instrument", max_length=200, blank=True)
    measured_on = models.DateField(null=True, blank=True, validators=[not_in_future])
    kind = models.CharField("kind of item", max_length=20, choices=Item.Kind)
    medium_kind = models.CharField(
        "medium", max_length=20, choices=MEDIUM_KINDS, help_text="With the kind of item, it picks the claimed U."
    )
    quantity = models.CharField(
        "the values are",
        max_length=20,
        default="correction",
        choices={"correction": "Corrections (reference − indication)", "error": "Errors (indication − reference)"},
    )
    points = RowsField(
        columns=POINT_COLUMNS,
        blank=True,
        help_text="U is for k = 2. Leave empty what you will import, or take from a job.",
    )
    participants = RowsField(
        "other participants", columns=PARTICIPANT_COLUMNS, blank=True, help_text="For the Youden plot."
    )
    job = models.ForeignKey(
        Job, models.PROTECT, null=True, blank=True, editable=False, related_name="+", verbose_name="our results from"
    )
    remarks = models.TextField(blank=True, max_length=4000)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("comparison", args=[self.pk])

    def clean(self) -> None:
        for name in ("points", "participants"):
            if not isinstance(getattr(self, name), list):
                raise ValidationError({name: "Give a list of rows."})
        points = Counter(row["t"] for row in self.points)
        others = Counter((row["participant"], row["t"]) for row in self.participants)
        problems = {
            "points": [f"{degrees(t)} is there more than once." for t, count in points.items() if count > 1],
            "participants": [
                f"{name} has more than one result at {degrees(t)}."
                if count > 1
                else f"{name} has a result at {degrees(t)}, which is not a point of this round."
                for (name, t), count in others.items()
                if count > 1 or t not in points
            ],
        }
        if any(problems.values()):
            raise ValidationError({name: found for name, found in problems.items() if found})


class ComparisonAction(Permanent):
    """What was done about an unsatisfactory point. It answers for these figures only."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="actions")
    point: "models.JSONField[dict[str, Any]]" = models.JSONField()
    action = models.TextField("what was done")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.comparison}, action at {degrees(self.point['t'])}"

    @property
    def history_subject(self) -> Comparison:
        return self.comparison
