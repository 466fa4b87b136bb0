"""Several files, or all of an animation, as one download of the preview page."""

import io
import json
import shlex
import zipfile
from pathlib import Path

import pytest
from PIL import ImageSequence

from inkdot_host import convert_all
from inkdot_host.web import preview
from tests.support.command import host
from tests.support.icons import raster_icon, rolling_ball
from tests.web.client import Page, decoded, greys


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rolling_ball("ball.gif")
    for seed in range(5):
        raster_icon(seed).save(f"icon{seed}.png")
    with preview() as server:
        yield Page(server.url)


def upload(page, first, *others):
    key = page.upload(Path(first).read_bytes(), first).json["key"]
    for name in others:
        assert page.upload(Path(name).read_bytes(), name, beside=key).status == 200
    return key


@pytest.mark.parametrize("names", [["ball.gif"], [f"icon{n}.png" for n in range(5)] + ["ball.gif"]])
@pytest.mark.parametrize("file", [{"format": "c", "library": "u8g2"}, {"format": "py"}, {"format": "png"}])
def test_download_is_what_its_command_writes(page, names, file):
    asked = {"source": upload(page, *names), "allPages": True, "options": {"page": "1"}, **file}
    words = shlex.split(page.post("commands", **asked).json["commands"]["convert"])
    assert host(*words[1:]) == (0, "", "")
    body, written = page.post("download", **asked).body, Path(words[-1])
    if file["format"] == "png":
        archive = zipfile.ZipFile(io.BytesIO(body))
        assert len(archive.namelist()) == len(names) + 3
        assert {name: archive.read(name) for name in archive.namelist()} == {
            path.name: path.read_bytes() for path in written.iterdir()
        }
    else:
        assert body == written.read_bytes()


def test_animation_is_shown_as_it_is_downloaded(page):
    shown = decoded(page.post("dots", source=upload(page, "ball.gif"), allPages=True).json["image"])
    [(_, frames)] = convert_all("ball.gif", page="all", board="pico-ssd1306", method="bayer8")
    assert [(greys(each), each.info["duration"]) for each in ImageSequence.Iterator(shown)] == [
        (greys(each), each.info["duration"]) for each in frames
    ]


def test_download_tells_of_the_pictures_that_are_not_shown(page):
    answer = page.post("download", source=upload(page, "icon0.png", "ball.gif"), format="h")
    assert "ball.gif: the frames after the first" in json.loads(answer.headers["Inkdot-Warnings"])[0]
    answer = page.post("download", source=upload(page, "icon0.png", "icon0.png"), format="h")
    assert answer.status == 400 and "would both be icon0_bits" in answer.json["error"]


def test_files_that_were_opened_together_are_held_and_dropped_together(page):
    first = upload(page, "icon0.png", "icon1.png")
    keys = [each["key"] for each in page.get(f"api/sources/{first}/1").json["together"]]
    for expected in 200, 200, 400:
        upload(page, "icon2.png")
        assert [page.get(f"api/sources/{key}/1").status for key in keys] == [expected] * 2
