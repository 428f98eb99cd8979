from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from calibration.models import Job, MethodVersion
from instruments.models import Characterisation, Item, MeterCertificate, ReferenceCertificate
from labsite.models import Customer, User
from labsite.rights import PageRequest, Right, has

SHOWN_JOBS = 10


def home_panel(request: PageRequest) -> str:
    open_jobs = Job.objects.for_lists().filter(state=Job.State.OPEN).order_by("-return_comment", "-pk")
    context: dict[str, object] = {
        "open_jobs": open_jobs[:SHOWN_JOBS],
        "steps": [] if Job.objects.exists() else _first_steps(request),
    }
    context["drafts"] = MethodVersion.objects.filter(decision="").select_related("method", "proposed_by")
    return render_to_string("calibration/home_panel.html", context, request)


def _first_steps(request: PageRequest) -> list[tuple[str, str, bool]]:
    """The way to a first certificate: what to do, where, and whether it is done."""
    if not has(request.user, Right.RECORD):
        return []
    steps = [
        (
            _("Register a reference thermometer and its certificate"),
            "reference-add",
            ReferenceCertificate.objects.exists(),
        ),
        (_("Register the meter that reads it, and its certificate"), "meter-add", MeterCertificate.objects.exists()),
        (_("Register a bath, with its stability and uniformity"), "medium-add", Characterisation.objects.exists()),
        (_("Add a customer"), "customer-add", Customer.objects.exists()),
        (_("Register the customer's item"), "item-add", Item.objects.exists()),
        (_("Open a job and type its readings"), "job-add", False),
    ]
    if has(request.user, Right.MANAGE) and request.laboratory.independent_approval:
        steps.insert(
            0, (_("Add a technician, since whoever measures cannot approve"), "person-add", User.objects.count() > 1)
        )
    return steps
