from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from calibration.forms import JobForm
from calibration.listings import JobFilter, JobTable
from calibration.models import Job
from calibration.plots import results_chart
from calibration.services import jobs as job_services
from calibration.services import results, review
from calibration.views.readings import readings_overview
from labsite import work
from labsite.errors import WrongState
from labsite.forms import ReasonForm
from labsite.pages import bound, form_page, id_in_query, list_page, polled
from labsite.rights import PageRequest, Right, needs


@needs(Right.READ)
def jobs(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Job.objects.for_lists(),
        JobTable,
        JobFilter,
        title="Jobs",
        empty="No jobs yet. Open one for a registered item.",
        add=("Open a job", "job-add", Right.RECORD),
        filters=("state",),
    )


def job_context(pk: int) -> dict[str, Any]:
    """Everything about a job, for its own page and for its review."""
    related = Job.objects.select_related(
        "item__customer", "method_version__method", "reference_1", "reference_2", "meter"
    )
    job = get_object_or_404(related.prefetch_related("points__medium"), pk=pk)
    outcome = results.outcome_of(job)
    record = outcome.computation.record if outcome.computation else None
    counts = dict(job.readings.filter(voided_at=None).order_by().values_list("point_id").annotate(Count("pk")))
    unread = [point for point in job.standing_points if point.pk not in counts]
    return {
        "job": job,
        "outcome": outcome,
        "results": outcome.results,
        "record": record,
        "chart": results_chart(record, outcome.results) if record and outcome.results.points else None,
        "is_sound": outcome.state == "current" and not outcome.results.blocks,
        "has_readings": bool(counts),
        "next_point": (unread or job.standing_points)[0],
        "is_measured": not unread,
        "readings": readings_overview(job),
    }


@needs(Right.READ)
def job(request: PageRequest, pk: int) -> HttpResponse:
    return render(request, "calibration/job.html", job_context(pk))


@needs(Right.READ)
def progress(request: PageRequest, pk: int) -> HttpResponse:
    return polled(work.latest(results.compute, pk))


@needs(Right.RECORD)
def edit_job(request: PageRequest, pk: int | None = None) -> HttpResponse:
    existing = get_object_or_404(Job, pk=pk) if pk else None
    if existing and not existing.is_editable and request.method != "POST":
        raise WrongState(f"{existing} can no longer be changed.")

    def save(form: JobForm) -> str | None:
        job = job_services.save_job(request.user, form.instance, form.points)
        if not existing:
            return reverse("job-grid", args=[job.pk, 1])
        if job.readings.exists():
            results.request_results(request.user, job)
        return None

    form = bound(request, JobForm, instance=existing, initial={} if existing else _likely_values(request))
    return form_page(
        request,
        form,
        save,
        title="Edit the job" if existing else "Open a job",
        back=existing or reverse("jobs"),
        button="Save" if existing else "Open the job",
        done="Saved." if existing else "The job is open.",
    )


def _likely_values(request: PageRequest) -> dict[str, Any]:
    """Today, and the equipment of the newest job."""
    today = timezone.localdate()
    equipment: Any = Job.objects.values("reference_1", "reference_2", "references_correlated", "meter").first() or {}
    return {"item": id_in_query(request, "item"), "received_on": today, "measured_on": today, **equipment}


@needs(Right.RECORD)
@require_POST
def compute(request: PageRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    results.request_results(request.user, job)
    return redirect("review", pk) if request.POST.get("then") == "review" else redirect(job)


@needs(Right.RECORD)
@require_POST
def submit(request: PageRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    try:
        review.submit_job(request.user, job)
    except WrongState as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, "The job is in the review queue.")
    return redirect(job)


@needs(Right.RECORD)
@require_POST
def repeat(request: PageRequest, pk: int) -> HttpResponse:
    job = job_services.repeat_job(request.user, get_object_or_404(Job, pk=pk))
    messages.success(request, "This is the new job, dated today. Edit it to add its order and the item's condition.")
    return redirect(job)


@needs(Right.RECORD)
def cancel(request: PageRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    return form_page(
        request,
        bound(request, ReasonForm),
        lambda form: review.cancel_job(request.user, job, form.cleaned_data["reason"]),
        title="Cancel the job",
        lead="It stays on record with its readings, and gets no certificate.",
        back=job,
        button="Cancel the job",
        done="The job is cancelled.",
    )
