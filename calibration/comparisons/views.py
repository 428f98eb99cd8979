from dataclasses import replace

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from calibration.comparisons import services
from calibration.comparisons.importers import PointImporter
from calibration.comparisons.listings import ComparisonFilter, ComparisonTable
from calibration.comparisons.report import presentation, report_pdf
from calibration.comparisons.scoring import ScoredPoint, score_of, scored
from calibration.models import Comparison, Job
from calibration.models.comparisons import POINT_COLUMNS, degrees
from labsite.fields import RowsFormField
from labsite.forms import Form, RecordForm
from labsite.imports.pages import import_page
from labsite.pages import attempt, bound, form_page, list_page
from labsite.pdf import inline_pdf
from labsite.rights import PageRequest, Right, needs

FACTS = ["name", "organiser", "artefact", "measured_on", "kind", "medium_kind", "quantity", "remarks"]


class ComparisonForm(RecordForm):
    sections = [("The round", "", FACTS), ("Results", "", ["points", "participants"])]

    class Meta:
        model = Comparison
        fields = [*FACTS, "points", "participants"]


class JobForm(Form):
    job = forms.ModelChoiceField(Job.objects.for_lists().exclude(computation=None).order_by("-pk"))
    channel = forms.CharField(required=False, max_length=20, help_text="Only for an item with several channels.")


class ActionForm(Form):
    t = forms.TypedChoiceField(label="Point", coerce=float)
    action = forms.CharField(
        label="What was done",
        widget=forms.Textarea,
        max_length=4000,
        help_text="The cause, the remedy, and whether any certificate is affected.",
    )


class CalculatorForm(Form):
    points = RowsFormField(
        [replace(column, required=True) for column in POINT_COLUMNS[1:]], help_text="U is for k = 2."
    )


@needs(Right.READ)
def comparisons(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Comparison.objects.prefetch_related("actions"),
        ComparisonTable,
        ComparisonFilter,
        title="Interlaboratory comparisons",
        empty="No round is recorded yet.",
        add=("Add a round", "comparison-add", Right.RECORD),
    )


@needs(Right.READ)
def comparison(request: PageRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Comparison, pk=pk)
    context = presentation(record, request.GET) | {"title": record}
    return render(request, "calibration/comparisons/comparison.html", context)


@needs(Right.READ)
def report(request: PageRequest, pk: int) -> HttpResponse:
    return inline_pdf(report_pdf(get_object_or_404(Comparison, pk=pk), request.GET), f"comparison-{pk}")


@needs(Right.RECORD)
def edit(request: PageRequest, pk: int | None = None) -> HttpResponse:
    record = get_object_or_404(Comparison, pk=pk) if pk else None
    return form_page(
        request,
        bound(request, ComparisonForm, instance=record),
        lambda form: services.save_comparison(request.user, form.instance),
        title="Edit the round" if pk else "Add a round",
        back=record or reverse("comparisons"),
    )


@needs(Right.RECORD)
def take_results(request: PageRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Comparison, pk=pk)
    return form_page(
        request,
        bound(request, JobForm),
        lambda form: services.take_results(request.user, record, **form.cleaned_data),
        title="Take our results from a job",
        lead="Each point gets the value and U that the job reports at the same nominal temperature.",
        back=record,
        button="Take the results",
    )


@needs(Right.MANAGE)
def record_action(request: PageRequest, pk: int) -> HttpResponse:
    record, form = get_object_or_404(Comparison, pk=pk), bound(request, ActionForm, initial=request.GET.dict())
    bad = [point.row["t"] for point in scored(record) if point.score and not point.score.satisfactory]
    form.fields["t"].choices = [(t, degrees(t)) for t in bad]  # type: ignore[attr-defined]
    return form_page(
        request,
        form,
        lambda form: services.record_action(request.user, record, **form.cleaned_data).comparison,
        title="Record what was done",
        back=record,
    )


@needs(Right.RECORD)
def import_rows(request: PageRequest, pk: int, importer_class: type[PointImporter]) -> HttpResponse:
    return import_page(request, importer_class(get_object_or_404(Comparison, pk=pk)))


@needs(Right.READ)
def calculator(request: PageRequest) -> HttpResponse:
    form = bound(request, CalculatorForm)
    _, points = attempt(form, lambda form: [ScoredPoint(row, score_of(row)) for row in form.cleaned_data["points"]])
    context = {"title": "Comparison with a reference value", "form": form, "points": points, "mark": "."}
    return render(request, "calibration/comparisons/calculator.html", context, status=400 if form.errors else 200)
