"""Holding the simulated clock to the real one."""

import time
from collections.abc import Callable

from inkdot_host.sim import MILLISECOND, SECOND, Clock

_BEAT = 5 * MILLISECOND
_MOST_LAG = 50 * MILLISECOND


def keep_real_time(clock: Clock, on_beat: Callable[[], object]) -> None:
    """From now on the clock waits for real time, and calls `on_beat` every few milliseconds."""
    origin = time.monotonic_ns() - clock.now

    def beat() -> None:
        lead = clock.now - (time.monotonic_ns() - origin)
        if lead > 0:
            time.sleep(lead / SECOND)
        elif -lead > _MOST_LAG:  # the program took that long to compute; it must not race to catch up
            clock.skip(-lead)
        clock.call_at(clock.now + _BEAT, beat)
        on_beat()

    clock.call_at(clock.now, beat)
