import io
import sys

import pytest
from PIL import Image, ImageOps

from inkdot import codes
from inkdot.canvas import Canvas
from inkdot_host import render_code
from inkdot_host.errors import OptionError
from tests.codes.support import image_of, random_qr_cases, says, scan
from tests.support.command import host
from tests.support.twice import on_both_pythons


@pytest.mark.parametrize(
    ("box", "options", "covered", "scale"),
    [
        ((3, 5), {}, (3, 5, 87, 87), 3),
        ((3, 5), {"scale": 2}, (3, 5, 58, 58), 2),
        ((3, 5), {"scale": 1}, (3, 5, 29, 29), 1),
        ((10, 0, 100, 60), {}, (31, 1, 58, 58), 2),
        ((0, 0), {"margin": 1}, (0, 0, 92, 92), 4),
    ],
)
def test_modules_are_whole_squares_on_a_light_ground_and_nothing_else_is_touched(
    box, options, covered, scale
):
    canvas, code = Canvas(120, 100), codes.qr("inkdot")
    assert codes.draw(canvas, code, *box, **options) == covered
    modules = Image.frombytes("1", (21, 21), bytes(code.buffer), "raw", "1;I")
    expected = Image.new("1", (120, 100))
    expected.paste(ImageOps.expand(modules, options.get("margin", 4), 255).resize(covered[2:]), covered[:2])
    assert covered[2] == scale * (21 + 2 * options.get("margin", 4))
    assert image_of(canvas).tobytes() == expected.tobytes()


def test_a_code_whose_buffer_is_too_short_is_refused():
    code = codes.qr("inkdot")
    code.buffer = code.buffer[:-1]
    with pytest.raises(ValueError, match="too short for 21x21"):
        codes.draw(Canvas(120, 100), code)


@pytest.mark.parametrize(("version", "dots"), [(1, 42), (2, 50), (3, 58), (4, 33), (9, 53)])
def test_a_small_oled_gives_up_some_margin_for_modules_of_two_dots(version, dots):
    ((text, ecc),) = random_qr_cases([version], 4)
    canvas = Canvas(128, 64)
    x, y, width, height = codes.draw(canvas, codes.qr(text, ecc), 0, 0, 128, 64)
    left, _, right, _ = ImageOps.invert(image_of(canvas).crop((x, y, x + width, y + height))).getbbox()
    assert right - left == dots
    assert says(image_of(canvas)) == [text.encode()]


@on_both_pythons
def test_drawing_through_a_clip_and_refusing(run):
    script = """
from inkdot import codes
from inkdot.canvas import Canvas
for code in codes.qr("é"), codes.ean13("400638133393"):
    whole, strips = Canvas(130, 70), Canvas(130, 70)
    print(codes.draw(whole, code, 1, 1))
    for y in range(0, 70, 7):
        strips.clip(0, y, 130, 7)
        codes.draw(strips, code, 1, 1)
    print(whole.buffer == strips.buffer)
for box in (110, 0), (-1, 0), (0, 0, 200, 200):
    try:
        codes.draw(whole, codes.qr("a"), *box)
    except ValueError as error:
        print(str(error).split(";")[0])
"""
    assert run(script) == [
        "(1, 1, 58, 58)",
        "True",
        "(1, 1, 117, 52)",
        "True",
        "the code needs 29x29 dots and has 20x70",
        "the code needs 58x58 dots at -1,0, which leaves the canvas",
        "the code needs 174x174 dots at 13,13, which leaves the canvas",
    ]


@pytest.mark.parametrize(
    ("kind", "text"),
    [("qr", "https://example.org/Grüße/語"), ("code128", "A-123456"), ("ean13", "4006381333931")],
)
@pytest.mark.parametrize(
    "device",
    [
        ("--board", "pico-ssd1306"),
        ("--board", "pico-epaper-2.13"),
        ("--board", "pico-printer-58"),
        ("--printer", "generic-80"),
    ],
    ids=lambda device: device[1],
)
def test_the_command_s_codes_scan_from_each_kind_of_device(tmp_path, device, kind, text):
    outcome = host("code", text, "--kind", kind, *device, "--port", "sim", "--save", tmp_path / "seen.png")
    assert outcome.code == 0, outcome.err
    assert [found.text for found in scan(Image.open(tmp_path / "seen.png"))] == [text]


def test_the_command_writes_a_file_from_stdin(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"two\nlines\n")))
    assert host("code", "-", "--ecc", "h", "-o", tmp_path / "code.png") == (0, "", "")
    image = Image.open(tmp_path / "code.png")
    assert image.size == (33 * 8, 33 * 8)
    assert [(found.text, found.ec_level) for found in scan(image)] == [("two\nlines", "H")]


def test_any_bytes_come_back():
    assert says(render_code(bytes(range(256)), scale=1)) == [bytes(range(256))]


def test_a_bar_code_too_wide_for_the_paper_runs_along_it():
    text = "a rather long text, for a bar code"
    with pytest.raises(OptionError, match="needs 429x"):
        render_code(text, kind="code128", size=(384, None))
    turned = render_code(text, kind="code128", size=(384, None), rotate=90, scale=2)
    assert (turned.size, says(turned)) == ((384, 858), [text.encode()])
    assert render_code(text, kind="code128", size=(384, None), rotate=90).size == (384, 3 * 429)


@pytest.mark.parametrize("scale", [1, 3])
def test_an_ean_13_has_its_digits_between_long_guard_bars(scale):
    image = render_code("400638133393", kind="ean13", scale=scale).resize((117, 52))
    foot = Canvas(117, 10)
    foot.fill(1)
    for module in 0, 2, 46, 48, 92, 94:
        foot.fill_rect(11 + module, 0, 1, 8, 0)
    for digit, x in zip("4006381333931", [4, *range(15, 57, 7), *range(62, 104, 7)], strict=True):
        foot.text(digit, x, 0, 0)
    assert image.crop((0, 42, 117, 52)).tobytes() == image_of(foot).tobytes()


@pytest.mark.parametrize(("options", "rows"), [({"size": (117, 19)}, 15), ({"margin": 7, "scale": 1}, 48)])
def test_digits_that_have_no_room_are_left_out(options, rows):
    image = render_code("400638133393", kind="ean13", **options)
    assert len({image.crop((0, y, image.width, y + 1)).tobytes() for y in range(2, 2 + rows)}) == 1
    assert says(image) == [b"4006381333931"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a" * 300], "needs 77x77 dots and has 128x64"),
        (["a", "--scale", 3], "needs 87x87 dots"),
        (["a" * 20, "--kind", "code128"], "needs 275x12 dots"),
        (["a", "--scale", 0], "scale is a whole number"),
        (["a", "--margin", -1], "margin is a whole number"),
        (["a", "--kind", "aztec"], "choose qr, code128 or ean13"),
        (["a", "--ecc", "X"], "L, M, Q or H"),
        (["1", "--kind", "ean13"], "12 digits"),
        (["a", "--rotate", 45], "turns by"),
        ([""], "nothing to put"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_the_command_refuses_in_one_line_and_writes_nothing(tmp_path, arguments, cause):
    code, _, err = host("code", *arguments, "--board", "pico-ssd1306", "-o", tmp_path / "code.png")
    assert (code, err.count("\n")) == (2, 1)
    assert cause in err
    assert not (tmp_path / "code.png").exists()
