"""Template filters for numbers."""

import math

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from labsite import decimals

register = template.Library()
register.filter("marked", decimals.with_mark)
NOTHING = "–"


@register.filter
def number(value: float | str | None, decimal_mark: str = ".") -> str:
    """As it was entered or reported."""
    if value is None or value == "":
        return NOTHING
    return decimals.typeset(value if isinstance(value, str) else decimals.plain(value), decimal_mark)


@register.filter
def sign(polarity: str) -> str:
    return polarity.replace("-", decimals.MINUS)


@register.filter
def places(value: float | None, count: int) -> str:
    return NOTHING if value is None or value == "" else decimals.typeset(f"{value:.{count}f}")


@register.filter
def significant(value: float | None, digits: int) -> str:
    return NOTHING if value is None or value == "" else decimals.typeset(decimals.significant(value, digits))


@register.filter
def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None or value == "" else value * factor


@register.filter
def dof(value: float | None) -> str:
    """Degrees of freedom; None is infinite."""
    if value is None or math.isinf(value):
        return "∞"
    return "> 1000" if value > 1000 else str(math.floor(value + 1e-9))


@register.filter
def aligned(text: str, column_places: int) -> SafeString:
    """Pad a right-aligned figure so that its decimal mark lines up with those that have `column_places`."""
    fraction = text.replace(",", ".").partition(".")[2]
    missing = min(9, max(0, column_places - len(fraction)))
    return format_html(
        '<span class="pad-{}{}">{}</span>', missing, " no-mark" if missing and not fraction else "", text
    )
