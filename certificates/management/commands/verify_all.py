import hashlib
from collections.abc import Iterator
from typing import Any

from django.core.management import BaseCommand, CommandError

from certificates.models import Certificate
from certificates.verification.recomputing import recompute
from labsite.errors import WrongState
from labsite.models import StoredFile


class Command(BaseCommand):
    help = "Checks every stored file against its hash and recomputes every certificate. Also run as `verify --all`."

    def handle(self, *args: Any, **options: Any) -> None:
        faults = 0
        for fault in (*_damaged_files(), *_wrong_certificates()):
            faults += 1
            self.stdout.write(fault)
        checked = f"{StoredFile.objects.count()} files and {Certificate.objects.count()} certificates"
        if faults:
            raise CommandError(f"FAILED: {faults} faults in {checked}.")
        self.stdout.write(f"PASSED: {checked}.")


def _damaged_files() -> Iterator[str]:
    for stored in StoredFile.objects.iterator():
        try:
            stored.read()
        except WrongState as damage:
            yield f"{stored.path}: {damage}"


def _wrong_certificates() -> Iterator[str]:
    for certificate in Certificate.objects.order_by("pk").iterator(chunk_size=100):
        if hashlib.sha256(certificate.record_json.encode()).hexdigest() != certificate.digest:
            yield f"{certificate}: its record is not the one that was approved."
            continue
        try:
            differences = recompute(certificate.record, certificate.results_json).differences
        except ValueError as error:
            differences = [str(error)]
        yield from (f"{certificate}: {difference}" for difference in differences[:5])
