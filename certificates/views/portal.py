"""What customers see. Every query here starts from `visible` or `certificates_for`."""

from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef, Prefetch, QuerySet, Subquery
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from calibration.models import Job, ReadingBatch
from certificates.models import Certificate
from certificates.services import certificates_for
from instruments.listings import ItemFilter
from instruments.models import Item
from labsite.pages import ROWS_PER_PAGE
from labsite.rights import PageRequest, Right, needs, visible


def _jobs_with_progress(request: PageRequest) -> QuerySet[Job]:
    return visible(request.user, Job.objects.select_related("item")).annotate(
        is_started=Exists(ReadingBatch.objects.filter(job=OuterRef("pk"))),
        is_issued=Exists(Certificate.objects.filter(job=OuterRef("pk")).exclude(pdf=None)),
    )


@needs(Right.SIGNED_IN)
def portal(request: PageRequest) -> HttpResponse:
    latest = certificates_for(request.user).exclude(pdf=None).filter(job__item=OuterRef("pk"))[:1]
    items = ItemFilter(request.GET, visible(request.user, Item.objects.select_related("customer"))).qs.annotate(
        certificate_id=Subquery(latest.values("pk")), certificate_number=Subquery(latest.values("number"))
    )
    context = {
        "title": "Your instruments",
        "jobs": _jobs_with_progress(request).filter(state__in=[Job.State.OPEN, Job.State.SUBMITTED])[:ROWS_PER_PAGE],
        "page": Paginator(items, ROWS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "certificates/portal.html", context)


@needs(Right.SIGNED_IN)
def portal_item(request: PageRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(visible(request.user, Item.objects.all()), pk=pk)
    certificates = Prefetch("certificates", certificates_for(request.user), to_attr="visible_certificates")
    jobs = _jobs_with_progress(request).filter(item=item).prefetch_related(certificates)
    return render(request, "certificates/portal_item.html", {"item": item, "jobs": jobs})
