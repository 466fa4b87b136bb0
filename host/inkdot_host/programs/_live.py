"""A program that runs in real time, and starts again whenever one of its files is saved."""

import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from inkdot_host.hardware import BoardLike
from inkdot_host.programs import _messages as messages
from inkdot_host.programs._messages import Frame, Order, SetVolts
from inkdot_host.programs._process import Process, make_job
from inkdot_host.programs._timed import blank_glass
from inkdot_host.watching import Version, version_of

_POLL_SECONDS = 0.1
_LEAST_PAUSE = 0.01  # seconds between two batches of changes, however fast the program prints
_MOST_OUTPUT = 20_000  # characters


class LiveProgram:
    """Its state is a few named parts: see `changes`. `on_output` and `notify` get text as it comes."""

    def __init__(
        self,
        program: str | os.PathLike[str],
        board: BoardLike | None,
        pins: Mapping[str, int] | None,
        on_output: Callable[[str], object],
        notify: Callable[[str], object],
    ) -> None:
        self._job = make_job(program, board, pins, datetime.now())
        self.program, self.board = self._job.program, self._job.board
        self._on_output, self._notify = on_output, notify
        self._changed = threading.Condition()
        self._version = 0
        self._state: dict[str, Any] = {}
        self._versions: dict[str, int] = {}
        self._used: dict[Path, Version | None] = {}
        self._volts: dict[object, SetVolts] = {}  # the sliders stay where they are through a restart
        self._closed, self._restart = threading.Event(), threading.Event()
        self._process = self._start()
        self._thread = threading.Thread(target=self._supervise, daemon=True)
        self._thread.start()

    def changes(self, patience: float) -> Iterator[dict[str, Any]]:
        """All parts of the state, and then those that change, or none after `patience` seconds, until closed.

        A slow reader misses frames, but always gets the last.
        """
        seen = 0
        while not self._closed.is_set():
            with self._changed:
                if self._version == seen:
                    self._changed.wait(patience)
                parts = {name: self._state[name] for name, at in self._versions.items() if at > seen}
                seen = self._version
            yield parts
            time.sleep(_LEAST_PAUSE)

    def send(self, order: Order) -> None:
        if isinstance(order, SetVolts):
            self._volts[order.channel] = order
        self._process.send(order)

    def restart(self) -> None:
        self._restart.set()

    def close(self) -> None:
        self._closed.set()
        self._restart.set()
        self._thread.join()
        self._update()

    def _start(self) -> Process:
        self._used = {self.program: version_of(self.program)}
        self._update(
            status="running",
            frame=Frame.of(blank_glass(self.board.target), 0),
            flash=None,
            output="",
            error="",
            notes=(),
            inputs=messages.Inputs((), {}),
            counts=messages.Counts(0, 0, None),
        )
        script = [(0, order) for order in list(self._volts.values())]
        return Process(replace(self._job, start=datetime.now(), script=script))

    def _supervise(self) -> None:
        while True:
            reader = threading.Thread(target=self._read, args=(self._process,), daemon=True)
            with self._process:
                reader.start()
                self._await_save()
                self._restart.set()
                self._process.kill()
                reader.join()
            self._restart.clear()
            if self._closed.is_set():
                return
            self._process = self._start()

    def _await_save(self) -> None:
        """Return when told to, or once files have changed and then stayed so for a moment."""
        before = None
        while not self._restart.wait(_POLL_SECONDS):
            used = self._used.copy()
            now = {path: version for path in used if (version := version_of(path)) != used[path]}
            if now and now == before:
                return
            before = now

    def _read(self, process: Process) -> None:
        for event in process.events():
            match event:
                case Frame():
                    self._update(frame=event)
                case messages.Flash():
                    self._update(flash=event)
                case messages.Inputs():
                    self._update(inputs=event)
                case messages.Counts():
                    self._update(counts=event)
                case messages.Output(text):
                    self._update(output=(self._state["output"] + text)[-_MOST_OUTPUT:])
                    self._on_output(text)
                case messages.Note(text):
                    self._update(notes=(*self._state["notes"], text))
                    self._notify(f"warning: {text}")
                case messages.Used(path, version):
                    self._used[path] = version
                case messages.Returned():
                    self._update(status="ended")
                case messages.Ended(traceback) if traceback and not self._restart.is_set():
                    self._update(status="failed", error=traceback)
                    self._notify(traceback)

    def _update(self, **parts: Any) -> None:
        with self._changed:
            self._version += 1
            self._state |= parts
            self._versions |= dict.fromkeys(parts, self._version)
            self._changed.notify_all()
