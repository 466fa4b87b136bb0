"""Giving a receiver its bytes as they come, for a program that cannot wait in `run`."""

import sys

from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

    from inkdot.receiver import Receiver


class Feeder:
    _wanted: memoryview
    _filled: int

    def __init__(self, receiver: "Receiver") -> None:
        self.receiver = receiver
        self._poller: Any = None
        self._listen()

    def poll(self) -> None:
        """Feed all that has arrived on standard input."""
        stdin: Any = sys.stdin
        if not self._poller:
            import select

            self._poller = select.poll()
            self._poller.register(stdin, select.POLLIN)
        try:
            while self._poller.poll(0) and (byte := stdin.buffer.read(1)):
                self.feed(byte)
        except KeyboardInterrupt:
            self.receiver._abort()
            raise

    def needs(self) -> int:
        """How many bytes there are to the next point at which there may be work."""
        return len(self._wanted) - self._filled

    def feed(self, data: bytes) -> int:
        """Take the start of `data`, up to that point. Returns how much."""
        count = min(len(data), self.needs())
        self._wanted[self._filled : self._filled + count] = data[:count]
        self._filled += count
        if not self.needs():
            self._filled = 0
            try:
                self._wanted = next(self._buffers)
            except BaseException:
                self._listen()  # the exception has ended the generator
                raise
        return count

    def _listen(self) -> None:
        self._buffers = self.receiver._listen()
        self._wanted = next(self._buffers)
        self._filled = 0
