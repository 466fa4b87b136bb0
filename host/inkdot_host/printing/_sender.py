"""Sending a job in one of the host's languages: no faster than the printer takes it, and heeding its replies.

Times are in microseconds, on the port's clock.
"""

import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from inkdot_host.errors import DeviceError, PortError
from inkdot_host.hardware import Profile
from inkdot_host.printing._languages import LANGUAGES
from inkdot_host.printing._languages.language import Fault, Status, Step
from inkdot_host.printing._ports import Port

if TYPE_CHECKING:
    from PIL import Image

_SECOND = 1_000_000
_POLL = 5000
_FIRST_ANSWER = _SECOND
_ASK_WHILE_BUSY = _SECOND // 5
_ASK_WHILE_FULL = 3 * _SECOND  # seldom, as even questions need room
_GRACE = 5 * _SECOND  # for the rest of an interrupted job to be taken, and for an end to be announced
_SLOWEST_ROW = 20_000
_LEAD = _SECOND // 2  # by which timed sending runs ahead, so that the paper does not stop and leave a line
_TIMED_PIECE = 480
_SERIAL_QUEUE = 8192  # bytes that the system may hold, on their way to the wire
_LONGEST_REPLY = 256


class Sender:
    def __init__(self, port: Port, profile: Profile, *, to_file: bool) -> None:
        self._port, self._profile, self._to_file = port, profile, to_file
        self._language = LANGUAGES[profile.language]
        # Until the printer turns out not to answer.
        self._asks = profile.settings.get("status", False) and not to_file
        self._lag = _SERIAL_QUEUE * 10 * _SECOND // profile.baud if port.is_serial else 0
        self._patience = profile.settings["timeout"] * _SECOND + self._lag

        self._status = Status()
        self._heard = b""
        self._replies = 0
        self._step = Step(b"")  # the last that was begun
        self._sent = 0  # of its bytes
        self._due = 0  # when the paper is reckoned to stop

    def print(self, dots: "Image.Image", progress: Callable[[int, int], None] | None) -> None:
        self._wind_up()
        self._send(Step(self._port.opening))
        self._greet()
        started, done = self._port.ticks_us(), 0
        try:
            for step in self._language.job(dots, self._profile.settings):
                self._hold()
                self._send(step)
                if progress and step.rows and done < dots.height:
                    progress(done := done + step.rows, dots.height)
        except BaseException:
            self._give_up()
            raise
        if self._asks:
            self._confirm(started + dots.height * _SLOWEST_ROW)
        else:
            self._sleep_until(self._due)

    def _greet(self) -> None:
        """Find out whether the printer answers, and whether it can print."""
        if not self._asks:
            return
        self._status.busy = False
        if self._replies:
            self._ask()
        else:
            self._asks = self._answered(_FIRST_ANSWER)
        if not self._asks and self._language.always_answers:
            warnings.warn(
                f"{self._port.name} does not answer as a {self._profile.name} would; "
                "if nothing prints, it is a look-alike with another protocol",
                stacklevel=2,
            )
        self._check()
        # It may still be full of an earlier job, and have asked for a pause before we listened.
        self._wait_for_idle(self._port.ticks_us() + self._patience)
        if self._status.unfinished:
            self._send(Step(self._status.unfinished))

    def _hold(self) -> None:
        """Between steps: wait while the printer asks for a pause, or cools."""
        self._listen()
        deadline = self._port.ticks_us() + self._patience
        while True:
            self._check(but=Fault.HEAT)
            if not self._held():
                return
            if self._port.ticks_us() > deadline:
                self._check()
                raise _stalled("stays busy")
            if not self._wait(lambda: not self._held(), _ASK_WHILE_FULL) and self._asks:
                self._answered(_FIRST_ANSWER)

    def _held(self) -> bool:
        return self._status.full or Fault.HEAT in self._status.faults

    def _confirm(self, expected: int) -> None:
        """Wait for the end of the job, which even a slow printer should reach at about `expected`."""
        # Not every such printer is known to announce it, so there silence is brief, and no fault.
        unasked, kept = self._language.announces_end, self._language.keeps_jobs
        self._status.busy = True  # until it says otherwise
        deadline = max(expected, self._port.ticks_us()) + (_GRACE if unasked else self._patience)
        idle = self._wait_for_idle(deadline, kept=kept)
        self._check(kept=kept)
        if not idle and (self._status.lid_in_doubt or not unasked):
            warnings.warn(
                "the printer did not confirm the end of the job; if any is missing, check its paper and lid",
                stacklevel=2,
            )

    def _wait_for_idle(self, deadline: int, *, kept: bool = False) -> bool:
        while self._status.busy and self._port.ticks_us() < deadline:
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
        """Of a printer that has answered before, so that silence means trouble."""
        if not self._answered(self._patience):
            raise _stalled("stopped answering")

    def _answered(self, patience: int) -> bool:
        self._listen()
        before = self._replies
        self._send(Step(self._language.question, 0, self._step.closing))
        return self._wait(lambda: self._replies > before, patience)

    def _wait(self, happened: Callable[[], bool], patience: int) -> bool:
        deadline = self._port.ticks_us() + patience
        self._listen()
        while not happened() and self._port.ticks_us() < deadline:
            self._port.sleep_us(_POLL)
            self._listen()
        return happened()

    def _listen(self) -> None:
        language, was_low = self._language, self._status.low_battery
        news = self._port.read(self._port.any())
        if not (news and language.reply and language.hear):
            return
        self._heard += news
        while reply := language.reply.search(self._heard):
            self._heard = self._heard[reply.end() :]
            self._replies += 1
            language.hear(reply, self._status)
        self._heard = self._heard[-_LONGEST_REPLY:]
        if self._status.low_battery and not was_low:
            warnings.warn("the printer's battery is low, so it may print faintly; charge it", stacklevel=2)

    def _send(self, step: Step) -> None:
        with _undisturbed():
            self._step, self._sent = step, 0
        self._flush(self._patience)

    def _flush(self, patience: int) -> None:
        """Send the rest of the step. A printer that says nothing gets it no faster than it should print."""
        data, rows, _ = self._step
        work = 0 if self._asks or self._to_file else rows * self._profile.settings.get("row_us", 0)
        moved = self._port.ticks_us()
        while self._sent < len(data):
            self._sleep_until(self._due - _LEAD)
            with _undisturbed():
                count = self._port.write(data[self._sent : self._sent + _TIMED_PIECE if work else None])
                self._sent += count
            now = self._port.ticks_us()
            if count:
                moved, self._due = now, max(self._due, now) + work * count // len(data)
                continue
            self._listen()
            self._check(but=Fault.HEAT)
            if now - moved > patience:
                self._check()
                raise _stalled("takes no more data")
            self._port.sleep_us(_POLL)

    def _wind_up(self) -> None:
        """End a job that was broken off, if there is one."""
        self._flush(_GRACE + self._lag)
        with _undisturbed():
            self._step, self._sent = Step(self._step.closing), 0
        self._flush(_GRACE + self._lag)

    def _give_up(self) -> None:
        with suppress(PortError):
            try:
                self._wind_up()
            except DeviceError:
                warnings.warn(
                    "the printer still waits for the rest of this job; switch it off and on before the next",
                    stacklevel=2,
                )

    def _sleep_until(self, when: int) -> None:
        if (duration := when - self._port.ticks_us()) > 0:
            self._port.sleep_us(duration)


def _stalled(symptom: str) -> DeviceError:
    return DeviceError(f"the printer {symptom}; check that it is on, shut and cool, and has paper")


@contextmanager
def _undisturbed() -> Iterator[None]:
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
