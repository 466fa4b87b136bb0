"""A display that keeps a copy sends and refreshes only what changed."""

import random

import pytest
from PIL import Image, ImageChops

from tests.drivers.support import (
    FAMILIES,
    ROTATIONS,
    canvas,
    kinds,
    noise,
    opened,
    pasted,
    shows,
    small,
    stream,
)

WITH_A_COPY = [name for name in FAMILIES if name not in ("esp32-epaper-4.26", "pico-epaper-7.5")]


def flipped(picture, *points):
    result = picture.copy()
    for point in points:
        result.putpixel(point, 0 if picture.getpixel(point) else 255)
    return result


@pytest.mark.parametrize("name", WITH_A_COPY)
def test_the_same_picture_costs_nothing_unless_a_refresh_is_named(name):
    with opened(name, **small(name)) as (display, rig):
        picture = noise(display)
        display.show(canvas(picture))
        rig.model.writes.clear()
        display.show(canvas(picture))
        display.show(canvas(picture), (3, 5, 20, 9))
        stream(display, picture)
        assert rig.model.writes == []
        for refresh in ("partial", "fast", "full"):
            rig.model.writes.clear()
            display.show(canvas(picture), refresh=refresh)
            assert sum(rig.model.writes) >= display.width * display.height // 8
        assert shows(rig, picture)
        assert display.kind != "epaper" or kinds(rig) == ["full", "partial", "fast", "full"]


@pytest.mark.parametrize("rotate", ROTATIONS)
@pytest.mark.parametrize("name", WITH_A_COPY)
def test_scattered_changes_reach_the_glass(name, rotate):
    chance = random.Random(rotate)
    with opened(name, rotate=rotate, **small(name)) as (display, rig):
        picture = noise(display)
        display.show(canvas(picture))
        for count in (1, 1, 2, 5, 30):
            points = [
                (chance.randrange(display.width), chance.randrange(display.height)) for _ in range(count)
            ]
            picture = flipped(picture, *points)
            display.show(canvas(picture))
            assert shows(rig, picture)


@pytest.mark.parametrize(
    ("name", "most"), [("pico-ssd1306", 32), ("pico-oled-1.3", 32), ("pico-sharp-2.7", 2 * (8 * 52 + 2))]
)
def test_two_far_corners_cost_two_tiles(name, most):
    with opened(name) as (display, rig):
        display.show(canvas(noise(display)))
        rig.model.writes.clear()
        picture = flipped(noise(display), (0, 0), (display.width - 1, display.height - 1))
        display.show(canvas(picture))
        assert shows(rig, picture) and sum(rig.model.writes) <= most


def test_epaper_gets_only_the_lines_that_changed():
    with opened("pico-epaper-2.13") as (display, rig):
        display.show(canvas(noise(display)))
        rig.model.writes.clear()
        display.show(canvas(flipped(noise(display), (100, 50))))
        assert kinds(rig) == ["full", "partial"] and sum(rig.model.writes) < 3 * 16 * 16 + 100


def test_a_menu_s_bar_moves_without_a_flash():
    with opened("pico-epaper-2.13") as (display, rig):
        for top in (13, 25, 37):
            display.show(canvas(pasted(Image.new("1", (250, 122), 1), Image.new("1", (250, 12)), 0, top)))
        assert kinds(rig) == ["full", "partial", "partial"]


def test_the_badger_drives_only_a_window_around_the_change():
    """Its waveform drives every pixel in the window, so those that it leaves keep a stain."""
    with opened("badger2040") as (display, rig):
        white = Image.new("1", (display.width, display.height), 1)
        display.show(canvas(white))
        rig.model._panel.high = rig.model._panel.low = 0
        display.show(canvas(flipped(white, (100, 50))))
        left, top, right, bottom = rig.glass().getbbox()
        assert left <= 100 < right <= left + 16 and top <= 50 < bottom <= top + 16


@pytest.mark.parametrize("name", ("pico-ssd1306", "pico-sharp-2.7"))
def test_the_same_picture_still_ends_sleep(name):
    with opened(name, **small(name)) as (display, rig):
        display.show(canvas(noise(display)))
        display.sleep()
        display.show(canvas(noise(display)))
        assert shows(rig, noise(display))


def test_the_invert_option_is_compared_too():
    with opened("pico-ssd1306", invert=True) as (display, rig):
        display.show(canvas(noise(display)))
        rig.model.writes.clear()
        display.show(canvas(noise(display)))
        assert rig.model.writes == []
        wide = noise((900, 9), 1)
        display.show(canvas(wide), at=(-403, 5))
        assert shows(rig, ImageChops.invert(pasted(noise(display), wide, -403, 5)))
