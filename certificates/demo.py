"""A certificate for each demo customer to download."""

from calibration.models import Job
from certificates.services import approve_job
from labsite.demo import Demo


def load(demo: Demo) -> None:
    for job in Job.objects.filter(order_reference__endswith="-ISSUED").order_by("pk"):
        approve_job(demo.manager, job, job.submitted_digest, "The references' difference is small beside the item's U.")
