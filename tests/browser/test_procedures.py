"""Each kind of item through its own forms, the grid and approval, to the numbers in its PDF."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import download, fill, paste, press, sign_in
from tests.support import pdf_text

pytestmark = pytest.mark.services


def open_job(page, site, item, job, points):
    sign_in(page, site, "technician")
    page.goto(f"{site.url}/items/new/")
    fill(page, {"Customer": "Demo Customer", **item})
    press(page, "Save")
    press(page, "Open a job")
    fill(page, {"Immersion depth of the item (mm)": 150, **job})
    for row, point in enumerate(points):
        for label, value in point.items():
            cell = page.locator("[data-field=points]").get_by_label(label).nth(row)
            if label in ("Bath or block", "Cell", "Stage"):
                cell.select_option(cell.locator("option", has_text=value).first.get_attribute("value"))
            else:
                cell.fill(str(value))


def measure(page, *cycles):
    """One cycle for each point."""
    press(page, "Open the job")
    paste(page.locator("#room input").first, [[23, 45]])
    for cycle in cycles:
        paste(page.locator("#cycle input").first, [cycle])
        press(page, "Save and ")
    expect(page.locator("#results")).to_be_visible()


def approved_text(page, site):
    address = page.url
    press(page, "Submit for review")
    sign_in(page, site, "manager")
    page.goto(address)
    page.locator(".actions").get_by_role("link", name="Review", exact=True).click()
    fill(page, {"Why are the warnings acceptable?": "A test", "Your password": site.access["manager"]["password"]})
    press(page, "Approve and issue")
    return " ".join(pdf_text(download(page, "Download the PDF")))


IN_THE_BLOCK = {"Reference 1": "PRT-13", "Reference 2": "None", "Meter": "BRIDGE-13"}
# IEC 60751 at 200, 300 and 350 °C, which is the curve of PRT-13.
PT100 = {200: 175.856, 300: 212.0515, 350: 229.7161}


def in_block(*nominals):
    return [{"Nominal": t_c, "Bath or block": "BLOCK-11"} for t_c in nominals]


def test_a_resistance_thermometer_with_its_tests_and_a_fit(page, demo_site):
    item = {"Kind": "Resistance", "Serial number": "B-1", "Sensor": "Platinum", "Nominal resistance (Ω)": 500}
    job = IN_THE_BLOCK | {"Method": "resistance thermometers", "Meter for the item": "DMM-11", "Fit a curve": True}
    open_job(page, demo_site, item, job, in_block(*PT100))
    measure(page, *([ohms, f"{5.005 * ohms:.3f}", f"{5.005 * ohms:.3f}", ohms] for ohms in PT100.values()))
    press(page, "Record tests")
    fill(page, {"On receipt (Ω)": "500,51", "At its last calibration (Ω)": 500.505, "At the top temperature (MΩ)": 500})
    press(page, "Save")
    page.get_by_role("button", name="Run the check").click()
    expect(page.locator("#monte-carlo svg")).to_have_count(3)
    text = approved_text(page, demo_site)
    for fact in ("1061.32 1.06", "On receipt the item measured 500.51 Ω", "Annex: interpolation table"):
        assert fact in text
    # Extrapolating to 0 °C from these three points multiplies the readings' rounding, 0.5 mΩ, by up to 29.
    assert float(re.search(r"R₀ \(Ω\) ([\d.]+)", text).group(1)) == pytest.approx(500.5, abs=0.0145)


def test_a_transmitter_as_found_and_as_left_with_a_verdict(page, demo_site):
    item = {"Kind": "transmitter", "Serial number": "B-2", "Start of the span (°C)": 0, "End of the span (°C)": 400}
    job = IN_THE_BLOCK | {"Method": "transmitters", "Meter for the item": "AMMETER-11"}
    open_job(page, demo_site, item, job, [*in_block(300), {**in_block(300)[0], "Stage": "As left"}])
    for section in ("Conformity", "For the certificate"):
        page.get_by_role("heading", name=section).click()
    fill(
        page,
        {
            "Decision rule": "Simple",
            "Or the customer's specification": "Plant limit",
            "Its upper limit on the error": 2,
        },
    )
    fill(page, {"Adjustment": "The zero was trimmed."})
    measure(page, *([PT100[300], current, current, PT100[300]] for current in ("16,200", "16,010")))
    text = approved_text(page, demo_site)
    found, left = text.split("As found")[1].split("As left")
    assert all(fact in found for fact in ("16.200 0.200", " 5.00 ", "Fail"))
    assert all(fact in left for fact in ("16.010 0.010", " 0.25 ", "Pass"))


def test_two_loggers_in_one_run(page, demo_site):
    logger = {"Kind": "Digital", "Resolution": 0.1, "Display unit": "°F"}
    job = IN_THE_BLOCK | {"Method": "thermometers and loggers"}
    open_job(page, demo_site, logger | {"Serial number": "B-3", "Channels": 2}, job, in_block(300))
    press(page, "Open the job")
    page.locator(".crumbs a").click()
    first = page.url
    page.goto(f"{demo_site.url}/items/new/")
    fill(page, logger | {"Customer": "Second", "Serial number": "B-4"})
    press(page, "Save")
    page.goto(first)
    press(page, "Add an item to the run")
    press(page, "B-4")
    measure(page, [PT100[300], 572.5, 571.0, 573.2, 573.2, 571.0, 572.5, PT100[300]])
    assert "572.00 573.20 −1.20" in approved_text(page, demo_site)
    sign_in(page, demo_site, "technician")
    page.goto(first)
    text = approved_text(page, demo_site)
    assert "572.00 572.50 −0.50" in text.split("Channel 2")[0]
    assert "572.00 571.00 1.00" in text.split("Channel 2")[1]


def test_a_partly_immersed_glass_thermometer(page, demo_site):
    item = {"Kind": "Liquid", "Serial number": "B-5", "Resolution": 0.2, "Scale division": 1}
    job = {"Method": "liquid in glass", "Reference 1": "PRT-22", "Meter": "OHM-21"}
    job |= {"A total-immersion thermometer is only partly immersed": True}
    points = [
        {"Nominal": t_c, "Bath or block": bath, "Emergent degrees": n}
        for t_c, bath, n in ((0, "ICE-21", 0), (150, "BATH-21", 100))
    ]
    open_job(page, demo_site, item, job, points)
    measure(page, [100.4822, -0.4, -0.4, 100.4822], [159.2128, 148.0, 148.0, 159.2128, 50])
    press(page, "Record tests")
    fill(page, dict.fromkeys(("Bulb", "Capillary", "Chamber", "Scale"), "No defects"))
    press(page, "Save")
    text = approved_text(page, demo_site)
    # The guide's 149.989 °C, and a stem correction of 0.00016 × 100 × (149.989 − 50) K.
    for fact in ("149.99 148.00 1.60 0.39", "C₀ = 0.40 °C", "Bulb: No defects"):
        assert fact in text


def test_a_platinum_thermometer_at_fixed_points(page, demo_site):
    item = {"Kind": "fixed points", "Serial number": "B-6", "Sensor length (mm)": 400}  # Its middle is at the surface.
    job = {"Meter": "BRIDGE-31", "ITS-90 sub-range": "11:", "Second sub-range": "None"}
    open_job(page, demo_site, item, job, [{"Cell": "CELL-GA-31"}, {"Cell": "CELL-H2O-31"}])
    measure(page, ["27.953000", "27.953000"], ["25.000000", "25.000000"])
    text = approved_text(page, demo_site)
    # a = (1.11812 − 1.11813889) / 0.11812
    for fact in ("(SPRT)", "1.118120", "sub-range 11 (0 °C to Ga) −1.599", "CELL-GA-31"):
        assert fact in text
