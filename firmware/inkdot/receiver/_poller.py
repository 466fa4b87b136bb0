"""Feeding a link from a port, for a program that cannot wait on it."""

import select

from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

    from inkdot.receiver.link import Link


class Poller:
    def __init__(self, port: "Any", link: "Link") -> None:
        self._readinto = port.buffer.readinto
        self._link = link
        self._watch = select.poll()
        self._watch.register(port, select.POLLIN)

    def poll(self) -> None:
        """Feed all that has arrived."""
        try:
            while data := self._arrived():
                self._link.feed(data)
        except KeyboardInterrupt:
            self._link.close()
            raise

    def _arrived(self) -> bytearray:
        """A port tells only whether it has one more byte. Feeding each alone would cost far more."""
        data, byte = bytearray(), bytearray(1)
        ready, readinto = self._watch.poll, self._readinto
        for _ in range(self._link.needs()):
            if not (ready(0) and readinto(byte)):
                break
            data += byte
        return data
