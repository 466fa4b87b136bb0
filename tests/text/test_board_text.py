from types import ModuleType

import pytest

from inkdot import text
from inkdot.canvas import Canvas, grey
from tests.support.art import art
from tests.support.micropython import run_micropython
from tests.support.twice import on_both_pythons
from tests.text.scenes import REPERTOIRE, built_in, script_and_output


def test_utf_8_is_drawn_by_character():
    canvas = Canvas(30, 10)
    canvas.text("é0.5€", 0, 0)
    assert art(canvas) == """
        ...#..........................
        ..#....###........#####...##..
        ......#...#.......#......#..#.
        .###..#..##.......#.##..###...
        #...#.#.#.#.......##..#..#....
        #####.##..#...........#.###...
        #.....#...#..##...#...#..#..#.
        .###...###...##....###....##..
        ..............................
        ..............................
    """  # fmt: skip


@on_both_pythons
def test_random_scenes_equal_the_reference(run):
    script, expected = script_and_output(400)
    assert run(script) == expected


def test_every_latin_1_character_has_a_glyph_of_its_own():
    glyphs = {}
    for character in [*REPERTOIRE[:191], "語"]:
        canvas = Canvas(6, 10)
        canvas.text(character, 0, 0)
        assert canvas.buffer == bytes(int("".join(map(str, row * 1)), 2) << 2 for row in built_in(character))
        first = glyphs.setdefault(bytes(canvas.buffer), character)
        assert first == character.replace("\xa0", " ")


@pytest.mark.parametrize(
    ("string", "columns", "lines"),
    [
        ("one two three", 7, ["one two", "three"]),
        ("one   two", 4, ["one", "two"]),
        ("  set in\r\n\r\nend", 9, ["  set in", "", "end"]),
        ("a incomprehensible b", 7, ["a", "incompr", "ehensib", "le b"]),
        ("up 21\xa0°C", 6, ["up", "21\xa0°C"]),
        ("", 5, [""]),
    ],
)
def test_wrapping(string, columns, lines):
    assert text.wrap(string, 6 * columns) == lines


def test_utf_8_bytes_count_as_their_text():
    assert text.measure("né".encode()) == (12, 10)


def test_a_long_line_takes_no_more_memory_than_the_canvas_shows():
    script = """
import gc
from inkdot.canvas import Canvas
canvas, line = Canvas(128, 64), "ticker " * 1000
canvas.text("warm", 0, 0, scale=2)
gc.collect()
gc.disable()
before = gc.mem_alloc()
canvas.text(line, 0, 0, scale=2)
print(gc.mem_alloc() - before - len(line) * 2)
"""
    assert int(run_micropython(script)) < 8000


@pytest.mark.parametrize(
    ("string", "options", "cause"),
    [
        (21, {}, "not int"),
        ("a", {"align": "middle"}, "align"),
        ("a", {"scale": 0}, "scale"),
        ("a", {"width": 0}, "width"),
        ("a", {"font": "arial"}, "font must be"),
    ],
)
def test_wrong_arguments_are_named(string, options, cause):
    with pytest.raises(ValueError, match=cause):
        Canvas(8, 8).text(string, 0, 0, **options)


@pytest.mark.parametrize("hmap", [True, False])
def test_a_short_glyph_never_reaches_a_kernel(hmap):
    font = ModuleType("font")
    vars(font).update(
        height=lambda: 9, hmap=lambda: hmap, reverse=lambda: True, get_ch=lambda _: (bytes(17), 9, 9)
    )
    with pytest.raises(ValueError, match="too short"):
        Canvas(8, 8).text("a", 0, 0, font=font)


@on_both_pythons
def test_banded_text_equals_text_on_a_whole_canvas(run):
    script = """
from inkdot import bands
from inkdot.canvas import Canvas, grey

def draw(canvas):
    canvas.text("Über\\nall", 3, 1)
    canvas.text("wrapped and centred words", 20, 5, width=70, align="center", spacing=1)
    canvas.text("Big", 1, 19, grey(180), scale=4)
    canvas.text("faint", 60, 44, grey(128))

whole = Canvas(99, 60)
draw(whole)
print(bytes(whole.buffer).hex())
for rows in 1, 7, 16:
    print("".join(bytes(band).hex() for band in bands.render(99, 60, draw, rows=rows)))
"""
    whole, *banded = run(script)
    assert whole.strip("0")
    assert banded == [whole] * 3


def test_a_grey_ink_paints_its_pattern_through_the_glyphs():
    solid, faint, pattern = Canvas(40, 12), Canvas(40, 12), Canvas(40, 12)
    solid.text("MW#@", 3, 1)
    faint.text("MW#@", 3, 1, grey(128))
    pattern.fill(grey(128))
    assert faint.buffer == bytes(a & b for a, b in zip(solid.buffer, pattern.buffer, strict=True))
