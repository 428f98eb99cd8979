from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from calibration.imports.importer import ReadingsImporter
from calibration.models import Job
from labsite.errors import WrongState
from labsite.imports.pages import import_page
from labsite.rights import PageRequest, Right, needs


@needs(Right.RECORD)
def import_readings(request: PageRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    if not job.is_editable:
        raise WrongState(
            _("{job} is {state}, and takes no more readings.").format(job=job, state=job.get_state_display().lower())
        )
    return import_page(request, ReadingsImporter(job))
