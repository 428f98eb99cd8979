from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from calibration.plots import results_chart
from certificates import services
from certificates.listings import CertificateFilter, CertificateTable
from certificates.models import Certificate
from labsite import work
from labsite.errors import WrongState
from labsite.pages import list_page, polled
from labsite.rights import PageRequest, Right, needs
from labsite.services.files import download


def pdf_download(certificate: Certificate) -> FileResponse:
    if certificate.pdf is None:
        raise WrongState(f"The PDF of {certificate} is not made yet.")
    return download(certificate.pdf, "application/pdf")


@needs(Right.SIGNED_IN)
def certificates(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        services.certificates_for(request.user),
        CertificateTable,
        CertificateFilter,
        title="Certificates",
        empty="No certificates yet. Each appears here once it is approved.",
    )


@needs(Right.SIGNED_IN)
def certificate(request: PageRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(services.certificates_for(request.user).defer(None), pk=pk)
    context = {
        "certificate": certificate,
        "record": certificate.record,
        "results": certificate.results,
        "chart": results_chart(certificate.record, certificate.results),
        "task": None if certificate.pdf_id else work.latest(services.make_files, pk),
    }
    return render(request, "certificates/certificate.html", context)


@needs(Right.SIGNED_IN)
def pdf(request: PageRequest, pk: int) -> FileResponse:
    return pdf_download(get_object_or_404(services.certificates_for(request.user), pk=pk))


@needs(Right.READ)
def progress(request: PageRequest, pk: int) -> HttpResponse:
    return polled(work.latest(services.make_files, pk))


@needs(Right.RECORD)
@require_POST
def retry(request: PageRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=pk)
    services.retry_files(request.user, certificate)
    return redirect(certificate)
