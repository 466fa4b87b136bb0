"""The child process: it reads a `Job` and then `Order`s from stdin, and writes `Event`s to stdout."""

import contextlib
import io
import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue
from typing import IO, Any

from inkdot_host.programs._messages import Ended, Event, Order, Output
from inkdot_host.programs._simulation import Simulation


def _emit(event: Event) -> None:
    assert sys.__stdout__
    try:
        sys.__stdout__.buffer.write(pickle.dumps(event))
        sys.__stdout__.buffer.flush()
    except OSError:
        os._exit(1)
    if isinstance(event, Ended):
        os._exit(0)  # as if the power were cut: none of the program's `finally` blocks runs


class _Console(io.TextIOBase):
    """The program's stdout, which takes bytes too."""

    def write(self, text: Any) -> int:
        _emit(Output(text if isinstance(text, str) else bytes(text).decode(errors="replace")))
        return len(text)

    @property
    def buffer(self) -> "_Console":
        return self


def _listen(pipe: IO[bytes], orders: SimpleQueue[Order]) -> None:
    with contextlib.suppress(EOFError, OSError):
        while True:
            orders.put(pickle.load(pipe))
    os._exit(1)  # the parent has gone


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    sys.stdout = _Console()
    sys.unraisablehook = lambda error: None  # from the generators of a program that has been reset
    job, orders = pickle.load(sys.stdin.buffer), SimpleQueue[Order]()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, orders), daemon=True).start()
    Simulation(job, orders, _emit).run()


if __name__ == "__main__":
    main()
