"""The fonts and icons of `inkdot.fonts`, as `canvas.text` draws them."""

import importlib
import string
import unicodedata

import numpy as np
import pytest

from inkdot import text
from inkdot.canvas import Canvas
from inkdot.fonts import digits48, icons16, icons32
from tests.support.art import art
from tests.support.micropython import run_micropython
from tests.support.paths import FIRMWARE
from tests.text.scenes import REPERTOIRE

HEIGHTS = {"tiny": 8, "sans12": 12, "sans16": 16, "bold16": 16, "bold24": 24}
HEIGHTS |= {"digits48": 48, "icons16": 16, "icons32": 32}
LETTERED = list(HEIGHTS)[:5]
ICONS = {name: value for name, value in vars(icons16).items() if name[0].isupper()}
COVERED = dict.fromkeys(LETTERED, (*REPERTOIRE[:-1], "−", "\u2007"))
COVERED["digits48"] = "0123456789+-−:.,/%°CF \u2007"
COVERED["icons16"] = COVERED["icons32"] = list(ICONS.values())
MARGIN = 8


def load(name):
    return importlib.import_module(f"inkdot.fonts.{name}")


def cell(font, words):
    """The dots of the text's own box, outside which there must be none."""
    width, height = text.measure(words, font=font)
    canvas = Canvas(width + 2 * MARGIN, height + 2 * MARGIN)
    canvas.text(words, MARGIN, MARGIN, font=font)
    dots = np.array([list(row) for row in art(canvas).split()]) == "#"
    inside = dots[MARGIN:-MARGIN, MARGIN:-MARGIN]
    assert inside.sum() == dots.sum(), words
    return inside


def ink(font, words):
    """The dots, cropped to the ink."""
    dots = cell(font, words)
    rows, columns = dots.nonzero()
    return dots[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def test_the_number_in_a_name_is_the_height_of_a_line():
    names = [path.stem for path in (FIRMWARE / "inkdot/fonts").glob("[a-z]*.py")]
    assert {name: text.measure(" ", font=load(name))[1] for name in names} == HEIGHTS


@pytest.mark.parametrize("name", HEIGHTS)
def test_every_character_has_a_glyph_and_only_spaces_are_blank(name):
    font = load(name)
    stand_in = cell(font, "語")
    for character in COVERED[name]:
        dots = cell(font, character)
        assert dots.any() != character.isspace(), character
        assert character == "?" or not np.array_equal(dots, stand_in), character


@pytest.mark.parametrize("name", HEIGHTS)
def test_no_two_letters_digits_or_icons_look_the_same(name):
    font, seen = load(name), {}
    for character in COVERED[name]:
        if unicodedata.category(character) in ("Lu", "Ll", "Nd", "Co"):
            dots = cell(font, character)
            shape = str(np.argwhere(dots[:, dots.any(axis=0).argmax() :]).tolist())
            assert seen.setdefault(shape, character) == character


@pytest.mark.parametrize("name", [*LETTERED, "digits48"])
def test_digits_and_the_figure_space_have_one_width(name):
    assert len({text.measure(digit, font=load(name)) for digit in string.digits + "\u2007"}) == 1


@pytest.mark.parametrize("name", LETTERED)
def test_no_letter_touches_the_next(name):
    assert [c for c in COVERED[name] if c.isalnum() and cell(load(name), c)[:, -1].any()] == []


@pytest.mark.parametrize("name", LETTERED)
def test_capitals_and_digits_stand_on_the_baseline(name):
    font = load(name)
    for character in REPERTOIRE:
        if unicodedata.category(character) in ("Lu", "Nd") and character not in "QÇØ":
            assert cell(font, character).nonzero()[0].max() == font.baseline() - 1, character


@pytest.mark.parametrize("name", LETTERED)
def test_accents_on_capitals_are_not_cut(name):
    """A grave and an acute cut down to one row would be a dot each."""
    font = load(name)
    for grave, acute in ("ÀÁ", "ÈÉ", "ÌÍ", "ÒÓ", "ÙÚ"):
        for character, lean in ((grave, 1), (acute, -1)):
            first, second = (row.nonzero()[0].mean() for row in ink(font, character)[:2])
            assert np.sign(second - first) == lean, character


def test_a_clock_fits_128_dots_and_keeps_still_while_its_colon_blinks():
    assert text.measure("00:00", font=digits48) == text.measure("11 11", font=digits48) == (126, 48)


def test_both_sizes_have_the_same_icons_each_in_a_square():
    assert {name: value for name, value in vars(icons32).items() if name[0].isupper()} == ICONS
    assert len(set(ICONS.values())) == len(ICONS) == 70
    for font, size in ((icons16, 16), (icons32, 32)):
        assert {text.measure(icon, font=font) for icon in ICONS.values()} == {(size, size)}


def test_a_constant_draws_its_icon():
    canvas = Canvas(16, 16)
    canvas.text(icons16.TICK, 0, -3, font=icons16)
    assert art(canvas).split()[:9] == [
        ".............#..",
        "............#...",
        "...........#....",
        "..........#.....",
        ".#.......#......",
        "..#.....#.......",
        "...#...#........",
        "....#.#.........",
        ".....#..........",
    ]


@pytest.mark.parametrize("font", [icons16, icons32])
def test_icons_are_symmetric_where_they_should_be(font):
    names = "SUN SNOW THERMOMETER SUNRISE SUNSET WIFI_3 WIFI_OFF SIGNAL_OFF ARROW_UP CHEVRON_UP CROSS PLUS"
    names += " WARNING HOME GEAR CALENDAR BELL LOCK HEART STAR PAUSE STOP POWER MAIL MENU"
    shapes = {name: ink(font, ICONS[name]) for name in names.split()}
    assert [name for name, dots in shapes.items() if not np.array_equal(dots, dots[:, ::-1])] == []


@pytest.mark.parametrize("font", [icons16, icons32])
@pytest.mark.parametrize(
    "names",
    [
        "ARROW_UP ARROW_LEFT ARROW_DOWN ARROW_RIGHT",
        "ARROW_UP_RIGHT ARROW_UP_LEFT ARROW_DOWN_LEFT ARROW_DOWN_RIGHT",
        "CHEVRON_UP CHEVRON_LEFT CHEVRON_DOWN CHEVRON_RIGHT",
    ],
)
def test_arrows_are_one_shape_turned(font, names):
    shapes = [ink(font, ICONS[name]) for name in names.split()]
    assert all(np.array_equal(np.rot90(shapes[0], turns), shapes[turns]) for turns in (1, 2, 3))


@pytest.mark.parametrize("font", [icons16, icons32])
@pytest.mark.parametrize(("kind", "top"), [("BATTERY", 4), ("SIGNAL", 4), ("WIFI", 3)])
def test_each_level_adds_to_the_one_before(font, kind, top):
    for level in range(top):
        lower, higher = (cell(font, ICONS[f"{kind}_{n}"]) for n in (level, level + 1))
        assert (higher >= lower).all() and higher.sum() > lower.sum()


@pytest.mark.parametrize("name", HEIGHTS)
def test_micropython_loads_only_that_font_and_draws_the_same(name):
    words, font = "".join(COVERED[name]) + "語", load(name)
    canvas = Canvas(*text.measure(words, font=font))
    canvas.text(words, 0, 0, font=font)
    script = f"""
import sys
from inkdot.canvas import Canvas
from inkdot.fonts import {name}
canvas = Canvas({canvas.width}, {canvas.height})
canvas.text({words!a}, 0, 0, font={name})
print(bytes(canvas.buffer).hex(), *[name for name in sys.modules if "fonts." in name])
"""
    assert run_micropython(script).decode().split() == [canvas.buffer.hex(), f"inkdot.fonts.{name}"]
