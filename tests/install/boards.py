"""Boards to flash: unix MicroPython on a pseudo-terminal, with a folder for its file system."""

import os
import subprocess
import tty
from contextlib import contextmanager
from pathlib import Path

from tests.support.micropython import MICROPYTHON


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


@contextmanager
def pseudo_terminal():
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    try:
        yield ours, os.ttyname(theirs)
    finally:
        os.close(ours)
        os.close(theirs)


@contextmanager
def pretend_board(folder, *flags):
    command = [MICROPYTHON, Path(__file__).with_name("pretend_board.py"), folder, *flags]
    with pseudo_terminal() as (end, port), subprocess.Popen(command, stdin=end, stdout=end) as board:
        try:
            yield port
        finally:
            board.kill()
