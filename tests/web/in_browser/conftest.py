import pytest

from inkdot_host.web import preview
from tests.web.browser import chromium, watched_page


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def url():
    with preview() as server:
        yield server.url


@pytest.fixture
def page(browser, url):
    with watched_page(browser, url, permissions=["clipboard-read", "clipboard-write"]) as page:
        page.wait_for_selector("#welcome")
        yield page
