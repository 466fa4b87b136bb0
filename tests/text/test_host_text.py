import io
import sys

import numpy as np
import pytest
from PIL import Image

from inkdot.canvas import Canvas
from inkdot_host import render_text
from inkdot_host.errors import FontError, OptionError
from tests.support.command import host

STORY = "It was the best of times, it was the worst of times, it was the age of wisdom"


def ink(image):
    """Where it is black."""
    return ~np.asarray(image)


def box(image):
    return Image.fromarray(ink(image)).getbbox()


def count_lines(image):
    return np.count_nonzero(np.diff(ink(image).any(axis=1) * 1, prepend=0) == 1)


def test_the_built_in_font_gives_the_board_s_dots():
    canvas = Canvas(200, 40)
    canvas.text("Grüße: 21.5 °C €\nAb", 0, 0, scale=2)
    on_board = Image.frombytes("1", (200, 40), bytes(canvas.buffer))
    on_host = render_text("Grüße: 21.5 °C €\nAb", font="built-in", font_size=20)
    assert np.array_equal(ink(on_host.crop(box(on_host))), on_board.crop(on_board.getbbox()))


@pytest.mark.parametrize("size", [(128, 64), (250, 122), (800, 480)])
@pytest.mark.parametrize("text", ["Hi", "jiffy Quay", STORY])
def test_text_fills_its_room_and_keeps_its_margins(outline_font, text, size):
    image = render_text(text, size=size, font=outline_font, margin=3)
    left, top, right, bottom = box(image)
    assert (image.mode, image.size) == ("1", size)
    assert min(left, top, size[0] - right, size[1] - bottom) >= 3
    assert max((right - left) / size[0], (bottom - top) / size[1]) > 0.8


@pytest.mark.parametrize("width", [61, 128, 200])
def test_wrapping_loses_no_dot(width):
    wrapped, straight = (
        render_text(STORY, size=size, font="built-in", font_size=20) for size in ((width, None), None)
    )
    assert ink(wrapped).sum() == ink(straight).sum()


def test_a_word_is_split_only_when_no_legible_size_holds_it():
    assert count_lines(render_text("HHHHHHHHHHHH", size=(100, 100))) == 1
    assert count_lines(render_text("H" * 40, size=(100, 100), font="built-in")) == 3


@pytest.mark.parametrize(("align", "left"), [("left", 2), ("center", 44), ("right", 86)])
def test_alignment(align, left):
    assert (
        box(render_text("HH", size=(100, 20), font="built-in", font_size=10, margin=2, align=align))[0]
        == left
    )


def test_paper_is_as_long_as_the_text_needs():
    short, long = (render_text("HE " * count, size=(384, None)) for count in (50, 500))
    assert short.width == long.width == 384
    assert 8 < long.height / short.height < 12


def test_turned_text_on_paper_is_a_banner():
    banner = render_text("HELLO THERE", size=(384, None), rotate=90)
    assert banner.width == 384
    assert banner.height > 2000
    assert count_lines(banner.transpose(Image.Transpose.ROTATE_90)) == 1


def test_text_is_lit_on_an_oled_and_black_on_epaper():
    assert render_text("a", board="pico-ssd1306").getpixel((0, 0)) == 0
    assert render_text("a", board="pico-ssd1306", invert=True).getpixel((0, 0)) == 255
    assert render_text("a", board="pico-epaper-2.13").getpixel((0, 0)) == 255


def test_control_characters_and_decomposed_accents_change_nothing():
    assert render_text("\n\x1bcafe\u0301\x00 \r\nnoir\x07\n") == render_text("café\nnoir")
    assert render_text("\x1b[1;31mred\x1b(B\x1b[m") == render_text("red")


@pytest.mark.parametrize("name", ["Aileron", "aileron regular", "AB-12.TTF", "ab12"])
def test_an_installed_font_is_found_by_any_of_its_names(outline_font, font_folder, name):
    (font_folder / "damaged.ttf").write_text("not a font")
    assert render_text("Find", font=name) == render_text("Find", font=outline_font)


def test_a_misspelt_font_gets_a_suggestion(outline_font):
    with pytest.raises(FontError, match="try Aileron"):
        render_text("a", font="Ailleron")


@pytest.mark.parametrize("font", [None, "sans", "serif", "monospace"])
def test_it_works_with_no_font_installed(font):
    assert ink(render_text(STORY, size=(250, 122), font=font)).any()


def test_missing_characters_are_named():
    with pytest.warns(UserWarning, match=r"has no 語 \(U\+8A9E\)"):
        render_text("a語")


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (" \n\t", {}, "no text"),
        ("a" * 1_000_001, {}, "more than 1,000,000"),
        (STORY * 9, {"size": (128, 64)}, "at a legible size"),
        ("a", {"size": (128, 64), "font_size": 300}, "at size 300"),
        ("a\n" * 5000, {"size": (384, None)}, "10 m of paper"),
        ("a", {"size": (128, 64), "margin": 32}, "margin"),
        ("a", {"font_size": 0}, "font size"),
        ("a", {"align": "top"}, "alignment"),
        ("a", {"rotate": 45}, "turns by"),
        ("a", {"size": (8, 8), "board": "pico-ssd1306"}, "only one"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_be_done_is_named(text, options, cause):
    with pytest.raises(OptionError, match=cause):
        render_text(text, **options)


@pytest.mark.parametrize("board", ["pico-ssd1306", "pico-epaper-2.13"])
def test_the_glass_shows_the_words(tmp_path, board):
    outcome = host(
        "text", "Back", "soon", "--port", "sim", "--board", board, "--save", tmp_path / "glass.png"
    )
    assert outcome.code == 0
    assert Image.open(tmp_path / "glass.png").tobytes() == render_text("Back soon", board=board).tobytes()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_files_and_stdin_are_read_as_people_save_them(tmp_path, monkeypatch, encoding):
    data = "Grüße\r\nund Tschüs\r\n".encode(encoding)
    (tmp_path / "note.txt").write_bytes(data)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    for source in ["--file", tmp_path / "note.txt"], ["-"]:
        assert host("text", *source, "--size", "128x64", "-o", tmp_path / "out.png") == (0, "", "")
        expected = render_text("Grüße\nund Tschüs", size=(128, 64))
        assert Image.open(tmp_path / "out.png").tobytes() == expected.tobytes()


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["--port", "sim"], 2, "give either the words"),
        (["a", "--size", "9x9", "--port", "sim"], 2, "--size goes with -o"),
        (["--file", "absent.txt", "--port", "sim"], 1, "cannot read absent.txt"),
        (["a", "--font", "No Such\x1b[2J", "--port", "sim"], 1, "no installed font"),
    ],
)
def test_the_command_refuses_in_one_line(arguments, code, cause):
    outcome = host("text", *arguments)
    assert outcome.code == code
    assert cause in outcome.err
    assert outcome.err[:-1].isprintable()


@pytest.mark.parametrize("device", [("--printer", "generic-58"), ("--board", "pico-printer-58")])
def test_words_reach_paper_as_dots_and_never_as_commands(tmp_path, device):
    assert (
        host("text", "Milk\x1b@\x1dV0", *device, "--port", "sim", "--save", tmp_path / "paper.png").code == 0
    )
    paper, expected = Image.open(tmp_path / "paper.png"), render_text("Milk@V0", size=(384, None))
    assert paper.crop(box(paper)).tobytes() == expected.crop(box(expected)).tobytes()


@pytest.mark.filterwarnings("error")
def test_numpy_s_numbers_count_as_python_s():
    plain = render_text("a", size=(600, 600), font_size=255, margin=130, rotate=90)
    numbers = {"font_size": np.uint8(255), "margin": np.uint8(130), "rotate": 90.0}
    assert render_text("a", size=(np.int64(600), 600), **numbers) == plain


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [(21.5, {}, "use str"), ("a", {"margin": 2.5}, "whole number"), ("a", {"size": "128x64"}, "128, 64")],
)
def test_an_argument_of_the_wrong_type_is_refused_in_words(text, options, cause):
    with pytest.raises(OptionError, match=cause):
        render_text(text, **options)
