"""A certificate as a PTB Digital Calibration Certificate, from the same three things as its PDF."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from lxml import etree

from calibration.procedures.record import Record
from calibration.procedures.results import Results
from calibration.rewording import in_current_language
from calibration.tables import channel_label
from calibration.templatetags.results import equation
from certificates import dsi
from certificates.dcc_results import before_adjustment, channel_results, channels_of
from certificates.document import item_name, standards_of
from certificates.dsi import Element, leaf, node, quantity, text
from certificates.statements import Statements
from instruments.models import Item, Medium
from labsite.decimals import plain
from labsite.issue import Issue
from labsite.units import UNIT_SYMBOLS

SCHEMA_VERSION = "3.3.0"
SCHEMA_LOCATION = f"https://ptb.de/dcc https://ptb.de/dcc/v{SCHEMA_VERSION}/dcc.xsd"
XSI = "http://www.w3.org/2001/XMLSchema-instance"
UNKNOWN_COUNTRY = "ZZ"  # The schema demands a code, and ISO 3166 leaves this one to its users.
NON_SI_UNITS = {
    dsi.FAHRENHEIT: gettext_lazy("A temperature in degrees Fahrenheit: T/K = (t/°F + 459.67) / 1.8"),
    dsi.FAHRENHEIT_INTERVAL: gettext_lazy("A difference in degrees Fahrenheit: ΔT/K = (Δt/°F) / 1.8"),
}


def dcc_xml(record: Record, results: Results, issue: Issue) -> bytes:
    with translation.override(issue.language):
        return _xml(record, in_current_language(record, results), issue)


def _xml(record: Record, results: Results, issue: Issue) -> bytes:
    statements = Statements(record, results, issue.decimal_mark)
    approver = node("person", text("name", issue.approver_name or _("Not yet approved")))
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
                node("respPerson", node("person", text("name", name)), leaf("role", _("Calibrated by")))
                for name in record.job.recorded_by
            ],
        ),
        _contact("customer", record.customer.name, record.customer.address),
        node("statements", *_statements(record, results, issue, statements)),
    )
    measurements = [_measurement(record, results, statements, channel) for channel in channels_of(results)]
    root = node("digitalCalibrationCertificate", administration, node("measurementResults", *measurements))
    for content in root.iterfind(".//dcc:content", dsi.NAMESPACES):
        content.set("lang", issue.language)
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
        leaf("usedLangCodeISO639_1", issue.language),
        leaf("mandatoryLangCodeISO639_1", issue.language),
        leaf("uniqueIdentifier", issue.number or "DRAFT"),
        _identifications(
            ("customer", _("Order"), job.order_reference),
            ("calibrationLaboratory", _("SHA-256 of the record"), issue.digest),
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
    item, name = record.item, item_name(record, results)
    if item.sensor:
        name += " " + _("with {sensor} sensor").format(sensor=Item.Sensor(item.sensor).label.lower())
    return node(
        "item",
        text("name", name),
        text("description", _("Condition on receipt: {condition}").format(condition=record.job.condition)),
        *_make_and_model(item),
        _identifications(
            ("manufacturer", _("Serial number"), item.serial), ("customer", _("Customer's label"), item.tag)
        ),
    )


def _statement(name: str, words: str, *more: Element | None, ref_type: str | None = None) -> Element:
    return node("statement", text("name", name), text("declaration", words), *more, refType=ref_type)


def _statements(record: Record, results: Results, issue: Issue, statements: Statements) -> Iterator[Element]:
    job = record.job
    if issue.is_demo:
        words = _("This is a demonstration, made from example data.")
        yield _statement(_("Demonstration"), words, leaf("valid", "false"), ref_type="triplepoint_demonstration")
    if replaced := issue.replaces:
        lines = [
            _("This certificate replaces {number} of {issued_on}, which is no longer valid.").format(
                number=replaced.number, issued_on=replaced.issued_on
            )
        ]
        lines += [_("Reason: {reason}").format(reason=replaced.reason)]
        lines += [
            _("{what}: “{before}” is now “{after}”.").format(what=change.what, before=change.before, after=change.after)
            for change in replaced.changes
        ]
        yield _statement(_("Amendment"), "\n".join(lines), ref_type="triplepoint_amendment")
    yield _statement(
        _("Validity"),
        _(
            "The results relate only to the item identified here, in its condition at the time of calibration. "
            "They are traceable to the SI through the standards listed. The signed PDF that carries this file is the "
            "certificate."
        ),
    )
    if issue.accreditation:
        yield _statement(_("Accreditation"), issue.accreditation)
    if outside := sorted({point.number for point in results.points if point.in_scope is False}):
        words = _("These points are outside the laboratory's accredited scope: {outside}.").format(
            outside=_listed(outside)
        )
        yield _statement(_("Outside the scope"), words, ref_type="triplepoint_outsideScope")
    adjusted = _("Between the points as found and as left, the item was adjusted: {adjustment}").format(
        adjustment=job.adjustment
    )
    yield _statement(
        _("Adjustment"), adjusted if job.adjustment else _("The results are as found: it was not adjusted.")
    )
    if record.specification:
        yield _statement(_("Conformity"), statements.conformity(), ref_type="basic_conformity")
    if job.next_due_on:
        due = leaf("date", job.next_due_on)
        yield _statement(_("Next calibration"), _("As agreed with the customer."), due, ref_type="basic_recalibration")
    if job.remarks:
        yield _statement(_("Remarks"), job.remarks)
    if issue.public_url:
        yield _statement(
            _("Whether this certificate still stands"), issue.public_url, ref_type="triplepoint_publicPage"
        )
    if record.item.unit == "degF":
        for unit, definition in NON_SI_UNITS.items():
            yield node("statement", leaf("nonSIDefinition", str(definition)), leaf("nonSIUnit", unit))


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers))


def _measurement(record: Record, results: Results, statements: Statements, channel: str) -> Element:
    return node(
        "measurementResult",
        text("name", channel_label(record, channel) or _("Results")),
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
        _("Temperatures are on the International Temperature Scale of 1990 (ITS-90)."),
        method.description,
        _("Departures from the method: {departures}").format(departures=record.job.departures or _("None.")),
        _nominal_response(record),
    ]
    ref_type = "gp_resistanceThermometer" if item.kind in ("resistance", "sprt") else "gp_temperatureSensor"
    yield _method(
        _("{name}, version {version}").format(name=method.name, version=method.version),
        "\n".join(filter(None, lines)),
        ref_type,
        method.document,
    )
    lines = [
        _("Points {numbers}: {sentence}").format(numbers=_listed(numbers), sentence=sentence)
        for numbers, sentence in statements.coverage()
    ]
    if raised := statements.raised_to_capability():
        lines += [
            _("Points {raised}: the accredited capability is reported in place of a smaller uncertainty.").format(
                raised=_listed(raised)
            )
        ]
    lines += [
        _("It covers the references, the medium and the item during the calibration, not the item's later drift.")
    ]
    yield _method(_("Expanded uncertainty"), "\n".join(lines), "basic_uncertainty", "JCGM 100")
    for fit in (fit for fit in results.fits if fit.item_channel == channel):
        unit = UNIT_SYMBOLS[item.unit]
        units = "" if fit.curve else _("Both are numerical values in {unit}.").format(unit=unit)
        words = " ".join(filter(None, [str(equation(fit)), units, _("It must not be extrapolated.")]))
        yield _method(_("Equation of the fit"), "\n".join([words, *fit.notes]), "triplepoint_fit")


def _nominal_response(record: Record) -> str:
    item = record.item
    if item.kind == "glass":
        return _("Correction = reference temperature − indication − stem correction. Reduced correction = C − C₀.")
    if item.kind != "resistance":
        return ""
    ohms = plain(item.nominal_ohm or 0.0)
    curve = {
        "thermistor": _("{ohms} Ω at 25 °C with β = {beta} K").format(ohms=ohms, beta=plain(item.beta_k or 0.0)),
        "platinum": _("IEC 60751 for R₀ = {ohms} Ω").format(ohms=ohms),
        "nickel": _("nickel with 6170 ppm/K for R₀ = {ohms} Ω").format(ohms=ohms),
        "copper": _("copper with 4280 ppm/K for R₀ = {ohms} Ω").format(ohms=ohms),
    }[item.sensor]
    return _("The indication is the temperature that the nominal curve gives, which is that of {curve}.").format(
        curve=curve
    )


def _equipment(record: Record) -> Iterator[Element]:
    for role, standard in standards_of(record):
        certificate = standard.certificate
        digest = certificate.file_sha256
        traced = node(
            "certificate",
            text(
                "referral", _("Issued by {issuer} on {date}").format(issuer=certificate.issuer, date=certificate.date)
            ),
            leaf("referralID", certificate.number),
            leaf("procedure", "SHA-256" if digest else "analogue"),
            leaf("value", digest or "analogue"),
        )
        parts = [text("name", role), traced, *_make_and_model(standard), _codes(standard)]
        yield node("measuringEquipment", *parts, refType="basic_normalUsed")
    for medium in record.media:
        numbers = _listed([point.number for point in record.points if point.medium == medium.code])
        used = text("description", _("{fluid}; points {numbers}").format(fluid=medium.fluid, numbers=numbers))
        yield node("measuringEquipment", text("name", str(Medium.Kind(medium.kind).label)), used, _codes(medium))


def _codes(equipment: Any) -> Element | None:
    return _identifications(
        ("calibrationLaboratory", _("Code"), equipment.code), ("manufacturer", _("Serial number"), equipment.serial)
    )


def _condition(name: str, ref_type: str | None, *data: Element | None) -> Element:
    return node("influenceCondition", text("name", name), node("data", *data), refType=ref_type)


def _conditions(record: Record, results: Results, statements: Statements) -> Iterator[Element]:
    room, depth_m = results.conditions, Decimal(plain(record.job.immersion_mm)).scaleb(-3)
    depth = quantity(_("Immersion depth"), None, dsi.real(f"{depth_m:f}", r"\metre"))
    yield _condition(_("Immersion depth"), "gp_immersionDepth", depth)
    ambient = [
        quantity(name, f"basic_temperature{end}", dsi.temperatures([plain(round(t_c, 2))], "degC"))
        for name, end, t_c in ((_("Lowest"), "Min", room.ambient_min), (_("Highest"), "Max", room.ambient_max))
        if t_c is not None
    ]
    humidity = [
        quantity(name, f"basic_humidityRelative{end}", dsi.real(plain(round(percent / 100, 4)), dsi.ONE))
        for name, end, percent in ((_("Lowest"), "Min", room.humidity_min), (_("Highest"), "Max", room.humidity_max))
        if percent is not None
    ]
    if ambient:
        yield _condition(_("Ambient temperature"), "basic_temperature", *ambient)
    if humidity:
        yield _condition(_("Relative humidity"), "basic_humidityRelative", *humidity)
    for label, words in statements.conditions():
        yield _condition(label, None, text("text", words))
