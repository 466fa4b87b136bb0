"""Takes pictures from `host send` over the board's REPL port."""

import sys

from inkdot import _protocol as protocol
from inkdot._port import TYPE_CHECKING
from inkdot._session import Session

if TYPE_CHECKING:
    from typing import Any


def _window(platform: str) -> int:
    # An RP2040's USB holds the host back when it is full. An ESP32 keeps 260 bytes and drops the rest.
    # Half of the larger window holds all of a 128x64 picture.
    return 2304 if platform == "rp2" else 256


class Receiver:
    """Shows what the host sends on `display`, or else on the one that `host flash` set up."""

    def __init__(
        self, display: "Any" = None, *, _output: "Any" = None, _platform: str = sys.platform
    ) -> None:
        window = _window(_platform)
        self._start = memoryview(bytearray(1))
        self._length = memoryview(bytearray(2))
        self._longest = window // 2 - protocol.HEADER
        self._body = memoryview(bytearray(self._longest))
        # Standard input blocks until it has all that was asked for, so this is exactly what comes next.
        self._wanted = self._start
        self._filled = 0
        self._poller: Any = None
        stdout: Any = sys.stdout
        self._session = Session(display, _output or stdout.buffer.write, window)

    def run(self) -> None:
        """Serve until Ctrl-C."""
        stdin: Any = sys.stdin
        readinto = stdin.buffer.readinto
        try:
            while readinto(self._wanted):
                self._advance()
        finally:
            self._session.abort()

    def poll(self) -> bool:
        """Serve what has arrived, without waiting for more. True if that completed a picture."""
        stdin: Any = sys.stdin
        if not self._poller:
            import select

            self._poller = select.poll()
            self._poller.register(stdin, select.POLLIN)
        shown = self._session.shown
        try:
            while self._poller.poll(0) and (byte := stdin.buffer.read(1)):
                self._feed(byte)
        except KeyboardInterrupt:
            self._session.abort()
            raise
        return self._session.shown != shown

    def _needs(self) -> int:
        return len(self._wanted) - self._filled

    def _feed(self, data: bytes) -> int:
        """Take the start of `data`, up to the next point at which there may be work. Returns how much."""
        count = min(len(data), self._needs())
        self._wanted[self._filled : self._filled + count] = data[:count]
        self._filled += count
        if not self._needs():
            self._filled = 0
            self._advance()
        return count

    def _advance(self) -> None:
        got = self._wanted
        self._wanted = self._start
        if got is self._start:
            if got[0] == protocol.START:
                self._wanted = self._length
        elif got is not self._length:
            self._session.handle(protocol.decode(got))
        elif 0 < (length := protocol.body_length(got)) <= self._longest:
            self._wanted = self._body[:length]
        else:
            self._session.handle(None)
