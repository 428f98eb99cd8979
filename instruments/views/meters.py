from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from instruments.listings import EquipmentFilter, EquipmentTable
from instruments.models import Meter
from instruments.standing import status_on
from labsite.pages import list_page
from labsite.rights import PageRequest, Right, needs


@needs(Right.READ)
def meters(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Meter.objects.prefetch_related("certificates"),
        EquipmentTable,
        EquipmentFilter,
        title="Meters",
        empty="No meters yet. Register the one that reads your references.",
        add=("Register a meter", "meter-add", Right.RECORD),
    )


@needs(Right.READ)
def meter(request: PageRequest, pk: int) -> HttpResponse:
    meter = get_object_or_404(Meter.objects.prefetch_related("certificates__file"), pk=pk)
    context = {"equipment": meter, "status": status_on(meter, timezone.localdate())}
    return render(request, "instruments/meter.html", context)
