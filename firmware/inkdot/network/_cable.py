"""The USB port of a fetching board, on which `host info` and `host send` work while it is awake."""

import select
import sys

from inkdot import timing
from inkdot._port import TYPE_CHECKING, const
from inkdot.receiver import Receiver, frames, protocol

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_BEAT_MS = const(200)
_LONGEST_SILENCE_SECONDS = const(15)  # a name's look-up, or a TLS handshake


class Cable:
    """`report` goes into the greeting. `drawn_over` is called when a host has drawn on the display."""

    def __init__(self, report: "dict[str, Any]", drawn_over: "Callable[[], None]") -> None:
        self._receiver = Receiver()
        self.session = self._receiver.session
        self.session.network = report
        self._drawn_over = drawn_over
        self._poller = select.poll()
        self._poller.register(sys.stdin, select.POLLIN)
        self._looked = timing.ticks_ms()

    def is_called(self, wait_ms: int = 0) -> bool:
        return bool(self._poller.poll(wait_ms))

    def ask_for_time(self) -> None:
        """While the board fetches, keep a host that calls from giving up."""
        now = timing.ticks_ms()
        if abs(timing.ticks_diff(now, self._looked)) >= _BEAT_MS:
            self._looked = now
            if self.is_called():
                stdout: Any = sys.stdout
                stdout.buffer.write(frames.encode(0, protocol.WAIT, bytes((_LONGEST_SILENCE_SECONDS,))))

    def serve(self, milliseconds: int) -> bool:
        """Serve for that long. True if a host used the display meanwhile."""
        start, before = timing.ticks_ms(), self._updates()
        while milliseconds > 0:
            if self.is_called(min(milliseconds, _BEAT_MS)):
                self._receiver.poll()
            now = timing.ticks_ms()
            milliseconds, start = milliseconds - timing.ticks_diff(now, start), now
        if self._updates() == before:
            return False
        self._drawn_over()
        return True

    def _updates(self) -> int:
        return getattr(self.session.device, "updates", 0)
