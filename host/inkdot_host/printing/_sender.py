"""Sending a job in one of the host's languages: no faster than the printer takes it, and heeding its replies.

Times are in microseconds, on the transport's clock.
"""

import re
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from inkdot_host.errors import NO_ANSWER, DeviceError, PortError
from inkdot_host.printing._job import Chunk, Fault, Status, echoes, stalled

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.destination import Progress
    from inkdot_host.printing._language import Language
    from inkdot_host.printing._transports import Transport

_SECOND = 1_000_000
_POLL = 5000
_FIRST_ANSWER = _SECOND
_ECHO = _SECOND // 5
_ASK_WHILE_BUSY = _SECOND // 5
_ASK_WHILE_FULL = 3 * _SECOND  # seldom, as even questions need room
_GRACE = 5 * _SECOND  # for the rest of an interrupted job to be taken, and for an end to be announced
_SLOWEST_ROW = 20_000
_LEAD = _SECOND // 2  # by which timed sending runs ahead, so that the paper does not stop and leave a line
_TIMED_PIECE = 480
_LONGEST_REPLY = 256

_NO_END = "the printer did not confirm the end of the job; if any is missing, check its paper and lid"
_NO_STATUS = "a {} reports nothing, so nothing confirmed the job; check what came out"
_LOOK_ALIKE = (
    "the printer does not answer as a {} would, so nothing confirmed the job; "
    "if nothing prints, it is a look-alike with another protocol"
)


class Sender:
    def __init__(self, transport: "Transport", language: "Language") -> None:
        self._transport, self._language = transport, language
        self._may_ask = (
            language.settings.get("status", language.status_request != b"") and not transport.is_file
        )
        self._greeted = False
        self._patience = language.settings["timeout"] * _SECOND + self._transport.queue_us

        self.doubt = ""
        self.holds_job = False
        self._warnings: list[str] = []  # of the present job
        self._status = Status()
        self._heard = b""  # and not yet read as a status
        self._answer = b""  # all that came since the last chunk of the job was begun
        self._replies = 0
        self._chunk = Chunk(b"")  # the last that was begun
        self._sent = 0  # of its bytes
        self._due = 0  # when the paper is reckoned to stop
        self._cold_at = 0  # and the head to have cooled

    @property
    def _asks(self) -> bool:
        """Whether the printer is one that answers, however late its first answer came."""
        return bool(self._may_ask and self._replies)

    def print(self, dots: "Image.Image", progress: "Progress | None") -> list[str]:
        """Print one job to its end. Returns warnings, which after a failure are the error's notes."""
        self._warnings, self.holds_job, is_whole = [], False, False
        self._status.faults.discard(Fault.PAGE)  # which was about an earlier job
        try:
            self._close_job()
            self._send(Chunk(self._transport.opening))
            self._greet()
            started = self._transport.ticks_us()
            self._send_job(dots, progress)
            is_whole = True
            self._sleep_until(self._due)
            if self._asks:
                self.doubt = "" if self._confirm(started + dots.height * _SLOWEST_ROW) else _NO_END
            else:
                self.doubt = self._why_silent()
        except BaseException as error:
            is_there = bool(self._status.faults) or isinstance(error, KeyboardInterrupt)
            self.holds_job = is_whole and is_there and self._language.keeps_jobs
            for warning in self._warnings:
                error.add_note(warning)
            raise
        return self._warnings

    def check(self) -> None:
        self.holds_job = False
        self._listen()
        self._check(kept=self._language.keeps_jobs)

    def _why_silent(self) -> str:
        language = self._language
        if not language.status_request:
            return _NO_STATUS.format(language.name)
        return _LOOK_ALIKE.format(language.name) if language.always_answers else NO_ANSWER

    def _send_job(self, dots: "Image.Image", progress: "Progress | None") -> None:
        job, reply, done = self._language.job(dots), None, 0
        # A serial port that says nothing may be a board's.
        probe = self._language.probe if self._transport.is_serial and not self._asks else b""
        try:
            while True:
                chunk = job.send(reply)
                self._wait_while_paused()
                self._let_cool(chunk.cooling)
                self._answer = b""
                self._send(chunk._replace(data=chunk.data + probe))
                probe = b""
                reply = self._await(chunk.awaits) if chunk.awaits and not self._transport.is_file else None
                if progress and chunk.rows and done < dots.height:
                    progress(done := done + chunk.rows, dots.height)
        except StopIteration:
            pass
        except BaseException:
            self._abandon_job()
            raise

    def _await(self, reply: re.Pattern[bytes]) -> re.Match[bytes]:
        self._wait(lambda: bool(reply.search(self._answer) or self._status.faults), self._patience)
        self._check()
        if not (found := reply.search(self._answer)):
            raise stalled("does not reply")
        return found

    def _greet(self) -> None:
        """Find out whether the printer answers, and whether it can print."""
        self._status.busy = False
        if self._asks:
            self._ask()
        elif self._may_ask and not self._greeted:
            self._answered(_FIRST_ANSWER)
            self._refuse_echo()
            self._greeted = True
        else:
            return
        self._check()
        # It may still be full of an earlier job, and have asked for a pause before we listened.
        self._wait_for_idle(self._transport.ticks_us() + self._patience)
        if self._status.unfinished:
            self._send(Chunk(self._status.unfinished))

    def _refuse_echo(self) -> None:
        """The first byte of our own question may read as a fault, so the rest gets time to follow."""
        question = self._language.status_request
        if self._wait(lambda: question in self._answer, _ECHO if self._status.faults else 0):
            raise echoes(self._transport.name)

    def _wait_while_paused(self) -> None:
        """Wait between chunks while the printer asks for a pause, or cools."""
        self._listen()
        deadline = self._transport.ticks_us() + self._patience
        while True:
            self._check(but=Fault.HEAT)
            if not self._wants_pause():
                return
            if self._transport.ticks_us() > deadline:
                self._check()
                raise stalled("stays busy")
            if not self._wait(lambda: not self._wants_pause(), _ASK_WHILE_FULL) and self._asks:
                self._answered(_FIRST_ANSWER)

    def _let_cool(self, cooling: int) -> None:
        """Rest until the head has room for that much more heat. It holds as much as one whole rest sheds."""
        if cooling and not self._transport.is_file:
            room = max(0, self._language.settings["cooling"] * _SECOND - cooling)
            self._sleep_until(self._cold_at - room)
            self._cold_at = max(self._cold_at, self._transport.ticks_us()) + cooling

    def _wants_pause(self) -> bool:
        return self._status.full or Fault.HEAT in self._status.faults

    def _confirm(self, expected: int) -> bool:
        """Whether the printer reports the job's end, which even a slow one should reach by `expected`."""
        # Not every such printer is known to announce it, so there silence is brief, and no fault.
        unasked, kept = self._language.announces_end, self._language.keeps_jobs
        self._status.busy = True  # until it says otherwise
        deadline = max(expected, self._transport.ticks_us()) + (_GRACE if unasked else self._patience)
        idle = self._wait_for_idle(deadline, kept=kept)
        self._check(kept=kept)
        return idle

    def _wait_for_idle(self, deadline: int, *, kept: bool = False) -> bool:
        while self._status.busy and self._transport.ticks_us() < deadline:
            pause = _ASK_WHILE_FULL if self._status.full else _ASK_WHILE_BUSY
            if not self._wait(lambda: not self._status.busy, pause) and not self._language.announces_end:
                self._ask()
            self._check(but=Fault.HEAT, kept=kept)
        return not self._status.busy

    def _check(self, *, but: Fault | None = None, kept: bool = False) -> None:
        for fault in Fault:
            if fault in self._status.faults and fault is not but:
                then = "it should print the label that it holds" if kept else "print again"
                raise DeviceError(f"{fault.value}, and {then}")

    def _ask(self) -> None:
        """Ask for the status of a printer that has answered before, so that silence means trouble."""
        if not self._answered(self._patience):
            raise stalled("stopped answering")

    def _answered(self, patience: int) -> bool:
        self._listen()
        before = self._replies
        self._send(Chunk(self._language.status_request, 0, self._chunk.closing))
        return self._wait(lambda: self._replies > before, patience)

    def _wait(self, happened: Callable[[], bool], patience: int) -> bool:
        deadline = self._transport.ticks_us() + patience
        self._listen()
        while not happened() and self._transport.ticks_us() < deadline:
            self._transport.sleep_us(_POLL)
            self._listen()
        return happened()

    def _listen(self) -> None:
        language, was_low = self._language, self._status.low_battery
        news = self._transport.read(self._transport.any())
        self._answer = (self._answer + news)[-_LONGEST_REPLY:]
        if not (news and language.status_reply):
            return
        self._heard += news
        while reply := language.status_reply.search(self._heard):
            self._heard = self._heard[reply.end() :]
            self._replies += language.is_answer(reply)
            language.read_status(reply, self._status)
        self._heard = self._heard[-_LONGEST_REPLY:]
        if self._status.low_battery and not was_low:
            self._warnings.append("the printer's battery is low, so it may print faintly; charge it")

    def _send(self, chunk: Chunk) -> None:
        with _deferring_interrupt():
            self._chunk, self._sent = chunk, 0
        self._flush(self._patience)

    def _flush(self, patience: int) -> None:
        """Send the rest of the chunk. A printer that says nothing gets it no faster than it should print."""
        data, rows = self._chunk.data, self._chunk.rows
        work = 0 if self._asks or self._transport.is_file else rows * self._language.settings.get("row_us", 0)
        moved = self._transport.ticks_us()
        while self._sent < len(data):
            self._sleep_until(self._due - _LEAD)
            with _deferring_interrupt():
                count = self._transport.write(data[self._sent : self._sent + _TIMED_PIECE if work else None])
                self._sent += count
            now = self._transport.ticks_us()
            if count:
                moved, self._due = now, max(self._due, now) + work * count // len(data)
                continue
            self._listen()
            self._check(but=Fault.HEAT)
            if now - moved > patience:
                self._check()
                raise stalled("takes no more data")
            self._transport.sleep_us(_POLL)

    def _close_job(self) -> None:
        """End a job that was broken off, if there is one."""
        self._flush(_GRACE + self._transport.queue_us)
        with _deferring_interrupt():
            self._chunk, self._sent = Chunk(self._chunk.closing), 0
        self._flush(_GRACE + self._transport.queue_us)

    def _abandon_job(self) -> None:
        with suppress(PortError):
            try:
                self._close_job()
            except DeviceError:
                self._warnings.append(
                    "the printer still waits for the rest of this job; switch it off and on before the next"
                )

    def _sleep_until(self, when: int) -> None:
        if (duration := when - self._transport.ticks_us()) > 0:
            self._transport.sleep_us(duration)


@contextmanager
def _deferring_interrupt() -> Iterator[None]:
    """Put Ctrl-C off for a moment. Between a write and its count, it would lose bytes or repeat them."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    pressed = []
    signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if pressed:
            handler(signal.SIGINT, None)
