import textwrap
from types import SimpleNamespace

import pytest

from inkdot import text
from inkdot.canvas import Canvas
from tests.support.micropython import run_micropython
from tests.support.twice import on_both_pythons
from tests.text.scenes import REPERTOIRE, built_in, script_and_output


def rows_of(canvas):
    return ["".join(".#"[canvas.pixel(x, y)] for x in range(canvas.width)) for y in range(canvas.height)]


def test_utf_8_is_drawn_by_character():
    canvas = Canvas(30, 10)
    canvas.text("é0.5€", 0, 0)
    assert (
        rows_of(canvas)
        == textwrap.dedent("""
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
    """).split()
    )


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
    font = SimpleNamespace(
        height=lambda: 9, hmap=lambda: hmap, reverse=lambda: True, get_ch=lambda _: (bytes(17), 9, 9)
    )
    with pytest.raises(ValueError, match="too short"):
        Canvas(8, 8).text("a", 0, 0, font=font)
