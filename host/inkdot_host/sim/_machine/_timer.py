"""Timers. A callback runs between two statements of the firmware, even while a chip is selected."""

from collections.abc import Callable
from functools import partial
from typing import Any

from inkdot_host.sim._clock import MILLISECOND, SECOND
from inkdot_host.sim._machine._mcu import SimulatedMcu


class Timer:
    ONE_SHOT = 0
    PERIODIC = 1
    _mcu: SimulatedMcu

    def __init__(self, id: int = -1, **setting: Any) -> None:
        if id not in self._mcu.spec.timers:
            raise ValueError(f"Timer({id}) doesn't exist")
        # Every virtual timer is a new one, while a hardware id always names the same.
        self._key = self if id == -1 else id
        if setting:
            self.init(**setting)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        period: int = -1,
        freq: float | None = None,
        callback: Callable[["Timer"], object] | None = None,
        hard: bool = False,
    ) -> None:
        mcu = self._mcu
        interval = int(SECOND / freq) if freq else period * MILLISECOND
        if interval <= 0:
            raise ValueError("a timer needs a period or a freq above 0")
        due = mcu.clock.now + interval

        def fire() -> None:
            nonlocal due
            if mcu.timers.get(self._key) is not fire:
                return
            try:
                if callback:
                    callback(self)
            finally:
                if mode == self.PERIODIC:  # the periods that a slow callback has missed are dropped
                    due += interval * (1 + (mcu.clock.now - due) // interval)
                    mcu.clock.call_at(due, partial(mcu.interrupt, fire))
                elif mcu.timers.get(self._key) is fire:
                    self.deinit()

        mcu.timers[self._key] = fire
        mcu.clock.call_at(due, partial(mcu.interrupt, fire))

    def deinit(self) -> None:
        self._mcu.timers.pop(self._key, None)
