import pytest

from tests.browser.driving import open_browser
from tests.processes import running_site


@pytest.fixture(scope="module")
def demo_site(tmp_path_factory):
    with running_site(tmp_path_factory.mktemp("site"), demo=True) as site:
        yield site


@pytest.fixture
def page():
    """Each test also fails on any fault in the browser's console, and on any request that leaves the machine."""
    with open_browser() as (page, faults):
        yield page
    assert not faults
