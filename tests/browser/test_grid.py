"""The readings grid by keyboard, and the pages of a job on a narrow screen."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.driving import press, sign_in

pytestmark = pytest.mark.services


def open_job(page, site, order_reference):
    sign_in(page, site, "technician")
    page.get_by_role("link", name=order_reference).first.click()
    page.wait_for_url("**/jobs/*/")


def test_a_mended_reading_puts_the_cursor_in_its_reason(page, demo_site):
    open_job(page, demo_site, "DEMO-RETURNED")
    press(page, "Enter readings")
    for key in ("Enter", *"85.1", "Control+Enter"):
        page.keyboard.press(key)
    expect(page.locator("#reason")).to_be_focused()
    page.keyboard.type("Slip")
    page.keyboard.press("Enter")
    expect(page.locator("#readings-1")).to_contain_text("85.1")


def test_enter_leads_from_the_cycle_to_the_unread_room(page, demo_site):
    open_job(page, demo_site, "DEMO-RETURNED")
    press(page, "Repeat")
    press(page, "Enter readings")
    page.locator("#cycle input.number").last.press("Enter")
    expect(page.locator("#room input").first).to_be_focused()


@pytest.mark.parametrize("width", [820, 1100])
def test_a_budget_needs_no_sideways_scrolling(page, demo_site, width):
    page.set_viewport_size({"width": width, "height": 900})
    open_job(page, demo_site, "EX-PRT-BRIDGE")
    assert page.locator(".scroll:has(.budget)").first.evaluate("box => box.scrollWidth - box.clientWidth") == 0


def test_what_the_manuals_client_pushes_appears_in_the_grid(page, demo_site):
    def push(order_reference):
        command = [sys.executable, Path(__file__).parents[2] / "docs/push_readings.py", demo_site.url, order_reference]
        token = {"TRIPLEPOINT_TOKEN": demo_site.access["technician"]["token"]}
        return subprocess.run(command, env=os.environ | token, capture_output=True, text=True, check=False)

    assert "0 jobs have the order reference" in push("UNKNOWN").stderr
    assert "Point 3: correction -0.482 " in push("DEMO-MEASURING").stdout
    open_job(page, demo_site, "DEMO-MEASURING")
    page.goto(f"{page.url}points/3/")
    expect(page.locator("#cycle input").first).to_have_value("149.597")
