"""The pages of meters, standard resistors and fixed-point cells."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from instruments.forms.meters import FORM_OF_KIND
from instruments.listings import CellTable, EquipmentFilter, ReferenceTable, ResistorTable
from instruments.models import Cell, Meter, StandardResistor
from instruments.standing import status_on
from instruments.traceability import chains_on
from instruments.views.editing import edit_equipment
from labsite.pages import list_page
from labsite.rights import PageRequest, Right, needs


@needs(Right.READ)
def meters(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Meter.objects.prefetch_related("certificates"),
        ReferenceTable,
        EquipmentFilter,
        title=_("Meters"),
        empty=_("No meters yet. Register the one that reads your references."),
        add=(_("Register a meter"), "meter-add", Right.RECORD),
        template="instruments/meters.html",
    )


@needs(Right.READ)
def resistors(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        StandardResistor.objects.prefetch_related("certificates"),
        ResistorTable,
        EquipmentFilter,
        title=_("Standard resistors"),
        empty=_("No standard resistors yet. Register one before the bridge that measures against it."),
        add=(_("Register a standard resistor"), "resistor-add", Right.RECORD),
    )


@needs(Right.READ)
def cells(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Cell.objects.prefetch_related("certificates"),
        CellTable,
        EquipmentFilter,
        title=_("Fixed-point cells"),
        empty=_("No cells yet. Register the water cell in which you check your references."),
        add=(_("Register a cell"), "cell-add", Right.RECORD),
    )


@needs(Right.READ)
def standard(request: PageRequest, model: Any, name: str, pk: int) -> HttpResponse:
    """`name` is that of its template, and the first word of its URL names."""
    equipment, today = (
        get_object_or_404(model.objects.prefetch_related("certificates__file"), pk=pk),
        timezone.localdate(),
    )
    context = {
        "equipment": equipment,
        "name": name,
        "status": status_on(equipment, today),
        "chains": chains_on(equipment, today),
    }
    return render(request, f"instruments/{name}.html", context)


@needs(Right.RECORD)
def edit_meter(request: PageRequest, pk: int) -> HttpResponse:
    return edit_equipment(request, FORM_OF_KIND[get_object_or_404(Meter, pk=pk).kind], "meters", "", pk)
