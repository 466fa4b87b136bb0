"""The USB port of a fetching board, on which `host info` and `host send` work while it is awake."""

import select
import sys

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

_HEARTBEAT_MS = const(200)
# The frame "Wait 15 s", for a name's look-up or a TLS handshake. Encoding it would load the receiver.
WAIT_FRAME = b"#07\x00w\x0f\xb2+\x80\x0f"


class UsbSerial:
    """A receiver that loads only once a host writes to the port. `report` goes into its greeting."""

    def __init__(self, report: "dict[str, Any]") -> None:
        self._report = report
        self._receiver: Any = None
        self._poller = select.poll()
        self._poller.register(sys.stdin, select.POLLIN)
        self._last_check = timing.ticks_ms()

    def has_input(self, wait_ms: int = 0) -> bool:
        return bool(self._poller.poll(wait_ms))

    def keep_alive(self) -> None:
        """During a fetch, send a Wait frame to any host that has written, so that it does not time out."""
        now = timing.ticks_ms()
        if abs(timing.ticks_diff(now, self._last_check)) >= _HEARTBEAT_MS:
            self._last_check = now
            if self.has_input():
                stdout: Any = sys.stdout
                stdout.buffer.write(WAIT_FRAME)

    def serve(self, display: "Any", milliseconds: int, button: "Any" = None) -> bool:
        """Serve for that long, or until `button` is pressed. True if a host drew meanwhile."""
        start, before = timing.ticks_ms(), getattr(display, "updates", 0)
        while milliseconds > 0 and not (button and button.pressed):
            if self.has_input(min(milliseconds, _HEARTBEAT_MS)):
                self._answer(display)
            now = timing.ticks_ms()
            milliseconds, start = milliseconds - timing.ticks_diff(now, start), now
        return getattr(display, "updates", 0) != before

    def _answer(self, display: "Any") -> None:
        if not self._receiver:
            from inkdot.receiver import Receiver  # until a host calls, its RAM is better left to the picture

            self._receiver = Receiver(display)
            self._receiver.session.network = self._report
        self._receiver.poll()
