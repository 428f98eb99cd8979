"""Warnings from a reference's own records: its certificate's table, its repairs and the checks around a job."""

from calibration.procedures.findings import Findings
from calibration.procedures.record.equipment import Reference, ReferenceCertificate
from calibration.procedures.standards import on_certificate
from calibration.procedures.validity import curve_in_use
from calibration.procedures.wording import celsius, kelvin
from instruments.thermometry.checks import change_in_kelvin, default_half_width_k
from instruments.thermometry.curves import curve_from_dict
from instruments.thermometry.tables import check_table


def check_reference(reference: Reference, findings: Findings) -> None:
    if (certificate := reference.certificate) is None:
        return
    _check_repair(reference, certificate, findings)
    if certificate.curve is None:
        return
    rows = [(row["t"], row["r"], row["U"]) for row in certificate.rows]
    if missed := [celsius(row.t_c) for row in check_table(curve_from_dict(certificate.curve), rows) if row.flagged]:
        message = f"The coefficients of {reference.code} miss their own certificate's table at {', '.join(missed)}."
        findings.warn("certificate_table", message, origin=on_certificate(reference, certificate))
    _compare_checks(reference, certificate, findings)


def _check_repair(reference: Reference, certificate: ReferenceCertificate, findings: Findings) -> None:
    repair = reference.repair
    if repair is None or repair.date <= certificate.date:
        return
    if repair.kind == "repair":
        message = f"{reference.code} was repaired on {repair.date}, after its calibration on {certificate.date}."
    elif not reference.history:
        message = f"{reference.code} was annealed on {repair.date}, and has not been checked since."
    else:
        return
    findings.warn("reference_repaired", message, origin=reference.origin.at("events"))


def _compare_checks(reference: Reference, certificate: ReferenceCertificate, findings: Findings) -> None:
    # Without an own check before the job, the last outside calibration stands in for it.
    before, after = reference.check_before or next(reversed(reference.history), None), reference.check_after
    if before is None or after is None:
        return
    change_k = abs(change_in_kelvin(curve_in_use(reference), after.rtpw_ohm - before.rtpw_ohm))
    expanded_u_k = default_half_width_k((row["t"], row["U"]) for row in certificate.rows)
    if change_k > expanded_u_k:
        message = (
            f"{reference.code} changed by {kelvin(change_k)} between its checks of {before.date} and {after.date}, "
            f"before and after this job. That is more than its U, {kelvin(expanded_u_k)}."
        )
        findings.warn("checks_disagree", message, origin=reference.origin.at("checks"))
