from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from instruments.listings import EquipmentFilter, ReferenceTable
from instruments.models import Reference
from instruments.standing import history_on, in_use_on, status_on
from instruments.thermometry.drift import DriftLine, HistoryEntry, can_fit, fit_drift
from labsite.charts import AMBER, GREY, Chart, Level, Series
from labsite.pages import list_page
from labsite.rights import PageRequest, Right, needs


@needs(Right.READ)
def references(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Reference.objects.prefetch_related("certificates"),
        ReferenceTable,
        EquipmentFilter,
        title="References",
        empty="No reference thermometers yet. Register one, with its certificate at hand.",
        add=("Register a reference", "reference-add", Right.RECORD),
    )


@needs(Right.READ)
def reference(request: PageRequest, pk: int) -> HttpResponse:
    reference = get_object_or_404(
        Reference.objects.prefetch_related("certificates__file", "checks", "adoptions"), pk=pk
    )
    today = timezone.localdate()
    in_use = in_use_on(reference, today)
    entries = [entry for entry, _ in history_on(reference, today)]
    line = fit_drift(entries) if can_fit(entries) else None
    context = {
        "equipment": reference,
        "status": status_on(reference, today),
        "in_use": in_use,
        "line": line,
        "chart": _history_chart(entries, line, in_use.curve.water_point_ohm) if in_use and len(entries) > 1 else None,
    }
    return render(request, "instruments/reference.html", context)


def _history_chart(entries: list[HistoryEntry], line: DriftLine | None, in_use_ohm: float) -> Chart:
    days = [entry.day.toordinal() for entry in entries]
    series = [Series("Entries ± u", days, [entry.rtpw_ohm for entry in entries], [entry.u_ohm for entry in entries])]
    if line:
        ends = [line.at(entries[0].day), line.at(entries[-1].day)]
        series.append(Series("Drift line", [days[0], days[-1]], ends, style="line", colour=AMBER))
    levels = [Level(in_use_ohm, "Value in use", GREY)]
    return Chart("R(0.01 °C) over time", "Date", "R(0.01 °C) (Ω)", series, levels, x_is_date=True)
