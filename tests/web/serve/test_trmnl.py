"""`serve` as a TRMNL device sees it."""

import json
import struct

import pytest

from inkdot_host import convert
from inkdot_host.web import _serve, serve
from tests.web.client import ask, greys
from tests.web.serve.gradients import PLAIN, drawn, shows

MAC = {"ID": "FE:68:44:CE:CA:C3"}


@pytest.mark.parametrize("route", ["/api/setup", "/api/setup/"])
def test_trmnl_setup(url, route):
    answer = ask(url + route, headers=MAC).json
    assert answer["status"] == 200 and answer["api_key"] and answer["friendly_id"]
    dots = convert(drawn(0), **PLAIN)
    assert greys(ask(answer["image_url"]).picture.crop((275, 179, 525, 301))) == greys(dots)


@pytest.mark.parametrize(
    "options",
    [{"board": "trmnl-og"}, {"board": "trmnl-og", "levels": 4}, {"size": (1872, 1404)}, {"size": (9, 9)}],
)
def test_the_setup_picture_is_the_bmp_that_every_trmnl_takes(file, options):
    with serve(file, listen=":0", method="bayer8", **options) as server:
        bmp = ask(ask(server.url + "/api/setup", headers=MAC).json["image_url"]).body
    # What TRMNL's parseBMPHeader reads: offset, size, depth, compression, bytes of pixels, and the palette
    assert (len(bmp), bmp[:2]) == (48_062, b"BM")
    assert struct.unpack_from("<I4xii2xHII", bmp, 10) == (62, 800, 480, 1, 0, 48_000)
    assert bmp[54:62] == bytes.fromhex("00000000ffffff00")


@pytest.mark.parametrize("board", ["trmnl-og", "trmnl-diy-kit", "xiao-epaper-7.5", "reterminal-e1001"])
def test_a_panel_that_trmnl_s_firmware_drives_is_served_four_greys(file, board):
    with serve(file, listen=":0", board=board, levels=4, method="bayer8") as server:
        shown = ask(ask(server.url + "/api/display").json["image_url"]).picture
    assert (shown.size, set(greys(shown)[1])) == ((800, 480), {0, 85, 170, 255})


def test_trmnl_name_and_url_stand_for_one_picture(url, file):
    first = ask(url + "/api/display", headers=MAC).json
    assert (first["status"], first["refresh_rate"]) == (0, 900)
    assert first["reset_firmware"] is first["update_firmware"] is False
    assert ask(url + "/api/display").json == first
    file.write_bytes(drawn(90))
    second = ask(url + "/api/display", headers=MAC).json
    assert first["filename"] != second["filename"] and len(second["filename"]) <= 30
    assert first["filename"][:13] == second["filename"][:13]
    assert shows(ask(first["image_url"]), 0) and shows(ask(second["image_url"]), 90)


def test_trmnl_is_sent_back_to_the_address_that_it_used(url):
    for name in ("192.0.2.20:2300", "LocalHost:8000", "[::1]"):
        answer = ask(url + "/api/display", headers={"Host": name})
        assert answer.json["image_url"].startswith(f"http://{name}/picture.png")
    assert ask(url + "/api/display", headers={"Host": 'localhost/"<b>'}).status == 400


def test_trmnl_limits_are_told_once(url, said, monkeypatch):
    monkeypatch.setattr(_serve, "_TRMNL_MOST_BYTES", 10)
    for _ in range(2):
        ask(url + "/api/display", headers=MAC | {"Width": "800", "Height": "480"})
    assert len(said) == 2 and "'800x480' dots, not 250x122" in said[0] and "drops any over 10" in said[1]


@pytest.mark.parametrize(
    "body",
    [
        json.dumps({"logs": [{"message": "\x1b[2J\nerror: " + "x" * 999}] * 50}),
        '{"logs": 1}',
        '{"logs": [null]}',
        "[" * 50_000,
        b"\xff\x1b\x00",
    ],
    ids=["long", "number", "null", "deep", "bytes"],
)
def test_logs_are_short_plain_text(url, said, body):
    assert ask(url + "/api/log", "POST", body, MAC).status == 204
    assert 1 <= len(said) <= 10
    assert all(line.isprintable() and len(line) < 300 and MAC["ID"] in line for line in said)
