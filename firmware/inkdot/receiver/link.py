"""The link layer: it cuts a byte stream into frames for the session, and writes the replies."""

from inkdot._platform import TYPE_CHECKING
from inkdot.receiver import frames, protocol

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from inkdot.receiver.baud import BaudSwitch
    from inkdot.receiver.session import Session


class Link:
    """One connection to a host, over any transport. `feed` it bytes, or let it `read_from` a stream.

    `write` takes each reply. The host keeps at most `window` bytes unanswered, and deflates a block
    only if that leaves under `inflate` percent of it.
    """

    _wanted: memoryview  # the part of a frame that is being read
    _filled: int

    variable_baud = False  # whether the host may change the rate
    baud_switch: "BaudSwitch | None" = None  # once it has

    def __init__(
        self, session: "Session", write: "Callable[[bytearray], object]", window: int, inflate: int
    ) -> None:
        self.session = session
        self.write = write
        self.window = window
        self.inflate = inflate
        self._buffer = memoryview(bytearray(window // 2 - protocol.HEADER_SIZE))
        self._restart()

    def read_from(self, readinto: "Callable[[memoryview], int | None]") -> None:
        """Serve a stream that blocks until it has all that is asked for, to its end."""
        if readinto(self._wanted[self._filled :]):
            self._filled = 0
            for part in self._parts:
                self._wanted = part
                if not readinto(part):
                    break

    def feed(self, data: "bytes | bytearray") -> None:
        """Serve bytes that have arrived, cut anywhere."""
        taken = 0
        while count := min(len(data) - taken, self.needs()):
            self._wanted[self._filled : self._filled + count] = data[taken : taken + count]
            self._filled += count
            taken += count
            if not self.needs():
                self._filled = 0
                self._wanted = next(self._parts)

    def needs(self) -> int:
        """How many more bytes complete the part of a frame that is being read."""
        return len(self._wanted) - self._filled

    def close(self) -> None:
        """The host is gone: drop its unfinished frame and picture. The link can serve another."""
        if self.baud_switch:
            self.baud_switch.restore()
        self._restart()
        self.session.release(self)

    def _restart(self) -> None:
        self._parts = self._listen()
        self._wanted = next(self._parts)
        self._filled = 0

    def _listen(self) -> "Iterator[memoryview]":
        """Yield each part of a frame, to be filled: its start, two digits of length, and its body."""
        buffer, handle, decode = self._buffer, self.session.handle, frames.decode
        start, digits, longest = buffer[:1], buffer[:2], len(buffer)
        while True:
            yield start
            if start[0] != protocol.START:
                continue
            yield digits
            frame = None
            if 0 < (length := frames.body_length(digits)) <= longest:
                body = buffer[:length]
                yield body
                frame = decode(body)
            try:
                handle(self, frame)
            except BaseException:
                self._restart()  # this generator ends here, and the link goes on
                raise


def serial_link(session: "Session", write: "Callable[[bytearray], object]", *, usb: bool) -> Link:
    """A link on the REPL's port: an RP2's own USB, or else a UART."""
    if usb:
        # USB holds the host back when it is full. Half of this window holds a whole 128x64 picture.
        # Inflating takes longer than reading unless it saves a third.
        return Link(session, write, window=2304, inflate=66)
    return Link(session, write, window=256, inflate=100)  # an ESP32 keeps 260 bytes and drops the rest
