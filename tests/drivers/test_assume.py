"""Partial refresh after deep sleep. The models lose their RAM, and drive only where old and new differ."""

import pytest

import inkdot
from inkdot_host.hardware import load_board
from tests.drivers.support import (
    DISPLAY_BOARDS,
    ROTATIONS,
    canvas,
    kinds,
    noise,
    opened,
    pasted,
    refuse_large_buffers,
    shows,
    stream,
)

EPAPER = [name for name in DISPLAY_BOARDS if load_board(name).target.kind == "epaper"]
FULL_ONLY = ("pico-epaper-5.83", "pico-epaper-7.5-b", "weact-2.9-red")


def face(display, minute):
    return pasted(noise(display), noise((32, 16), minute + 1), 16, 8)


def wake(display, rig):
    display.sleep()
    rig.restart()
    return inkdot.open_display()


def run_clock(display, rig, wakes):
    partials = None
    for minute in range(wakes):
        if partials is not None:
            display.assume(canvas(face(display, minute - 1)), partials)
        display.show(canvas(face(display, minute)), refresh="partial")
        partials = display.partials
        assert shows(rig, face(display, minute))
        assert display.kind != "epaper" or not rig.model.high_voltage
        display = wake(display, rig)


@pytest.mark.parametrize("name", EPAPER)
def test_ten_wakes_give_a_full_refresh_and_then_partial_ones(name):
    with opened(name, rotate=0) as (display, rig):
        run_clock(display, rig, 2 if name in FULL_ONLY else 10)
        cycle = ["full"] + ["partial"] * 5
        assert kinds(rig) == (["full"] * 2 if name in FULL_ONLY else (cycle * 2)[:10])


@pytest.mark.parametrize("rotate", ROTATIONS)
@pytest.mark.parametrize("streams", (False, True))
@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("pico-epaper-2.13", {"invert": True}),
        ("badger2040", {"panel": "gdew029t5"}),
        ("pico-epaper-7.5", {"width": 64, "height": 48}),
    ],
)
def test_in_each_rotation_with_a_copy_and_without(name, keys, streams, rotate, monkeypatch):
    if streams:
        refuse_large_buffers(monkeypatch, "_shadow")
    with opened(name, {"negative": "invert" in keys}, rotate=rotate, **keys) as (display, rig):
        run_clock(display, rig, 3)
        assert kinds(rig) == ["full", "partial", "partial"]


@pytest.mark.parametrize("name", ("pico-epaper-2.13", "esp32-epaper-4.26", "pico-epaper-7.5"))
def test_the_models_notice_a_wrong_old_picture(name):
    with opened(name) as (display, rig):
        display.show(canvas(face(display, 0)))
        display = wake(display, rig)
        display.assume(canvas(face(display, 7)))
        display.show(canvas(face(display, 1)), refresh="partial")
        assert kinds(rig) == ["full", "partial"] and not shows(rig, face(display, 1))


def test_with_a_copy_auto_finds_the_change_or_that_there_is_none():
    with opened("pico-epaper-2.13") as (display, rig):
        display.show(canvas(face(display, 0)))
        display = wake(display, rig)
        display.assume(canvas(face(display, 0)), 2)
        display.show(canvas(face(display, 0)))
        assert (kinds(rig), display.partials) == (["full"], 2)
        display.show(canvas(noise((32, 16), 2)), at=(16, 8))
        assert (kinds(rig), display.partials) == (["full", "partial"], 3)
        assert shows(rig, face(display, 1))


def test_with_no_copy_and_two_rams_to_keep_each_partial_refresh_needs_its_own_assume():
    with opened("esp32-epaper-4.26") as (display, rig):
        display.show(canvas(face(display, 0)))
        display.assume(canvas(face(display, 0)))
        stream(display, noise((32, 16), 2), 16, 8)
        assert shows(rig, face(display, 1)) and not display.known
        display.show(canvas(face(display, 2)), (16, 8, 32, 16))
        assert shows(rig, face(display, 2)) and kinds(rig) == ["full", "partial", "full"]


@pytest.mark.parametrize(
    ("size", "partials", "words"),
    [((128, 296), 0, "must be 296x128"), ((296, 128), -1, "partials"), ((296, 128), "3", "partials")],
)
def test_wrong_arguments_touch_nothing(size, partials, words):
    with opened("badger2040") as (display, rig):
        rig.model.writes.clear()
        with pytest.raises(ValueError, match=words):
            display.assume(canvas(noise(size)), partials)
        assert (rig.model.writes, display.known) == ([], False)


def test_the_same_clock_runs_on_an_oled():
    with opened("pico-ssd1306") as (display, rig):
        run_clock(display, rig, 3)
        assert display.partials == 0
