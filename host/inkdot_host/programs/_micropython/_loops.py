"""The time that a program's loops take. Without it, one that waits for an interrupt would stop the clock."""

from inkdot_host.sim import MICROSECOND, MILLISECOND, Clock

_SHORTEST_TURN, _LONGEST_TURN = 5 * MICROSECOND, MILLISECOND
_SHARE = 32  # a turn takes this part of the time waited so far, so a wait ends at most 3% late
_WORK = 100 * MICROSECOND  # a turn that takes longer by itself has slept or used a bus


class LoopTimer:
    """A busy wait takes ever longer turns, so that an hour of polling is over in seconds."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._last_turn = self._last_work = 0

    def turn(self, entered: int | None) -> None:
        clock = self._clock
        if clock.now - self._last_turn > _WORK:
            self._last_work = clock.now
        waited = 0 if entered is None else clock.now - max(entered, self._last_work)
        clock.advance(min(max(waited // _SHARE, _SHORTEST_TURN), _LONGEST_TURN))
        self._last_turn = clock.now
