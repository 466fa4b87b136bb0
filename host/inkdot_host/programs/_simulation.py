"""A program on a simulated board: started afresh after each reset, until its time is up or it fails."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from queue import SimpleQueue

from inkdot.configuration import PATH
from inkdot_host.programs._breadboard import Breadboard
from inkdot_host.programs._files import FileSystem
from inkdot_host.programs._messages import Ended, Event, Job, Order, Returned, Used
from inkdot_host.programs._micropython import Interpreter, format_traceback
from inkdot_host.programs._pacing import keep_real_time
from inkdot_host.programs._recorders import attach_recorder
from inkdot_host.sim import SECOND, ModelError, Reset, Rig, set_rtc
from inkdot_host.watching import version_of

_COUNTS_PERIOD = SECOND // 5


class Simulation:
    """`emit` takes each event, and does not return from an `Ended`."""

    def __init__(self, job: Job, orders: SimpleQueue[Order], emit: Callable[[Event], None]) -> None:
        self._job, self._emit = job, emit
        self._used: set[Path] = set()
        self._files = FileSystem(job.program.parent, {PATH: json.dumps(job.board.config).encode()}, self._use)
        self._rig = rig = Rig(job.board.config)
        self._recorder = attach_recorder(rig, job, emit)
        rig.mcu.surroundings = self._breadboard = Breadboard(rig.mcu, job, emit)
        rig.mcu.handler_context = self._ending_on_error
        set_rtc(rig.mcu, job.start)
        for seconds, order in job.script:
            rig.clock.call_at(round(seconds * SECOND), partial(self._breadboard.carry_out, order))
        if job.seconds is None:
            keep_real_time(rig.clock, partial(self._take_orders, orders))
            self._keep_counting()
        else:
            rig.clock.call_at(round(job.seconds * SECOND), self._end)

    def run(self) -> None:
        while True:
            interpreter = Interpreter(self._rig, self._files, self._end, seeded=self._job.seconds is not None)
            try:
                self._run_once(interpreter)
            except Reset:
                interpreter.discard()

    def _run_once(self, interpreter: Interpreter) -> None:
        with self._ending_on_error():
            interpreter.run(self._job.program.name)
        self._emit(Returned())
        while True:
            with self._ending_on_error():
                self._rig.clock.advance_to_alarm()

    @contextmanager
    def _ending_on_error(self) -> Iterator[None]:
        try:
            yield
        except Reset:
            raise
        except SystemExit:
            pass
        except BaseException as error:
            self._end(error)

    def _keep_counting(self) -> None:
        self._recorder.report_counts()
        self._rig.clock.call_at(self._rig.clock.now + _COUNTS_PERIOD, self._keep_counting)

    def _take_orders(self, orders: SimpleQueue[Order]) -> None:
        while not orders.empty():
            self._breadboard.carry_out(orders.get())

    def _use(self, path: Path) -> None:
        if self._job.seconds is None and path not in self._used:
            self._used.add(path)
            self._emit(Used(Path(os.path.abspath(path)), version_of(path)))

    def _end(self, error: BaseException | None = None) -> None:
        try:
            self._recorder.finish()
        except ModelError as late:  # a printer finds a fault only as it catches up
            error = error or late
        if isinstance(error, ModelError) and (cure := self._breadboard.wiring_cure()):
            error.add_note(cure)
        if not error:
            self._breadboard.report_unused()
        self._emit(Ended(format_traceback(error) if error else None, self._files.written()))
