"""What a person does in the browser, by the labels that they see."""

import re
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.chromium import chromium_path

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def open_browser(width=1360, height=900):
    faults = []

    def note_console(message):
        # A form that comes back with its errors has the status 400, which Chromium logs.
        if message.type in ("error", "warning") and "status of 400" not in message.text:
            faults.append(f"{message.text} at {message.location}")

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1", "data:", "blob:")):
            faults.append(f"Asked for {request.url}")

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", note_console)
        page.on("request", note_request)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: dialog.accept())
        yield page, faults
        browser.close()


def sign_in(page, site, username, password=None):
    page.context.clear_cookies()
    page.goto(f"{site.url}/sign-in/")
    fill(page, {"User name": username, "Password": password or site.access[username]["password"]})
    press(page, "Sign in")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def fill(page, values):
    """A select takes the first option that contains the text."""
    for label, value in values.items():
        field = page.get_by_label(label, exact=True).locator("visible=true").first
        if isinstance(value, bool):
            field.set_checked(value)
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(field.locator("option", has_text=value).first.get_attribute("value"))
        else:
            field.fill(str(value))


def press(page, name):
    """Clicks the button or link, and waits for the page that it leads to."""
    text = re.compile(f"^{re.escape(name)}")
    with page.expect_navigation():
        page.get_by_role("button", name=text).or_(page.get_by_role("link", name=text)).first.click()


def paste(field, rows):
    """Pastes rows as a spreadsheet copies them."""
    field.evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        "".join("\t".join(map(str, row)) + "\r\n" for row in rows),
    )


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).or_(page.get_by_role("button", name=name)).first.click()
    return started.value.path().read_bytes()
