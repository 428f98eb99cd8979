"""A round of an interlaboratory comparison, from its reference values to the report."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import fill, paste, press, sign_in
from tests.support import pdf_text

pytestmark = pytest.mark.services


def test_a_round_takes_a_jobs_results_and_an_unsatisfactory_point_is_answered(page, demo_site):
    sign_in(page, demo_site, "technician")
    page.goto(f"{demo_site.url}/comparisons/")
    press(page, "Add a round")
    fill(page, {"Name": "Browser round", "Kind of item": "Digital", "Medium": "bath"})
    paste(page.get_by_label("Point (°C)").first, [[100, "-0,100", "0,020"], [130, "-0,300", "0,020"]])
    press(page, "Save")
    address = page.url
    press(page, "Take our results from a job")
    fill(page, {"Job": "DEMO-ISSUED", "Channel number": 1})
    press(page, "Take the results")
    # The published −0.113 ± 0.077 and −0.482 ± 0.078: −0.013 / √(0.077² + 0.02²) and −0.182 / √(0.078² + 0.02²).
    for score in ("−0.16", "−2.26"):
        expect(page.locator("table").first).to_contain_text(score)
    expect(page.get_by_text("A manager must record what was done.")).to_be_visible()

    sign_in(page, demo_site, "manager")
    page.goto(address)
    press(page, "Record what was done")
    fill(page, {"What was done": "The bath was studied again."})
    press(page, "Save")
    expect(page.get_by_text("The point at 130 °C is unsatisfactory.")).to_have_count(0)
    report = page.request.get(page.get_by_role("link", name="Report (PDF)").evaluate("link => link.href"))
    text = " ".join(pdf_text(report.body()))
    assert all(fact in text for fact in ("Browser round", "−2.26", "The bath was studied again."))
