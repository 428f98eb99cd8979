from functools import cached_property

from django.db import models
from django.urls import reverse

from calibration.models import Job
from calibration.procedures.record import Record
from calibration.procedures.results import Results
from labsite.issue import Issue
from labsite.models import Permanent, StoredFile, User


class NumberCounter(models.Model):
    """The last number given in a year. Year 0 counts for a format without the year."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.year}: {self.last}"


class Certificate(Permanent):
    """It carries its own copy of everything that it says, so later changes elsewhere cannot touch it."""

    customer_lookup = "job__item__customer"
    set_once_fields = ("pdf",)

    job = models.ForeignKey(Job, models.PROTECT, related_name="certificates")
    number = models.CharField(max_length=80, unique=True)
    approved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    approved_at = models.DateTimeField()
    acknowledgement = models.TextField("why the warnings were accepted", blank=True)
    digest = models.CharField("digest of the record", max_length=64)
    record_json = models.TextField()
    results_json = models.TextField()
    issue_json = models.TextField()
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Certificate {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.pk])

    @property
    def state(self) -> str:
        return "issued" if self.pdf_id else "pending"

    @cached_property
    def record(self) -> Record:
        return Record.model_validate_json(self.record_json)

    @cached_property
    def results(self) -> Results:
        return Results.model_validate_json(self.results_json)

    @cached_property
    def issue(self) -> Issue:
        return Issue.model_validate_json(self.issue_json)
