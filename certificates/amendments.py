"""Replacing and withdrawing certificates. One person asks, with a reason, and a manager approves."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

import labsite
from calibration.models import Computation, Job
from calibration.procedures.evaluate import evaluate
from calibration.procedures.record import Record, digest_of
from calibration.procedures.results import Finding, Results
from calibration.quality.competence import require_to_approve
from calibration.services.results import sound_computation
from calibration.services.review import move
from certificates import notices
from certificates.changes import changes_between
from certificates.models import Amendment, Certificate, Recall
from certificates.revising import facts_of, with_facts, with_recall
from certificates.services import accepted_warnings, is_own_work, issue_certificate
from labsite import work
from labsite.errors import WrongState
from labsite.issue import Change, Replaced
from labsite.models import Laboratory, User
from labsite.rights import Right, require
from labsite.services.records import audit, required_reason

Kind, State = Amendment.Kind, Amendment.State


@dataclass(frozen=True)
class Proposal:
    """The certificate that an amendment would issue. `warnings` are those that nobody has accepted yet."""

    record: Record
    results: Results
    replaces: Replaced
    warnings: list[Finding]

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.replaces.changes

    @property
    def digest(self) -> str:
        return digest_of(self.record.model_dump_json())


@transaction.atomic
def correct_facts(actor: User, certificate: Certificate, facts: Mapping[str, str], reason: str) -> Amendment:
    """`facts` has any of the names in revising.FACTS."""
    require(actor, Right.RECORD)
    said = facts_of(certificate.record)
    # Browsers send a line break as CR LF, which is no correction.
    corrections = {
        name: [said[name], text] for name, text in facts.items() if text.splitlines() != said[name].splitlines()
    }
    if not corrections:
        raise ValidationError("Nothing differs from the certificate. Correct at least one fact.")
    return draft(actor, certificate, Kind.FACTS, reason, facts=corrections)


@transaction.atomic
def reopen_job(actor: User, certificate: Certificate, reason: str) -> Amendment:
    """The job can then be mended, computed and submitted as usual. The certificate stands meanwhile."""
    amendment = draft(actor, certificate, Kind.JOB, reason)
    job = Job.objects.get(pk=certificate.job_id)
    move(job, Job.State.OPEN, submitted_at=None, submitted_digest="")
    audit(actor, f"reopened the job to amend {certificate.number}", job, reason=amendment.reason)
    return amendment


def request_withdrawal(actor: User, certificate: Certificate, reason: str) -> Amendment:
    return draft(actor, certificate, Kind.WITHDRAWAL, reason)


@transaction.atomic
def draft(
    actor: User,
    certificate: Certificate,
    kind: Amendment.Kind,
    reason: str,
    *,
    facts: Mapping[str, list[str]] | None = None,
    recall: Recall | None = None,
) -> Amendment:
    require(actor, Right.RECORD)
    reason = required_reason(reason)
    _lock_job(certificate)
    if not Certificate.objects.standing().filter(pk=certificate.pk).exists():
        raise WrongState(f"{certificate} has already been replaced or withdrawn.")
    if waiting := certificate.amendments.filter(state=State.DRAFT).first():
        raise WrongState(f"“{waiting}” is already waiting. Approve or discard it first.")
    amendment = Amendment.objects.create(
        certificate=certificate, kind=kind, reason=reason, facts=facts or {}, recall=recall, requested_by=actor
    )
    for record in (amendment, certificate):
        audit(actor, f"asked for the {_noun(amendment)}", record, after={"Kind": kind.label}, reason=reason)
    return amendment


def proposal_of(amendment: Amendment) -> Proposal:
    """Raises WrongState, saying why, while there is nothing that could be issued."""
    old = amendment.certificate
    record = _mended_job(old) if amendment.kind == Kind.JOB else _applied(amendment, old.record)
    record = record.model_copy(update={"software": labsite.__version__})
    results = evaluate(record)
    if results.blocks:
        raise WrongState(f"The corrected record is blocked. {' '.join(block.message for block in results.blocks)}")
    changes = changes_between(old.record, old.results, record, results, Laboratory.current().decimal_mark)
    if not changes:
        raise WrongState("Nothing differs from the certificate yet.")
    accepted = {(warning.code, warning.point, warning.message) for warning in old.results.warnings}
    warnings = [each for each in results.warnings if (each.code, each.point, each.message) not in accepted]
    replaces = Replaced(
        number=old.number, issued_on=old.issue.issued_on, reason=amendment.reason, changes=tuple(changes)
    )
    return Proposal(record, results, replaces, warnings)


def is_own_amendment(actor: User, amendment: Amendment) -> bool:
    if amendment.requested_by_id == actor.pk:
        return True
    return not amendment.is_withdrawal and is_own_work(actor, amendment.certificate.job)


@transaction.atomic
def approve_amendment(actor: User, amendment: Amendment, digest: str = "", acknowledgement: str = "") -> Certificate:
    """Gives the new certificate, or the withdrawn one. `digest` names the proposal that the approver saw."""
    require(actor, Right.MANAGE)
    old = amendment.certificate
    job = _lock_job(old)
    require_to_approve(actor, job)
    own_work = is_own_amendment(actor, amendment)
    if own_work and Laboratory.current().independent_approval:
        raise PermissionDenied("You asked for this or worked on its job, so another manager must approve it.")
    _decide(actor, amendment, State.APPROVED)
    action = f"approved the {_noun(amendment)}"
    action += ", their own, as the laboratory's settings allow" if own_work else ""
    if amendment.is_withdrawal:
        Certificate.objects.filter(pk=old.pk).update(withdrawn_at=timezone.now())
        for record in (amendment, old, job):
            audit(actor, action, record, after={"Withdrawn": old.number}, reason=amendment.reason)
        work.enqueue(notices.mail_withdrawn, old.pk)
        return Certificate.objects.get(pk=old.pk)

    proposal = proposal_of(amendment)
    if digest != proposal.digest:
        raise WrongState("The amendment has changed since you looked at it. Review it as it is now.")
    facts = accepted_warnings(proposal.warnings, acknowledgement)
    if amendment.kind == Kind.JOB:
        move(job, Job.State.APPROVED)
    new = issue_certificate(
        actor,
        job,
        proposal.record.model_dump_json(),
        proposal.results.model_dump_json(),
        "\n".join(filter(None, [old.acknowledgement, acknowledgement.strip()])),
        replaces=(old, proposal.replaces),
    )
    _show_on_job(new)
    facts |= {"Replaced": old.number, "By": new.number, "Digest of the record": new.digest}
    for subject in (amendment, old, new, job):
        audit(actor, action, subject, after=facts, reason=amendment.reason)
    return new


@transaction.atomic
def discard_amendment(actor: User, amendment: Amendment, reason: str) -> None:
    require(actor, Right.RECORD if amendment.requested_by_id == actor.pk else Right.MANAGE)
    reason = required_reason(reason)
    job = _lock_job(amendment.certificate)
    _decide(actor, amendment, State.DISCARDED)
    for record in (amendment, amendment.certificate):
        audit(actor, f"discarded the {_noun(amendment)}", record, reason=reason)
    if amendment.kind == Kind.JOB:
        move(job, Job.State.APPROVED)
        _show_on_job(amendment.certificate)
        audit(actor, f"closed the job again, and {amendment.certificate.number} stands", job, reason=reason)


def earlier_corrections(certificate: Certificate) -> list[Amendment]:
    """Oldest first, those that changed the certificate's record and not the job that it came from."""
    return list(
        Amendment.objects.filter(
            certificate__job=certificate.job_id, state=State.APPROVED, kind__in=[Kind.FACTS, Kind.RECALL]
        ).order_by("pk")
    )


def _mended_job(old: Certificate) -> Record:
    job = Job.objects.select_related("item").get(pk=old.job_id)
    if job.state != Job.State.SUBMITTED:
        raise WrongState(f"Mend {job} or its equipment, compute it again, and submit it for review.")
    if job.item.customer_id != old.customer_id:
        raise WrongState("The job now belongs to another customer. Withdraw the certificate instead.")
    record = sound_computation(job).record
    for amendment in earlier_corrections(old):
        record = _applied(amendment, record)
    return record


def _applied(amendment: Amendment, record: Record) -> Record:
    return with_recall(record, amendment.recall) if amendment.recall else with_facts(record, amendment.facts)


def _lock_job(certificate: Certificate) -> Job:
    return Job.objects.select_for_update().get(pk=certificate.job_id)


def _decide(actor: User, amendment: Amendment, state: Amendment.State) -> None:
    waiting = Amendment.objects.filter(pk=amendment.pk, state=State.DRAFT)
    if not waiting.update(state=state, decided_by=actor, decided_at=timezone.now()):
        raise WrongState(f"This {_noun(amendment)} has already been approved or discarded.")


def _show_on_job(certificate: Certificate) -> None:
    """An approved job shows the results of the certificate that stands."""
    Computation.objects.filter(job=certificate.job_id).update(
        digest=certificate.digest, record_json=certificate.record_json, results_json=certificate.results_json
    )


def _noun(amendment: Amendment) -> str:
    return "withdrawal" if amendment.is_withdrawal else "amendment"
