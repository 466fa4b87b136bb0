"""Delivering messages once each and in order, over a line that damages them."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from inkdot_host.errors import DeviceError, LinkError, OptionError
from inkdot_host.link import _protocol as protocol
from inkdot_host.link._baud import BaudSwitch
from inkdot_host.link._greeting import Greeting, greet
from inkdot_host.link._line import BAUD, Line
from inkdot_host.link._reader import FrameReader

_SMALLEST_FRAME, _LARGEST_FRAME = 64, 1152
_MOST_RESENDS = 60
_MOST_UNANSWERED = 100  # frames, so that their 8-bit numbers stay distinct
_LARGE = 2048  # bytes, from which a higher baud rate saves more time than its agreement takes


class SessionLost(LinkError):
    """The board was reset, or no longer holds the picture that an update builds on."""

    cure = "check its power supply"


class Message(NamedTuple):
    """One command for the board, of any length."""

    kind: int
    payload: bytes = b""
    work: int = 0  # its share of the progress


class _Frame(NamedTuple):
    wire: bytes
    work: float
    made: float  # when, by the line's clock


def link_timeout() -> float:
    """Seconds of silence after which a board counts as gone."""
    text = os.environ.get("INKDOT_TIMEOUT", "6")
    try:
        if 0 < float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise OptionError(f"INKDOT_TIMEOUT is {text!r}; it must be a number of seconds")


class Channel:
    """A sliding window of numbered frames, each resent until the board confirms it."""

    def __init__(self, line: Line, slowness: int = 1) -> None:
        """Greet the board, with `slowness` times the usual patience. If that fails, the line is closed."""
        self.line = line
        self._replies = FrameReader(line)
        self._baud = BaudSwitch(line, self._replies)
        try:
            self._patience = slowness * link_timeout()
            self.greet()
        except BaseException:
            line.close()
            raise

    def greet(self) -> Greeting:
        self.ready = False
        self._baud.fall_back()  # in case Ctrl-C has cut the return short
        try:
            self.greeting = greet(self.line, self._replies, self._patience)
        except SessionLost:  # a connection that has lain idle may have ended long ago
            self.greeting = self._greet_again()
        self._confirmed = self._numbered = 0
        self._frame_limit = self._largest_frame = min(self.greeting.window // 2, _LARGEST_FRAME)
        self.ready = not self.greeting.fault
        return self.greeting

    def deliver(
        self, messages: Sequence[Message], progress: Callable[[int, int], None] | None = None
    ) -> None:
        """Return once the board has carried out every message. After an error, greet again."""
        self.ready = False
        done, total = 0.0, sum(message.work for message in messages)

        def advance(work: float) -> None:
            nonlocal done
            done += work
            if progress:
                progress(round(done), total)

        is_large = sum(len(message.payload) for message in messages) >= _LARGE
        if is_large and self.greeting.variable_baud and self.greeting.height:  # paper is slower than any line
            # Only the rows go quickly. Waking a display and refreshing it take long, and need no bytes.
            self._send(self._frames(messages[:1]), advance)
            self._send_quickly(self._frames(messages[1:-1]), advance)
            messages = messages[-1:]
        self._send(self._frames(messages), advance)
        self.ready = True

    def _send_quickly(self, frames: Iterator[_Frame], advance: Callable[[float], None]) -> None:
        """Send at the highest rate that works. After a fall-back, the rest tries the next lower one."""
        try:
            while self._baud.speed_up():
                self._send(iter(lambda: next(frames, None) if self._baud.is_raised else None, None), advance)
                if self._baud.is_raised:
                    return
        finally:
            self._baud.slow_down()
        self._send(frames, advance)

    def _send(self, fresh: Iterator[_Frame], advance: Callable[[float], None]) -> None:
        """Return once the board has confirmed every frame."""
        waiting: deque[_Frame] = deque()  # numbered from self._confirmed on
        flying = 0  # how many of those are on their way
        resends = silences = 0
        is_busy = False  # the board has said Wait since it last made progress
        room = self.greeting.window
        deadline = 0.0
        while True:
            while flying < _MOST_UNANSWERED and not resends:
                if flying == len(waiting):
                    if not (frame := next(fresh, None)):
                        break
                    waiting.append(frame)
                if len(waiting[flying].wire) > room or self.line.now() >= self._baud.expires:
                    break
                room -= len(waiting[flying].wire)
                self.line.write(waiting[flying].wire)
                flying += 1
                deadline = self._answer_due()
            if not waiting:
                return

            reply = self._replies.next(min(deadline, self._baud.expires))
            if reply is None:
                self._baud.fall_back()
                resends += 1
                silences += 1
                self._resend(waiting[0], resends, silences, is_busy)
                flying, deadline = 1, self._answer_due()
                continue
            if reply.kind == protocol.FAILED:
                raise DeviceError(reply.payload.decode(errors="replace"))
            if reply.kind == protocol.LOST:
                raise SessionLost(f"the board on {self.line.name} restarted")
            if reply.kind not in (protocol.DONE, protocol.AGAIN, protocol.WAIT):
                continue
            silences = 0
            is_busy = is_busy or reply.kind == protocol.WAIT
            count = (reply.number - self._confirmed) & 255
            if 0 < count <= len(waiting):
                self._baud.note_confirmed(waiting[count - 1].made)
                work = sum(waiting.popleft().work for _ in range(count))
                self._confirmed = reply.number
                self._frame_limit = min(self._largest_frame, self._frame_limit + 8)
                flying = max(0, flying - count)
                room = self.greeting.window - sum(len(waiting[i].wire) for i in range(flying))
                resends, is_busy = 0, False
                advance(work)
            if reply.kind == protocol.AGAIN and not count:
                deadline = self._drained()
            else:
                deadline = self._answer_due() + sum(reply.payload[:1])

    def _greet_again(self) -> Greeting:
        try:
            return greet(self.line, self._replies, self._patience)
        except SessionLost as error:
            raise LinkError(f"{error}; {error.cure}") from None

    def _answer_due(self) -> float:
        return self.line.now() + self._patience / 8

    def _drained(self) -> float:
        """When all that is in flight will have been refused, so that the window is empty again."""
        return self.line.now() + self.greeting.window * 10 / BAUD + self._patience / 200

    def _resend(self, frame: _Frame, resends: int, silences: int, is_busy: bool) -> None:
        if silences > 8 and (crash := self._replies.crash):
            raise LinkError(f"the receiver on {self.line.name} stopped: {crash}; reset the board")
        if silences > 8:
            raise LinkError(f"the board on {self.line.name} stopped answering; check the cable, and reset it")
        if resends > _MOST_RESENDS and is_busy:
            raise DeviceError(f"the program on {self.line.name} keeps the display busy; try again, or end it")
        if resends > _MOST_RESENDS:
            raise LinkError(f"the line to {self.line.name} damages too much; try another cable or USB port")
        self._frame_limit = max(_SMALLEST_FRAME, self._frame_limit // 2)
        # The board may be waiting for the rest of a frame, and only more bytes can end that wait.
        self.line.write(b" " * self._largest_frame + frame.wire)

    def _frames(self, messages: Sequence[Message]) -> Iterator[_Frame]:
        for kind, payload, work in messages:
            start = 0
            while True:
                end = min(len(payload), start + self._frame_limit - protocol.OVERHEAD)
                while True:
                    # Rows can be cut anywhere, so the board need not gather them first.
                    piece = kind if end == len(payload) or kind == protocol.ROWS else protocol.MORE
                    wire = bytes(protocol.encode(self._numbered, piece, payload[start:end]))
                    excess = len(wire) - self._frame_limit
                    if excess <= 0:
                        break
                    end -= max(1, (end - start) * excess // len(wire))
                self._numbered = (self._numbered + 1) & 255
                yield _Frame(wire, work * (end - start) / max(1, len(payload)), self.line.now())
                start = end
                if end == len(payload):
                    break
