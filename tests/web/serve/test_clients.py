"""Whom `serve` answers, what it takes from them, and how long it waits."""

import socket
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest
from flask import Flask

from inkdot_host.web import _guards, serve
from tests.web.client import ask
from tests.web.serve.gradients import PLAIN, shows


@pytest.mark.parametrize(
    "headers",
    [
        *(
            {"Host": name}
            for name in ("a.invalid", "localhost.a.invalid:2300", "127.0.0.1.a.invalid", "[", "")
        ),
        *({"Origin": origin} for origin in ("http://a.invalid", "null")),
    ],
    ids=str,
)
def test_on_loopback_other_sites_get_nothing(url, said, headers):
    for route in ("/", "/picture.png", "/setup.bmp", "/api/setup", "/api/display"):
        assert ask(url + route, headers=headers).status == 403
    assert ask(url + "/api/log", "POST", "words", headers).status == 403
    assert said == []


@pytest.mark.parametrize(
    ("address", "name", "status"),
    [("0.0.0.0", "0.0.0.0", 404), ("127.0.1.1", "Wall.invalid", 404), ("::1", "::1", 403)],
)
def test_a_name_passes_on_the_lan_or_if_the_server_listens_by_it(address, name, status):
    app = Flask(__name__)
    _guards.guard_loopback(app, address, name)
    assert app.test_client().get("/", headers={"Host": "wall.invalid:2300"}).status_code == status


def test_nothing_else_is_served_and_little_is_accepted(url):
    for path in ("/wall.png", "/../wall.png", "/picture.png/../wall.png", "/static/_serve.py", "/api"):
        assert ask(url + path).status == 404
    assert ask(url + "/picture.png", "PUT", b"x").status == 405
    assert ask(url + "/api/log", "POST", headers={"Content-Length": "1000000"}).status == 413
    assert ask(url, headers={"ID": "x" * 32_000}).status == 431


def test_stalled_clients_keep_nobody_out(url):
    stalled = [socket.create_connection(("127.0.0.1", int(url.rpartition(":")[2]))) for _ in range(30)]
    for each in stalled:
        each.sendall(b"POST /api/log HTTP/1.1\r\nContent-Length: 9\r\n\r\n{")
    assert shows(ask(url), 0)
    for each in stalled:
        each.close()


def test_client_may_be_silent_for_a_board_s_whole_wake_but_not_for_ever(file):
    with (
        serve(file, listen=":0", **PLAIN) as server,
        closing(HTTPConnection("127.0.0.1", server.port, 60)) as client,
    ):
        client.request("GET", "/")
        client.getresponse().read()
        (channel,) = server._waitress.active_channels.values()
        while channel.requests:
            time.sleep(0.01)
        server._waitress.maintenance(time.time() + 90)
        assert not channel.will_close
        server._waitress.maintenance(time.time() + 130)
        assert client.sock.recv(1) == b""


def test_closing_releases_the_port(file):
    with serve(file, listen=":0", **PLAIN) as server:
        ask(server.url)
    server.close()
    with serve(file, listen=str(server.port), **PLAIN) as again:
        assert again.url == f"http://127.0.0.1:{server.port}"


def test_closing_survives_a_request_that_wakes_the_server_first(file, monkeypatch):
    server = serve(file, listen=":0", **PLAIN)
    wake = server._waitress.trigger._physical_pull

    def overtaken():
        wake()
        server._thread.join(0.5)
        wake()

    monkeypatch.setattr(server._waitress.trigger, "_physical_pull", overtaken)
    server.close()
    assert not server._thread.is_alive()
