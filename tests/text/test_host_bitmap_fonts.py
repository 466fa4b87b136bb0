import gzip
import itertools
import warnings

import numpy as np
import pytest

from inkdot_host import convert_font, render_text
from inkdot_host.errors import FontError
from tests.text.fonts import bdf_text, pcf_bytes

pytestmark = pytest.mark.filterwarnings("error")

RING = bytes.fromhex("ff818181818181ff")
FLAG = bytes.fromhex("f8c0f080")
LEGACY = [
    ("ISO8859-2", 0xA3, "Ł"),
    ("ISO8859-5", 0xB6, "Ж"),
    ("ISO8859-15", 0xA4, "€"),
    ("KOI8-R", 0xF6, "Ж"),
    ("microsoft-cp1251", 0xC6, "Ж"),
    ("IBM-CP437", 0x9B, "¢"),
    ("TIS620.2533-0", 0xA1, "ก"),
    ("JISX0201.1976-0", 0xB1, "ｱ"),
    ("JISX0208.1983-0", 0x467C, "日"),
    ("JISX0208.1983-0", 0x2141, "～"),
    ("GB2312.1980-0", 0x5650, "中"),
    ("KSC5601.1987-0", 0x4751, "한"),
    ("BIG5-0", 0xA4A4, "中"),
    ("ISO8859-1", 0x416, "Ж"),
    ("FontSpecific-0", 0x41, "A"),
]


@pytest.fixture
def font(tmp_path):
    return tmp_path / "font"


def dots(text, font, size=8):
    return ~np.asarray(render_text(text, font=font, font_size=size, margin=0))


def is_flag(ink):
    return np.packbits(ink[:, :8]).tobytes() == FLAG


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(("ascent", "end"), [(0, ""), (8, ""), (0, "ENDFONT\n"), (8, "\n\nENDF")])
def test_a_bdf_needs_no_last_line_and_no_ascent(font, ascent, end, pack):
    font.write_bytes(pack(bdf_text({65: RING}, ascent=ascent, end=end).encode()))
    assert dots("A", font).sum() == 28
    module = {}
    exec(convert_font(font, characters="A"), module)
    assert module["get_ch"]("A")[1:] == (8, 9)


def test_a_file_that_ends_inside_a_glyph_is_refused(font):
    text = bdf_text({65: RING, 66: RING}, end="")
    for end in range(text.rindex("STARTCHAR") + 1, len(text) - 1):
        font.write_text(text[:end])
        with pytest.raises(FontError, match="cut off"):
            dots("A", font)


def test_a_file_that_ends_between_glyphs_says_so(font):
    font.write_text(bdf_text({65: RING}, end="").replace("ENDPROPERTIES", "ENDPROPERTIES\nCHARS 95"))
    with pytest.warns(UserWarning, match="ends after 1 of its 95 glyphs"):
        assert dots("A", font).sum() == 28


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("BBX 8 1 0 0", "BBX 0 1 0 0"),
        ("BITMAP\n01\n", "BITMAP\n01\n01\n"),
        ("DWIDTH 9 0\n", ""),
        ("\n", "\n\n  "),
        ("STARTFONT", "COMMENT first\nSTARTFONT"),
    ],
)
def test_an_editor_s_quirks_do_no_harm(font, old, new):
    font.write_text(bdf_text({65: FLAG, 66: b"\1"}).replace(old, new))
    assert is_flag(dots("A", font))


@pytest.mark.parametrize(("ascent", "scale"), [(6, 1), (7, 3), (1, 2)])
def test_lines_of_a_tight_font_do_not_overprint(font, ascent, scale):
    font.write_text(bdf_text({65: b"\xff" * 8}, ascent=ascent))
    ink = dots("A\nA", font, ascent * scale)
    assert (ink.sum(), len(ink)) == (128 * scale**2, 16 * scale)


@pytest.mark.parametrize(("charset", "code", "character"), LEGACY)
def test_legacy_character_sets_are_mapped_by_unicode(font, charset, code, character):
    for data in (
        bdf_text({code: FLAG}, charset=charset).encode(),
        gzip.compress(pcf_bytes(code, FLAG, charset)),
    ):
        font.write_bytes(data)
        assert is_flag(dots(character, font))


def test_a_pcf_is_read_in_each_order_of_bits_and_bytes(font):
    for big, high, (padding, unit), compressed in itertools.product(
        (False, True), (False, True), ((1, 1), (2, 2), (4, 1), (4, 4)), (False, True)
    ):
        layout = {"big_endian": big, "left_bit_high": high, "padding": padding, "unit": unit}
        font.write_bytes(pcf_bytes(0xA3, FLAG, "ISO8859-2", **layout, compressed=compressed))
        assert is_flag(dots("Ł", font)), layout


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_cut_pcf_is_refused(font, pack):
    data = pack(pcf_bytes(65, FLAG, "ISO8859-1"))
    for end in range(4, len(data), 7):
        font.write_bytes(data[:end])
        with pytest.raises(FontError, match="cut off"):
            dots("A", font)


@pytest.mark.parametrize(("suffix", "text"), [("ISO8859-2", "Łódź 12"), ("KOI8-R", "Привет, ёж")])
def test_x11_s_legacy_fonts_give_the_dots_of_their_unicode_twin(install, suffix, text):
    install("6x13.pcf.gz", f"6x13-{suffix}.pcf.gz")
    assert np.array_equal(dots(text, f"6x13-{suffix}", 13), dots(text, "6x13", 13))


@pytest.mark.parametrize(("name", "one"), [("jiskan16", "一"), ("gb16st", "一"), ("hanglg16", "ㅡ")])
def test_x11_s_asian_fonts_draw_one_level_stroke(install, name, one):
    install(f"{name}.pcf.gz")
    ink = dots(one, name, 16)
    assert ink.any(axis=1).sum() <= 3
    assert ink.sum(axis=1).max() >= 10


def converted(font, characters):
    module = {}
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        exec(convert_font(font, characters=characters), module)
    kept = "".join(filter(module["get_glyph"], map(chr, range(0x2200))))
    return kept, " ".join(str(warning.message) for warning in said)


@pytest.mark.parametrize(
    ("characters", "kept", "named"),
    [
        ("A\udce9", "A", "U+DCE9"),
        ("A\x01\x02\r\n", "\x01A", "U+0002"),
        ("\u2126", "\u03a9\u2126", ""),
        ("e\u0301\u2009", "é\u2009", ""),
    ],
    ids=ascii,
)
def test_a_module_keeps_or_names_every_character(font, characters, kept, named):
    font.write_text(bdf_text(dict.fromkeys([1, 65, 0xE9, 0x3A9, 0x2126], RING)))
    found, said = converted(font, characters)
    assert set(found) == set(kept + "? ")
    assert named in said
    assert bool(said) == bool(named)
