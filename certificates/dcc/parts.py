"""Small elements that several sections of a DCC repeat."""

import re
from typing import Any

from calibration.procedures.record import Record
from certificates.dcc import dsi
from certificates.dcc.dsi import Element, leaf, node, text


def software(record: Record) -> Element:
    release = ".".join(re.findall(r"\d+", record.software)[:3])
    return node("software", text("name", "Triple Point"), leaf("release", f"v{release}"))


def identifications(*entries: tuple[str, str, str]) -> Element | None:
    """Each entry has its issuer, its name and its value."""
    listed = [
        node("identification", leaf("issuer", issuer), leaf("value", value), text("name", name))
        for issuer, name, value in entries
        if dsi.xml_text(value)
    ]
    return node("identifications", *listed) if listed else None


def make_and_model(thing: Any) -> list[Element | None]:
    name = text("name", thing.manufacturer)
    return [None if name is None else node("manufacturer", name), leaf("model", thing.model)]


def number_list(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers))
