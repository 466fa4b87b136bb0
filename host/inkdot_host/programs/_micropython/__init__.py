"""Stand-ins for MicroPython's language and modules, in which CPython runs a board's program."""

from inkdot_host.programs._micropython._importer import STAND_INS
from inkdot_host.programs._micropython._interpreter import Interpreter
from inkdot_host.programs._micropython._tracebacks import format_traceback

__all__ = ("STAND_INS", "Interpreter", "format_traceback")
