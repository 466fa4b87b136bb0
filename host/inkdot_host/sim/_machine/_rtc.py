"""The real-time clock."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from inkdot_host.sim._clock import MICROSECOND
from inkdot_host.sim._machine._buses import Buffer, as_bytes
from inkdot_host.sim._machine._mcu import CALL_TIME, SimulatedMcu

_UNIX_EPOCH = datetime(1970, 1, 1)
_MEMORY_BYTES = 2048


def read_rtc(mcu: SimulatedMcu) -> datetime:
    mcu.clock.advance(CALL_TIME)
    return _UNIX_EPOCH + timedelta(microseconds=(mcu.rtc_offset + mcu.clock.now) // MICROSECOND)


def set_rtc(mcu: SimulatedMcu, moment: datetime) -> None:
    mcu.rtc_offset = (moment - _UNIX_EPOCH) // timedelta(microseconds=1) * MICROSECOND - mcu.clock.now


class RTC:
    _mcu: SimulatedMcu

    def __init__(self, id: int = 0) -> None:
        pass

    def datetime(self, fields: Sequence[int] | None = None) -> tuple[int, ...] | None:
        """Get or set (year, month, day, weekday, hour, minute, second, microsecond)."""
        if fields is not None:
            year, month, day, _, hour, minute, second, _ = fields
            set_rtc(self._mcu, datetime(year, month, day, hour, minute, second))
            return None
        now = read_rtc(self._mcu)
        fraction = 0 if self._mcu.spec.rp2 else now.microsecond
        return now.year, now.month, now.day, now.weekday(), now.hour, now.minute, now.second, fraction


class Esp32RTC(RTC):
    def init(self, fields: Sequence[int]) -> None:
        """Set the time, from a tuple that has no weekday before the hour."""
        year, month, day, hour, minute, second, _, _ = fields
        self.datetime((year, month, day, 0, hour, minute, second, 0))

    def memory(self, data: Buffer | str | None = None) -> bytes | None:
        """Get or set the bytes that last through deep sleep."""
        if data is None:
            return self._mcu.rtc_memory
        if len(kept := as_bytes(data)) > _MEMORY_BYTES:
            raise ValueError("buffer too long")
        self._mcu.rtc_memory = kept
        return None
