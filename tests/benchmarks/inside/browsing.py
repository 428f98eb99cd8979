import gc

from django.db import connection
from django.test import Client

from labsite.models import Customer
from tests.benchmarks.inside.clock import timed
from tests.benchmarks.inside.filling import FIRST, as_browser, as_program, copy_certificate, lab, settle

WHOLE = 1000
_client = Client(SERVER_NAME="localhost")


def prepare(count, readings_each):
    """Fills the laboratory, and gives each page's path with the headers of who asks for it."""
    copy_certificate(lab().issued(), count, readings_each, WHOLE)
    job = lab().submitted()
    settle()
    staff, program = as_browser(lab().manager), as_program(lab().manager)
    customer = as_browser(lab().person("buyer", "customer", Customer.objects.get(pk=FIRST)))
    return {
        "home": ("/", staff),
        "jobs": ("/jobs/", staff),
        "jobs in review": ("/jobs/?state=submitted", staff),
        "jobs by date": ("/jobs/?sort=-measured_on", staff),
        "items": ("/items/", staff),
        "items by serial number": ("/items/?sort=serial", staff),
        "certificates": ("/certificates/", staff),
        "certificates by date": ("/certificates/?sort=-approved_at", staff),
        "a customer's certificates": (f"/certificates/?customer={FIRST}", staff),
        "audit trail": ("/audit/", staff),
        "API: jobs": ("/api/v1/jobs/?page_size=50", program),
        "API: certificates": ("/api/v1/certificates/?page_size=50", program),
        "API: a job by its order": ("/api/v1/jobs/?order_reference=PO-000042", program),
        "jobs: search for an order": ("/jobs/?q=PO-000042", staff),
        "jobs: search for a word in all": ("/jobs/?q=model", staff),
        "certificates: search for a serial": ("/certificates/?q=SN000049", staff),
        "certificates: search for a customer": ("/certificates/?q=works+000000+ltd", staff),
        "audit trail: search for an order": ("/audit/?q=PO-000042", staff),
        "search box: a certificate's number": ("/search/?q=C-000042", staff),
        "search box: a model": ("/search/?q=Model-000007", staff),
        "search box: no match": ("/search/?q=nowhere", staff),
        "a job in review": (f"/jobs/{job.pk}/", staff),
        "an approved job": (f"/jobs/{FIRST + count - 1}/", staff),
        "portal": ("/portal/", customer),
        "portal: certificates": ("/certificates/", customer),
        "portal: search box": ("/search/?q=SN000000", customer),
    }


def visit(path, headers):
    """The seconds and the queries that the page takes, through the whole of Django."""
    queries = []
    gc.freeze()  # A full collection would fall on a page at random, whatever the size of the laboratory.
    _client.cookies.load(headers.get("Cookie", "sessionid="))

    def get():
        assert _client.get(path, headers=headers).status_code == 200, path

    with connection.execute_wrapper(lambda execute, *query: queries.append(1) or execute(*query)):
        return timed(get), len(queries)
