"""`serve` of one picture, which may change or break."""

import io
import os
import shutil
import threading
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import png
import pytest
from PIL import Image

from inkdot_host import convert, picture
from inkdot_host.errors import PictureError
from inkdot_host.web import _serve, _slide_show, serve
from tests.support.paths import PHOTOS
from tests.web.client import ask, greys
from tests.web.serve.gradients import PLAIN, drawn, shows


def opened_image(data):
    return Image.open(io.BytesIO(data))


@pytest.mark.parametrize(("levels", "bits"), [(2, 1), (4, 2)])
def test_png_is_convert_s_dots_with_no_filter_and_a_small_window(levels, bits):
    options = {"size": (251, 122), "levels": levels, "method": "bayer8"}
    with serve(PHOTOS / "camera-256.png", listen=":0", **options) as server:
        answer = ask(server.url + "/picture.png")
    assert answer.headers["Content-Type"] == "image/png"
    assert int(answer.headers["Content-Length"]) == len(answer.body)
    width, height, rows, facts = png.Reader(bytes=answer.body).read()
    assert (facts["bitdepth"], facts["greyscale"], facts["interlace"]) == (bits, True, 0)
    pixels = bytes(value * 255 // (levels - 1) for row in rows for value in row)
    assert ((width, height), pixels) == greys(convert(PHOTOS / "camera-256.png", **options))
    data = dict(png.Reader(bytes=answer.body).chunks())[b"IDAT"]
    unpacked = zlib.decompress(data, 10)  # which refuses a window over 1 kB
    assert set(unpacked[:: len(unpacked) // height]) == {0}


@pytest.mark.parametrize(
    ("given", "asked"), [("ETag", "If-None-Match"), ("Last-Modified", "If-Modified-Since")]
)
def test_only_new_dots_are_sent_again_even_within_a_second(url, file, given, asked):
    held = {asked: ask(url).headers[given]}
    file.write_bytes(drawn(0, "bmp"))
    unchanged = ask(url, headers=held)
    assert (unchanged.status, unchanged.body) == (304, b"")
    for angle in (90, 180):
        file.write_bytes(drawn(angle))
        answer = ask(url, headers=held)
        assert shows(answer, angle)
        held = {asked: answer.headers[given]}


def test_tag_outlasts_a_restart(url, file):
    with serve(file, listen=":0", **PLAIN) as again:
        assert ask(again.url, headers={"If-None-Match": ask(url).headers["ETag"]}).status == 304


@pytest.mark.parametrize("format", ["png", "jpeg", "bmp", "gif"])
def test_broken_file_leaves_the_last_good_picture(url, file, said, format):
    whole = drawn(45, format)
    for broken in (b"", whole[: len(whole) // 2], b"<html>"):
        file.write_bytes(broken)
        assert shows(ask(url), 0)
    file.unlink()
    assert shows(ask(url), 0)
    assert said and all("last good picture" in line for line in said)
    file.write_bytes(whole)
    assert shows(ask(url), 45, format)


@pytest.mark.parametrize(
    "remove", [Path.unlink, lambda file: shutil.rmtree(file.parent)], ids=["file", "folder"]
)
def test_a_deleted_file_is_told_once_each_time_and_awaited(url, file, said, remove):
    for count, (before, angle) in enumerate([(0, 90), (90, 180)], 1):
        remove(file)
        assert shows(ask(url), before) and shows(ask(url), before)
        assert len(said) == count and "warning" in said[-1] and "wall.png is gone" in said[-1]
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(drawn(angle))
        assert shows(ask(url), angle)


@pytest.mark.parametrize(
    "form",
    [bytes, bytearray, memoryview, io.BytesIO, opened_image, lambda data: np.asarray(opened_image(data))],
)
def test_any_source_that_convert_takes_is_served(form):
    with serve(form(drawn(45)), listen=":0", **PLAIN) as server:
        answer = ask(server.url)
        assert shows(answer, 45)
        assert ask(server.url, headers={"If-None-Match": answer.headers["ETag"]}).status == 304
        assert shows(ask(ask(server.url + "/api/display").json["image_url"]), 45)


@pytest.mark.skipif(os.name != "posix", reason="it needs /dev/fd")
@pytest.mark.parametrize("name", ["-", "/dev/fd/{}"])
def test_a_pipe_is_served(name, monkeypatch):
    reading, writing = os.pipe()
    with open(writing, "wb") as pipe:
        pipe.write(drawn(0))
    with open(reading) as pipe:
        monkeypatch.setattr("sys.stdin", pipe)
        with serve(name.format(reading), listen=":0", **PLAIN) as server:
            assert shows(ask(server.url), 0)


@pytest.mark.parametrize("source", [None, 5, b"words", "a\0b", "x" * 5000], ids=lambda one: repr(one)[:9])
def test_what_is_no_picture_is_refused_in_words(source):
    with pytest.raises(PictureError):
        serve(source, listen=":0", **PLAIN)


def test_change_is_seen_with_nobody_asking(url, file, said):
    file.write_bytes(b"broken")
    deadline = time.monotonic() + 60
    while not said and time.monotonic() < deadline:
        time.sleep(0.05)
    assert "wall.png" in said[0]


def test_many_at_once_cost_one_conversion(url, file, monkeypatch):
    made, prepare = [], picture.prepare
    monkeypatch.setattr(_serve.picture, "prepare", lambda *given: made.append(1) or prepare(*given))
    file.with_name("draft").write_bytes(drawn(90))
    file.with_name("draft").replace(file)
    with ThreadPoolExecutor(20) as pool:
        answers = list(pool.map(ask, [url] * 20))
    assert len(made) == 1
    assert all(shows(answer, 90) for answer in answers)


def test_a_file_that_changes_while_it_is_converted_is_not_served(url, file, monkeypatch):
    prepare, changes = picture.prepare, [drawn(180)]

    def overtaken(*given):
        prepared = prepare(*given)
        if changes:
            file.write_bytes(changes.pop())
        return prepared

    monkeypatch.setattr(_serve.picture, "prepare", overtaken)
    file.write_bytes(drawn(90))
    answers = [ask(url), ask(url)]
    assert not any(shows(answer, 90) for answer in answers)
    assert shows(answers[-1], 180)


def test_slow_conversion_does_not_hold_a_board_awake(url, file, monkeypatch):
    release, prepare = threading.Event(), picture.prepare
    monkeypatch.setattr(_slide_show, "_PATIENCE_SECONDS", 0.1)
    monkeypatch.setattr(_serve.picture, "prepare", lambda *given: release.wait(100) and prepare(*given))
    file.write_bytes(drawn(90))
    assert shows(ask(url), 0)
    release.set()
