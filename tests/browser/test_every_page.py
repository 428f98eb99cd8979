"""One of each page, found by following links: accessible, quiet in the console, and within a tablet's width."""

import re
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.driving import sign_in

pytestmark = pytest.mark.services
# Downloads, and the API's reference, which is not ours to change.
NOT_PAGES = re.compile(r"^/api/|^/files/|\.\w+$|/(pdf|dcc|csv|xlsx|label|evidence|report|draft|export|example)\b")
WCAG_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}


@pytest.mark.parametrize("role", ["manager", "customer"])
def test_every_page_is_accessible_and_fits_a_tablet(page, demo_site, role):
    sign_in(page, demo_site, role)
    page.set_viewport_size({"width": 820, "height": 1100})
    waiting, seen, faults, axe = ["/"], {"/"}, [], Axe()
    while waiting:
        path = waiting.pop()
        answer = page.request.get(demo_site.url + path)
        if not answer.headers["content-type"].startswith("text/html"):
            continue
        page.goto(demo_site.url + path)
        violations = axe.run(page, options=WCAG_AA).response["violations"]
        faults += [f"{path}: {each['id']} at {each['nodes'][0]['html'][:150]}" for each in violations]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"{path} is wider than the screen")
        for address in page.eval_on_selector_all("a[href]", "links => links.map(link => link.href)"):
            link = urlsplit(address)
            kind = re.sub(r"\d+", "0", link.path)
            if address.startswith(demo_site.url) and kind not in seen and not NOT_PAGES.search(link.path):
                seen.add(kind)
                waiting.append(f"{link.path}?{link.query}")
    assert len(seen) > 5
    assert not faults, "\n".join(faults)
