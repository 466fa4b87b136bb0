import pytest

from inkdot_host import watching
from inkdot_host.web import _slide_show, serve
from tests.web.serve.gradients import PLAIN, drawn


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """So that a busy computer's answer is still the new picture."""
    monkeypatch.setattr(_slide_show, "_PATIENCE_SECONDS", 100)
    monkeypatch.setattr(watching, "_SETTLE_SECONDS", 0.02)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "wall.png").write_bytes(drawn(0))
    return tmp_path / "wall.png"


@pytest.fixture
def said():
    return []


@pytest.fixture
def url(file, said):
    with serve(file, listen="127.0.0.1:0", notify=said.append, **PLAIN) as server:
        yield server.url
