"""MicroPython's `time`, on the simulated MCU's clocks. It has no time zones."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from inkdot_host.sim import SECOND, SimulatedMcu, read_rtc, tick_functions


def time_names(mcu: SimulatedMcu) -> dict[str, Any]:
    epoch = datetime(1970 if mcu.spec.rp2 else 2000, 1, 1)

    def sleep(seconds: float) -> None:
        mcu.clock.advance(max(0, round(seconds * SECOND)))

    def time_ns() -> int:
        return (read_rtc(mcu) - epoch) // timedelta(microseconds=1) * 1000

    def localtime(seconds: int | None = None) -> tuple[int, ...]:
        moment = read_rtc(mcu) if seconds is None else epoch + timedelta(seconds=seconds)
        return tuple(moment.timetuple())[:8]

    def mktime(fields: Sequence[int]) -> int:
        """A field that is out of range carries into the next."""
        if len(fields) not in (8, 9):
            raise TypeError("mktime needs a tuple of length 8 or 9")
        year, month, day, hour, minute, second = fields[:6]
        first = datetime(year + (month - 1) // 12, (month - 1) % 12 + 1, 1)
        return (first - epoch).days * 86400 + (((day - 1) * 24 + hour) * 60 + minute) * 60 + second

    ticks = tick_functions(mcu)
    return ticks | {
        "ticks_cpu": ticks["ticks_us"],
        "sleep": sleep,
        "time": lambda: time_ns() // SECOND,
        "time_ns": time_ns,
        "localtime": localtime,
        "gmtime": localtime,
        "mktime": mktime,
    }
