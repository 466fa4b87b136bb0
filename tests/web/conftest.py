import pytest

from inkdot_host.web import preview
from tests.support.paths import PHOTOS
from tests.web.client import Page


@pytest.fixture(scope="module")
def running():
    with preview(PHOTOS / "camera-256.png") as server:
        yield Page(server.url)
