import pytest
from django.db import transaction

from calibration import demo
from calibration.freeze import freeze
from calibration.models import Job
from tests.support import fresh_lab


@pytest.fixture(scope="session")
def examples(django_db_setup, django_db_blocker):
    """The records of the demo's worked examples, by order reference. Evaluating them needs no database."""
    with django_db_blocker.unblock(), transaction.atomic():
        lab = fresh_lab()
        for module in (demo.dkd, demo.glass, demo.sprt):
            module.load(lab.demo)
        records = {job.order_reference: freeze(job.pk) for job in Job.objects.all()}
        transaction.set_rollback(True)
    return records
