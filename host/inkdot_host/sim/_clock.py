"""Virtual time, so that a four-second refresh costs a test nothing."""

import heapq
import itertools
from collections.abc import Callable
from typing import Protocol

from inkdot_host.sim._errors import ModelError

MICROSECOND = 1_000
MILLISECOND = 1_000_000
SECOND = 1_000_000_000


class TimeSource(Protocol):
    @property
    def now(self) -> int:
        """Nanoseconds."""


class Clock:
    """A virtual clock. It counts whole nanoseconds from 0, and moves only when told to."""

    def __init__(self) -> None:
        self.now = 0
        self._alarms: list[tuple[int, int, Callable[[], object]]] = []
        self._order = itertools.count()

    def call_at(self, when: int, action: Callable[[], object]) -> None:
        """Run `action` once the clock reaches `when`. Alarms for the same moment run in the order set."""
        heapq.heappush(self._alarms, (when, next(self._order), action))

    def skip(self, duration: int) -> None:
        """Let `duration` pass with no alarm. Those that fall due run late, at the next `advance`."""
        self.now += duration

    def advance_to_alarm(self, end: int | None = None) -> None:
        """Let time pass until the next alarm has run, but not beyond `end`. This is a wait for interrupts."""
        moments = [self._alarms[0][0]] if self._alarms else []
        if end is not None:
            moments.append(end)
        if not moments:
            raise ModelError("simulated MCU: it waits, but nothing is left that could wake it")
        self.advance(max(0, min(moments) - self.now))

    def advance(self, duration: int) -> None:
        """Let `duration` pass. An alarm may spend time itself, so the clock can end up further on."""
        if duration < 0:
            raise ValueError(f"time cannot go back by {-duration} ns")
        end = self.now + duration
        while self._alarms and self._alarms[0][0] <= end:
            when, _, action = heapq.heappop(self._alarms)
            self.now = max(self.now, when)
            action()
        self.now = max(self.now, end)
