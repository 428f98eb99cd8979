"""The care of standards, in a real browser."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.driving import fill, paste, press, sign_in

pytestmark = pytest.mark.services
PAPER = {
    "Issued by": "Test Institute",
    "Certificate number": "T-1",
    "Calibrated on": datetime.now(UTC).date() - timedelta(days=30),
}


def test_a_check_in_a_new_cell_fails_and_a_manager_adopts_it(page, demo_site):
    sign_in(page, demo_site, "technician")
    page.goto(f"{demo_site.url}/cells/")
    press(page, "Register a cell")
    fill(page, {"Code": "TPW-T", "Well depth (m)": "0,13", "Drift: half-width in K": "0"})
    press(page, "Save")
    fill(page, PAPER | {"Correction (K)": "0.00008", "Expanded uncertainty U (K)": "0.0011"})
    paste(page.get_by_label("Standard").first, [("National water cells", "Test Institute", "N-1", "0.05 mK")])
    press(page, "Save")

    press(page, "References")
    press(page, "SPRT-09")
    press(page, "Record a check")
    fill(page, {"Measured resistance (Ω)": "25.5446", "Uncertainty of the resistance (Ω)": "0.00001"})
    fill(page, {"Water cell": "TPW-T", "Sensor midpoint (m)": "0.02"})
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("3.34 mK from the value in use; the limit is 1.5 mK")
    expect(page.locator("#traceability")).to_contain_text("National water cells")
    page.locator("#checks tbody a").first.click()
    expect(page.locator("main")).to_contain_text("0.0099997")
    expect(page.locator("#budget")).to_contain_text("0.550")

    sign_in(page, demo_site, "manager")
    expect(page.locator("main")).to_contain_text("Out of control")
    press(page, "SPRT-09")
    press(page, "adopt the check's value")
    fill(page, {"Reason": "Two checks agree on the step"})
    press(page, "Adopt")
    expect(page.get_by_role("heading", level=1)).to_contain_text("In date")
    expect(page.locator("#checks")).to_contain_text("25.544600 Ω")

    press(page, "Convert readings")
    fill(page, {"Resistances (Ω)": "25.5446"})
    press(page, "Calculate")
    expect(page.locator("#result")).to_contain_text("0.01000")


def test_a_bridge_and_a_direct_reading_reference_are_registered(page, demo_site):
    sign_in(page, demo_site, "technician")
    press(page, "Meters")
    press(page, "Register a bridge")
    fill(page, {"Code": "BR-T", "Kind": "DC", "Standard resistor": "RES-25", "Drift of the ratio (±)": "1e-6"})
    fill(page, {"Resolution (Ω)": "0.00001", "Measuring current (mA)": "1"})
    press(page, "Save")
    fill(page, PAPER | {"Reading (ratio)": "1", "Correction (ratio)": "0", "U (ratio)": "2e-6"})
    press(page, "Save")
    expect(page.locator("#traceability")).to_contain_text("National resistance standard")

    press(page, "References")
    press(page, "Register a reference")
    fill(page, {"Code": "DIRECT-T", "Kind": "Direct-reading", "Resolution (K)": "0.01"})
    press(page, "Save")
    fill(page, PAPER | {"Valid from (°C)": "0", "Valid to (°C)": "100"})
    paste(page.get_by_label("Indication (°C)").first, [(0, 0.01, 0.02), (100, -0.03, 0.04)])
    press(page, "Save")
    expect(page.locator("#traceability")).to_contain_text("U = 0.02 to 0.04 K")


def test_a_field_of_another_kind_is_hidden_until_it_is_at_fault(page, demo_site):
    sign_in(page, demo_site, "technician")
    page.goto(f"{demo_site.url}/references/new/")
    expect(page.get_by_label("Resolution (K)")).to_be_hidden()
    fill(page, {"Code": "CHANGED-MIND", "Kind": "Direct-reading", "Resolution (K)": "0.01"})
    fill(page, {"Kind": "Industrial PRT"})
    press(page, "Save")
    expect(page.get_by_text("The meter gives the resolution.")).to_be_visible()
