"""`show(canvas, at=(x, y))`."""

import pytest
from PIL import Image

import inkdot
from inkdot_host.hardware import load_board
from inkdot_host.sim._rig import Rig
from tests.drivers.support import FAMILIES, canvas, noise, opened, pasted, shows, small


@pytest.mark.parametrize("rotate", (0, 90))
@pytest.mark.parametrize("name", FAMILIES)
def test_a_smaller_canvas_leaves_the_rest_and_is_clipped(name, rotate):
    with opened(name, rotate=rotate, **small(name)) as (display, rig):
        picture, patch = noise(display), noise((24, 16), 1)
        display.show(canvas(picture))
        odd = 3 * (display.align == (1, 1))
        for x, y in (
            (8 + odd, 16 - odd),
            (-8 - odd, -8 + odd),
            (display.width - 8, display.height - 8),
            (-24, 0),
        ):
            display.show(canvas(patch), at=(x, y))
            picture = pasted(picture, patch, x, y)
            assert shows(rig, picture)


def test_a_region_counts_from_the_canvas_s_corner():
    with opened("pico-ssd1306") as (display, rig):
        patch = noise((40, 30), 1)
        display.show(canvas(noise(display)))
        display.show(canvas(patch), (5, 6, 100, 7), at=(21, 9))
        assert shows(rig, pasted(noise(display), patch.crop((5, 6, 40, 13)), 26, 15))


def test_around_it_an_unknown_picture_becomes_paper():
    with opened("badger2040") as (display, rig):
        display.show(canvas(noise((10, 9))), at=(3, 5))
        assert shows(rig, pasted(Image.new("1", (296, 128), 1), noise((10, 9)), 3, 5))


@pytest.mark.parametrize(("size", "at"), [((16, 9), (3, 5)), ((10, 9), (8, 5)), ((19, 9), (-3, 5))])
def test_with_no_copy_the_edges_must_be_whole_bytes(size, at):
    with opened("pico-epaper-7.5") as (display, rig):
        rig.model.writes.clear()
        with pytest.raises(ValueError, match=r"multiples of \(8, 1\)"):
            display.show(canvas(noise(size)), at=at)
        assert rig.model.writes == []


def test_on_paper_it_indents():
    with Rig(load_board("pico-printer-58").config) as rig:
        printer, patch = inkdot.open_display(), noise((20, 9))
        for wrong in (
            {"at": (3, 0)},
            {"at": (8, 1)},
            {"at": (376, 0)},
            {"at": (8.0, 0)},
            {"region": (0, 0, 1, 1)},
        ):
            with pytest.raises(ValueError):
                printer.show(canvas(patch), **wrong)
        assert printer.updates == 0
        printer.show(canvas(patch), at=(16, 0))
        assert (
            rig.glass().crop((0, 0, 384, 9)).tobytes()
            == pasted(Image.new("1", (384, 9), 1), patch, 16, 0).tobytes()
        )
