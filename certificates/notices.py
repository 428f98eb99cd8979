"""Telling a customer that a certificate is issued, replaced or withdrawn. The mail holds links, and no results."""

from certificates.models import Amendment, Certificate
from labsite import mail
from labsite.models import Work
from labsite.services.records import audit


def mail_issued(task: Work) -> None:
    _tell_customer(Certificate.objects.get(pk=task.subject_id), "issued")


def mail_withdrawn(task: Work) -> None:
    _tell_customer(Certificate.objects.get(pk=task.subject_id), "withdrawn")


def _tell_customer(certificate: Certificate, event: str) -> None:
    customer = certificate.customer
    addresses = [customer.email, *customer.people.filter(is_active=True).values_list("email", flat=True)]
    context = {
        "certificate": certificate,
        "item": certificate.record.item,
        "amendment": certificate.amendments.filter(state=Amendment.State.APPROVED).first(),
    }
    if told := mail.send(addresses, f"certificates/mail/{event}.txt", context):
        audit(None, f"mailed the customer that it is {event}", certificate, after={"To": ", ".join(told)})
