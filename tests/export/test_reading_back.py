"""What a set bit means in an XBM, and reading the C headers that we write."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageChops

from inkdot_host import convert, encode, encode_all, render_code, render_text
from inkdot_host.errors import OptionError, PictureError
from inkdot_host.inks import even_greys
from tests.support.command import host
from tests.support.pictures import grey_of

pytestmark = pytest.mark.filterwarnings("error")
STORED = Path(__file__).with_name("version1")
DOT = b"#define d_width 8\n#define d_height 1\nstatic unsigned char d_bits[] = {\n    0x02\n};\n"


def pattern(levels, size=(13, 10)):
    y, x = np.indices(size[::-1])
    return Image.fromarray(np.array(even_greys(levels).greys, np.uint8)[(x * x + 3 * y) % 7 % levels])


@pytest.mark.parametrize(
    ("kind", "ink"), [("oled", 255), ("epaper", 0), ("lcd", 0), ("printer", 0), ("file", 0)]
)
@pytest.mark.parametrize("method", ["threshold", "auto"])
def test_set_bit_of_an_xbm_is_ink(kind, ink, method):
    expected = [255 - ink, ink] + [255 - ink] * 6
    assert grey_of(DOT, kind=kind, method=method).tolist() == [expected]
    assert (255 - grey_of(DOT, kind=kind, method=method, invert=True)).tolist() == [expected]


@pytest.mark.parametrize("board", [None, "pico-ssd1306", "pico-epaper-2.13"])
def test_xbm_comes_out_as_it_went_in(board):
    assert encode(convert(DOT, board=board, size=(8, 1)), "xbm", name="d") == DOT


@pytest.mark.parametrize("board", ["pico-ssd1306", "pico-epaper-2.13"])
def test_letters_are_the_set_bits_on_any_board(board, tmp_path):
    assert host("text", "Hi", "--board", board, "-o", tmp_path / "hi.xbm").code == 0
    assert (tmp_path / "hi.xbm").read_bytes() == encode(render_text("Hi", board=board), "xbm", name="hi")
    set_bits = np.asarray(Image.open(tmp_path / "hi.xbm"))
    assert 0.05 < set_bits.mean() < 0.4


def test_code_and_simulated_glass_know_their_ink(tmp_path):
    lit = render_code("a", board="pico-ssd1306")
    assert encode(lit, "xbm") == encode(lit, "xbm", ink="white") != encode(lit, "xbm", ink="black")
    assert host("text", "Hi", "--port", "sim", "--save", tmp_path / "glass.xbm").code == 0
    assert 0.05 < np.asarray(Image.open(tmp_path / "glass.xbm")).mean() < 0.4
    with pytest.raises(OptionError, match="choose black or white"):
        encode(lit, "xbm", ink="red")


@pytest.mark.parametrize("size", [(1, 1), (13, 10), (16, 8), (9, 17)])
@pytest.mark.parametrize(
    ("layout", "levels"), [("vertical", 2), *(("horizontal", levels) for levels in (2, 3, 4, 7, 16, 256))]
)
def test_our_header_is_the_same_picture(layout, levels, size):
    header = encode(pattern(levels, size), "h", layout=layout, levels=levels)
    for kind in ("oled", "printer"):
        assert np.array_equal(grey_of(header, kind=kind), pattern(levels, size))


@pytest.mark.parametrize(
    ("file", "layout", "levels"),
    [("rows.h", "horizontal", 2), ("pages.h", "vertical", 2), ("greys.h", "horizontal", 4)],
)
def test_headers_of_version_1_are_read_and_still_written(file, layout, levels):
    assert np.array_equal(grey_of(STORED / file), pattern(levels))
    written = encode(pattern(levels), "h", layout=layout, levels=levels, name=file[:-2])
    assert written.decode() == (STORED / file).read_text(encoding="utf-8")


def test_module_of_version_1_is_still_written():
    written = encode(pattern(2), "py", levels=2, name="module")
    assert written.decode() == (STORED / "module.py.txt").read_text(encoding="utf-8")


def test_headers_and_xbm_in_one_file_each_keep_their_packing():
    joined = (STORED / "pages.h").read_bytes() + DOT + (STORED / "greys.h").read_bytes()
    assert np.array_equal(grey_of(joined, page=1), pattern(2))
    assert grey_of(joined, page=2).tolist() == [[255, 0] + [255] * 6]
    assert np.array_equal(grey_of(joined, page=3), pattern(4))


@pytest.mark.parametrize("format", ["h", "c"])
@pytest.mark.parametrize("library", ["adafruit-gfx", "u8g2"])
@pytest.mark.parametrize("ink", ["black", "white"])
def test_file_for_a_library_is_the_same_picture(format, library, ink):
    written = encode(pattern(2), format, library=library, ink=ink)
    for kind in ("oled", "printer"):
        assert np.array_equal(grey_of(written, kind=kind), pattern(2))


@pytest.mark.parametrize("format", ["h", "c"])
@pytest.mark.parametrize("choices", [{}, {"layout": "vertical"}, {"library": "u8g2"}, {"levels": 4}])
def test_each_picture_and_frame_of_a_set_is_a_page(format, choices):
    # Three frames of three bytes, so that the tables of frames and delays are as long as a frame.
    size = (3, 8) if "layout" in choices else (4, 3)
    frames = [ImageChops.offset(pattern(2, size), step, 0) for step in range(3)]
    written = encode_all({"logo": pattern(2), "wave": frames, "end": pattern(2, (9, 17))}, format, **choices)
    for page, picture in enumerate([pattern(2), *frames, pattern(2, (9, 17))], 1):
        assert np.array_equal(grey_of(written, page=page), picture)
    with pytest.raises(PictureError, match="its last is 5"):
        grey_of(written, page=6)


def test_set_of_version_1_is_read():
    assert np.array_equal(grey_of(STORED / "set.c", page=1), pattern(2))
    assert np.array_equal(grey_of(STORED / "set.c", page=3), ImageChops.invert(pattern(2)))
