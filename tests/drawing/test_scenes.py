"""Every shape and transform against its reference, on each way that the firmware can run."""

import importlib.util
import sys

import numpy as np
import pytest

from tests.drawing import player
from tests.drawing.scenes import MOVES, SHAPES, TRANSFORMS, scene, script
from tests.reference import shapes
from tests.support import thumb
from tests.support.micropython import FORMS, copy_firmware, run_micropython

KINDS = (*SHAPES, *MOVES, *TRANSFORMS, "mixed")


def scenes(kind, count):
    """Near ones, and fewer that reach the limit of the coordinates (where a curve's reference is slow)."""
    far = count // (16 if kind in ("bezier", "wide_bezier", "mixed") else 2)
    return [scene(kind, seed) for seed in range(count)] + [scene(kind, seed, True) for seed in range(far)]


@pytest.mark.parametrize("kind", KINDS)
def test_cpython(kind):
    cases = scenes(kind, 120)
    assert sum(wanted != picture[0] for picture, _, wanted in cases) > 30, "too few scenes draw anything"
    for picture, calls, wanted in cases:
        assert player.play(picture, calls) == wanted, calls


@pytest.mark.parametrize("kind", [*SHAPES, "mixed"])
def test_bands_give_the_pixels_of_a_whole_canvas(kind):
    for number, (picture, calls, wanted) in enumerate(scenes(kind, 120)):
        assert player.play(picture, calls, rows=1 + number % 9) == wanted, calls


@pytest.mark.parametrize("form", FORMS)
def test_micropython(form, tmp_path):
    copy_firmware(tmp_path, form)
    count = 10 if form == "plain" else 120
    cases = [case for kind in KINDS for case in scenes(kind, count)]
    banded = scenes("mixed", count)
    source = script([case[:2] for case in cases] + [(*case[:2], 5) for case in banded])
    results = run_micropython(source, heap="32m", folders=[tmp_path]).decode().split()
    for (_, calls, wanted), result in zip(cases + banded, results, strict=True):
        assert result == wanted.hex(), calls


def test_thumb():
    cases = [
        case for kind in ("fill", "rect", "line", "blit", "flip_x", *MOVES) for case in scenes(kind, 120)
    ]
    cases += scenes("polyline", 40) + scenes("rotate", 20)
    banded = scenes("mixed", 16)
    with thumb.enabled(fresh=True) as loaded:
        spec = importlib.util.spec_from_file_location("player", player.__file__)
        spec.loader.exec_module(on_thumb := importlib.util.module_from_spec(spec))
        for picture, calls, wanted in cases:
            assert on_thumb.play(picture, calls) == wanted, calls
        for picture, calls, wanted in banded:
            assert on_thumb.play(picture, calls, rows=5) == wanted, calls
        assert "inkdot.surface._raster_viper" not in sys.modules
    assert (
        min(
            loaded["inkdot.surface._raster_thumb"].fill_boxes.calls,
            loaded["inkdot.surface._raster_thumb"].copy_rows.calls,
            loaded["inkdot.canvas._bresenham_thumb"].bresenham.calls,
        )
        > 100
    )


RINGS = """
from inkdot.canvas import XOR, Canvas

for radius in {radii}:
    for ink in 0, 1:
        ring, boxes = [Canvas(2 * radius + 4, 2 * radius + 3) for _ in "ab"]
        for canvas, way in (ring, ink), (boxes, XOR):
            canvas.fill(1 - ink)
            canvas.circle(radius + 3 - radius % 4, radius + 2 * ink, radius, way)
        assert ring.buffer == boxes.buffer, radius
"""


def test_whole_circles_have_the_pixels_of_any_other():
    """A black or white outline that is all visible has a kernel of its own."""
    exec(RINGS.format(radii="range(40)"), {})
    run_micropython(RINGS.format(radii="range(530)"))
    with thumb.enabled(fresh=True) as loaded:
        exec(RINGS.format(radii="(1, 2, 3, 4, 7, 13)"), {})
    assert loaded["inkdot.canvas._circle_thumb"].circle.calls == 12


def test_the_reference_line_is_bresenhams_in_every_octant():
    X, Y = shapes.grid(17, 17)
    for x, y in np.ndindex(17, 17):
        assert (shapes.line(X, Y, 8, 8, x, y) == shapes.points(X, Y, shapes.bresenham(8, 8, x, y))).all()


def test_the_reference_circle_is_the_midpoint_circle():
    X, Y = shapes.grid(41, 41)
    for radius in range(41):
        assert (
            shapes.circle(X, Y, 0, 0, radius) == shapes.points(X, Y, shapes.midpoint_circle(radius))
        ).all()
