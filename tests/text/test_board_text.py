from types import ModuleType

import pytest

from inkdot import text
from inkdot.canvas import Canvas, grey
from inkdot_host import convert_font
from tests.support.art import art
from tests.support.micropython import run_micropython
from tests.support.twice import on_both_pythons
from tests.text import font_module_1, font_module_2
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
    script, expected = script_and_output(600)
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


def test_a_long_title_is_cut_in_its_bar():
    canvas = Canvas(34, 12)
    canvas.text("Living room", 1, 1, 0, width=32, height=10, paper=1)
    assert art(canvas) == """
        ..................................
        .################################.
        ..#######.###########.###########.
        ..###############################.
        ..######..###.###.##..###########.
        ..#######.###.###.###.###########.
        ..#######.####.#.####.###########.
        ..#######.####.#.####.###########.
        ......##...####.####...##.#.#.###.
        .################################.
        .################################.
        ..................................
    """  # fmt: skip


def test_odd_spaces_and_signs_are_drawn_as_their_plain_forms():
    odd, plain = Canvas(90, 10), Canvas(90, 10)
    odd.text("\ufeff7:05\u202fPM\u2009\u22125\u200b°\ufe0f", 0, 0)
    plain.text("7:05 PM -5°", 0, 0)
    assert odd.buffer == plain.buffer


@pytest.mark.parametrize("font", [font_module_1, font_module_2])
def test_a_stored_module_draws_as_it_did(font):
    old, built = Canvas(60, 10), Canvas(60, 10)
    old.text("Hié語\u200b\u2212 Hi Hi", 0, 0, font=font, width=54, height=10)
    built.text("Hié?-...", 0, 0)
    assert text.wrap("Hi Hi Hi Hi", 54, font=font, height=10) == ["Hi Hi..."]
    assert old.buffer == built.buffer


def test_a_module_with_no_glyph_at_all_gets_boxes():
    font = ModuleType("font")
    vars(font).update(
        height=lambda: 4, hmap=lambda: True, reverse=lambda: False, get_ch=lambda _: (None, 0, 0)
    )
    canvas = Canvas(10, 4)
    canvas.text("a b", 0, 0, font=font)
    assert art(canvas) == """
        ###....###
        #.#....#.#
        #.#....#.#
        ###....###
    """  # fmt: skip


@pytest.mark.parametrize("table", [1, 2, 3])
def test_damaged_tables_never_reach_a_kernel(table):
    font = ModuleType("font")
    exec(convert_font("built-in", characters="A"), vars(font))
    font._TABLES = [part[:5] if number == table else part for number, part in enumerate(font._TABLES)]
    with pytest.raises(ValueError, match="damaged"):
        Canvas(8, 8).text("A", 0, 0, font=font)


def test_plain_text_loads_neither_layout_nor_faces():
    script = """
import sys
from inkdot.canvas import Canvas
Canvas(60, 20).text("21 °C\\n\\t€", 0, 0)
print(*sorted(name for name in sys.modules if name.startswith("inkdot.text.")))
"""
    assert run_micropython(script).split() == [b"inkdot.text._font", b"inkdot.text._glyphs_viper"]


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
        (b"21\xb0", {}, "must be UTF-8"),
        ("a", {"align": "middle"}, "align"),
        ("a", {"scale": 0}, "scale"),
        ("a", {"width": 0}, "width"),
        (None, {"width": 30}, "not NoneType"),
        ("a", {"font": "arial"}, "font must be"),
        ("a", {"font": []}, "font must be"),
        ("a", {"font": Canvas(8, 8)}, "font must be"),
        ("a", {"align": []}, "align"),
        ("a", {"valign": "center"}, "valign"),
        ("a", {"height": 0}, "height"),
        ("a", {"height": 9.5}, "whole numbers"),
        ("a", {"rotate": 45}, "rotate"),
        ("a", {"paper": "white"}, "an ink is"),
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
