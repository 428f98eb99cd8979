from django import template
from django.urls import reverse

from calibration.procedures.record import Origin
from calibration.procedures.results import PointResult
from labsite.decimals import places_of
from labsite.units import UNIT_SYMBOLS

register = template.Library()


@register.filter
def origin_url(origin: Origin) -> str:
    """The page of the record that an input came from. An origin's kind is the name of that page's URL."""
    return reverse(origin.kind, args=[origin.id]) + (f"#{origin.part}" if origin.part else "")


@register.filter
def symbol(unit: str) -> str:
    return UNIT_SYMBOLS[unit]


@register.filter
def most_places(points: list[PointResult]) -> int:
    return max((places_of(point.reported.U) for point in points), default=0)
