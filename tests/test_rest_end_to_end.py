"""A REST client takes a job from readings to certificate, against the demo's real processes."""

import hashlib
import stat

import pytest

from tests.processes import running_site, wait_until
from tests.support import DIGITAL, example_readings, pdf_text

pytestmark = pytest.mark.services


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with running_site(tmp_path_factory.mktemp("site"), demo=True) as site:
        yield site


def example_job(site):
    status, page = site.call("technician", "jobs/?order_reference=EX-DIGITAL")
    assert status == 200
    (job,) = page["results"]
    return job


def settled_results(site, job):
    def settled():
        results = site.call("technician", f"jobs/{job['id']}/results/")[1]
        return results["state"] != "pending" and results

    return wait_until(settled, "the results")


def test_the_demo_holds_the_published_example(site):
    job = example_job(site)
    assert [(point["number"], point["nominal"]) for point in job["points"]] == [(1, 85), (2, 100), (3, 130)]
    results = settled_results(site, job)
    assert results["state"] == "current"
    assert [(each["code"], each["severity"], each["point"]) for each in results["findings"]] == [
        ("references_disagree", "warn", 3)
    ]
    for point, published in zip(results["points"], DIGITAL["points"], strict=True):
        contributions = {row["name"]: row["contribution"] for row in point["budget"]}
        assert contributions == pytest.approx(published["expected"]["contributions"], rel=1e-4)


def test_the_demo_has_work_for_each_role(site):
    states = {job["state"] for job in site.call("manager", "jobs/")[1]["results"]}
    assert states >= {"open", "submitted", "approved"}
    for customer in ("customer", "other_customer"):
        certificate = site.call(customer, "certificates/")[1]["results"][-1]
        pages = pdf_text(site.call(customer, f"certificates/{certificate['id']}/pdf/")[1])
        assert all("demonstration, made from example data" in page for page in pages)
    assert stat.S_IMODE((site.folder / "data" / "demo-access.json").stat().st_mode) == 0o600


def test_a_job_goes_from_readings_to_the_customers_download(site):
    status, job = site.call("technician", f"jobs/{example_job(site)['id']}/repeat/", {})
    assert status == 201
    route = f"jobs/{job['id']}"
    assert site.call("technician", f"{route}/results/")[1]["state"] == "none"

    batch = {"readings": example_readings()}
    for _ in range(2):
        assert site.call("technician", f"{route}/readings/", batch, {"Idempotency-Key": "run-1"}) == (
            201,
            {"accepted": 110},
        )
    assert site.call("technician", f"{route}/readings/")[1]["count"] == 110

    assert site.call("technician", f"{route}/compute/", {})[0] == 202
    results = settled_results(site, job)
    assert results["points"][2]["reported"].items() >= {"correction": "-0.482", "U": "0.078"}.items()
    assert site.call("technician", f"{route}/submit/", {})[0] == 200

    approval = {"digest": results["digest"], "acknowledge": "Small beside U"}
    assert site.call("technician", f"{route}/approve/", approval)[0] == 403
    assert site.call("manager", f"{route}/approve/", approval | {"digest": "0" * 64})[0] == 409
    status, certificate = site.call("manager", f"{route}/approve/", approval)
    assert status == 201

    route = f"certificates/{certificate['id']}"
    wait_until(lambda: site.call("manager", f"{route}/")[1]["state"] == "issued", "the PDF")
    status, pdf = site.call("customer", f"{route}/pdf/", headers={"Accept": "application/pdf"})
    assert status == 200
    assert hashlib.sha256(pdf).hexdigest() == site.call("customer", f"{route}/")[1]["pdf_sha256"]
    assert "129.518 130.000 −0.482 0.078" in " ".join(pdf_text(pdf))
    assert site.call("other_customer", f"{route}/pdf/")[0] == 404
    assert "Traceback" not in site.log
