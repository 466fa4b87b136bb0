"""Picking the board's frames out of whatever else comes down the line."""

from collections import deque
from typing import NamedTuple

from inkdot_host.link import protocol
from inkdot_host.link.line import Line

_KEPT_BYTES = 2000


class Reply(NamedTuple):
    number: int
    kind: int
    payload: bytes


class Replies:
    def __init__(self, line: Line) -> None:
        self._line = line
        self._partial = b""
        self._ready: deque[Reply] = deque()
        self.heard = b""  # the last bytes as they came, for telling what is there instead of a receiver

    def next(self, deadline: float) -> Reply | None:
        """The next whole frame, or None once the line's clock has passed `deadline`."""
        while not self._ready and (left := deadline - self._line.now()) > 0:
            self._add(self._line.read(left))
        return self._ready.popleft() if self._ready else None

    def _add(self, data: bytes) -> None:
        self.heard = (self.heard + data)[-_KEPT_BYTES:]
        start = bytes([protocol.START])
        # No frame has the start byte inside it, so a cut-off one costs nothing but itself.
        _, *pieces = (self._partial + data).split(start)
        for piece in pieces:
            length = protocol.body_length(piece) if len(piece) >= 2 else 1
            body = piece[2 : 2 + length]
            self._partial = start + piece if len(body) < length else b""
            if not self._partial and (frame := protocol.decode(memoryview(bytearray(body)))):
                self._ready.append(Reply(frame[0], frame[1], bytes(frame[2:])))
