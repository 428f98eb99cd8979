"""Pages and routes check rights too, so only a direct call shows that a service checks for itself."""

import inspect
from importlib import import_module
from unittest.mock import MagicMock

import pytest
from django.core.exceptions import PermissionDenied

from labsite.models import User

FOR_MANAGERS = {
    "calibration.comparisons.services": "record_action",
    "calibration.quality.competence": "save_authorisation void_authorisation",
    "calibration.services.methods": "approve_version reject_version",
    "calibration.services.review": "return_job",
    "calibration.services.scope": "save_scope_entry void_scope_entry",
    "certificates.amendments": "approve_amendment discard_amendment",
    "certificates.recalls": "start_recall",
    "certificates.services": "approve_job",
    "instruments.services": "adopt_check",
    "instruments.studies.approval": "return_study approve_study",
    "labsite.mail": "send_again",
    "labsite.services.accounts": "save_person issue_token revoke_token",
    "labsite.services.invitations": "invite",
    "labsite.services.keys": "make_key load_key",
    "labsite.services.laboratory": "save_laboratory",
    "labsite.services.second_factor": "remove_second_factor",
}
FOR_TECHNICIANS = {
    "calibration.comparisons.services": "save_comparison take_results",
    "calibration.quality.studies": "make_study",
    "calibration.services.jobs": "save_job void_point",
    "calibration.services.methods": "save_method",
    "calibration.services.montecarlo": "request_check",
    "calibration.services.readings": "add_readings void_reading",
    "calibration.services.results": "request_results",
    "calibration.services.review": "submit_job cancel_job",
    "certificates.amendments": "correct_facts reopen_job request_withdrawal draft",
    "certificates.recalls": "retry_recall draft_amendments",
    "certificates.requesting": "request_calibration cancel_request decline_request register_item accept_request",
    "certificates.services": "retry_files",
    "certificates.validation.services": "request_validation",
    "instruments.services": "save_equipment save_item save_dated void_dated",
    "instruments.studies.approval": "submit_study cancel_study retry_pdf",
    "instruments.studies.services": "save_study add_log void_log move_limits",
    "labsite.services.accounts": "save_customer",
}
FOR_AUDITORS = {
    "certificates.evidence.gathering": "evidence_download",
    "certificates.services": "draft_pdf",
    "instruments.studies.approval": "draft_pdf",
}
REFUSED = [
    (role, module, name)
    for role, services in (("technician", FOR_MANAGERS), ("auditor", FOR_TECHNICIANS), ("customer", FOR_AUDITORS))
    for module, names in services.items()
    for name in names.split()
]


@pytest.mark.parametrize(("role", "module", "name"), REFUSED)
def test_a_service_refuses_the_role_below_its_own(db, role, module, name):
    service = getattr(import_module(module), name)
    parameters = list(inspect.signature(service).parameters.values())[1:]
    arguments = {each.name: MagicMock() for each in parameters if each.default is each.empty}
    with pytest.raises(PermissionDenied, match=r"^This is for"):
        service(User(pk=1, role=role), **arguments)
