from typing import Any

from django import template

from instruments.curvefield import LABELS
from instruments.thermometry.curves import CURVE_KINDS, SUBRANGES
from labsite.decimals import plain, typeset

register = template.Library()


@register.filter
def curve_facts(curve: dict[str, Any]) -> list[tuple[str, str]]:
    """A curve's plain data as labels and texts."""
    kind = CURVE_KINDS[curve["kind"]]
    facts = [("Equation", kind.label)]
    facts += [(LABELS.get(name, name), typeset(plain(curve[name]))) for name in kind.coefficients]
    for each in curve.get("ranges", ()):
        subrange = SUBRANGES[each["subrange"]]
        values = {LABELS.get(name, name): value for name, value in sorted(each.items()) if name != "subrange"}
        lines = [f"{name} = {typeset(plain(value))}" for name, value in values.items() if value is not None]
        facts.append((f"Sub-range {subrange.number}: {subrange.label}", "\n".join(lines)))
    return facts
