from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from instruments.listings import EquipmentFilter, MediumTable
from instruments.models import Characterisation, Medium
from instruments.models.equipment import latest_on
from instruments.standing import status_on
from labsite.charts import AMBER, BLUE, GREEN, GREY, RED, Chart, Level, Series
from labsite.pages import list_page
from labsite.rights import PageRequest, Right, needs


@needs(Right.READ)
def media(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Medium.objects.prefetch_related("characterisations"),
        MediumTable,
        EquipmentFilter,
        title="Baths",
        empty="No baths yet. Register one, with its stability and uniformity at hand.",
        add=("Register a bath", "medium-add", Right.RECORD),
    )


@needs(Right.READ)
def medium(request: PageRequest, pk: int) -> HttpResponse:
    medium = get_object_or_404(Medium.with_customers.prefetch_related("characterisations__file"), pk=pk)
    today = timezone.localdate()
    in_force = latest_on(medium.characterisations.all(), today)
    context = {
        "equipment": medium,
        "status": status_on(medium, today),
        "in_force": in_force,
        "chart": _half_widths_chart(in_force) if in_force and len(in_force.rows) > 1 else None,
    }
    return render(request, "instruments/medium.html", context)


def _half_widths_chart(characterisation: Characterisation) -> Chart:
    rows = sorted(characterisation.rows, key=lambda row: row["t"])
    series = []
    for key, colour in zip(characterisation.columns, (BLUE, AMBER, GREEN, RED, GREY), strict=False):
        points = [row["t"] for row in rows], [row[key] for row in rows]
        series += [Series("", *points, style="line", colour=colour), Series(key.capitalize(), *points, colour=colour)]
    return Chart("Half-widths by temperature", "Temperature (°C)", "Half-width (K)", series, [Level(0, dashed=False)])
