import io

import numpy as np
import pytest
from PIL import Image

from inkdot import dither, pictures
from inkdot.canvas import Canvas
from tests.files.photos import luma, photo, png_greys, saved
from tests.reference import picture_files as reference
from tests.reference.png_writer import chunk, png
from tests.support.micropython import run_micropython
from tests.support.twice import on_both_pythons

GREY = np.random.default_rng(1).integers(256, size=(20, 30)).astype(np.uint8)

DEVICE = """
class Device:
    def __init__(self, kind, width, height):
        self.kind, self.width, self.height, self.calls, self.rows = kind, width, height, [], []

    def begin(self, x, y, width, height, *, refresh, levels):
        self.calls.append((x, y, width, height, refresh, levels))

    def write(self, rows):
        self.rows.append(bytes(rows))

    def finish(self):
        self.calls.append("finish")

    def abort(self):
        self.calls.append("abort")
"""


def device(*arguments):
    names = {}
    exec(DEVICE, names)
    return names["Device"](*arguments)


def halftoned(grey, method="balanced", levels=2):
    """As bits: one a pixel, or two."""
    count = grey.shape[1] * levels // 2
    halftoner, packed = dither.create(method, grey.shape[1], levels=levels), bytearray((count + 7) // 8)
    rows = []
    for row in grey:
        halftoner.row(row.tobytes(), packed)
        rows.append(np.unpackbits(np.frombuffer(packed, np.uint8), count=count))
    return np.array(rows)


# The device and the options; then the grey that must show, its corner, and the margins' colour.
LAYOUTS = [
    (("epaper", 30, 20), {}, GREY, (0, 0), 1),
    (("oled", 77, 45), {}, GREY.repeat(2, 0).repeat(2, 1), (8, 2), 0),
    (("oled", 37, 21), {"background": 1, "method": "bayer4"}, GREY, (3, 0), 1),
    (("lcd", 27, 40), {}, reference.resize(GREY, 27, 18), (0, 11), 1),
    (("epaper", 122, 7), {}, reference.resize(GREY, 11, 7), (55, 0), 1),
    (("epaper", 41, 24), {"levels": 4}, GREY, (5, 2), 1),
    (("oled", 9, 8), {"fit": False}, GREY[6:14, 10:19], (0, 0), 0),
    (("printer", 100, 0), {}, GREY.repeat(3, 0).repeat(3, 1), (5, 0), 1),
    (("printer", 100, 0), {"fit": False, "tone": bytes(range(255, -1, -1))}, 255 - GREY, (35, 0), 1),
]


@on_both_pythons
def test_a_picture_is_scaled_centred_and_halftoned(run):
    script = f"""{DEVICE}
import io
from inkdot import pictures
for arguments, options in {[layout[:2] for layout in LAYOUTS]}:
    device = Device(*arguments)
    pictures.show(device, io.BytesIO({reference.pgm(GREY)}), **options)
    print(b"".join(device.rows).hex(), device.calls)
"""
    for line, ((_, width, height), options, grey, (x, y), margin) in zip(run(script), LAYOUTS, strict=True):
        levels, height = options.get("levels", 2), height or len(grey)
        bits, dots = levels // 2, halftoned(grey, options.get("method", "balanced"), levels)
        expected = np.full((height, -(-width * bits // 8) * 8), margin, np.uint8)
        expected[y : y + len(dots), x * bits : x * bits + dots.shape[1]] = dots
        calls = [(0, 0, width, height, "auto", levels), "finish"]
        assert line == f"{np.packbits(expected).tobytes().hex()} {calls}"


def test_black_and_white_comes_through_unchanged():
    black = (GREY < 100).astype(np.uint8)
    panel = device("oled", 30, 20)
    pictures.show(panel, io.BytesIO(reference.pbm(black)))
    assert b"".join(panel.rows) == np.packbits(1 - black, axis=1).tobytes()


@pytest.mark.parametrize("mode", ["1", "L", "P", "RGB"])
def test_a_black_and_white_png_of_the_panels_size_comes_through_dot_for_dot(mode):
    dots = photo(64, 20).convert("1")
    panel = device("epaper", 64, 20)
    panel.config = {"tone": {"gamma": 2.2, "curve": [[0, 40], [255, 200]], "dot_size": 1.2}}
    pictures.show(panel, io.BytesIO(saved(dots.convert(mode), "PNG")), tone="board")
    assert b"".join(panel.rows) == dots.tobytes()


@pytest.mark.parametrize("colours", [b"\0\0\0\xff\xff\xff", b"\xff\xff\xff\0\0\0", b"\0\0\0abc"])
@pytest.mark.parametrize("tone", [None, bytes(range(255, -1, -1))], ids=["plain", "negative"])
def test_a_1_bit_png_gives_the_dots_of_its_greys(colours, tone):
    data = png(GREY[..., None] & 1, 3, 1, extra=chunk(b"PLTE", colours))
    panels = device("epaper", 37, 22), device("epaper", 37, 22)
    for panel, file in zip(panels, (data, reference.pgm(png_greys(data))), strict=True):
        pictures.show(panel, io.BytesIO(file), tone=tone)
    assert panels[0].rows == panels[1].rows


@pytest.mark.parametrize(("kind", "dots"), [("epaper", b"\xff"), ("oled", b"\0")])
def test_what_is_transparent_takes_the_margins_colour(kind, dots):
    panel = device(kind, 8, 8)
    pictures.show(panel, io.BytesIO(saved(Image.new("LA", (8, 4), (128, 0)), "PNG")))
    assert panel.rows == [dots] * 8


@on_both_pythons
def test_a_turned_photo_is_upright_whole_or_cropped(run):
    stored = (
        np.random.default_rng(2).integers(2, size=(3, 5)).repeat(8, 0).repeat(8, 1).astype(np.uint8) * 255
    )
    photos = [saved(Image.fromarray(stored), orientation=n, quality=100) for n in range(2, 9)]
    script = f"""{DEVICE}
import io
from inkdot import pictures
for data in {photos}:
    for size, levels in ((48, 40), 2), ((16, 13), 2), ((16, 13), 4):
        device = Device("oled", *size)
        pictures.show(device, io.BytesIO(data), fit=False, levels=levels)
        print(b"".join(device.rows).hex())
"""
    expected = []
    for white in (luma(data) > 127 for data in photos):
        height, width = white.shape
        whole = np.pad(white, [((40 - height) // 2,), ((48 - width) // 2,)])
        middle = white[(height - 13) // 2 :, (width - 16) // 2 :][:13, :16]
        expected += [np.packbits(dots).tobytes().hex() for dots in (whole, middle, middle.repeat(2, 1))]
    assert run(script) == expected


@pytest.mark.parametrize("method", dither.METHODS)
def test_any_method_draws_into_a_box(method):
    canvas = Canvas(40, 24)
    size = pictures.draw(canvas, io.BytesIO(reference.pgm(GREY)), 3, 2, 21, 10, method=method)
    expected = np.zeros((24, 40), np.uint8)
    expected[2:12, 6:21] = halftoned(reference.resize(GREY, 15, 10), method)
    assert size == (15, 10)
    assert canvas.buffer == np.packbits(expected).tobytes()


def test_without_a_box_a_picture_keeps_its_size():
    assert pictures.draw(Canvas(8, 8), io.BytesIO(reference.pgm(GREY)), -5, -5) == (30, 20)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (reference.pgm(GREY)[:-1], {}, "cut off"),
        (reference.pgm(GREY), {"tone": bytes(255)}, "256 entries"),
        (reference.pgm(GREY), {"method": "best"}, "no method"),
    ],
    ids=["file", "tone", "method"],
)
def test_a_refusal_leaves_the_device_alone(data, options, cause):
    panel = device("epaper", 30, 20)
    with pytest.raises(ValueError, match=cause):
        pictures.show(panel, io.BytesIO(data), **options)
    assert panel.calls == []


def test_a_fault_in_mid_picture_aborts_the_update():
    panel = device("epaper", 30, 20)
    with pytest.raises(pictures.PictureError, match="row 20"):
        pictures.show(panel, io.BytesIO(reference.pgm(GREY, plain=True)[:-20]))
    assert panel.calls[1:] == ["abort"]


@on_both_pythons
def test_gamma_tables_equal_the_power_law(run):
    fractions = [(1, 1), (3, 2), (22, 10), (5, 11), (3, 1)]
    script = f"from inkdot.pictures import gamma_table\nfor f in {fractions}: print(gamma_table(*f).hex())"
    tables = [np.round(255 * (np.arange(256) / 255) ** (n / d)).astype(np.uint8) for n, d in fractions]
    assert run(script) == [table.tobytes().hex() for table in tables]


def test_gamma_as_a_float_is_explained():
    with pytest.raises(ValueError, match="fraction"):
        pictures.gamma_table(1.5)


def test_a_colour_bmp_of_3_mb_reaches_800x480_in_a_small_heap(tmp_path):
    path = tmp_path / "large.bmp"
    path.write_bytes(reference.bmp(np.full((800, 1300, 3), 255, np.uint8), 24))
    script = f"""{DEVICE}
from inkdot import pictures
def count(rows):
    device.white += bytes(rows).count(b"\\xff")
device = Device("oled", 800, 480)
device.white, device.write = 0, count
pictures.show(device, {str(path)!r})
print(device.white)
"""
    # 780 dots from x = 10 on hold 96 whole bytes.
    assert int(run_micropython(script, heap="128k")) == 96 * 480


@pytest.mark.parametrize(
    "mode, options",
    [
        ("1", {"kind": "PNG"}),
        ("L", {"kind": "PNG"}),
        ("RGB", {"orientation": 3}),
        ("L", {"progressive": True}),
    ],
    ids=str,
)
def test_however_little_ram_is_free_a_picture_is_shown_or_refused_in_words(mode, options, tmp_path):
    (tmp_path / "picture").write_bytes(saved(Image.new(mode, (800, 64)), **options))
    script = f"""{DEVICE}
import gc
from inkdot import pictures
device = Device("epaper", 800, 64)
device.write = len
pictures.show(device, "picture")
ballast = None
for free in range(80_000, 10_000, -2000):
    device.calls = []
    gc.collect()
    for _ in range((gc.mem_free() - free) // 64):
        ballast = (ballast, 0, 0, 0, 0, 0)  # small, so that it fits any gap
    try:
        pictures.show(device, "picture")
        print(device.calls[-1])
    except pictures.PictureError as error:
        print("needs more RAM" in str(error) and "finish" not in device.calls)
"""
    endings = run_micropython(script, heap="256k", cwd=tmp_path).split()
    assert endings[:8] == [b"finish"] * 8  # the headers' garbage must not split the room for the buffers
    assert set(endings) == {b"finish", b"True"}


@pytest.mark.parametrize("options", [{"kind": "PNG"}, {}, {"progressive": True}], ids=str)
def test_the_heap_does_not_grow_with_the_height(options, tmp_path):
    for height in (400, 4000):
        (tmp_path / str(height)).write_bytes(saved(photo(96, height), **options))
    script = f"""{DEVICE}
import gc
from inkdot import pictures
def measure(rows):
    device.count += 1
    if device.count % 50 == 0:
        gc.collect()
        device.peak = max(device.peak, gc.mem_alloc())
for name in "400", "400", "4000":
    device = Device("printer", 96, 0)
    device.count, device.peak, device.write = 0, 0, measure
    pictures.show(device, name)
    print(device.peak)
"""
    _, short, tall = map(int, run_micropython(script, heap="256k", cwd=tmp_path).split())
    assert tall < short + 4000  # the input that is read ahead varies
