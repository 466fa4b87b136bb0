"""Boards to flash: unix MicroPython on a pseudo-terminal, with a folder for its file system."""

import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

from tests.support.micropython import micropython
from tests.support.system import open_pseudo_terminal


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


@contextmanager
def pseudo_terminal():
    ours, theirs = open_pseudo_terminal()
    try:
        yield ours, os.ttyname(theirs)
    finally:
        os.close(ours)
        os.close(theirs)


@contextmanager
def pretend_board(folder, *flags, setup=""):
    """`setup` is code that runs first, within pretend_board.py."""
    command = [micropython(), Path(__file__).with_name("pretend_board.py"), folder, *flags]
    with (
        pseudo_terminal() as (end, port),
        subprocess.Popen(command, stdin=end, stdout=end, env=os.environ | {"SETUP": setup}) as board,
    ):
        try:
            yield port
        finally:
            board.kill()
