"""What `text` and `font` share."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from inkdot_host.cli._output import say
from inkdot_host.errors import FileError


def protect(output: str | None, *inputs: str | None) -> None:
    for path in inputs:
        with suppress(OSError):
            if output and path and os.path.samefile(output, path):
                raise FileError(f"{path} is being read; give -o another name")


def read_words(path: str) -> str:
    from inkdot_host._files import decode_text, read_text

    return decode_text(sys.stdin.buffer.read(), "stdin") if path == "-" else read_text(path)


@contextmanager
def warnings_said() -> Iterator[None]:
    """The library's warnings as plain lines on stderr."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
        yield
