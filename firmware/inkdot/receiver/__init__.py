"""Takes pictures from `host send`. docs/protocol.md is the specification.

bytes -> Link -> frames -> Session -> Transfer -> rows -> display or printer
"""

import sys

from inkdot._platform import TYPE_CHECKING
from inkdot.receiver.link import serial_link
from inkdot.receiver.session import Session

if TYPE_CHECKING:
    from typing import Any


class Receiver:
    """Shows what the host sends to the REPL's port on `display`, or on the one that `host flash` set up."""

    def __init__(self, display: "Any" = None) -> None:
        self.session = Session(display)
        stdout: Any = sys.stdout
        self._stdin: Any = sys.stdin
        self._link = serial_link(self.session, stdout.buffer.write, usb=sys.platform == "rp2")
        self._poller: Any = None

    def run(self) -> None:
        """Serve until Ctrl-C."""
        try:
            self._link.variable_baud = sys.platform == "esp32"  # `poll` is too slow to gain by it
            self._link.read_from(self._stdin.buffer.readinto)
        finally:
            self._link.variable_baud = False
            self._link.close()

    def poll(self) -> bool:
        """Serve what has arrived, without waiting for more. True if that completed a picture."""
        if not self._poller:
            from inkdot.receiver._poller import Poller  # `run` has no need of it

            self._poller = Poller(self._stdin, self._link)
        shown = self.session.shown
        self._poller.poll()
        return self.session.shown != shown
