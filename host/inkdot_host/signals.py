"""Signals that ask a command to end."""

import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def interrupt_on_termination() -> Iterator[None]:
    """Treat `kill` and a closed terminal as Ctrl-C, so that the command cleans up."""
    with ExitStack() as stack:
        for name in ("SIGTERM", "SIGHUP"):
            if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, signal.default_int_handler)
                stack.callback(signal.signal, number, signal.SIG_DFL)
        yield
