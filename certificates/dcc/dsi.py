"""The elements that a DCC is made of: texts, and quantities in D-SI units. No Django here: `verify` uses it."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

from lxml import etree

from calibration.procedures.results import PointResult
from labsite.decimals import places_of, plain

Element: TypeAlias = etree._Element
NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
KELVIN, CELSIUS, OHM, MILLIAMPERE, ONE = r"\kelvin", r"\degreecelsius", r"\ohm", r"\milli\ampere", r"\one"
# D-SI marks a unit outside the SI with a bar, and the document must define it.
FAHRENHEIT, FAHRENHEIT_INTERVAL = "|degF", "|deltaDegF"
_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_CONTROL_PICTURES = 0x2400


def node(tag: str, *children: Element | None, **attributes: str | None) -> Element:
    """A tag without a prefix is the DCC's. Children and attributes that are None are left out."""
    prefix, _, name = tag.rpartition(":")
    given = {key: value for key, value in attributes.items() if value}
    element = etree.Element(f"{{{NAMESPACES[prefix or 'dcc']}}}{name}", given, NAMESPACES)
    element.extend([child for child in children if child is not None])
    return element


def leaf(tag: str, value: object) -> Element | None:
    """None for an empty value, which the schema refuses."""
    element = node(tag)
    element.text = xml_text("" if value is None else str(value))
    return element if element.text else None


def xml_text(typed: str) -> str:
    """XML cannot hold most control characters, even escaped, so each is shown by its picture."""
    shown = _NOT_IN_XML.sub(lambda odd: chr(_CONTROL_PICTURES + ord(odd[0])) if odd[0] < " " else "\ufffd", typed)
    return shown.strip(" \t\r\n")


def text(tag: str, words: str) -> Element | None:
    """Its `lang` is set once the whole document is made."""
    content = leaf("content", words)
    return None if content is None else node(tag, content)


def real(value: str, unit: str, label: str = "") -> Element:
    return node("si:real", leaf("si:label", label), leaf("si:value", value), leaf("si:unit", unit))


def quantity(name: str, ref_type: str | None, value: Element, *more: Element | None, note: str = "") -> Element:
    return node("quantity", text("name", name), text("description", note), value, *more, refType=ref_type)


def real_list(
    values: Sequence[str], unit: str, points: Sequence[PointResult] = (), expanded_u: Sequence[str] = ()
) -> Element:
    """`points` label the values, and give the coverage of `expanded_u`."""
    uncertainty = node(
        "si:expandedUncXMLList",
        leaf("si:uncertaintyXMLList", " ".join(expanded_u)),
        leaf("si:coverageFactorXMLList", " ".join(point.reported.k for point in points)),
        leaf("si:coverageProbabilityXMLList", " ".join(plain(round(point.probability, 4)) for point in points)),
        leaf("si:distributionXMLList", " ".join(point.distribution for point in points)),
    )
    return node(
        "si:realListXMLList",
        leaf("si:labelXMLList", " ".join(str(point.number) for point in points)),
        leaf("si:valueXMLList", " ".join(values)),
        leaf("si:unitXMLList", unit),
        uncertainty if expanded_u else None,
    )


def temperatures(
    values: Sequence[str], unit: str, points: Sequence[PointResult] = (), expanded_u: Sequence[str] = ()
) -> Element:
    """In kelvin, and then as they are printed."""
    if unit == "K":
        return real_list(values, KELVIN, points, expanded_u)
    if unit == "degC":
        kelvins = [f"{Decimal(value) + Decimal('273.15'):f}" for value in values]
        kelvins_u, printed_unit = expanded_u, CELSIUS
    else:
        kelvins = [_fahrenheit_to_kelvin(value, Decimal("459.67")) for value in values]
        kelvins_u, printed_unit = [_fahrenheit_to_kelvin(u) for u in expanded_u], FAHRENHEIT
    printed = real_list(values, printed_unit, points, expanded_u)
    return node("si:hybrid", real_list(kelvins, KELVIN, points, kelvins_u), printed)


def differences(
    values: Sequence[str], unit: str, points: Sequence[PointResult] = (), expanded_u: Sequence[str] = ()
) -> Element:
    if unit != "degF":
        return real_list(values, KELVIN, points, expanded_u)
    kelvins, kelvins_u = ([_fahrenheit_to_kelvin(each) for each in texts] for texts in (values, expanded_u))
    printed = real_list(values, FAHRENHEIT_INTERVAL, points, expanded_u)
    return node("si:hybrid", real_list(kelvins, KELVIN, points, kelvins_u), printed)


def _fahrenheit_to_kelvin(printed: str, offset: Decimal = Decimal(0)) -> str:
    """Two more places than were printed, so that converting back gives the printed number."""
    return f"{(Decimal(printed) + offset) / Decimal('1.8'):.{places_of(printed) + 2}f}"
