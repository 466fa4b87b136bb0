"""What holds for every display."""

import pytest
from PIL import Image

import inkdot
from inkdot.drivers import CONTROLLERS, driver_class
from inkdot.errors import DeviceError
from inkdot_host.hardware import load_board
from inkdot_host.sim._rig import Rig
from tests.drivers.support import (
    DISPLAY_BOARDS,
    ROTATIONS,
    canvas,
    config_of,
    noise,
    opened,
    pasted,
    shows,
    stream,
)

ONE_OF_EACH = (
    "pico-ssd1306",
    "pico-ssd1309-spi",
    "pico-sh1106",
    "pico-oled-1.3",
    "pico-epaper-1.54",
    "pico-epaper-2.13",
    "pico-epaper-4.2",
    "badger2040",
    "pico-epaper-7.5",
    "pico-sharp-2.7",
    "pico-st7567",
    "pico-pcd8544",
    "pico-epaper-3.7",
)
BLANK = (bytes(1024), 128, 64)
WITH_ANY_EDGES = [name for name in ONE_OF_EACH if name != "pico-epaper-7.5"]


@pytest.mark.parametrize("name", DISPLAY_BOARDS)
def test_the_driver_is_what_the_host_expects(name):
    board = load_board(name)
    with opened(name) as (display, _):
        for fact in ("width", "height", "kind", "levels"):
            assert getattr(display, fact) == getattr(board.target, fact)
    assert display.config == board.config and display.width >= display.height


@pytest.mark.parametrize(
    ("name", "ink"), [("pico-ssd1306", 1), ("pico-st7567", 0), ("badger2040", 0), ("esp32-printer-58", 0)]
)
def test_ink_is_lit_on_an_oled_and_black_elsewhere(name, ink):
    with Rig(load_board(name).config):
        display = inkdot.open_display()
        assert (display.ink, display.paper) == (ink, 1 - ink)


@pytest.mark.parametrize("rotate", ROTATIONS)
@pytest.mark.parametrize("name", DISPLAY_BOARDS)
def test_a_random_picture_reaches_the_glass(name, rotate):
    with opened(name, rotate=rotate) as (display, rig):
        display.show(canvas(noise(display)))
        assert shows(rig, noise(display))


def test_each_controller_has_its_driver():
    assert [driver_class(name).__name__.lower() for name in CONTROLLERS] == list(CONTROLLERS)


@pytest.mark.parametrize("rotate", ROTATIONS)
@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_picture_and_then_regions_in_each_rotation(name, rotate):
    with opened(name, rotate=rotate) as (display, rig):
        picture, patch = noise(display), noise((24, 40), 1)
        stream(display, picture)
        assert shows(rig, picture)
        for x, y in ((16, 8), (display.width - 24, display.height - 40)):
            stream(display, patch, x, y, rows=3)
            picture = pasted(picture, patch, x, y)
            assert shows(rig, picture)


@pytest.mark.parametrize("name", WITH_ANY_EDGES)
def test_an_update_at_x_3_of_width_10_leaves_its_neighbours(name):
    with opened(name) as (display, rig):
        first, patch, other = noise(display), noise((10, 9), 1), noise(display, 2)
        display.show(canvas(first))
        stream(display, patch, 3, 5)
        assert shows(rig, pasted(first, patch, 3, 5))
        display.show(canvas(other), (3, 5, 10, 9))
        assert shows(rig, pasted(first, other.crop((3, 5, 13, 14)), 3, 5))


@pytest.mark.parametrize("rotate", (0, 90))
def test_with_no_copy_a_region_is_widened_from_the_canvas(rotate):
    with opened("pico-epaper-7.5", rotate=rotate) as (display, rig):
        first = noise(display)
        display.show(canvas(first))
        with pytest.raises(ValueError, match="multiples of"):
            display.begin(3, 5, 10, 9)
        second = pasted(first, noise((10, 9), 1), 3, 5)
        rig.model.writes.clear()
        display.show(canvas(second), (3, 5, 10, 9))
        assert shows(rig, second)
        assert sum(rig.model.writes) < 100


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_region_after_sleep(name):
    with opened(name) as (display, rig):
        first = noise(display)
        display.show(canvas(first))
        display.sleep()
        display.sleep()
        assert rig.model.asleep or display.kind == "lcd"
        second = pasted(first, noise((16, 16), 1), 8, 8)
        display.show(canvas(second), (8, 8, 16, 16))
        assert shows(rig, second)


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_around_a_region_of_an_unknown_picture_all_is_blank(name):
    with opened(name) as (display, rig):
        display.show(canvas(noise(display)))
        display.begin()
        display.write(bytes((display.width + 7) // 8 * 40))
        display.abort()
        assert not display.known
        stream(display, noise((16, 16), 1), 8, 8)
        blank = Image.new("1", (display.width, display.height), 0 if display.kind == "oled" else 1)
        assert shows(rig, pasted(blank, noise((16, 16), 1), 8, 8))
        assert display.known


def test_a_region_of_a_canvas_is_clipped():
    with opened("pico-ssd1306") as (display, rig):
        first, second = noise(display), noise(display, 1)
        display.show(canvas(first))
        for outside in ((128, 0, 5, 5), (-9, 0, 9, 5), (5, 5, 0, 5), (5, 5, 5, -1)):
            display.show(canvas(second), outside)
        assert display.updates == 1
        display.show(canvas(second), (-5, 60, 20, 100))
        assert shows(rig, pasted(first, second.crop((0, 60, 15, 64)), 0, 60))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda display: display.begin(0, 0, 129, 64), "within the display"),
        (lambda display: display.begin(-1, 0, 8, 8), "within the display"),
        (lambda display: display.begin(0, 64), "within the display"),
        (lambda display: display.begin(0, 0, 8.5, 8), "within the display"),
        (lambda display: display.begin(refresh="quick"), "auto, full, fast or partial"),
        (lambda display: display.begin(levels=4), "levels must be 2"),
        (lambda display: display.write(bytes(16)), "call begin"),
        (lambda display: display.finish(), "call begin"),
        (lambda display: display.show(canvas(noise((64, 128)))), "must be 128x64"),
        (lambda display: display.contrast(256), "0 to 255"),
        (lambda display: display.contrast(2.5), "0 to 255"),
        (lambda display: display.contrast("1"), "0 to 255"),
        (lambda display: display.begin("0"), "within the display"),
        (lambda display: display.begin(0, 0, None, "8"), "within the display"),
        (lambda display: display.show(None), "a picture is a Canvas"),
        (lambda display: display.show(bytes(1024)), "a picture is a Canvas"),
        (lambda display: display.show((bytes(1023), 128, 64)), "cannot hold"),
        (lambda display: display.show((bytes(1024), 128.0, 64)), "2 whole numbers"),
        (lambda display: display.show(BLANK, (0, 0, 8.5, 8)), "4 whole numbers"),
        (lambda display: display.show(BLANK, (0, 0, 8)), "4 whole numbers"),
        (lambda display: display.show(BLANK, "full"), "4 whole numbers"),
        (lambda display: display.show(BLANK, 8), "4 whole numbers"),
        (lambda display: display.show(BLANK, at=(1.5, 0)), "2 whole numbers"),
        (lambda display: display.show(BLANK, at=(1, 2, 3)), "2 whole numbers"),
        (lambda display: display.show(BLANK, at=(500, 0), refresh="quick"), "auto, full"),
    ],
)
def test_a_wrong_call_touches_nothing(call, words):
    with opened("pico-ssd1306") as (display, rig):
        display.show(canvas(noise(display)))
        rig.model.writes.clear()
        with pytest.raises(ValueError, match=words):
            call(display)
        display.abort()
        assert (rig.model.writes, display.known, display.updates) == ([], True, 1)


def test_rows_have_to_fill_the_region_exactly():
    with opened("pico-ssd1306") as (display, rig):
        for wrong in (3, 10):
            display.begin(0, 0, 16, 4)
            with pytest.raises(ValueError, match="4 more rows of 2 bytes"):
                display.write(bytes(wrong))
            with pytest.raises(ValueError, match="call begin"):
                display.write(bytes(2))
        display.begin(0, 0, 16, 4)
        display.write(b"\xff" * 6)
        with pytest.raises(ValueError, match="1 more rows"):
            display.finish()
        assert rig.glass().getbbox() is None


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"rotate": 45}, "rotate"), ({"width": 129}, "at most 128x64"), ({"column_offset": 1}, "column_offset")],
)
def test_a_driver_checks_its_own_arguments(keys, words):
    with Rig(config_of("pico-ssd1306")), pytest.raises(ValueError, match=words):
        inkdot.open_display(config_of("pico-ssd1306", **keys))


def test_a_board_with_no_usable_configuration_is_told_to_flash(tmp_path, monkeypatch):
    monkeypatch.setattr("inkdot.configuration.PATH", str(tmp_path / "inkdot.json"))
    with pytest.raises(DeviceError, match=r"missing or damaged.*host flash"):
        inkdot.open_display()
    config = config_of("pico-ssd1306")
    for newer in (config | {"format": 2}, config_of("pico-ssd1306", controller="st7920")):
        with Rig(config), pytest.raises(DeviceError, match="host flash"):
            inkdot.open_display(newer)


def test_a_pin_that_the_chip_lacks_is_named():
    config = config_of("esp32-epaper-7.5")
    with Rig(config), pytest.raises(DeviceError, match=r"pins\.dc is GPIO 24.*--pin"):
        inkdot.open_display(config | {"pins": config["pins"] | {"dc": 24}})


def test_an_esp32_s_default_miso_does_not_take_over_mosi():
    config = config_of("esp32-epaper-7.5")
    config["bus"] = config["bus"] | {"id": 1}
    config["pins"] = config["pins"] | {"mosi": 12}
    with Rig(config) as rig:
        display = inkdot.open_display()
        picture = noise(display)
        display.show(canvas(picture))
        assert rig.glass().tobytes() == picture.tobytes()


@pytest.mark.parametrize("name", ("esp32-epaper-7.5", "esp32-printer-58"))
@pytest.mark.parametrize(("busy", "pull"), [(33, 1), (34, None), (39, None)])
def test_no_pull_is_asked_of_an_esp32_pin_that_has_none(name, busy, pull):
    with Rig(load_board(name, {"busy": busy}).config) as rig:
        inkdot.open_display()
        assert rig.mcu.pulls[busy] == pull


@pytest.mark.parametrize("name", ("pico-epaper-2.13", "pico-sharp-2.7"))
def test_a_display_with_no_contrast_says_so(name):
    with opened(name) as (display, _), pytest.raises(ValueError, match="no contrast setting"):
        display.contrast(10)
