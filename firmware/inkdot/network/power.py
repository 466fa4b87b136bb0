"""Deep or light sleep, whichever the chip has, and state that survives it without a write to flash."""

import json

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from inkdot.network.button import WakeButton

_MAX_SLEEP_MS = const(3_600_000)  # an RP2 refuses more than 71 minutes


def sleep(
    milliseconds: int,
    keep: object = None,
    on_wake: "Callable[[], object] | None" = None,
    button: "WakeButton | None" = None,
) -> None:
    """Sleep as deeply as the chip can, or until `button` is pressed. Switch the radio off first.

    An ESP32 restarts afterwards, and `kept()` then gives `keep`: up to 2 kB of JSON. An RP2 keeps its RAM,
    and returns. Each time that it wakes, as USB makes it do early, it calls `on_wake`.
    """
    if button and button.pressed:
        return
    machine = _machine()
    if memory := _rtc_memory():
        memory(json.dumps(keep).encode())
        if button:
            button.enable_wake()
        machine.deepsleep(milliseconds)
    speed = machine.freq()
    while milliseconds > 0 and not (button and button.pressed):
        start = timing.ticks_ms()
        machine.lightsleep(min(milliseconds, _MAX_SLEEP_MS))
        # Up to MicroPython 1.28 light sleep leaves SPI and UART on the CPU's clock, not on their 48 MHz.
        machine.freq(speed)
        if on_wake:
            on_wake()
        milliseconds -= timing.ticks_diff(timing.ticks_ms(), start)


def kept() -> "Any":
    """What `sleep` was given to keep, if the board has just started from it. Otherwise None."""
    machine, memory = _machine(), _rtc_memory()
    if memory and machine.reset_cause() == machine.DEEPSLEEP_RESET:
        try:
            return json.loads(memory())
        except ValueError:
            pass
    return None


def _rtc_memory() -> "Any":
    machine = _machine()
    return hasattr(machine, "RTC") and getattr(machine.RTC(), "memory", None)


def _machine() -> "Any":
    import machine  # on a PC there is one only while a simulated board runs

    return machine
