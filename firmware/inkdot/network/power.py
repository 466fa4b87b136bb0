"""Sleeping as deeply as the chip can, and remembering something across it without writing to flash."""

import json

from inkdot import timing
from inkdot._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_LONGEST_NAP_MS = const(3_600_000)  # an RP2 refuses more than 71 minutes


def sleep(milliseconds: int, keep: object = None, stirred: "Callable[[], object] | None" = None) -> None:
    """An ESP32 starts afresh after this, and `kept()` then gives `keep`: up to 2 kB of JSON.

    An RP2 keeps its RAM, and returns. USB rouses it early; then it calls `stirred`, and sleeps on.
    Switch the radio off first.
    """
    machine = _machine()
    if memory := _kept_memory():
        memory(json.dumps(keep).encode())
        machine.deepsleep(milliseconds)
    speed = machine.freq()
    while milliseconds > 0:
        start = timing.ticks_ms()
        machine.lightsleep(min(milliseconds, _LONGEST_NAP_MS))
        # Up to MicroPython 1.28 a nap leaves SPI and UART on the CPU's clock, not on their 48 MHz.
        machine.freq(speed)
        if stirred:
            stirred()
        milliseconds -= timing.ticks_diff(timing.ticks_ms(), start)


def kept() -> "Any":
    """What `sleep` was given to keep, if the board has just started from it. Otherwise None."""
    machine, memory = _machine(), _kept_memory()
    if memory and machine.reset_cause() == machine.DEEPSLEEP_RESET:
        try:
            return json.loads(memory())
        except ValueError:
            pass
    return None


def _kept_memory() -> "Any":
    machine = _machine()
    return hasattr(machine, "RTC") and getattr(machine.RTC(), "memory", None)


def _machine() -> "Any":
    import machine  # on a PC there is one only while a simulated board runs

    return machine
