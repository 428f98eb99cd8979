from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from labsite.listings import AuditFilter, AuditTable, audit_export
from labsite.models import AuditEntry, StoredFile
from labsite.pages import list_page
from labsite.rights import PageRequest, Right, has, needs
from labsite.services.files import download


@needs(Right.SIGNED_IN)
def home(request: PageRequest) -> HttpResponse:
    if not has(request.user, Right.READ):
        return redirect("portal")
    panels = [import_string(path)(request) for path in settings.HOME_PANELS]
    return render(request, "labsite/home.html", {"panels": panels})


@needs(Right.PUBLIC)
def health(request: HttpRequest) -> HttpResponse:
    # Getting here took a query for the laboratory, so the database is up and migrated.
    return JsonResponse({"status": "ok"})


@needs(Right.READ)
def audit_trail(request: PageRequest) -> HttpResponse:
    search = AuditFilter(request.GET, AuditEntry.objects.all())
    if "export" in request.GET and search.is_valid():
        return audit_export(search, request.GET["export"])
    return list_page(
        request,
        AuditEntry.objects.all(),
        AuditTable,
        AuditFilter,
        title=_("Audit trail"),
        empty=_("Nothing yet."),
        template="labsite/audit.html",
        form=search.form,
    )


@needs(Right.READ)
def stored_file(request: PageRequest, pk: int) -> HttpResponse:
    return download(get_object_or_404(StoredFile, pk=pk))  # type: ignore[return-value]
