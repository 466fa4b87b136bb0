"""`show_async`. Each script runs under CPython and under MicroPython, on the simulator's clock."""

import itertools

import pytest
from PIL import Image

from inkdot_host.sim._clock import MILLISECOND
from inkdot_host.sim._rig import Rig
from tests.drivers.support import config_of, kinds, shows
from tests.support.bridge import run_with_rig

START = """
import asyncio, inkdot, sys
from inkdot import timing

if sys.implementation.name == "micropython":
    from machine import note, powered
    really_sleep = asyncio.sleep_ms

    async def sleep_ms(duration):
        for left in range(duration, -1, -5):
            timing.sleep_ms(min(left, 5))
            await really_sleep(0)

    asyncio.sleep_ms = sleep_ms

display = inkdot.open_display()

def picture(byte):
    return bytes((byte,)) * ((display.width + 7) // 8 * display.height), display.width, display.height

async def until(condition):
    while not condition():
        note()
        await asyncio.sleep(0)
"""
EPAPER = ("pico-epaper-4.2", "badger2040", "pico-epaper-7.5")


@pytest.fixture(params=("CPython", "MicroPython"))
def run(request):
    def run(name, script):
        """Returns the rig, and the moments at which the script's main task had a turn."""
        rig, turns = Rig(config_of(name), overrides={"full_ms": 300} if name in EPAPER else None), []
        calls = {"note": lambda: turns.append(rig.clock.now), "powered": lambda: rig.model.high_voltage}
        source = f"{START}{script}\nasyncio.run(main())"
        if request.param == "MicroPython":
            run_with_rig(source, rig, calls=calls)
        else:
            with rig:
                exec(source, calls)
        return rig, turns

    return run


def filled(rig, byte):
    width, height = size = rig.glass().size
    return shows(rig, Image.frombytes("1", size, bytes([byte]) * ((width + 7) // 8 * height)))


@pytest.mark.parametrize("name", (*EPAPER, "pico-ssd1309-spi"))
def test_other_tasks_run_every_20_ms(run, name):
    script = """
async def main():
    display.sleep()
    task = asyncio.create_task(display.show_async(picture(0x35)))
    await until(task.done)
    await task
"""
    rig, turns = run(name, script)
    assert filled(rig, 0x35) and turns[-1] - turns[0] >= 100 * MILLISECOND
    assert max(after - before for before, after in itertools.pairwise(turns)) <= 20 * MILLISECOND


@pytest.mark.parametrize("name", EPAPER)
def test_a_cancelled_one_leaves_the_high_voltage_off(run, name):
    script = """
async def main():
    task = asyncio.create_task(display.show_async(picture(0x35)))
    await until(powered)
    task.cancel()
    await until(task.done)
    try:
        await task
    except asyncio.CancelledError:
        assert not powered()
        display.show(picture(0x36), refresh="partial")
"""
    rig, turns = run(name, script)
    assert filled(rig, 0x36) and kinds(rig) == ["full", "partial"]
    assert max(after - before for before, after in itertools.pairwise(turns)) <= 20 * MILLISECOND


@pytest.mark.parametrize("second", ("await display.show_async", "display.show"))
def test_a_second_task_s_picture_follows_the_first(run, second):
    script = f"""
async def main():
    task = asyncio.create_task(display.show_async(picture(0x35)))
    await until(powered)
    {second}(picture(0xCA))
    await task
"""
    rig, _ = run("badger2040", script)
    assert filled(rig, 0xCA) and kinds(rig) == ["full", "full"]


def test_one_that_is_cancelled_while_it_waits_is_never_shown(run):
    script = """
async def main():
    first = asyncio.create_task(display.show_async(picture(0x35)))
    await until(powered)
    second = asyncio.create_task(display.show_async(picture(0xCA)))
    await asyncio.sleep(0)
    second.cancel()
    await until(second.done)
    assert not first.done()
    await first
"""
    rig, _ = run("badger2040", script)
    assert filled(rig, 0x35) and kinds(rig) == ["full"]


def test_a_failure_leaves_the_display_safe_and_free(run):
    script = """
def fail():
    if powered():
        display.on_wait = None
        raise OSError

async def main():
    display.on_wait = fail
    try:
        await display.show_async(picture(0x35))
    except OSError:
        assert not powered()
        await display.show_async(picture(0xCA))
"""
    assert filled(run("badger2040", script)[0], 0xCA)


def test_cancelling_one_task_keeps_another_s_show_of_the_same_canvas(run):
    script = """
async def main():
    shared = bytearray(picture(0x35)[0]), display.width, display.height
    first = asyncio.create_task(display.show_async(shared))
    await until(powered)
    shared[0][:] = picture(0xCA)[0]
    display.show(shared)
    first.cancel()
    await until(first.done)
"""
    rig, _ = run("badger2040", script)
    assert filled(rig, 0xCA)


def test_one_that_is_cancelled_takes_no_waiting_picture_with_it(run):
    script = """
async def main():
    first = asyncio.create_task(display.show_async(picture(0x35)))
    await until(powered)
    display.show(picture(0xCA))
    last = asyncio.create_task(display.show_async(picture(0x0F)))
    await asyncio.sleep(0)
    last.cancel()
    await first
"""
    rig, _ = run("badger2040", script)
    assert filled(rig, 0xCA)
