"""Compares the figures in a certificate's DCC with its results. Its wording is not compared."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from lxml import etree

from calibration.procedures.record import Record
from calibration.procedures.results import Results
from certificates.dcc.dsi import NAMESPACES, Element, xml_text
from certificates.dcc.results import before_adjustment, channel_results

_FIGURES = "dcc:influenceConditions/*[@refType='basic_adjustment'] | dcc:results"


def dcc_differences(xml: bytes, record: Record, results: Results, number: str) -> Iterator[str]:
    try:
        root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True))
    except etree.XMLSyntaxError as error:
        yield f"The DCC is not XML: {error}"
        return
    identities = {"coreData/dcc:uniqueIdentifier": number, "items/dcc:item/*/*/dcc:value": record.item.serial}
    for path, expected in identities.items():
        if (stated := root.findtext(f"dcc:administrativeData/dcc:{path}", None, NAMESPACES)) != xml_text(expected):
            yield f"The DCC names {stated!r}, and the certificate {expected!r}."
    measurements, channels = root.findall("dcc:measurementResults/*", NAMESPACES), results.item_channels
    if len(measurements) != len(channels):
        yield f"The DCC has {len(measurements)} channels, and the results have {len(channels)}."
        return
    for measurement, channel in zip(measurements, channels, strict=True):
        attached = _figures(measurement.xpath(_FIGURES, namespaces=NAMESPACES))
        due = _figures([before_adjustment(record, results, channel), channel_results(record, results, channel)])
        for one, other in zip_longest(attached, due, fillvalue="nothing"):
            if one != other:
                yield f"The DCC has {one}, and the results give {other}."


def _figures(parts: Iterable[Element | None]) -> Iterator[str]:
    for element in (each for part in parts if part is not None for each in part.iter(etree.Element)):
        name = etree.QName(element).localname
        if not len(element) and name != "content":
            meaning = " › ".join(element.xpath("ancestor::*/@refType"))
            yield f"{meaning} › {name} = {element.text}"
