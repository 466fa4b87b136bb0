"""Recorders: taps on the wires to a model, which count the bytes and report each new picture."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from PIL import Image

from inkdot_host.programs._messages import Counts, Event, Flash, Frame, Job
from inkdot_host.sim import MILLISECOND, SECOND, Rig

_QUIET = 5 * MILLISECOND  # longer than a page of an OLED takes at 400 kHz, so a frame is seen whole
_LONGEST_BURST = 30 * MILLISECOND
_PAPER_PERIOD = 100 * MILLISECOND


class Recorder:
    """For a display that shows what it is sent at once. It stands between the MCU and the model."""

    def __init__(self, rig: Rig, job: Job, emit: Callable[[Event], None]) -> None:
        self._rig, self._model, self._clock, self._job, self._emit = rig, rig.model, rig.clock, job, emit
        self.get_pin = rig.model.get_pin
        self._bytes = self._frames = 0
        self._shown: Image.Image | None = None
        self._counts: Counts | None = None
        self._burst_start: int | None = None
        self._last_traffic = 0

    def set_pin(self, role: str, level: int | None) -> None:
        self._model.set_pin(role, level)
        self._on_traffic()

    def i2c_write(self, address: int, data: bytes, **format: Any) -> bool:
        acked: bool = self._model.i2c_write(address, data, **format)
        self._count(data if acked else b"")
        return acked

    def spi_write(self, data: bytes, **format: Any) -> None:
        self._model.spi_write(data, **format)
        self._count(data)

    def uart_read(self) -> bytes:
        return b""

    def report_counts(self) -> None:
        counts = Counts(self._bytes, self._frames, self._refreshes())
        if counts != self._counts:
            self._counts = counts
            self._emit(counts)

    def finish(self) -> None:
        try:
            self._look()
        finally:
            self.report_counts()

    def _count(self, data: bytes) -> None:
        self._bytes += len(data)
        self._model.writes.clear()  # a log for tests, which would grow for ever
        self._on_traffic()

    def _on_traffic(self) -> None:
        self._last_traffic = self._clock.now
        if self._burst_start is None:
            self._burst_start = self._clock.now
            self._clock.call_at(self._clock.now + _QUIET, self._await_quiet)

    def _await_quiet(self) -> None:
        assert self._burst_start is not None
        due = min(self._last_traffic + _QUIET, self._burst_start + _LONGEST_BURST)
        if due > self._clock.now:
            self._clock.call_at(due, self._await_quiet)
        else:
            self._burst_start = None
            self._look()

    def _look(self) -> None:
        glass = self._rig.glass()
        if glass.height and glass != self._shown:
            self._shown, self._frames = glass, self._frames + 1
            self._emit(Frame.of(glass, self._clock.now / SECOND))

    def _refreshes(self) -> dict[str, int] | None:
        return None


class _EPaperRecorder(Recorder):
    """The glass changes as each refresh ends. Before the first, what it shows is unknown."""

    def __init__(self, rig: Rig, job: Job, emit: Callable[[Event], None]) -> None:
        super().__init__(rig, job, emit)
        self._kinds: Counter[str] = Counter()
        self._seen = 0

    def _on_traffic(self) -> None:
        while self._seen < len(self._model.refreshes):
            kind, start, end = self._model.refreshes[self._seen]
            self._seen += 1
            self._kinds["full" if kind == "grey" else kind] += 1
            self._emit(Flash(kind, (end - start) / SECOND))
            self._clock.call_at(end, self._look)

    def _look(self) -> None:
        if any(refresh.end <= self._clock.now for refresh in self._model.refreshes[:1]):
            super()._look()

    def _refreshes(self) -> dict[str, int]:
        return {kind: self._kinds[kind] for kind in ("full", "fast", "partial")}


class _PaperRecorder(Recorder):
    """Paper is seen whenever it stops, and in real time also as it moves."""

    _watching = False

    def uart_write(self, data: bytes) -> None:
        self._model.uart_write(data)
        self._bytes += len(data)
        self._on_traffic()

    def uart_read(self) -> bytes:
        return bytes(self._model.uart_read())

    def _on_traffic(self) -> None:
        if not self._watching:
            self._watching = True
            self._clock.call_at(self._clock.now + _PAPER_PERIOD, self._watch)

    def _watch(self) -> None:
        self._watching = False
        if not (idle := self._model.idle):
            self._on_traffic()
        if idle or self._job.seconds is None:
            self._look()


def attach_recorder(rig: Rig, job: Job, emit: Callable[[Event], None]) -> Recorder:
    medium = job.board.target.medium
    kind = _PaperRecorder if medium.is_paper else _EPaperRecorder if medium.rest_seconds else Recorder
    rig.mcu.model = recorder = kind(rig, job, emit)
    return recorder
