from collections.abc import Iterator

from certificates.listings import CertificateFilter
from certificates.models import Certificate
from certificates.services import certificates_for
from labsite.models import User
from labsite.search.sources import Group, Hit, group

STATES = {"pending": "Pending", "valid": "Issued", "replaced": "Replaced", "withdrawn": "Withdrawn"}


def certificates(user: User, text: str) -> Iterator[Group]:
    def hit(certificate: Certificate) -> Hit:
        details = (certificate.job.item, certificate.job.item.customer, certificate.job.order_reference)
        return Hit(certificate.number, certificate.get_absolute_url(), details, STATES[certificate.standing])

    yield group("Certificates", user, certificates_for(user), CertificateFilter, text, hit, "certificates")
