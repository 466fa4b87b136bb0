"""Slips of the hand, and shells that are not as a program expects."""

import io
import os
import shlex
import subprocess
import sys

import pytest
from PIL import Image

import inkdot_host
from tests.support.command import HOST, host
from tests.support.link import noise, same


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    noise((32, 16)).save("in.png")
    return tmp_path


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("sned", 2, "no such command 'sned'"),
        ("send", 2, "send --help"),
        ("send in.png --bogus", 2, "--bogus"),
        ("send in.png --gamma dark", 2, "--gamma"),
        ("send in.png -p ''", 2, "--port is empty"),
        ("flash -b pico-ssd1306 --to ''", 2, "--to is empty"),
        ("send in.png typo.png", 1, "no file typo.png"),
        ("convert in.png -o ./in.png --size 8x8", 1, "also the input"),
        ("send in.png -p sim --save in.png", 1, "also the input"),
        ("print in.png -p sim --save in.png", 1, "also the input"),
        ("play in.png -p sim --save in.png", 1, "also the input"),
        ("compare in.png -o in.png", 1, "also the input"),
        ("convert in.png -o out.png/", 1, "name of a file"),
        ("convert in.png -o out.png --size x", 2, "384x"),
        ("convert in.png -o out.png --method best --on-device", 2, "only on the host"),
        ("compare in.png -o sheet.jpg", 2, "png"),
        ("sim --save missing/glass.png", 1, "make its folder"),
        ("font built-in -o font.ttf", 2, ".py"),
        ("text hi -o out.png --refresh soon", 2, "--refresh"),
        ("text hi -p sim --baud 9600", 2, "add --printer"),
        ("text hi -p sim --feed 3", 2, "add --printer"),
        ("text hi -p sim --layout vertical", 2, "give -o"),
        ("calibrate --printer csn-a2 -o wedge.png", 2, "not a picture"),
        ("play - -p sim --size 128x", 2, "both sides"),
    ],
)
def test_a_slip_gets_one_line_and_touches_no_file(folder, line, code, words):
    before = files(folder)
    outcome = host(*shlex.split(line))
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert outcome.err.startswith("error: ")
    assert words in outcome.err
    assert files(folder) == before


def test_no_words_at_all_get_the_help():
    assert host() == host("--help")


def test_a_hyphen_is_stdout(folder):
    assert host("convert", "in.png", "-o", "out.h", "--name", "logo").code == 0
    piped = host("convert", "in.png", "-o", "-", "--format", "h", "--name", "logo")
    assert piped.out == (folder / "out.h").read_text()
    assert files(folder).keys() == {"in.png", "out.h"}


@pytest.mark.parametrize(("size", "wanted"), [("64x", (64, 32)), ("X8", (16, 8))])
def test_a_side_that_is_left_out_follows_the_picture(size, wanted):
    assert host("convert", "in.png", "-o", "out.png", "--size", size).code == 0
    assert Image.open("out.png").size == wanted


def test_text_takes_the_flags_of_convert_and_print(folder):
    words = "text", "Hi", "--font", "built-in", "--align", "Left"
    assert host(*words, "--size", "16x16", "-o", "hi", "--format", "bin", "--layout", "Vertical").code == 0
    picture = inkdot_host.render_text("Hi", size=(16, 16), font="built-in", align="left")
    assert (folder / "hi").read_bytes() == inkdot_host.encode(picture, "bin", layout="vertical")
    assert host(*words, "--printer", "generic-58", "--width", 256, "-p", "sim", "--save", "p.png").code == 0
    assert Image.open("p.png").width == 256


def test_a_write_protected_file_is_not_replaced(monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anything
    with pytest.raises(inkdot_host.errors.FileError, match="permissions"):
        inkdot_host.save(Image.new("1", (8, 8)), "in.png")
    assert same(Image.open("in.png"), noise((32, 16)))


def test_endless_text_is_refused(monkeypatch):
    monkeypatch.setattr("inkdot_host.files._MOST_TEXT_BYTES", 10)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"y\n" * 6)))
    assert "stdin brings over" in host("text", "-", "-o", "out.png").err


def test_a_picture_file_is_not_played_as_raw_frames(folder, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(files(folder)["in.png"].ljust(8192))))
    outcome = host("play", "-", "-p", "sim")
    assert (outcome.code, outcome.out) == (1, "")
    assert "picture or video file" in outcome.err


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("--version >/dev/full", 1, "No space"),
        ("print in.png -o - >/dev/full", 1, "No space"),
        ("play - -p sim <&-", 1, "empty"),
        ("send in.png -p sim >&-", 0, ""),
    ],
)
def test_streams_that_are_full_or_closed(line, code, words):
    done = subprocess.run(f"{shlex.quote(str(HOST))} {line}", shell=True, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (code, code)
    assert words in done.stderr
