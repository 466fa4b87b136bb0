"""`serve` of a folder."""

import threading

import pytest

from inkdot_host import picture
from inkdot_host.web import _serve, serve
from tests.web.client import ask
from tests.web.serve.gradients import PLAIN, drawn, shows


def test_slides_go_round_in_natural_order_past_what_is_broken(tmp_path, said):
    for name, data in {"10.png": drawn(180), "2.png": drawn(90), "1.png": drawn(0), "3.txt": b"x"}.items():
        (tmp_path / name).write_bytes(data)
    with serve(tmp_path, listen=":0", interval=1e-6, notify=said.append, **PLAIN) as server:
        assert all(shows(ask(server.url), angle) for angle in (0, 90, 180, 0, 90, 180))
        assert len(said) == 1 and "3.txt" in said[0]
        (tmp_path / "11.png").write_bytes(drawn(45))
        assert shows(ask(server.url), 45)
        for path in tmp_path.iterdir():
            path.unlink()
        assert shows(ask(server.url), 45)


@pytest.mark.parametrize("interval", [1e-6, 900])
def test_the_show_goes_on_from_a_slide_that_is_deleted(tmp_path, said, interval):
    for name, angle in {"2.png": 90, "10.png": 180, "11.png": 45}.items():
        (tmp_path / name).write_bytes(drawn(angle))
    with serve(tmp_path, listen=":0", interval=interval, notify=said.append, **PLAIN) as server:
        assert shows(ask(server.url), 90)
        (tmp_path / "1.png").write_bytes(drawn(0))
        for deleted, angle in {"2.png": 180, "10.png": 45, "11.png": 0}.items():
            (tmp_path / deleted).unlink()
            assert shows(ask(server.url), angle)
        assert said == []
        (tmp_path / "1.png").unlink()
        assert shows(ask(server.url), 0)
        assert "holds no files" in said[0]


def test_next_slide_is_converted_before_it_is_asked_for(tmp_path, monkeypatch):
    made, ready, prepare = [], threading.Event(), picture.prepare

    def noted(path, *given):
        made.append(path.name)
        if path.name == "3.png":
            ready.set()
        return prepare(path, *given)

    monkeypatch.setattr(_serve.picture, "prepare", noted)
    for name, data in {"1.png": drawn(0), "2.txt": b"x", "3.png": drawn(90)}.items():
        (tmp_path / name).write_bytes(data)
    with serve(tmp_path, listen=":0", interval=1e-6, **PLAIN) as server:
        assert ready.wait(60)
        assert shows(ask(server.url), 0) and shows(ask(server.url), 90)
    assert made.count("3.png") == 1


def test_slide_stays_for_its_interval(file):
    file.with_name("z.png").write_bytes(drawn(90))
    with serve(file.parent, listen=":0", **PLAIN) as server:
        assert all(shows(ask(server.url), 0) for _ in range(3))
