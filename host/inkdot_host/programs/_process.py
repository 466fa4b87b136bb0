"""The host's handle on the child process, and the checks of what it is to run."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping
from datetime import datetime
from pathlib import Path
from typing import Self

from inkdot_host.errors import FileError
from inkdot_host.hardware import BoardLike, load_board
from inkdot_host.programs._messages import Ended, Event, Job, Order
from inkdot_host.sim import DEFAULT_BOARD, SimulatedBoard


def find_program(program: str | os.PathLike[str]) -> Path:
    """The file, or the main.py of a folder."""
    path = Path(program, "main.py") if os.path.isdir(program) else Path(program)
    if not os.path.isfile(path):
        raise FileError(f"there is no file {path}; give the path of a MicroPython program")
    return path


def make_job(
    program: str | os.PathLike[str], board: BoardLike | None, pins: Mapping[str, int] | None, start: datetime
) -> Job:
    path, loaded = find_program(program), load_board(board or DEFAULT_BOARD, pins)
    SimulatedBoard(loaded)  # which refuses a chip that has no model
    return Job(program=path, board=loaded, named_pins=bool(pins), start=start)


class Process:
    """A program that runs in a child process."""

    def __init__(self, job: Job) -> None:
        self._lock = threading.Lock()
        self._child = subprocess.Popen(
            # With -P the user's files hide no module. MicroPython has no warnings.
            [sys.executable, "-P", "-Wignore", "-m", f"{__package__}._child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONHASHSEED": "0"},  # so that a set has the same order in every run
        )
        self.send(job)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.kill()
        with self._lock, contextlib.suppress(OSError):
            self._child.__exit__(None, None, None)

    def kill(self) -> None:
        self._child.kill()

    def send(self, message: Job | Order) -> None:
        """Do nothing if the program has ended."""
        assert self._child.stdin
        with self._lock, contextlib.suppress(OSError, ValueError):
            self._child.stdin.write(pickle.dumps(message))
            self._child.stdin.flush()

    def events(self) -> Iterator[Event]:
        """All that it reports. The last is always an `Ended`."""
        assert self._child.stdout
        try:
            while not isinstance(event := pickle.load(self._child.stdout), Ended):
                yield event
        except (EOFError, pickle.UnpicklingError):
            event = Ended(f"the program's process ended with status {self._child.wait()}", {})
        yield event
