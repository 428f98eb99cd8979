"""Approving a job, and making its certificate's PDF on a worker."""

import re

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Job
from calibration.services.results import sound_computation
from calibration.services.review import lock_submitted, move
from certificates.document import certificate_html
from certificates.models import Certificate
from certificates.numbering import take_number
from labsite import work
from labsite.errors import WrongState
from labsite.issue import issue_now
from labsite.models import Laboratory, User, Work
from labsite.pdf import render_pdf
from labsite.rights import Right, has, require, visible
from labsite.services.files import store_bytes
from labsite.services.records import audit


def certificates_for(user: object) -> QuerySet[Certificate]:
    """Customers see no result before it is issued."""
    rows = visible(user, Certificate.objects.select_related("job__item__customer", "pdf"))
    rows = rows.defer("record_json", "results_json", "issue_json")
    return rows if has(user, Right.READ) else rows.exclude(pdf=None)


def is_own_work(actor: User, job: Job) -> bool:
    return job.contributors.filter(pk=actor.pk).exists()


@transaction.atomic
def approve_job(actor: User, job: Job, digest: str, acknowledgement: str = "") -> Certificate:
    """`digest` names the results that the approver saw."""
    require(actor, Right.MANAGE)
    job, laboratory = lock_submitted(job.pk), Laboratory.current()
    own_work = is_own_work(actor, job)
    if own_work and laboratory.independent_approval:
        raise PermissionDenied("You recorded readings on this job or submitted it, so another manager must approve it.")
    computation = sound_computation(job)
    if digest != computation.digest:
        raise WrongState("The results have changed since you looked at them. Review the present ones.")
    warnings, acknowledgement = computation.results.warnings, acknowledgement.strip()
    if warnings and not acknowledgement:
        listed = " ".join(warning.message for warning in warnings)
        raise ValidationError({"acknowledge": f"Say why the warnings are acceptable. {listed}"})

    move(job, Job.State.APPROVED)
    now = timezone.now()
    number = take_number(laboratory.number_pattern, laboratory.day_of(now).year)
    certificate = Certificate.objects.create(
        job=job,
        number=number,
        approved_by=actor,
        approved_at=now,
        acknowledgement=acknowledgement,
        digest=digest,
        record_json=computation.record_json,
        results_json=computation.results_json,
        issue_json=issue_now(laboratory, number, actor).model_dump_json(),
    )
    facts = {"Certificate": number, "Digest of the record": digest}
    facts |= {f"Warning {count} accepted": warning.message for count, warning in enumerate(warnings, start=1)}
    action = "approved their own work, as the laboratory's settings allow" if own_work else "approved the job"
    for record in (job, certificate):
        audit(actor, action, record, after=facts, reason=acknowledgement)
    work.enqueue(make_files, certificate.pk)
    return certificate


def make_files(task: Work) -> None:
    certificate = Certificate.objects.get(pk=task.subject_id)
    if certificate.pdf_id:
        return
    pdf = render_pdf(certificate_html(certificate.record, certificate.results, certificate.issue))
    name = re.sub(r"[^\w.-]+", "-", certificate.number)
    with transaction.atomic():
        # If two workers rendered it, the first to get here is the certificate.
        if Certificate.objects.select_for_update().filter(pk=certificate.pk, pdf=None).exists():
            stored = store_bytes(f"{name}.pdf", pdf)
            Certificate.objects.filter(pk=certificate.pk).update(pdf=stored)
            audit(None, "issued the PDF", certificate, after={"SHA-256": stored.sha256})


@transaction.atomic
def retry_files(actor: User, certificate: Certificate) -> None:
    require(actor, Right.RECORD)
    if certificate.pdf_id:
        raise WrongState(f"{certificate} is issued, and is never made again.")
    work.enqueue(make_files, certificate.pk)
    audit(actor, "asked for the PDF again", certificate)


def draft_pdf(actor: User, job: Job) -> bytes:
    require(actor, Right.READ)
    if not job.is_editable:
        raise WrongState(f"{job} is {job.get_state_display().lower()}, so it has no draft.")
    computation = sound_computation(job)
    return render_pdf(certificate_html(computation.record, computation.results, issue_now(Laboratory.current())))
