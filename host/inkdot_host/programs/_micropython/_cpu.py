"""The time that a program's own code takes. Without it, a wait for an interrupt would stop the clock."""

from typing import Any

from inkdot_host.sim import MICROSECOND, MILLISECOND, Clock

# As measured on an emulated Pico. Drivers count on these, as the pause before they first read BUSY.
_CALL, _PRINT = 17 * MICROSECOND, 32 * MICROSECOND
_SHORTEST_TURN, _LONGEST_TURN = 5 * MICROSECOND, MILLISECOND
_SHARE = 32  # a turn takes this part of the time waited so far, so a wait ends at most 3% late
_WORK = 100 * MICROSECOND  # a turn that takes longer by itself has slept or used a bus


class Cpu:
    """Only calls, printing and the turns of `while` loops take time."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._last_turn = self._last_work = 0

    def call(self) -> None:
        self._clock.skip(_CALL)
        self._last_turn += _CALL

    def print(self, *values: object, **options: Any) -> None:
        self._clock.advance(_PRINT)
        print(*values, **options)

    def turn(self, entered: int | None) -> None:
        """A busy wait takes ever longer turns, so that an hour of polling is over in seconds."""
        clock = self._clock
        if clock.now - self._last_turn > _WORK:
            self._last_work = clock.now
        waited = 0 if entered is None else clock.now - max(entered, self._last_work)
        clock.advance(min(max(waited // _SHARE, _SHORTEST_TURN), _LONGEST_TURN))
        self._last_turn = clock.now
