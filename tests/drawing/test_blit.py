from types import SimpleNamespace

import pytest

from inkdot.canvas import XOR, Canvas
from tests.support.art import art, from_art


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ({}, "..##"),
        ({"paper": None}, ".###"),
        ({"key": 0}, ".###"),
        ({"ink": None}, "...#"),
        ({"ink": XOR, "paper": None}, ".##."),
        ({"ink": 0, "paper": None}, ".#.."),
        ({"ink": 0, "paper": 1}, "##.."),
        ({"mask": from_art("###.")}, "..##"),
        ({"mask": from_art("#..#")}, ".#.#"),
    ],
)
def test_raster_operations(options, wanted):
    canvas = from_art(".#.#")
    canvas.blit(from_art("..##"), 0, 0, **options)
    assert art(canvas) == wanted


@pytest.mark.parametrize(
    "source",
    [
        (b"\xbf\x5f", 3, 2),
        [memoryview(b"\xa0\x40"), 3, 2, 3],
        SimpleNamespace(buffer=b"\xa0\x40", width=3, height=2),
        from_art("#.# .#."),
    ],
)
def test_sources_across_a_byte_boundary(source):
    canvas = Canvas(10, 2)
    canvas.blit(source, 6, 0)
    assert art(canvas) == "......#.#. .......#.."


@pytest.mark.parametrize("size", [(0, 5), (5, 0)])
def test_empty_source_draws_nothing(size):
    canvas = from_art("#.#")
    canvas.blit((b"", *size), 0, 0)
    canvas.blit((b"", *size), 0, 0, mask=(b"", *size))
    assert art(canvas) == "#.#"


def test_scroll_keeps_the_space_that_opens_unless_given_an_ink():
    canvas = from_art("##.#.")
    canvas.scroll(1, 0)
    assert art(canvas) == "###.#"
    canvas.scroll(2, 0, 0)
    assert art(canvas) == "..###"


def test_scroll_stays_within_the_clip_rectangle():
    canvas = from_art("#..## #.#.#")
    canvas.clip(1, 0, 3, 2)
    canvas.scroll(-1, 0, 0)
    assert art(canvas) == "#.#.# ##..#"
    assert canvas.visible() == (1, 0, 3, 2)
