"""A certificate as a PTB Digital Calibration Certificate, from the same three things as its PDF."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils import translation
from lxml import etree

from calibration.procedures.record import Record
from calibration.procedures.results import Results
from calibration.tables import channel_label
from calibration.templatetags.results import equation
from certificates import dsi
from certificates.dcc_results import before_adjustment, channel_results, channels_of
from certificates.document import item_name, standards_of
from certificates.dsi import Element, leaf, node, quantity, text
from certificates.statements import Statements
from instruments.models import Medium
from labsite.decimals import plain
from labsite.issue import Issue
from labsite.units import UNIT_SYMBOLS

SCHEMA_VERSION = "3.3.0"
SCHEMA_LOCATION = f"https://ptb.de/dcc https://ptb.de/dcc/v{SCHEMA_VERSION}/dcc.xsd"
XSI = "http://www.w3.org/2001/XMLSchema-instance"
UNKNOWN_COUNTRY = "ZZ"  # The schema demands a code, and ISO 3166 leaves this one to its users.
NON_SI_UNITS = {
    dsi.FAHRENHEIT: "A temperature in degrees Fahrenheit: T/K = (t/°F + 459.67) / 1.8",
    dsi.FAHRENHEIT_INTERVAL: "A difference in degrees Fahrenheit: ΔT/K = (Δt/°F) / 1.8",
}


def dcc_xml(record: Record, results: Results, issue: Issue) -> bytes:
    with translation.override(dsi.LANGUAGE):
        return _xml(record, results, issue)


def _xml(record: Record, results: Results, issue: Issue) -> bytes:
    statements = Statements(record, results, issue.decimal_mark)
    approver = node("person", text("name", issue.approver_name or "Not yet approved"))
    administration = node(
        "administrativeData",
        node("dccSoftware", _software(record)),
        _core_data(record, issue),
        node("items", _item(record, results)),
        node(
            "calibrationLaboratory",
            _contact("contact", issue.laboratory_name, f"{issue.laboratory_address}\n{issue.laboratory_contact}"),
        ),
        node(
            "respPersons",
            node("respPerson", approver, leaf("role", issue.approver_position), leaf("mainSigner", "true")),
            *[
                node("respPerson", node("person", text("name", name)), leaf("role", "Calibrated by"))
                for name in record.job.recorded_by
            ],
        ),
        _contact("customer", record.customer.name, record.customer.address),
        node("statements", *_statements(record, results, issue, statements)),
    )
    measurements = [_measurement(record, results, statements, channel) for channel in channels_of(results)]
    root = node("digitalCalibrationCertificate", administration, node("measurementResults", *measurements))
    root.set(f"{{{XSI}}}schemaLocation", SCHEMA_LOCATION)
    root.set("schemaVersion", SCHEMA_VERSION)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _software(record: Record) -> Element:
    release = ".".join(re.findall(r"\d+", record.software)[:3])
    return node("software", text("name", "Triple Point"), leaf("release", f"v{release}"))


def _contact(tag: str, name: str, address: str) -> Element:
    """An address is one text here, and is not taken apart by guesswork."""
    return node(tag, text("name", name), node("location", text("further", address if address.strip() else name)))


def _identifications(*entries: tuple[str, str, str]) -> Element | None:
    """Each entry has its issuer, its name and its value."""
    listed = [
        node("identification", leaf("issuer", issuer), leaf("value", value), text("name", name))
        for issuer, name, value in entries
        if dsi.xml_text(value)
    ]
    return node("identifications", *listed) if listed else None


def _core_data(record: Record, issue: Issue) -> Element:
    job, replaced = record.job, None
    if issue.replaces:
        number = leaf("replacedUniqueIdentifier", issue.replaces.number)
        replaced = node("reportAmendedSubstituted", leaf("typeOfChange", "substituted"), number)
    return node(
        "coreData",
        leaf("countryCodeISO3166_1", getattr(issue, "country", "") or UNKNOWN_COUNTRY),
        leaf("usedLangCodeISO639_1", dsi.LANGUAGE),
        leaf("mandatoryLangCodeISO639_1", dsi.LANGUAGE),
        leaf("uniqueIdentifier", issue.number or "DRAFT"),
        _identifications(
            ("customer", "Order", job.order_reference),
            ("calibrationLaboratory", "SHA-256 of the record", issue.digest),
        ),
        leaf("receiptDate", job.received_on),
        leaf("beginPerformanceDate", job.measured_on),
        leaf("endPerformanceDate", max([job.measured_on, *job.reading_days])),
        leaf("performanceLocation", "laboratory"),
        leaf("issueDate", issue.issued_on),
        replaced,
    )


def _make_and_model(thing: Any) -> list[Element | None]:
    name = text("name", thing.manufacturer)
    return [None if name is None else node("manufacturer", name), leaf("model", thing.model)]


def _item(record: Record, results: Results) -> Element:
    item = record.item
    return node(
        "item",
        text("name", item_name(record, results) + (f" with {item.sensor} sensor" if item.sensor else "")),
        text("description", f"Condition on receipt: {record.job.condition}"),
        *_make_and_model(item),
        _identifications(("manufacturer", "Serial number", item.serial), ("customer", "Customer's label", item.tag)),
    )


def _statement(name: str, words: str, *more: Element | None, ref_type: str | None = None) -> Element:
    return node("statement", text("name", name), text("declaration", words), *more, refType=ref_type)


def _statements(record: Record, results: Results, issue: Issue, statements: Statements) -> Iterator[Element]:
    job = record.job
    if issue.is_demo:
        words = "This is a demonstration, made from example data."
        yield _statement("Demonstration", words, leaf("valid", "false"), ref_type="triplepoint_demonstration")
    if replaced := issue.replaces:
        lines = [f"This certificate replaces {replaced.number} of {replaced.issued_on}, which is no longer valid."]
        lines += [f"Reason: {replaced.reason}"]
        lines += [f"{change.what}: “{change.before}” is now “{change.after}”." for change in replaced.changes]
        yield _statement("Amendment", "\n".join(lines), ref_type="triplepoint_amendment")
    yield _statement(
        "Validity",
        "The results relate only to the item identified here, in its condition at the time of calibration. They are "
        "traceable to the SI through the standards listed. The signed PDF that carries this file is the certificate.",
    )
    if issue.accreditation:
        yield _statement("Accreditation", issue.accreditation)
    if outside := sorted({point.number for point in results.points if point.in_scope is False}):
        words = f"These points are outside the laboratory's accredited scope: {_listed(outside)}."
        yield _statement("Outside the scope", words, ref_type="triplepoint_outsideScope")
    adjusted = f"Between the points as found and as left, the item was adjusted: {job.adjustment}"
    yield _statement("Adjustment", adjusted if job.adjustment else "The results are as found: it was not adjusted.")
    if record.specification:
        yield _statement("Conformity", statements.conformity(), ref_type="basic_conformity")
    if job.next_due_on:
        due = leaf("date", job.next_due_on)
        yield _statement("Next calibration", "As agreed with the customer.", due, ref_type="basic_recalibration")
    if job.remarks:
        yield _statement("Remarks", job.remarks)
    if issue.public_url:
        yield _statement("Whether this certificate still stands", issue.public_url, ref_type="triplepoint_publicPage")
    if record.item.unit == "degF":
        for unit, definition in NON_SI_UNITS.items():
            yield node("statement", leaf("nonSIDefinition", definition), leaf("nonSIUnit", unit))


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers))


def _measurement(record: Record, results: Results, statements: Statements, channel: str) -> Element:
    return node(
        "measurementResult",
        text("name", channel_label(record, channel) or "Results"),
        node("usedMethods", *_methods(record, results, statements, channel)),
        node("usedSoftware", _software(record)),
        node("measuringEquipments", *_equipment(record)),
        node(
            "influenceConditions",
            *_conditions(record, results, statements),
            before_adjustment(record, results, channel),
        ),
        channel_results(record, results, channel),
    )


def _method(name: str, words: str, ref_type: str, norm: str = "") -> Element:
    return node("usedMethod", text("name", name), text("description", words), leaf("norm", norm), refType=ref_type)


def _methods(record: Record, results: Results, statements: Statements, channel: str) -> Iterator[Element]:
    method, item = record.method, record.item
    lines = [
        "Temperatures are on the International Temperature Scale of 1990 (ITS-90).",
        method.description,
        f"Departures from the method: {record.job.departures or 'None.'}",
        _nominal_response(record),
    ]
    ref_type = "gp_resistanceThermometer" if item.kind in ("resistance", "sprt") else "gp_temperatureSensor"
    yield _method(f"{method.name}, version {method.version}", "\n".join(filter(None, lines)), ref_type, method.document)
    lines = [f"Points {_listed(numbers)}: {sentence}" for numbers, sentence in statements.coverage()]
    if raised := statements.raised_to_capability():
        lines += [f"Points {_listed(raised)}: the accredited capability is reported in place of a smaller uncertainty."]
    lines += ["It covers the references, the medium and the item during the calibration, not the item's later drift."]
    yield _method("Expanded uncertainty", "\n".join(lines), "basic_uncertainty", "JCGM 100")
    for fit in (fit for fit in results.fits if fit.item_channel == channel):
        units = "" if fit.curve else f"Both are numerical values in {UNIT_SYMBOLS[item.unit]}."
        words = " ".join(filter(None, [equation(fit), units, "It must not be extrapolated."]))
        yield _method("Equation of the fit", "\n".join([words, *fit.notes]), "triplepoint_fit")


def _nominal_response(record: Record) -> str:
    item = record.item
    if item.kind == "glass":
        return "Correction = reference temperature − indication − stem correction. Reduced correction = C − C₀."
    if item.kind != "resistance":
        return ""
    ohms = plain(item.nominal_ohm or 0.0)
    curve = {
        "thermistor": f"{ohms} Ω at 25 °C with β = {plain(item.beta_k or 0.0)} K",
        "platinum": f"IEC 60751 for R₀ = {ohms} Ω",
        "nickel": f"nickel with 6170 ppm/K for R₀ = {ohms} Ω",
        "copper": f"copper with 4280 ppm/K for R₀ = {ohms} Ω",
    }[item.sensor]
    return f"The indication is the temperature that the nominal curve gives, which is that of {curve}."


def _equipment(record: Record) -> Iterator[Element]:
    for role, standard in standards_of(record):
        certificate = standard.certificate
        digest = certificate.file_sha256
        traced = node(
            "certificate",
            text("referral", f"Issued by {certificate.issuer} on {certificate.date}"),
            leaf("referralID", certificate.number),
            leaf("procedure", "SHA-256" if digest else "analogue"),
            leaf("value", digest or "analogue"),
        )
        parts = [text("name", role), traced, *_make_and_model(standard), _codes(standard)]
        yield node("measuringEquipment", *parts, refType="basic_normalUsed")
    for medium in record.media:
        numbers = _listed([point.number for point in record.points if point.medium == medium.code])
        used = text("description", f"{medium.fluid}; points {numbers}")
        yield node("measuringEquipment", text("name", Medium.Kind(medium.kind).label), used, _codes(medium))


def _codes(equipment: Any) -> Element | None:
    return _identifications(
        ("calibrationLaboratory", "Code", equipment.code), ("manufacturer", "Serial number", equipment.serial)
    )


def _condition(name: str, ref_type: str | None, *data: Element | None) -> Element:
    return node("influenceCondition", text("name", name), node("data", *data), refType=ref_type)


def _conditions(record: Record, results: Results, statements: Statements) -> Iterator[Element]:
    room, depth_m = results.conditions, Decimal(plain(record.job.immersion_mm)).scaleb(-3)
    depth = quantity("Immersion depth", None, dsi.real(f"{depth_m:f}", r"\metre"))
    yield _condition("Immersion depth", "gp_immersionDepth", depth)
    ambient = [
        quantity(name, f"basic_temperature{end}", dsi.temperatures([plain(round(t_c, 2))], "degC"))
        for name, end, t_c in (("Lowest", "Min", room.ambient_min), ("Highest", "Max", room.ambient_max))
        if t_c is not None
    ]
    humidity = [
        quantity(name, f"basic_humidityRelative{end}", dsi.real(plain(round(percent / 100, 4)), dsi.ONE))
        for name, end, percent in (("Lowest", "Min", room.humidity_min), ("Highest", "Max", room.humidity_max))
        if percent is not None
    ]
    if ambient:
        yield _condition("Ambient temperature", "basic_temperature", *ambient)
    if humidity:
        yield _condition("Relative humidity", "basic_humidityRelative", *humidity)
    for label, words in statements.conditions():
        yield _condition(label, None, text("text", words))
