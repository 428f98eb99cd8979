from dataclasses import replace

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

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
    sections = [(gettext_lazy("The round"), "", FACTS), (gettext_lazy("Results"), "", ["points", "participants"])]

    class Meta:
        model = Comparison
        fields = [*FACTS, "points", "participants"]


class JobField(forms.ModelChoiceField):
    def label_from_instance(self, job: Job) -> str:
        return f"{job} · {job.item}"  # The jobs of one order differ only by their items.


class JobForm(Form):
    job = JobField(Job.objects.for_lists().exclude(computation=None).order_by("-pk"), label=gettext_lazy("Job"))
    channel = forms.IntegerField(
        required=False,
        min_value=1,
        help_text=gettext_lazy("Only for an item with several channels."),
        label=gettext_lazy("Channel number"),
    )

    def clean_channel(self) -> str:
        number = self.cleaned_data["channel"]
        return {None: "", 1: "item"}.get(number, f"item{number}")


class ActionForm(Form):
    t = forms.TypedChoiceField(label=gettext_lazy("Point"), coerce=float)
    action = forms.CharField(
        label=gettext_lazy("What was done"),
        widget=forms.Textarea,
        max_length=4000,
        help_text=gettext_lazy("The cause, the remedy, and whether any certificate is affected."),
    )


class CalculatorForm(Form):
    points = RowsFormField(
        [replace(column, required=True) for column in POINT_COLUMNS[1:]],
        help_text=gettext_lazy("U is for k = 2."),
        label=gettext_lazy("Points"),
    )


@needs(Right.READ)
def comparisons(request: PageRequest) -> HttpResponse:
    return list_page(
        request,
        Comparison.objects.prefetch_related("actions"),
        ComparisonTable,
        ComparisonFilter,
        title=_("Interlaboratory comparisons"),
        empty=_("No round is recorded yet."),
        add=(_("Add a round"), "comparison-add", Right.RECORD),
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
        title=_("Edit the round") if pk else _("Add a round"),
        back=record or reverse("comparisons"),
    )


@needs(Right.RECORD)
def take_results(request: PageRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Comparison, pk=pk)
    return form_page(
        request,
        bound(request, JobForm),
        lambda form: services.take_results(request.user, record, **form.cleaned_data),
        title=_("Take our results from a job"),
        lead=_("Each point gets the value and U that the job reports at the same nominal temperature."),
        back=record,
        button=_("Take the results"),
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
        title=_("Record what was done"),
        back=record,
    )


@needs(Right.RECORD)
def import_rows(request: PageRequest, pk: int, importer_class: type[PointImporter]) -> HttpResponse:
    return import_page(request, importer_class(get_object_or_404(Comparison, pk=pk)))


@needs(Right.READ)
def calculator(request: PageRequest) -> HttpResponse:
    form = bound(request, CalculatorForm)
    _valid, points = attempt(
        form, lambda form: [ScoredPoint(row, score_of(row)) for row in form.cleaned_data["points"]]
    )
    context = {"title": _("Comparison with a reference value"), "form": form, "points": points, "mark": "."}
    return render(request, "calibration/comparisons/calculator.html", context, status=400 if form.errors else 200)
