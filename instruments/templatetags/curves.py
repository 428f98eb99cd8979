from typing import Any

from django import template
from django.utils.translation import gettext as _

from instruments.curvefield import LABELS
from instruments.thermometry.curves import CURVE_KINDS, SUBRANGES
from instruments.thermometry.terms import term_label
from labsite.decimals import plain, typeset

register = template.Library()
register.filter("term_label", term_label)


@register.filter
def curve_facts(curve: dict[str, Any]) -> list[tuple[str, str]]:
    """A curve's plain data as labels and texts."""
    kind = CURVE_KINDS[curve["kind"]]
    facts = [(_("Equation"), kind.label)]
    facts += [(str(LABELS.get(name, name)), typeset(plain(curve[name]))) for name in kind.coefficients]
    for each in curve.get("ranges", ()):
        subrange = SUBRANGES[each["subrange"]]
        values = {LABELS.get(name, name): value for name, value in sorted(each.items()) if name != "subrange"}
        lines = [f"{name} = {typeset(plain(value))}" for name, value in values.items() if value is not None]
        facts.append(
            (_("Sub-range {number}: {label}").format(number=subrange.number, label=subrange.label), "\n".join(lines))
        )
    return facts
