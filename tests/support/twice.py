"""One script under both CPython and real MicroPython."""

import contextlib
import io

import pytest

from tests.support.micropython import run_micropython


def _on_cpython(source):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(source, {"__name__": "__main__"})
    return output.getvalue().splitlines()


def _on_micropython(source):
    return run_micropython(source).decode().splitlines()


# Gives a test `run(source)`, which returns the lines that the script printed.
on_both_pythons = pytest.mark.parametrize(
    "run", [_on_cpython, _on_micropython], ids=["cpython", "micropython"]
)
