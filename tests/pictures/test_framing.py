"""--trim, --rotate auto and --focus."""

import random
import warnings

import numpy as np
import pytest
from PIL import Image, ImageOps

import inkdot_host
from inkdot_host.errors import OptionError
from inkdot_host.options import Options
from inkdot_host.picture import trim_alike
from tests.support import codes
from tests.support.command import host
from tests.support.pictures import card, encoded, grey_of, noise, photo

A4 = 595, 842


def label(seed, beside=""):
    """A framed 4x6 inch label somewhere on an A4 page, upright or on its side, and what its codes say."""
    rng = random.Random(seed)
    (number, bars), (address, matrix) = codes.make("Code128", rng, 99), codes.make("QRCode", rng, 60)
    turn = "0 1 -1 0 {:f} {:f} cm" if seed % 2 else "1 0 0 1 {:f} {:f} cm"
    content = (
        turn.format(rng.uniform(440, 580) if seed % 2 else rng.uniform(10, 280), rng.uniform(20, 380))
        + " 1.5 w 0 0 288 432 re S 0 180 m 288 180 l S BT /F 14 Tf 12 400 Td (Unit 7, Example Road) Tj ET "
        + f"BT /F 9 Tf 110 38 Td ({number}) Tj ET "
        + codes.in_pdf(bars, 30, 50, rng.uniform(0.72, 1.3), tall=70)
        + codes.in_pdf(matrix, 170, 200, rng.uniform(0.8, 2))
    )
    return codes.pdf([beside + content], A4), {number, address}


@pytest.mark.parametrize("seed", range(2))
def test_label_on_a4_fills_the_paper_and_scans(tmp_path, seed):
    file, texts = label(seed)
    (tmp_path / "label.pdf").write_bytes(file)
    where = "--printer", "generic-80", "--port", "sim", "--save", tmp_path / "paper.png"
    outcome = host("print", tmp_path / "label.pdf", *where, "--trim", "--rotate", "auto")
    assert outcome.code == 0
    assert "warning" not in outcome.err
    paper = Image.open(tmp_path / "paper.png").convert("L")
    left, top, right, bottom = ImageOps.invert(paper).getbbox()
    assert right - left >= 574
    assert bottom - top == pytest.approx(863, abs=4)
    assert set(codes.scan(paper)) == texts


@pytest.mark.parametrize(
    ("beside", "dropped"),
    [
        ("q [4 2] 0 d 0.5 w 20 830 m 575 830 l S 40 826 9 8 re f 5 5 1 1 re f Q ", True),
        ("BT /F 6 Tf 20 830 Td (" + "Keep this half as your receipt. " * 6 + ") Tj ET ", False),
    ],
    ids=["cutting line", "small print"],
)
def test_only_a_cutting_line_beside_a_label_is_trimmed_away(beside, dropped):
    rows = len(grey_of(label(0, beside)[0], (288, None), trim=True))
    assert (rows == pytest.approx(432, abs=2)) == dropped


def test_frames_of_an_animation_are_trimmed_alike():
    pictures = [Image.new("L", (40, 30), 255) for _ in range(3)]
    pictures[0].paste(0, (5, 10, 9, 14))
    pictures[2].paste(0, (21, 12, 25, 20))
    file = encoded(pictures[0], "GIF", save_all=True, append_images=pictures[1:])
    assert trim_alike(file, Options(trim=True)) == Options(crop=(5, 10, 20, 10))


@pytest.mark.parametrize(
    "file",
    [
        codes.pdf(["100 100 2 8 re 104 100 4 8 re f"], A4),
        b'<svg viewBox="0 0 400 200"><path d="M100 20h2v8h-2z"/>'
        b'<rect x="26%" y="20" width="1%" height="8"/></svg>',
    ],
    ids=["pdf", "svg"],
)
def test_drawing_is_drawn_at_its_trimmed_size(file):
    row = grey_of(file, (400, None), trim=True)[200]
    assert np.count_nonzero((row > 0) & (row < 255)) <= 4
    assert np.count_nonzero(row < 128) == pytest.approx(300, abs=20)


@pytest.mark.parametrize("ground", [255, 0, 30, 235, "transparent"])
def test_margins_of_any_ground_are_trimmed(ground):
    middle = noise(20, 12, 100, 160)
    picture = Image.new("LA", (90, 70), (120, 0) if ground == "transparent" else (ground, 255))
    picture.paste(Image.fromarray(middle), (50, 9))
    assert np.array_equal(grey_of(picture, trim=True), middle)


@pytest.mark.parametrize(("paper", "kind"), [(244, "PNG"), (225, "JPEG")])
def test_scan_is_trimmed_past_grain_dust_and_shadow(paper, kind):
    sheet = np.random.default_rng(paper).normal(paper, 4, (1100, 800)) - np.linspace(0, 12, 800)
    sheet[200:500, 100:400] = 30
    sheet[900:902, 700:702] = sheet[:, :6] = 40
    file = encoded(Image.fromarray(sheet.clip(0, 255).astype(np.uint8)), kind)
    assert grey_of(file, trim=True).shape == pytest.approx((300, 300), abs=3)


@pytest.mark.parametrize(
    "picture", [lambda: photo("coffee", (120, 80)), lambda: Image.new("L", (120, 80), 255)]
)
def test_photograph_or_blank_page_is_left_whole(picture):
    assert grey_of(picture(), trim=True).shape == (80, 120)


def test_trim_follows_crop():
    assert grey_of(card(), crop=(40, 0, 56, 30), trim=True).shape == (30, 8)


def test_trim_leaves_a_code_its_quiet_zone():
    _, cells = codes.make("QRCode", random.Random(0), 20)
    picture = np.kron(~np.pad(cells, 20), np.ones((3, 3), bool))
    assert np.array_equal(grey_of(picture, trim=True), 255 * picture[48:-48, 48:-48])


@pytest.mark.parametrize(
    ("size", "turn"),
    [((128, 64), 0), ((64, 128), 90), ((50, 50), 0), ((384, None), 90), ((None, 64), 0), ((None, None), 0)],
)
def test_auto_turns_only_where_that_is_larger(size, turn):
    assert np.array_equal(grey_of(card(), size, rotate="auto"), grey_of(card(), size, rotate=turn))


def test_auto_does_not_turn_what_shows_whole_unscaled():
    assert np.array_equal(*(grey_of(card(), (100, 200), fit="none", rotate=turn) for turn in ("auto", 0)))


@pytest.mark.parametrize(
    ("focus", "top"),
    [("top", 0), ("bottom", 30), ("center", 15), ((5, 12), 7), ((0.5, 0.75), 25), ((0, 39), 30)],
)
def test_focus_chooses_what_cover_keeps(focus, top):
    picture = noise(20, 40)
    assert np.abs(grey_of(picture, (20, 10), fit="cover", focus=focus) - picture[top : top + 10]).max() == 0


@pytest.mark.parametrize("more", [{"rotate": 90}, {"rotate": 270, "flip": "vertical"}, {"rotate": 80}])
def test_point_of_focus_is_in_the_source(more):
    picture = np.full((40, 200), 128, np.uint8)
    picture[18:22, 38:42] = 0
    grey = grey_of(picture, (80, 40), fit="cover", focus=(40, 20), **more)
    assert np.nonzero(grey < 40)[0].mean() == pytest.approx(19.5, abs=1)


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ({"size": (20, 10)}, "without --fit cover"),
        ({"size": (20, None), "fit": "cover"}, "cuts off nothing"),
        ({"size": (20, 60), "fit": "cover"}, "cuts off only the sides"),
    ],
)
def test_focus_that_does_nothing_is_named(options, why):
    with pytest.warns(UserWarning, match=f"--focus does nothing.*{why}"):
        inkdot_host.convert(card(), focus="top", **options)


def test_focus_that_works_is_quiet():
    with warnings.catch_warnings(action="error"):
        assert inkdot_host.convert(card(), size=(96, 9), fit="cover", focus="top").size == (96, 9)


@pytest.mark.parametrize("focus", ["middle", (200, 3), (-1, 0), 4])
def test_bad_focus_is_refused(focus):
    with pytest.raises(OptionError, match="--focus"):
        inkdot_host.convert(card(), size=(9, 9), fit="cover", focus=focus)


@pytest.mark.parametrize("flags", [("--crop", "400,200,400,200"), ("--fit", "none"), ("--trim",)])
def test_play_has_the_geometry_of_send(tmp_path, flags):
    drawing = tmp_path / "wide.svg"
    drawing.write_text(
        '<svg width="800" height="400"><rect width="800" height="400"/>'
        '<rect x="450" y="200" width="200" height="100" fill="white"/></svg>'
    )
    for command in "play", "send":
        where = "--port", "sim", "--save", tmp_path / f"{command}.png"
        assert host(command, drawing, *where, "--method", "threshold", *flags).code == 0
    assert (tmp_path / "play.png").read_bytes() == (tmp_path / "send.png").read_bytes()
