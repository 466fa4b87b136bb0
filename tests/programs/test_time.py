"""Simulated time: clocks, waits, interrupts and sleep."""

from datetime import datetime

import pytest

from inkdot_host.errors import ProgramError
from tests.programs.sources import COUNTER, bar

ESP32 = "esp32-epaper-7.5"


@pytest.mark.parametrize(("board", "seconds"), [("pico-ssd1306", 1709251199), (ESP32, 762566399)])
def test_the_calendar_has_the_ports_epoch(run, board, seconds):
    source = """
        import utime
        print(utime.time(), utime.localtime(), utime.mktime(utime.localtime()) == utime.time())
        utime.sleep(1)
        print(utime.gmtime(), utime.localtime(utime.mktime((2024, 14, 32, 0, 0, 0, 0, 0)))[:3])
    """
    assert run(source, board=board, start=datetime(2024, 2, 29, 23, 59, 59)).output.splitlines() == [
        f"{seconds} (2024, 2, 29, 23, 59, 59, 3, 60) True",
        "(2024, 3, 1, 0, 0, 0, 4, 61) (2025, 3, 4)",
    ]


def test_ticks_wrap(run):
    source = """
        import time
        time.sleep_ms(2**30 - 5)
        before = time.ticks_ms()
        time.sleep_ms(10)
        print(time.ticks_ms(), time.ticks_diff(time.ticks_ms(), before), time.ticks_add(before, 6))
    """
    assert run(source, "13d").output == "5 10 1\n"


@pytest.mark.parametrize(
    "wait",
    [
        "while time.ticks_diff(time.ticks_ms(), 60_000) < 0: pass",
        "while button.value(): pass",
        "while not seen: pass",
        "while not seen: machine.idle()",
        "machine.lightsleep()",
    ],
)
def test_a_wait_without_a_sleep_ends_on_time(run, wait):
    source = f"""
        import machine, time
        button, seen = machine.Pin(2, machine.Pin.IN, machine.Pin.PULL_UP), []
        button.irq(seen.append)
        {wait}
        print(time.ticks_ms())
    """
    assert 60_000 <= int(run(source, 61, presses=[(2, "1m")]).output) <= 60_002


def test_a_loop_that_computes_is_not_taken_for_a_wait(run):
    source = "import time\ni = 0\nwhile i < 50_000:\n    i += 1\nprint(time.ticks_ms())"
    assert int(run(source).output) == 250


def test_nothing_catches_the_end_of_the_run(run):
    source = """
        import time
        while True:
            try:
                time.sleep(1)
                print("tick")
            except:
                print("caught")
    """
    assert run(source, 2.5).output == "tick\ntick\n"


def test_timers_outlive_the_program_and_wait_for_each_other(run):
    source = """
        import time
        from machine import Timer
        def slow(timer):
            time.sleep_ms(300)
            print("slow", time.ticks_ms())
        Timer(period=1000, callback=slow)
        Timer(period=1100, mode=Timer.ONE_SHOT, callback=lambda timer: print("once", time.ticks_ms()))
    """
    assert run(source, 3).output.split() == ["slow", "1300", "once", "1300", "slow", "2300"]


def test_an_interrupt_wakes_a_task(run):
    source = """
        import asyncio, time
        from machine import Pin
        flag = asyncio.ThreadSafeFlag()
        Pin(2, Pin.IN, Pin.PULL_DOWN).irq(lambda pin: flag.set(), Pin.IRQ_FALLING)
        async def main():
            while True:
                await flag.wait()
                print(time.ticks_ms())
        asyncio.run(main())
    """
    assert run(source, "1h", presses=[(2, 1), (2, "30m", "2s")]).output.split() == ["1100", "1802000"]


def test_presses_and_volts_reach_the_glass(run):
    done = run(COUNTER, 3, presses=[(15, 1), (15, "1500ms")], volts={26: [(3.3, 2)]})
    seen = [(bar(glass, 0), bar(glass, 60)) for glass in map(done.glass, (0.9, 1.2, 1.9, None))]
    assert seen == [(0, 50), (10, 50), (20, 50), (20, 100)]
    assert done.output == "ready\npress 1\npress 2\n"


def test_a_handler_that_asks_for_its_edge_stays_in_place(run):
    source = """
        from machine import Pin
        Pin(2, Pin.IN, Pin.PULL_UP).irq(lambda pin: print(pin.irq().flags() == Pin.IRQ_FALLING))
    """
    assert run(source, presses=[(2, 1), (2, 2)]).output.split() == ["True", "False"] * 2


def test_an_encoder_gives_quadrature(run):
    source = """
        from machine import Pin
        a, b = Pin(2, Pin.IN), Pin(3, Pin.IN)
        for pin in a, b:
            pin.irq(lambda pin: print(a(), b(), sep="", end=" "))
    """
    assert run(source, turns=[(2, 3, 2, 1), (2, 3, -1, 2)]).output == "01 00 10 11 " * 2 + "10 00 01 11 "


def test_the_same_run_gives_the_same_chances(run):
    source = "import os, random\nprint(random.random(), os.urandom(4), set('abcdefgh'))"
    assert run(source).output == run(source).output


SLEEPER = """
    import machine, time, counter
    counter.starts += 1
    print(counter.starts, machine.reset_cause(), time.ticks_ms(), time.localtime()[:5])
    try:
        machine.deepsleep(60_000)
    except BaseException:
        print("caught")
    finally:
        print("cleaned up")
"""


@pytest.mark.parametrize(
    ("board", "after"), [("pico-ssd1306", "1 3 0 (2021, 1, 1, 0, 0)"), (ESP32, "1 4 0 (2026, 1, 1, 12, 1)")]
)
def test_deep_sleep_starts_afresh_and_only_an_esp32_keeps_the_time(run, board, after):
    lines = run(SLEEPER, 90, {"counter.py": "starts = 0"}, board=board).output.splitlines()
    assert lines == ["1 1 0 (2026, 1, 1, 12, 0)", after]


def test_an_esp32_keeps_its_rtc_memory_and_wakes_for_a_pin(run):
    source = """
        import esp32, machine
        rtc = machine.RTC()
        print(rtc.memory(), machine.wake_reason() == machine.EXT0_WAKE)
        rtc.memory(rtc.memory() + b"x")
        esp32.wake_on_ext0(machine.Pin(33, machine.Pin.IN), esp32.WAKEUP_ALL_LOW)
        machine.deepsleep(100_000)
    """
    assert run(source, 150, board=ESP32, presses=[(33, 10)]).output == "b'' False\nb'x' True\nb'xx' False\n"


def test_an_esp32_takes_the_calls_of_older_tutorials(run):
    source = """
        import esp, time
        from machine import I2C, RTC, SPI, Pin
        esp.osdebug(None)
        RTC().init((2030, 2, 3, 4, 5, 6, 0, 0))
        spi = SPI(-1, sck=Pin(18), mosi=Pin(23), miso=Pin(19))
        print(time.localtime()[:6], I2C(-1, Pin(22), Pin(21)).scan(), type(spi).__name__)
    """
    assert run(source, board="esp32-ssd1306").output == "(2030, 2, 3, 4, 5, 6) [60] SoftSPI\n"


def test_after_waking_it_can_tell_which_button_is_down(run):
    source = """
        import esp32, machine
        pins = [machine.Pin(number, machine.Pin.IN) for number in (32, 33)]
        if machine.reset_cause() == machine.DEEPSLEEP_RESET:
            print([pin() for pin in pins])
        else:
            esp32.wake_on_ext1(pins, esp32.WAKEUP_ANY_HIGH)
            machine.deepsleep()
    """
    assert run(source, board=ESP32, presses=[(33, 1, 1)]).output == "[0, 1]\n"


def test_epaper_keeps_its_picture_through_deep_sleep(run):
    source = """
        import inkdot, machine
        from inkdot.canvas import Canvas
        display = inkdot.open_display()
        if machine.reset_cause() == machine.PWRON_RESET:
            canvas = Canvas(250, 122)
            canvas.hline(0, 5, 77, 1)
            display.show(canvas)
        display.sleep()
        machine.deepsleep(10_000)
    """
    done = run(source, 60, board="pico-epaper-2.13")
    assert (len(done.frames), bar(done.glass(), 5)) == (1, 77)
    assert done.refreshes == {"full": 1, "fast": 0, "partial": 0}


def test_a_watchdog_that_is_not_fed_resets_even_a_task(run):
    source = """
        import asyncio, machine
        print("start")
        async def main(dog):
            try:
                for pause in 1, 1, 1, 9:
                    dog.feed()
                    await asyncio.sleep(pause)
            finally:
                print("cleaned up")
        asyncio.run(main(machine.WDT(timeout=2000)))
    """
    assert run(source, 11).output == "start\n" * 3


def test_a_float_is_no_time_in_milliseconds(run):
    with pytest.raises(ProgramError, match="TypeError: can't convert float to int"):
        run("import time\ntime.sleep_ms(1 / 2)")
