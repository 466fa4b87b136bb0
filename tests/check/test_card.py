"""The card itself, and what it tells of an e-paper's refreshes."""

from pathlib import Path

import pytest
from PIL import Image, ImageChops

from inkdot import text
from inkdot.canvas import Canvas
from inkdot_host.check._card import draw_card
from inkdot_host.target import Target
from tests.check.bench import Desk
from tests.models.probe import same


def lit_card(width, height):
    return draw_card(Target(width=width, height=height, kind="oled"), {})


def holds(card, words):
    """Whether these words stand anywhere on it, whole and with nothing drawn over them."""
    canvas = Canvas(*text.measure(words))
    text.draw(canvas, words, 0, 0)
    wanted = Image.frombytes("1", (canvas.width, canvas.height), bytes(canvas.buffer))
    places = [(x, y) for x in range(20) for y in range(30)]
    return any(same(card.crop((x, y, x + wanted.width, y + wanted.height)), wanted) for x, y in places)


@pytest.mark.parametrize("size", [(72, 40), (40, 72), (128, 32), (32, 128), (84, 48), (128, 64)])
def test_a_small_card_has_every_part(size):
    card, (width, height) = lit_card(*size), size
    grey = card.convert("L")
    for edge in (
        (0, 0, width, 1),
        (0, 0, 1, height),
        (width - 1, 0, width, height),
        (0, height - 1, width, height),
    ):
        assert grey.crop(edge).getextrema() == (255, 255)
    corners = [(1, 1), (width - 2, 1), (1, height - 2), (width - 2, height - 2)]
    assert [bool(card.getpixel(corner)) for corner in corners] == [True, False, False, False]
    assert holds(card, f"{width}x{height}") or (holds(card, f"{width}") and holds(card, f"x{height}"))
    rows = [grey.crop((3, y, 9, y + 1)).tobytes() for y in range(height)]
    assert rows.count(b"\xff\x00" * 3) >= 5
    wedge = grey.crop((3, height - 7, width - 3, height - 3)).resize((4, 1), Image.Resampling.BOX).tobytes()
    assert wedge[0] > 200 > wedge[1] > wedge[2] > wedge[3]


@pytest.mark.parametrize("size", [(1, 1), (8, 8), (5, 300), (300, 5)])
def test_a_display_with_no_room_still_gets_its_border(size):
    card = lit_card(*size)
    assert card.size == size and card.getpixel((size[0] - 1, size[1] - 1))


def test_only_an_oled_has_a_dark_ground():
    assert same(draw_card(Target(width=84, height=48, kind="lcd"), {}), ImageChops.invert(lit_card(84, 48)))


@pytest.mark.parametrize(
    ("waveforms", "fast", "partial"),
    [("fast partial", "OK", "OK"), ("fast", "OK", "NO"), ("partial", "NO", "OK"), ("", "NO", "NO")],
)
@pytest.mark.parametrize("board", ["pico-epaper-2.13", "pico-epaper-7.5"])
def test_the_card_ends_by_telling_which_refreshes_worked(board, waveforms, fast, partial):
    desk = Desk(board, waveforms=frozenset(["full", *waveforms.split()]), fails_silently=True)
    desk.check(board)
    assert same(desk.seen(), draw_card(desk.report.target, {"fast": fast, "partial": partial}))


@pytest.mark.parametrize(
    ("board", "keys", "asked", "run"),
    [
        ("pico-epaper-2.13", "", "auto", "fast partial partial partial partial"),
        ("pico-epaper-2.13", "max_partials = 1000", "auto", "fast partial partial partial partial"),
        ("pico-epaper-2.13", "max_partials = 2", "auto", "fast partial"),
        ("pico-epaper-2.13", "max_partials = 1", "auto", "partial"),
        ("pico-epaper-2.13", "max_partials = 1", "fast", "fast"),
        ("pico-epaper-2.13", "max_partials = 0", "auto", ""),
        ("pico-epaper-2.13", "", "full", ""),
        ("pico-epaper-1.54", "", "auto", "partial partial partial partial partial"),
        ("esp32-epaper-4.26", "", "auto", "fast"),
        ("weact-2.9-red", "", "auto", ""),
    ],
)
def test_no_trial_becomes_a_full_refresh(board, keys, asked, run):
    Path("own.toml").write_text(f'base = "{board}"\n[display]\n{keys}')
    desk = Desk(board)
    desk.check("own.toml", refresh=asked)
    assert [refresh.kind for refresh in desk.model.refreshes] == ["full", *run.split()]
    assert desk.report.tried == tuple(dict.fromkeys(run.split()))
