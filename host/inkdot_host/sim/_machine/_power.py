"""Sleep, reset and the watchdog."""

from datetime import datetime
from typing import NoReturn

from inkdot_host.sim._clock import MILLISECOND
from inkdot_host.sim._machine._mcu import SimulatedMcu
from inkdot_host.sim._machine._rtc import set_rtc

_RP2_BOOT_DATE = datetime(2021, 1, 1)  # at every start, even after `deepsleep`
_RP2_LONGEST_SLEEP_MS = 2**32 // 1000
_BOOT_TIME = 100 * MILLISECOND


class Reset(SystemExit):
    """The MCU has been reset, so the program must start afresh. asyncio lets a SystemExit through."""


def _reset(mcu: SimulatedMcu, cause: str) -> NoReturn:
    mcu.restart()
    mcu.clock.advance(_BOOT_TIME)
    mcu.booted_at = mcu.clock.now
    mcu.reset_cause = "WDT_RESET" if mcu.spec.rp2 else cause  # an RP2 resets itself through its watchdog
    if mcu.spec.rp2:
        set_rtc(mcu, _RP2_BOOT_DATE)
    raise Reset


class Power:
    """Its public methods are the functions of `machine`."""

    def __init__(self, mcu: SimulatedMcu) -> None:
        self._mcu, self._freq, self._woken_by = mcu, mcu.spec.freq, ""

    def freq(self, hz: int | None = None, peripheral_hz: int | None = None) -> int | None:
        self._freq = hz or self._freq
        return None if hz else self._freq

    def unique_id(self) -> bytes:
        return b"inkdot"

    def disable_irq(self) -> bool:
        state, self._mcu.interrupts_enabled = self._mcu.interrupts_enabled, False
        return state

    def enable_irq(self, state: bool = True) -> None:
        self._mcu.interrupts_enabled = state
        self._mcu.interrupt()

    def idle(self) -> None:
        self._mcu.clock.advance_to_alarm(self._mcu.clock.now + MILLISECOND)

    def lightsleep(self, time_ms: int | None = None) -> None:
        """Sleep for that long. Any pin's interrupt wakes an RP2, and only a wake pin an ESP32."""
        mcu = self._mcu
        if mcu.spec.rp2 and (time_ms or 0) > _RP2_LONGEST_SLEEP_MS:
            raise ValueError("sleep too long")
        end = None if time_ms is None else mcu.clock.now + time_ms * MILLISECOND
        interrupts = mcu.pin_interrupts
        self._woken_by = "PIN_WAKE"
        while not any(mcu.read_pin(pin) == level for pin, level in mcu.wake_levels.items()):
            if mcu.spec.rp2 and mcu.pin_interrupts != interrupts:
                return
            if end is not None and mcu.clock.now >= end:
                self._woken_by = "TIMER_WAKE"
                return
            mcu.clock.advance_to_alarm(end)

    def deepsleep(self, time_ms: int | None = None) -> NoReturn:
        self._mcu.timers.clear()
        if not self._mcu.spec.rp2:
            self._mcu.irqs.clear()
        self.lightsleep(time_ms)
        _reset(self._mcu, "DEEPSLEEP_RESET")

    def reset(self) -> NoReturn:
        _reset(self._mcu, "HARD_RESET")

    def soft_reset(self) -> NoReturn:
        """Restart only MicroPython: the clocks run on."""
        self._mcu.restart()
        self._mcu.clock.advance(_BOOT_TIME)
        raise Reset

    def reset_cause(self) -> int:
        return self._mcu.spec.constants["machine"][self._mcu.reset_cause]

    def wake_reason(self) -> int:
        return self._mcu.spec.constants["machine"].get(self._woken_by, 0)


class WDT:
    _mcu: SimulatedMcu

    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        self._timeout = timeout * MILLISECOND
        self._mcu.timers[WDT] = self
        self.feed()
        self._check()

    def feed(self) -> None:
        self._due = self._mcu.clock.now + self._timeout

    def _check(self) -> None:
        mcu = self._mcu
        if mcu.timers.get(WDT) is self:
            if mcu.clock.now >= self._due:
                _reset(mcu, "WDT_RESET")
            mcu.clock.call_at(self._due, self._check)
