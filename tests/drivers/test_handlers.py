"""Calls from a timer's handler, in the middle of an update."""

import io
import itertools
import random
import sys

import pytest
from PIL import Image

import inkdot
from inkdot import bands, pictures
from inkdot.errors import DeviceError
from inkdot_host.hardware import load_board
from inkdot_host.sim._clock import MILLISECOND, SECOND
from inkdot_host.sim._rig import Rig
from tests.drivers.support import (
    FAMILIES,
    canvas,
    config_of,
    kinds,
    noise,
    opened,
    pasted,
    shows,
    small,
    stream,
)
from tests.support.bridge import run_with_rig

WAYS = {
    "show": lambda display, picture: display.show(canvas(picture)),
    "rows": lambda display, picture: stream(display, picture, rows=16),
    "bands": lambda display, picture: bands.show(
        display, lambda band: band.blit(canvas(picture), 0, 0), height=picture.height, rows=16
    ),
}


def stages(rig, work):
    """The moments within `work` at which a byte or a pin went to the chip, counted from its start."""
    start, moments, advance = rig.clock.now, [], rig.clock.advance
    rig.clock.advance = lambda duration: advance(duration) or moments.append(rig.clock.now - start)
    work()
    del rig.clock.advance
    return moments


def chosen(moments, count, seed):
    """Some of the first and last, where the commands are, and some from all over."""
    chance = random.Random(seed)
    parts = (moments[:40], moments, moments[-60:])
    return [moments[0], moments[-1], *(chance.choice(part) for part in parts for _ in range(count))]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", FAMILIES)
def test_the_later_picture_is_shown_after_the_first(name, way):
    keys = {"width": 64, "height": 48} if "epaper" in name else small(name)
    with opened(name, **keys) as (display, rig):
        first, later = noise(display, 1), noise(display, 2)
        display.show(canvas(later))
        display.sleep()
        for moment in chosen(stages(rig, lambda: WAYS[way](display, first)), 4, name + way):
            display.show(canvas(later))
            display.sleep()
            before = display.updates
            rig.clock.call_at(rig.clock.now + moment, lambda: display.show(canvas(later)))
            WAYS[way](display, first)
            rig.clock.advance(10 * MILLISECOND)
            assert shows(rig, later) and display.updates == before + 2
            assert not getattr(rig.model, "high_voltage", False)


def at_line(number, handler, work):
    """Call `handler` on reaching the drivers' nth different line. Returns whether `work` got that far."""
    seen = set()

    def trace(frame, event, _):
        if (
            not frame.f_globals["__name__"].startswith("inkdot.drivers")
            or "viper" in frame.f_code.co_filename
        ):
            return None
        if event == "line" and len(seen) <= number:
            seen.add((frame.f_code, frame.f_lineno))
            if len(seen) > number:
                handler()
        return trace

    earlier = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(earlier)
    return len(seen) > number


@pytest.mark.parametrize("name", ("pico-ssd1306", "pico-sharp-2.7", "pico-epaper-2.13", "pico-epaper-7.5"))
def test_a_handler_at_any_line_loses_neither_update(name):
    with opened(name, width=32, height=16, rotate=0, **{"max_partials": 999} if "epaper" in name else {}) as (
        display,
        rig,
    ):
        old, left, right = noise(display), noise((16, 16), 1), noise((16, 16), 2)
        for line in itertools.count():
            display.show(canvas(old), refresh="partial")
            if not at_line(
                line,
                lambda: display.show(canvas(right), at=(16, 0), refresh="partial"),
                lambda: display.show(canvas(left), at=(0, 0), refresh="partial"),
            ):
                break
            assert shows(rig, pasted(pasted(old, left, 0, 0), right, 16, 0))
        assert line > 100


@pytest.mark.parametrize("way", WAYS)
def test_a_printer_prints_both_in_order(way):
    first, later = noise((384, 20), 1), noise((384, 5), 2)
    config = load_board("pico-printer-58").config
    with Rig(config) as rig:
        printer = inkdot.open_display()
        moments = stages(rig, lambda: WAYS[way](printer, first))
        printer.show(canvas(later))
        expected = rig.glass()
    for moment in chosen(moments, 2, way):
        with Rig(config) as rig:
            printer, reused = inkdot.open_display(), canvas(later)
            reused.buffer = bytearray(reused.buffer)

            def handler(printer=printer, reused=reused):
                printer.show(reused)
                reused.buffer[:] = bytes(len(reused.buffer))

            rig.clock.call_at(rig.clock.now + moment, handler)
            WAYS[way](printer, first)
            assert shows(rig, expected)


def during_a_refresh(handler):
    with opened("badger2040") as (display, rig):
        rig.clock.call_at(rig.clock.now + SECOND, lambda: handler(display))
        display.show(canvas(noise(display)))
        return rig


def test_of_many_waiting_pictures_only_the_last_is_shown():
    rig = during_a_refresh(lambda display: [display.show(canvas(noise(display, n))) for n in range(1, 9)])
    assert shows(rig, noise((296, 128), 8)) and len(kinds(rig)) == 2


def test_one_label_drawn_twice_reaches_both_its_places():
    def handler(display):
        label = canvas(noise((16, 8), 1))
        label.buffer = bytearray(label.buffer)
        display.show(label, at=(0, 0))
        label.buffer[:] = noise((16, 8), 2).tobytes()
        display.show(label, at=(50, 0))

    expected = pasted(pasted(noise((296, 128)), noise((16, 8), 1), 0, 0), noise((16, 8), 2), 50, 0)
    assert shows(during_a_refresh(handler), expected)


def test_bands_and_sleep_wait_for_their_turn_too():
    def handler(display):
        bands.show(display, lambda band: band.fill(1))
        display.sleep()

    rig = during_a_refresh(handler)
    assert shows(rig, Image.new("1", (296, 128), 1)) and rig.model.asleep


@pytest.mark.parametrize("way", WAYS)
def test_a_picture_file_waits_for_its_turn_although_it_is_closed(way):
    def handler():
        with io.BytesIO() as file:
            noise(display, 1).save(file, "PNG")
            file.seek(0)
            pictures.show(display, file)

    with opened("badger2040") as (display, rig):
        rig.clock.call_at(rig.clock.now + MILLISECOND, handler)
        WAYS[way](display, noise(display))
        assert shows(rig, noise(display, 1)) and len(kinds(rig)) == 2


def test_a_handler_gets_its_own_errors_and_the_update_goes_on():
    def handler(display):
        with pytest.raises(ValueError, match="must be 296x128"):
            display.show(canvas(noise((8, 8))))
        with pytest.raises(DeviceError, match="another update is under way"):
            display.begin()

    assert shows(during_a_refresh(handler), noise((296, 128)))


def test_contrast_does_not_cut_into_a_transfer():
    with opened("pico-ssd1309-spi") as (display, rig):
        for seed, moment in enumerate(stages(rig, lambda: display.show(canvas(noise(display)))), 1):
            rig.clock.call_at(rig.clock.now + moment, lambda level=seed: display.contrast(level))
            display.show(canvas(noise(display, seed)))
            assert shows(rig, noise(display, seed)) and rig.model.contrast == seed


def test_a_slow_handler_is_not_taken_for_a_stuck_busy_pin():
    with opened("pico-epaper-7.5", width=64, height=48) as (display, rig):
        display.show(canvas(noise(display)))
        moments = stages(rig, lambda: display.show(canvas(noise(display)), refresh="partial"))
        for moment in {*(m // MILLISECOND * MILLISECOND for m in moments)}:
            display.partials = 0
            rig.clock.call_at(rig.clock.now + moment + 1, lambda: rig.clock.advance(3 * SECOND))
            display.show(canvas(noise(display, moment)), refresh="partial")
            assert shows(rig, noise(display, moment))


def test_a_timer_on_micropython():
    rig = Rig(config_of("badger2040"))
    script = """
import inkdot, machine
display, bits = inkdot.open_display(), bytearray(4736)

def tick(timer):
    bits[0] += 1
    display.show((bits, 296, 128))
    if bits[0] == 9:
        timer.deinit()

machine.Timer(-1).init(period=7, callback=tick)
display.show((bits, 296, 128))
"""
    run_with_rig(script, rig)
    assert shows(rig, Image.frombytes("1", (296, 128), b"\x09" + bytes(4735)))
