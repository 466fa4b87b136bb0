from types import ModuleType

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from inkdot import text
from inkdot.canvas import Canvas
from inkdot_host import convert_font, list_font, render_text
from inkdot_host.errors import FontError, OptionError
from tests.support.art import art
from tests.support.command import host
from tests.support.micropython import run_micropython
from tests.text.fonts import pixel_font, stretches

LATIN_1 = "".join(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)]))


def imported(source):
    module = ModuleType("font")
    exec(source, vars(module))
    return module


def drawn_alone(font, character):
    canvas = Canvas(400, font.height())
    canvas.text(character, 20, 0, font=font)
    return Image.frombytes("1", (400, font.height()), bytes(canvas.buffer))


def ink_of(image):
    return np.asarray(image.crop(image.getbbox())).tolist()


@pytest.mark.parametrize(
    ("encoding", "newline"), [("ascii", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_a_bdf_keeps_its_dots_and_baseline(bdf, encoding, newline):
    bdf.write_text(bdf.read_text(), encoding, newline=newline)
    font = imported(convert_font(bdf, characters="Γj"))
    canvas = Canvas(11, 5)
    canvas.text("ΓjΓ", 0, 0, font=font)
    assert (font.height(), font.baseline(), font.max_ch()) == (5, 4, ord("Γ"))
    assert art(canvas) == """
        ###...###..
        #...#.#....
        #...#.#....
        #...#.#....
        ...#.......
    """  # fmt: skip


@pytest.mark.parametrize(
    ("charset", "code"), [("", 915), ('CHARSET_REGISTRY "ISO8859"\nCHARSET_ENCODING "7"\n', 0xC3)]
)
def test_a_bdf_in_another_character_set_or_none_is_mapped_by_unicode(bdf, charset, code):
    expected = convert_font(bdf, characters="Γj")
    source = bdf.read_text().replace('CHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\n', charset)
    bdf.write_text(source.replace("ENCODING 915", f"ENCODING {code}"))
    assert convert_font(bdf, characters="Γj") == expected


def test_a_bitmap_font_grows_only_by_whole_factors(bdf):
    assert imported(convert_font(bdf, 15, characters="Γ")).get_ch("Γ")[1:] == (15, 12)
    with pytest.raises(FontError, match="5 dots high"):
        convert_font(bdf, 12)


@pytest.mark.parametrize("height", [9, 16, 61])
def test_an_outline_font_fills_its_height_and_loses_no_dot(outline_font, height):
    characters = "0123456789Hgjf(|"
    font = imported(convert_font(outline_font, height, characters=characters))
    glyphs = [drawn_alone(font, character) for character in characters]

    def drawn(character, size):
        image = Image.new("1", (200, 200))
        ImageDraw.Draw(image).text((50, 50), character, 1, ImageFont.truetype(outline_font, size))
        return ink_of(image)

    assert font.height() == height
    assert max(g.getbbox()[3] for g in glyphs) - min(g.getbbox()[1] for g in glyphs) >= height - 2
    assert any(
        all(drawn(c, size) == ink_of(glyph) for c, glyph in zip(characters, glyphs, strict=True))
        for size in range(height - 5, 2 * height)
    )


def test_a_converted_font_draws_on_micropython_as_its_original_does(tmp_path):
    characters = LATIN_1.replace("\xad", "") + "€→"
    (tmp_path / "converted.py").write_text(convert_font("built-in", characters=characters))
    script = f"""
import converted
from inkdot import text
from inkdot.canvas import Canvas
for font, unknown in (None, "?"), (converted, "語"):
    canvas = Canvas(120, 110)
    canvas.text({characters!a} + unknown, 0, 0, font=font, width=120)
    print(canvas.buffer.hex())
print(converted.monospaced(), converted.max_width())
"""
    original, copy, facts = run_micropython(script, folders=[tmp_path]).decode().splitlines()
    assert original.strip("0")
    assert copy == original
    assert facts == "True 6"


def test_the_default_characters_are_all_those_of_the_built_in_font(install):
    install("DejaVuSans.ttf")
    font = imported(convert_font("sans"))
    assert all(map(font.get_glyph, [*list_font("built-in"), "\N{MINUS SIGN}"]))


def test_a_monospaced_font_has_one_width(install):
    install("DejaVuSansMono.ttf")
    font = imported(convert_font("mono", 16))
    assert font.monospaced()
    assert {font.get_ch(c)[2] for c in LATIN_1} == {text.measure("i", font=font)[0]}


def test_a_size_gives_the_font_s_own_advances_whatever_the_characters(outline_font):
    own = ImageFont.truetype(outline_font, 24, layout_engine=ImageFont.Layout.BASIC)
    few, many = (imported(convert_font(outline_font, size=24, characters=c)) for c in ("0", "0Wfjg("))
    assert ink_of(drawn_alone(few, "0")) == ink_of(drawn_alone(many, "0"))
    for character in "0Wfj":
        assert (
            text.measure(character, font=many)[0]
            == many.get_ch(character)[2]
            == own.getlength(character, "1")
        )


def test_a_cell_for_other_libraries_takes_in_what_overhangs_it(bdf):
    glyph, height, width = imported(convert_font(bdf, characters="j")).get_ch("j")
    assert (bytes(glyph), height, width) == (bytes([0, 0x40, 0x40, 0x40, 0x80]), 5, 2)


def test_glyphs_too_large_for_the_tables_are_drawn_too(bdf):
    large, canvas = imported(convert_font(bdf, 320, characters="Γj")), Canvas(500, 400)
    canvas.text("Γj", 0, 0, font=large)
    scaled = Canvas(500, 400)
    scaled.text("Γj", 0, 0, font=imported(convert_font(bdf, characters="Γj")), scale=64)
    assert canvas.buffer == scaled.buffer != bytes(len(scaled.buffer))


@pytest.mark.parametrize("characters", ["U+006A,U+0393", "u+60-3ff", "jU+390-U+39F"])
def test_code_points_and_ranges_name_characters(bdf, characters):
    assert host("font", bdf, "--characters", characters) == (0, convert_font(bdf, characters="jΓ"), "")


def test_glyphs_are_listed_and_become_constants(bdf):
    assert host("font", bdf, "--list").out == "U+006A\tj\tj\nU+0393\tΓ\tGamma\n"
    source = host("font", bdf, "--characters", "Γ", "--names", "--credit", "Mine.\nCC0").out
    assert source.splitlines()[1:3] == ["# Mine.", "# CC0"]
    assert imported(source).GAMMA == imported(convert_font(bdf, characters="Γ", names={"G": "Γ"})).G == "Γ"
    with pytest.raises(OptionError, match="cannot name a constant"):
        convert_font(bdf, names={"height": "j"})


EIGHT = [".###.", "#...#", "#...#", ".###.", "#...#", "#...#", ".###."]


@pytest.mark.parametrize(("unit", "em"), [(128, 1024), (1000 / 12, 1000), (100, 1024)])
def test_a_pixel_font_grows_by_whole_factors(tmp_path, unit, em):
    path = pixel_font(tmp_path / "pixel.ttf", EIGHT, unit, em)
    eight = np.array([[dot == "#" for dot in row] for row in EIGHT])
    assert (
        ink_of(drawn_alone(imported(convert_font(path, 27, characters="8")), "8"))
        == np.kron(eight, np.ones((3, 3))).tolist()
    )
    ink = ~np.asarray(render_text("888 88", font=path, size=(128, 37)))
    strokes = {end - start for row in ink for start, end in stretches(row)}
    assert strokes == {min(strokes), 3 * min(strokes)}


def test_a_font_with_a_symbol_encoding_gives_its_glyphs(tmp_path):
    plain, symbol = (pixel_font(tmp_path / f"{kind}.ttf", EIGHT, 128, 1024, symbol=kind) for kind in (0, 1))
    font = imported(source := convert_font(symbol, characters="8U+F038"))
    assert "# By nobody" in source
    assert font.get_glyph("8") == font.get_glyph("\uf038") == imported(convert_font(plain)).get_glyph("8")
    assert render_text("88", font=symbol, size=(64, 32)) == render_text("88", font=plain, size=(64, 32))


def test_a_font_s_own_name_stays_text(bdf):
    bdf.write_text(bdf.read_text().replace("PROPERTIES 5", 'PROPERTIES 6\nFAMILY_NAME "a\\ {x}"'))
    assert convert_font(bdf).startswith("# a_x_Regular, 5 dots")


def test_the_command_writes_a_module_and_names_what_the_font_lacks(bdf, tmp_path):
    (tmp_path / "words.txt").write_text("Γ語\r\n", "utf-16")
    flags = "--characters", "j", "--characters-from", tmp_path / "words.txt"
    code, out, err = host("font", bdf, *flags, "-o", tmp_path / "tiny.py")
    assert (code, out) == (0, "")
    assert err == f"warning: {bdf} has no 語 (U+8A9E), which the module leaves out\n"
    assert (
        (tmp_path / "tiny.py").read_text()
        == convert_font(bdf, characters="jΓ")
        == host("font", bdf, *flags).out
    )


@pytest.mark.parametrize("keep", [0, 10, 300])
def test_a_cut_off_font_gets_one_line_and_no_output(outline_font, tmp_path, keep):
    outline_font.write_bytes(outline_font.read_bytes()[:keep])
    code, _, err = host("font", outline_font, "-o", tmp_path / "out.py")
    assert (code, err.count("\n")) == (1, 1)
    assert "AB-12.TTF is not a font" in err
    assert not (tmp_path / "out.py").exists()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--height", 0], "height must be"),
        (["--characters", ""], "no characters"),
        (["--characters", "語"], "none of"),
        (["--characters", "U+F000-F0FF"], "none of"),
        (["--characters", "U+7A-61"], "names no characters"),
        (["--characters", "U+110000"], "names no characters"),
        (["--size", 1], "size must be"),
        (["--size", 30, "--height", 10], "at least that height"),
        (["--list", "-o", "a.py"], "leave out -o"),
        (["-o", "a.ttf"], "end the name in"),
    ],
)
def test_wrong_flags_are_named(outline_font, flags, cause):
    code, out, err = host("font", outline_font, *flags)
    assert code
    assert not out
    assert cause in err


def test_the_font_is_never_overwritten(bdf):
    before = bdf.read_bytes()
    assert "another name" in host("font", bdf, "-o", bdf).err
    assert bdf.read_bytes() == before
