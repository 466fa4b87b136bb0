"""The sleep and ticks functions of MicroPython's `time`, on the MCU's clock."""

from collections.abc import Callable
from functools import partial

from inkdot_host.sim._clock import MICROSECOND, MILLISECOND
from inkdot_host.sim._machine._mcu import CALL_TIME, SimulatedMcu

_PERIOD = 1 << 30


def tick_functions(mcu: SimulatedMcu) -> dict[str, Callable[..., object]]:
    """The functions by name. Ticks wrap as they do on a board."""
    clock = mcu.clock

    def sleep(unit: int, duration: int) -> None:
        if not isinstance(duration, int):
            raise TypeError(f"can't convert {type(duration).__name__} to int")
        clock.advance(max(0, duration) * unit)

    def ticks(unit: int) -> int:
        clock.advance(CALL_TIME)
        return (clock.now - mcu.booted_at) // unit % _PERIOD

    return {
        "sleep_ms": partial(sleep, MILLISECOND),
        "sleep_us": partial(sleep, MICROSECOND),
        "ticks_ms": partial(ticks, MILLISECOND),
        "ticks_us": partial(ticks, MICROSECOND),
        "ticks_add": lambda ticks, delta: (ticks + delta) % _PERIOD,
        "ticks_diff": lambda later, earlier: (later - earlier + _PERIOD // 2) % _PERIOD - _PERIOD // 2,
    }
