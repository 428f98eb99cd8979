from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render

from calibration.channels import channels_of
from calibration.grid import Grid
from calibration.models import Job, Point, Reading
from calibration.services.jobs import void_point
from calibration.services.readings import void_reading
from calibration.services.results import request_results
from labsite.decimals import decimal_text, typeset
from labsite.errors import WrongState
from labsite.pages import id_in_query, void_page
from labsite.rights import PageRequest, Right, needs

SHOWN_PER_SERIES = 24
READINGS_PER_PAGE = 200


def readings_overview(job: Job) -> list[tuple[Point | None, list[dict[str, Any]]]]:
    """The room's and each point's series, with their first values."""
    values: defaultdict[tuple[Any, ...], list[str]] = defaultdict(list)
    for value, *series in job.readings.filter(voided_at=None).values_list(
        "value", "point_id", "channel", "polarity", "unit"
    ):
        values[tuple(series)].append(value)
    labels = {name: channel.label for name, channel in channels_of(job).items()}
    by_point = defaultdict(list)
    for (point_id, channel, polarity, unit), texts in sorted(values.items(), key=lambda pair: pair[0][1:]):
        shown = {"label": labels.get(channel, channel), "polarity": polarity, "unit": unit, "count": len(texts)}
        by_point[point_id].append(shown | {"texts": texts[:SHOWN_PER_SERIES]})
    return [(point, by_point[point.pk if point else None]) for point in [None, *job.standing_points]]


@needs(Right.RECORD)
def grid(request: PageRequest, pk: int, number: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    point = get_object_or_404(job.points, number=number, voided_at=None)
    if not job.is_editable and request.method != "POST":
        raise WrongState(f"{job} is {job.get_state_display().lower()}, and takes no more readings.")
    grid, points = Grid(job, point), job.standing_points
    following = next((other for other in points if other.number > number), None)
    problems = []
    if request.method == "POST":
        try:
            grid.save(request.user, request.POST)
            request_results(request.user, job)
        except ValidationError as error:
            problems = error.messages
        except WrongState as refusal:
            problems = [str(refusal)]
        else:
            messages.success(request, f"{point} is saved.")
            then = point if "stay" in request.POST else following
            return redirect("job-grid", pk, then.number) if then else redirect(job)
    context = {
        "job": job,
        "point": point,
        "points": points,
        "following": following,
        "grid": grid,
        "problems": problems,
        "measured": set(job.readings.filter(voided_at=None).order_by().values_list("point_id", flat=True).distinct()),
    }
    return render(request, "calibration/grid.html", context, status=400 if problems else 200)


@needs(Right.RECORD)
def temperatures(request: PageRequest, pk: int) -> HttpResponse:
    """What the grid shows under each resistance. The server converts, so that there is one ITS-90 and not two."""
    channel = channels_of(get_object_or_404(Job, pk=pk)).get(request.GET.get("channel", ""))
    answers = {}
    for typed in request.GET.getlist("value")[:200]:
        try:
            ohms = float(decimal_text(typed))
            converted_c = float(channel.curve.temperature(ohms)) if channel and channel.curve else None
        except ValueError as error:
            answers[typed] = {"problem": str(error)}
        else:
            answers[typed] = {
                "text": "no certificate" if converted_c is None else f"{typeset(f'{converted_c:.3f}')} °C"
            }
    return JsonResponse(answers)


@needs(Right.READ)
def all_readings(request: PageRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk)
    readings = job.readings.select_related("point", "batch__author", "batch__file")
    if number := id_in_query(request, "point"):
        readings = readings.filter(point__number=number)
    page = Paginator(readings, READINGS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "calibration/readings.html", {"job": job, "page": page, "number": number})


@needs(Right.RECORD)
def void(request: PageRequest, pk: int, of_point: bool = False) -> HttpResponse:
    record: Any = get_object_or_404(Point if of_point else Reading, pk=pk)

    def void_and_compute(actor: Any, record: Any, reason: str) -> None:
        (void_point if of_point else void_reading)(actor, record, reason)
        request_results(actor, record.job)

    return void_page(request, record, void_and_compute, record.job)
