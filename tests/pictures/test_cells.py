"""Codes and pixel art are scaled by whole cells."""

import random
import warnings

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps

import inkdot_host
from inkdot_host.options import Options
from inkdot_host.picture._fitting import fit
from inkdot_host.target import Target
from tests.support import codes
from tests.support.codes import scan
from tests.support.pictures import encoded, grey_of, mixed, page, photo

NEAREST = Image.Resampling.NEAREST
KINDS = (*codes.BARS, *codes.MATRICES, *["QRCode"] * 4)


def enlarged(cells, factor, resample=NEAREST):
    picture = Image.fromarray(cells).convert("L")
    return picture.resize((round(picture.width * factor), round(picture.height * factor)), resample)


def qr(seed, longest=60):
    return codes.make("QRCode", random.Random(seed), longest)


def holds(grey, cells, dots):
    """Whether the cells are in the middle of the picture, each a square of so many dots."""
    wanted = np.kron(cells, np.ones((dots, dots), int))
    top, left = ((have - want) // 2 for have, want in zip(grey.shape, wanted.shape, strict=True))
    places = [(top + y, left + x) for y in (0, 1) for x in (0, 1)]
    return any(np.array_equal(grey[y:, x:][: len(wanted), : wanted.shape[1]], wanted) for y, x in places)


def fitting_codes(seed, count, width, height):
    rng = random.Random(seed)
    while count:
        kind, how = rng.choice(KINDS), rng.choice(codes.STORAGES)
        text, cells = codes.make(kind, rng, rng.choice((20, 50, 120)))
        if cells.shape[1] + 2 <= width and len(cells) + 2 <= height:
            count -= 1
            yield text, codes.store(cells, how, rng), f"{kind} of {cells.shape} as {how}"


@pytest.mark.filterwarnings("ignore:.*beside the .* is cut off")
@pytest.mark.parametrize(("board", "count"), [("pico-ssd1306", 130), ("pico-epaper-2.13", 40)])
def test_every_code_that_fits_scans_on_a_display(board, count):
    missed = []
    with inkdot_host.connect("sim", board=board) as device:
        for text, file, about in fitting_codes(board, count, device.target.width, device.target.height):
            device.send(file)
            missed += [about] * (text not in scan(device.glass()))
    assert missed == []


def test_every_code_that_fits_scans_on_paper():
    missed = []
    for text, file, about in fitting_codes("paper", 30, 384, 384):
        with inkdot_host.open_printer("sim", printer="generic-58") as printer:
            printer.send(file)
            missed += [about] * (text not in scan(printer.glass()))
    assert missed == []


@pytest.mark.parametrize(("factor", "kind"), [(1, "PNG"), (10, "PNG"), (2.7, "PNG"), (6.3, "JPEG")])
@pytest.mark.parametrize(("size", "dots"), [((128, 64), 1), ((296, 128), 3)])
def test_each_module_gets_the_same_dots(factor, kind, size, dots):
    cells = np.array(codes.segno.make_qr("inkdot", version=5).matrix, bool)
    grey = grey_of(encoded(enlarged(~np.pad(cells, 4), factor), kind), size, kind="oled", method="auto")
    assert holds(grey, 255 * ~np.pad(cells, 1), dots)


@pytest.mark.parametrize(("seed", "factor"), [(0, 4), (1, 4), (2, 2), (3, 1.8)])
def test_blurred_code_with_hardly_a_margin_is_still_a_code(seed, factor):
    _, cells = qr(seed, 40)
    grey = grey_of(enlarged(~np.pad(cells, 1), factor, Image.Resampling.BILINEAR), (64, 64), method="auto")
    assert any(holds(grey, 255 * ~cells, dots) for dots in (1, 2))


def test_code_on_transparency_is_dark_on_light_on_an_oled():
    _, cells = qr(1, 10)
    shape = enlarged(cells, 5)
    grey = grey_of(
        Image.merge("LA", (Image.new("L", shape.size), shape)), (128, 64), kind="oled", method="auto"
    )
    assert holds(grey, 255 * ~np.pad(cells, 4), 2)


@pytest.mark.parametrize(
    "options",
    [
        {"rotate": 90},
        {"flip": "both"},
        {"trim": True},
        {"method": "bayer8", "enhance": True},
        {"crop": (9, 9, 999, 999)},
    ],
)
def test_code_stays_whole_under_other_flags(options):
    text, cells = qr(2, 90)
    dots = inkdot_host.convert(enlarged(~np.pad(cells, 9), 3.4), board="pico-ssd1306", **options)
    assert scan(dots) == [text]


def test_invert_inverts_a_code():
    _, cells = qr(3, 10)
    assert holds(grey_of(~np.pad(cells, 4), (64, 64), method="auto", invert=True), 255 * np.pad(cells, 4), 2)


def test_logo_in_a_code_is_kept_where_there_is_room():
    code = codes.segno.make_qr("a logo hides some of this", error="H")
    picture = enlarged(~np.pad(np.array(code.matrix, bool), 4), 12)
    draw, middle = ImageDraw.Draw(picture), (picture.width / 2,) * 2
    draw.circle(middle, 40, 255)
    draw.circle(middle, 30, 255, 0, 4)
    dots = inkdot_host.convert(picture, size=(picture.width * 2 // 3,) * 2)
    assert scan(dots) == ["a logo hides some of this"]
    ring = [
        (dots.width / 2 + 18.6 * np.cos(a), dots.width / 2 + 18.6 * np.sin(a)) for a in np.arange(0, 6.3, 0.1)
    ]
    assert not any(dots.getpixel((int(x), int(y))) for x, y in ring)


def test_code_that_cannot_fit_is_named():
    cells = np.array(codes.segno.make_qr("large", version=14).matrix, bool)
    with pytest.warns(UserWarning, match="a QR code needs 73 by 73 dots"):
        inkdot_host.convert(enlarged(~np.pad(cells, 4), 4), size=(128, 64))


def test_dots_made_for_the_target_pass_unchanged():
    bars = np.tile(np.resize(codes.make("Code128", random.Random(5), 99)[1], 384), (40, 1))
    assert np.array_equal(grey_of(bars, (384, None), method="auto"), 255 * bars)


def test_named_method_scales_a_code_like_any_picture():
    picture = enlarged(~np.pad(qr(4)[1], 4), 1)
    assert np.array_equal(grey_of(picture, (100, 100)), picture.resize((100, 100), Image.Resampling.LANCZOS))


def sprite(seed, side):
    rng = np.random.default_rng(seed)
    return rng.choice(np.array([0, 0, 90, 180, 255, 255], np.uint8), (side, side))


@pytest.mark.parametrize(
    ("factor", "resample", "kind"),
    [
        (1, NEAREST, "PNG"),
        (8, NEAREST, "PNG"),
        (3.6, NEAREST, "PNG"),
        (7.5, Image.Resampling.BOX, "PNG"),
        (9.3, NEAREST, "JPEG"),
        (8, Image.Resampling.BILINEAR, "PNG"),
        (6.5, Image.Resampling.BICUBIC, "PNG"),
    ],
)
@pytest.mark.parametrize("side", [11, 16, 27])
def test_pixel_art_is_whole_blocks(side, factor, resample, kind):
    cells = sprite(side, side)
    file = encoded(enlarged(cells, factor, resample), kind)
    grey = np.asarray(fit(file, Target(width=125, height=125), Options(), automatic=True, live=False).grey)
    dots = 125 // side
    assert np.array_equal(grey, grey[::dots, ::dots].repeat(dots, 0).repeat(dots, 1))
    assert np.abs(grey[::dots, ::dots].astype(int) - cells).max() <= 32


def test_blocks_of_a_sprite_are_flat():
    cells = (np.indices((8, 8)).sum(axis=0) % 2 * 255).astype(np.uint8)
    cells[7] = 194
    grey = grey_of(cells, (120, 120), method="auto")
    assert np.array_equal(grey[:105], np.kron(cells[:7], np.ones((15, 15), int)))
    assert len(np.unique(grey[105:])) == 1


@pytest.mark.parametrize(("width", "factor"), [(97, 1), (75, 1), (51, 5)])
def test_fine_lines_have_one_width(width, factor):
    lines = np.tile(np.arange(width) % 2 == 0, (25, 1))
    grey = grey_of(enlarged(lines, factor), (128, 64), kind="oled", method="auto")
    assert holds(grey, 255 * lines, 128 // width)


@pytest.mark.parametrize(("focus", "first"), [("top", 0), ("bottom", 48)])
def test_pixel_art_covers_in_whole_cells(focus, first):
    cells = sprite(1, 16) > 128
    grey = grey_of(cells, (112, 64), method="auto", fit="cover", focus=focus)
    assert np.array_equal(grey, 255 * np.kron(cells, np.ones((7, 7), int))[first:][:64])


def table():
    picture = Image.new("L", (321, 201), 255)
    for at in range(0, 321, 20):
        ImageDraw.Draw(picture).line([(at, 0), (at, 200)], 0)
        ImageDraw.Draw(picture).line([(0, at), (320, at)], 0)
    return picture


@pytest.mark.parametrize(
    "picture",
    [
        lambda: photo("camera", (48, 48)),
        lambda: photo("coffee", (40, 30)).resize((320, 240), Image.Resampling.BICUBIC),
        lambda: page((300, 200)),
        lambda: page((60, 20)),
        lambda: ImageOps.invert(page((640, 400), font_size=30)),
        lambda: page((200, 100), ink=226),
        lambda: mixed((400, 240)),
        lambda: table().resize((642, 402), Image.Resampling.BICUBIC),
    ],
)
def test_photographs_text_and_screenshots_are_not_cells(picture):
    with warnings.catch_warnings(action="error"):
        fitted = fit(picture(), Target(width=500), Options(), automatic=True, live=False)
    assert (fitted.blocks, fitted.codes, fitted.grey.width) == (False, None, 500)
