"""A long log becomes a job's readings, in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import download, fill, press, sign_in

pytestmark = pytest.mark.services


def test_windows_are_suggested_dragged_and_typed(page, demo_site, tmp_path):
    sign_in(page, demo_site, "technician")
    page.goto(f"{demo_site.url}/imports/")
    link = page.get_by_role("row", name="Readings").get_by_role("link", name="Example file")
    example = page.request.get(link.evaluate("link => link.href")).body()
    # Readings a minute apart from line 3, with plateaus in lines 13 to 43, 53 to 83 and 93 to 122.
    lines = example.decode("utf-8-sig").replace("2026-03-16", "03/04/2026").splitlines()
    lines[1] = "Time,Ch 1 (Ω),Ch 2 (Ω),Ch 3"
    lines[24] = lines[24].rpartition(",")[0] + ",9.9E+37"
    log = tmp_path / "log.csv"
    log.write_text("\n".join(lines) + "\n", encoding="utf-8")

    page.goto(f"{demo_site.url}/jobs/?q=DEMO-MEASURING")
    with page.expect_navigation():
        page.locator("main tbody a").first.click()
    job_url = page.url
    page.goto(f"{job_url}import/")
    page.get_by_label("File", exact=True).set_input_files(log)
    press(page, "Read the file")
    page.locator("[name=date_order][value=day_first]").check()
    press(page, "Answer")

    fill(page, {"Column for PRT-01": "Ch 1"})
    expect(page.locator(".log-plot .window")).to_have_count(3)
    fill(page, {"Column for Item": "Ch 3"})
    expect(page.get_by_text("does not say which unit")).to_be_visible()
    fill(page, {"Unit of Item": "°C"})
    expect(page.locator("[data-window='1']")).to_contain_text("Line 25, Ch 3: “9.9E+37”")

    page.get_by_role("radio", name="Point 2").check()
    plot = page.locator("#windows > .log-plot")
    plot.scroll_into_view_if_needed()
    trace = plot.locator("polyline").evaluate("line => line.getBoundingClientRect().toJSON()")
    for line, act in ((59.5, page.mouse.down), (69.5, page.mouse.up)):
        page.mouse.move(trace["x"] + trace["width"] * (line - 3) / 119, trace["y"] + 50)
        act()
    expect(page.locator("[data-window='2']")).to_contain_text("lines 60 to 69")
    fill(page, {"Point 1 from": "21", "Point 1 to": "30", "Point 3 from": "10:40", "Point 3 to": "10:44"})
    page.keyboard.press("Tab")
    expect(page.locator("[data-window='3']")).to_contain_text("lines 103 to 107")
    with page.expect_navigation():
        page.get_by_role("button", name="Import", exact=True).click()

    assert page.url == job_url
    expect(page.locator("#history tr").first).to_contain_text(
        "Computed the results", ignore_case=True
    )  # The page no longer reloads.
    page.goto(f"{demo_site.url}/imports/")
    expect(page.get_by_role("link", name="49 readings")).to_contain_text("point 2 in lines 60 to 69")
    assert download(page, "log.csv") == log.read_bytes()
