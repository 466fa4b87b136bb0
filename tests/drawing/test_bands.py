from unittest.mock import Mock

import pytest
from PIL import Image

import inkdot
from inkdot import bands
from inkdot.canvas import XOR, Canvas, grey
from inkdot_host.hardware import load_board
from inkdot_host.sim._rig import Rig
from tests.support.micropython import run_micropython


def dashboard(canvas):
    canvas.fill(1)
    canvas.round_rect(2, 2, canvas.width - 4, canvas.height - 4, 9, 0)
    canvas.circle(40, 30, 25, grey(150), True)
    canvas.line(0, canvas.height, canvas.width, 0, XOR, width=3)
    canvas.text("Across the bands", 8, 15, XOR)


@pytest.mark.parametrize(
    ("board", "height"),
    [("pico-ssd1306", None), ("pico-epaper-2.13", None), ("pico-epaper-7.5", None), ("pico-printer-58", 300)],
)
def test_glass_and_paper_get_the_pixels_of_a_whole_canvas(board, height):
    with Rig(load_board(board).config) as rig:
        device = inkdot.open_display()
        bands.show(device, dashboard, height=height, rows=19)
    whole = Canvas(device.width, height or device.height)
    dashboard(whole)
    assert rig.glass().crop((0, 0, whole.width, whole.height)).tobytes() == (
        Image.frombytes("1", (whole.width, whole.height), whole.buffer).tobytes()
    )


def test_on_paper_draw_gives_the_height():
    def receipt(canvas):
        canvas.fill(1)
        y = canvas.text("A long line, which has to wrap. " * 9, 0, 0, 0, width=canvas.width)
        canvas.hline(0, y, canvas.width, 0)
        return y + 1

    whole = Canvas(384, 200)
    height = receipt(whole)
    with Rig(load_board("pico-printer-58").config) as rig:
        bands.show(inkdot.open_display(), receipt, rows=19)
    with Rig(load_board("pico-printer-58").config) as told:
        inkdot.open_display().show(Canvas(384, height, whole.buffer))
    assert height > 40 and rig.glass().tobytes() == told.glass().tobytes()


def test_each_band_starts_black_and_unclipped():
    seen = []

    def draw(canvas):
        seen.append((canvas.height, canvas.visible(), canvas.pixel(0, 2), canvas.pixel(0, 4)))
        canvas.fill(1)
        canvas.clip(0, 0, 1, 1)

    assert [bytes(band) for band in bands.render(4, 5, draw, rows=3)] == [b"\xf0" * 3, b"\xf0" * 2]
    assert seen == [(5, (0, 0, 4, 3), 0, None), (5, (0, 3, 4, 2), None, 0)]


def test_ten_metres_of_paper_and_a_large_panel_in_4_kb():
    script = """
import gc
from inkdot import bands

def draw(canvas):
    canvas.vline(3, 0, canvas.height, 1)
    canvas.circle(200, canvas.height - 30, 20, 1, True)

list(bands.render(8, 8, draw))
for width, height in (800, 480), (384, 80000):
    gc.collect()
    before, most, rows = gc.mem_alloc(), 0, 0
    for band in bands.render(width, height, draw):
        gc.collect()
        most = max(most, gc.mem_alloc() - before)
        rows += len(band) * 8 // width
        assert band[-(width // 8)] == 0x10
    print(rows == height, most < 5500)
"""
    assert run_micropython(script).split() == [b"True"] * 4


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_device_is_left_safe_when_drawing_fails_part_way(error):
    device = Mock(width=8, height=4)
    with pytest.raises(error):
        bands.show(device, Mock(side_effect=[None, error]), rows=2)
    assert [name for name, *_ in device.method_calls] == ["begin", "write", "abort"]


@pytest.mark.parametrize(
    ("draw", "options", "words"),
    [
        (dashboard, {}, "returned None.*height="),
        (lambda canvas: 2.5, {}, "returned 2.5"),
        (lambda canvas: 0, {}, "returned 0"),
        (dashboard, {"height": 9, "rows": 0}, "1 or more"),
        (lambda canvas: canvas.scroll(0, 1), {"height": 9, "rows": 2}, "cannot scroll"),
        (lambda canvas: canvas.blit(canvas, 0, 1), {"height": 9, "rows": 2}, "cannot be a source"),
    ],
)
def test_mistakes_are_refused_before_the_paper_is_touched(draw, options, words):
    device = Mock(width=8, height=0)
    with pytest.raises(ValueError, match=words):
        bands.show(device, draw, **options)
    assert device.method_calls == []
