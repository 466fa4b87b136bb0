"""Sending to a printer no faster than it prints, and hearing what it answers. Times are in microseconds."""

from inkdot._port import TYPE_CHECKING, const
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from inkdot.drivers.display import Bytes

PACINGS = ("time", "busy", "xonxoff", "none")

_XON = const(0x11)
_XOFF = const(0x13)
_PAPER_NOW = b"\x10\x04\x04"  # DLE EOT 4: answered at once, even by a printer that has stopped
# A question whose answer waits its turn and so proves all before it printed; the answer's bits for no paper.
DIALECTS = {
    "escpos": (_PAPER_NOW + b"\x1dr\1", 0x0C),  # GS r 1
    "panel": (b"\x1bv\0", 0x04),  # ESC v
}

_PIECE = const(8)  # a printer may have room for only 16 more bytes when it says stop
_POLL = const(1000)
_LONGEST_NAP = const(50_000)
_FIRST_ANSWER = const(300_000)
_OVERDUE = const(1_000_000)

_NO_PAPER = "the printer is out of paper, or its cover is open; load a roll and print again"
_CAUSES = "; it may be out of paper, open or switched off, so check that and "


class Pacer:
    """`port` has a UART's write, any and read. With no `baud` it takes no time, as USB or a network."""

    def __init__(
        self,
        port: "Any",
        clock: "Any",
        baud: "int | None",
        pacing: str,
        dialect: "str | None",
        beat: "Callable[[], None]",
    ) -> None:
        self._port, self._clock, self._beat = port, clock, beat
        self._byte_time = 10_100_000 // baud + 1 if baud else 0  # ten bits, on a clock up to 1% slow
        self._xonxoff = pacing == "xonxoff"
        self._question, self._no_paper_bits = DIALECTS[dialect] if dialect else (b"", 0)

        self.busy: Callable[[], bool] | None = None
        self.timed = False
        self.lead = 0  # if timed, how far sending may run ahead of printing
        self.reach = 0  # the most work that the printer's buffer can hold
        self.patience = 0
        self.backlog = 0  # until the paper is reckoned to stop
        self.owed = 0  # data bytes that an open command may still wait for
        self.unsent: Bytes = b""  # the rest of a piece that the port took only part of
        self.confirms = False  # it has answered in turn before, so its silence means trouble

        self._wire = 0  # until the last byte has left
        self._then = clock.ticks_us()
        self._stopped = self._no_paper = self._talks = False
        self._unanswered = 0

    def send(self, piece: "Bytes", work: int = 0) -> None:
        """Send in one write to an idle wire, so that no reset cuts it in two. Printing it takes `work`."""
        self._tick()
        self.pause(max(self._wire, self.backlog - self.lead if self.timed else 0))
        waited = 0
        while self._held():
            waited += self._nap(_POLL)
            if waited > self.patience + self.backlog:
                self._stopped = False  # an XON may have been missed
                raise self._fault("the printer stays busy", "the wire that says so")
        self._write(piece)
        self.backlog = max(min(self.backlog, self.reach), self._wire) + work

    def stream(self, data: "Bytes", unit: int, work: int) -> None:
        """Send bytes that may be cut anywhere. Printing each `unit` of them takes `work`."""
        step = _PIECE if self.busy or self._xonxoff else unit
        if not (self._byte_time or self.timed):
            unit = step = len(data) or 1
        for start in range(0, len(data), unit):
            end = min(start + unit, len(data))
            for at in range(start, end, step):
                piece = data[at : min(at + step, end)]
                self.send(piece, work if at + step >= end else 0)
                self.owed = max(0, self.owed - len(piece))

    def greet(self) -> None:
        """Forget old answers, and find out whether the printer answers and has paper."""
        if not self._question:
            return
        self.pause(self.backlog if self.timed else self._wire)
        self._listen()
        self._no_paper = False
        self._unanswered = 1
        self.send(self._question)
        waited = 0
        while not (self.confirms or self._no_paper) and waited < _FIRST_ANSWER + self._wire:
            waited += self._nap(_POLL)
            self._listen()
        self._catch_up(0)

    def ask(self, ahead: int) -> None:
        """Between commands: ask about paper, and wait until at most `ahead` questions are unanswered."""
        self._listen()
        if self._talks:
            self._unanswered += 1
            self.send(self._question)
        self._catch_up(ahead)

    def drain(self, *, reckon: bool) -> None:
        """Wait for the wire, and if asked, for as long as the paper is reckoned to move."""
        self._tick()
        self.pause(self.backlog if reckon else self._wire)

    def pause(self, duration: int) -> None:
        """Wait until that long after the last sending or waiting."""
        while duration > 0:
            duration -= self._nap(duration)

    def _catch_up(self, ahead: int) -> None:
        waited, nudged, unanswered = 0, 0, self._unanswered
        self._listen()
        while self.confirms and self._unanswered > ahead and not self._no_paper:
            waited += self._nap(_POLL if waited < _LONGEST_NAP else waited >> 4)
            self._listen()
            if self._unanswered < unanswered:
                waited, nudged, unanswered = 0, 0, self._unanswered
            elif waited > self.patience + self.backlog:
                raise self._fault("the printer stopped answering", "its TX wire")
            elif waited > nudged + _OVERDUE and _PAPER_NOW in self._question:
                if not (nudged and self._held()):  # a full buffer has room for one more, but not for many
                    self._write(_PAPER_NOW)
                nudged = waited
        if self._no_paper:
            self._stopped = False
            raise DeviceError(_NO_PAPER)

    def _held(self) -> bool:
        if self._xonxoff:
            self._listen()
        return self._stopped or bool(self.busy and self.busy())

    def _listen(self) -> None:
        if not (self._question or self._xonxoff) or not (count := self._port.any()):
            return
        for byte in self._port.read(count) or b"":
            if byte in (_XON, _XOFF):
                self._stopped = self._xonxoff and byte == _XOFF
            elif byte & 0x93 == 0x12 and _PAPER_NOW in self._question:
                self._talks = True
                self._no_paper |= byte & 0x60 == 0x60
            elif not byte & 0x90 and self._unanswered:
                self._talks = self.confirms = True
                self._unanswered -= 1
                self._no_paper |= bool(byte & self._no_paper_bits)

    def _write(self, piece: "Bytes") -> None:
        waited = 0
        while piece:
            self.unsent = b""  # for the time of the call, so that an interrupt never sends bytes twice
            count = self._port.write(piece) or 0
            self.unsent = piece = piece[count:] if count < len(piece) else b""
            self._tick()
            self._wire += count * self._byte_time
            waited = 0 if count else waited + self._nap(_POLL)
            if waited > self.patience:
                raise self._fault("the printer takes no more data", "its cable")

    def _fault(self, symptom: str, suspect: str) -> DeviceError:
        self._listen()
        return DeviceError(_NO_PAPER if self._no_paper else symptom + _CAUSES + suspect)

    def _nap(self, duration: int) -> int:
        """Sleep for at most about that long. Returns the time that passed."""
        self._beat()
        if duration < 1000:
            self._clock.sleep_us(duration)
        else:
            self._clock.sleep_ms(min(duration, _LONGEST_NAP) // 1000)
        return self._tick()

    def _tick(self) -> int:
        now = self._clock.ticks_us()
        passed: int = self._clock.ticks_diff(now, self._then)
        self._then = now
        if passed < 0:  # idle for so long that the ticks wrapped
            passed = self.backlog + self._wire
        self._wire = max(0, self._wire - passed)
        self.backlog = max(0, self.backlog - passed)
        return passed
