"""Tracebacks that hold only what a board's would: the program's lines, and the firmware's."""

import traceback

from inkdot_host.sim import ModelError

ON_BOARD = "<on board>"  # a name in the builtins of all code that a board would run


def format_traceback(error: BaseException) -> str:
    lines = traceback.walk_tb(error.__traceback__)
    stack = traceback.StackSummary.extract(each for each in lines if ON_BOARD in each[0].f_builtins)
    last = "".join(traceback.format_exception_only(error))
    if isinstance(error, ModelError):
        last = last.partition(": ")[2]
    heading = "Traceback (most recent call last):\n" if stack else ""
    return (heading + "".join(stack.format()) + last).rstrip()
