import tomllib

import numpy as np
import pytest
from PIL import Image

from inkdot_host import convert, tone_from_wedge, tone_wedge
from inkdot_host.errors import OptionError
from inkdot_host.hardware import board_names, load_board
from inkdot_host.target import parse_tone
from tests.support.command import host
from tests.support.paths import ROOT


def test_wedge_has_every_step_on_every_board():
    for name in board_names():
        target = load_board(name).target
        wedge = tone_wedge((target.width, target.height or 288))
        assert sorted(grey for _, grey in wedge.getcolors()) == list(range(0, 256, 17)), name


def test_steps_are_numbered():
    last = np.asarray(tone_wedge((44, 28)))[22:27, 34:41]
    assert ["".join(".#"[grey == 0] for grey in row.tolist()) for row in last] == [
        ".#..###",
        "##..#..",
        ".#..###",
        ".#....#",
        "###.###",
    ]
    with pytest.raises(OptionError, match="at least"):
        tone_wedge((20, 20))


@pytest.mark.parametrize("power", [0.6, 1, 1.8])
def test_reading_undoes_the_devices_response(power):
    def seen(sent):
        return 255 * np.clip((sent - 34) / (238 - 34), 0, 1) ** power

    middle = np.interp(128, seen(np.arange(256)), np.arange(256)) / 17
    wanted, sent = np.transpose(tone_from_wedge(black=2, middle=middle, white=14).curve)
    assert np.abs(seen(sent) - wanted).max() < 6


def test_every_reading_gives_a_table_that_a_board_file_takes():
    for black, middle, white in (0, 0.1, 15), (0, 14.9, 15), (7, 7.5, 8), (14, 14.5, 15):
        printed = host("calibrate", "--reading", f"{black},{middle},{white}").out
        tone = tone_from_wedge(black=black, middle=middle, white=white)
        assert parse_tone(tomllib.loads(printed)["tone"], "b.toml") == tone


@pytest.mark.parametrize("board", ["pico-ssd1306", "pico-printer-58"])
def test_board_file_with_the_table_sends_mid_grey_as_the_middle_step(board, tmp_path):
    wiring = (ROOT / "boards" / f"{board}.toml").read_text().split("\n[tone]")[0]
    (tmp_path / "mine.toml").write_text(wiring + "\n" + host("calibrate", "--reading", "2,10,15").out)
    dots = convert(Image.new("L", (128, 64), 128), board=tmp_path / "mine.toml")
    assert np.asarray(dots).mean() == pytest.approx(10 / 15, abs=0.01)


def test_wedge_reaches_the_glass_with_no_tone(tmp_path):
    assert host("calibrate", "--port", "sim", "--save", tmp_path / "glass.png").code == 0
    expected = convert(tone_wedge((128, 64)), method="balanced")
    assert Image.open(tmp_path / "glass.png").tobytes() == expected.tobytes()


@pytest.mark.parametrize("device", [("--printer", "generic-58"), ("--board", "pico-printer-58")])
def test_wedge_reaches_the_paper_with_no_tone(device, tmp_path):
    assert host("calibrate", *device, "--port", "sim", "--save", tmp_path / "paper.png").code == 0
    paper = np.asarray(Image.open(tmp_path / "paper.png"))
    steps = paper[:288].reshape(4, 72, 4, 96)[:, 40:].mean(axis=(1, 3)).ravel()
    assert np.abs(steps - np.arange(16) / 15).max() < 0.02


@pytest.mark.parametrize("reading", ["9", "a,b,c", "9,5,15", "0,8,16", "0,nan,15"])
def test_wrong_reading_is_wrong_usage(reading):
    outcome = host("calibrate", "--reading", reading)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
