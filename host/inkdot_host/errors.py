"""The exceptions and warnings of inkdot. Each message is one line: the cause, then what to do."""

import sys
import warnings
from collections.abc import Iterable
from typing import Any

# The warning of a printer that says nothing, be it on a board or on this computer.
NO_ANSWER = "the printer does not answer, so nothing confirmed the job; check what came out"


def warn(messages: Iterable[str]) -> None:
    """Issue a result's warnings, from the line of the user's program that called inkdot.

    Only public functions call this. Below them a warning is data, which threads and caches keep apart.
    """
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("inkdot_host."):
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, stacklevel=level)


class InkdotError(Exception):
    """The base of everything that this package raises on purpose."""


class OptionError(InkdotError, ValueError):
    """An option has a value that makes no sense, or two options contradict each other."""


class PictureError(InkdotError):
    """A picture cannot be read, or is beyond the limits."""


class FontError(InkdotError):
    """A font cannot be found or read."""


class FileError(InkdotError):
    """A text file cannot be read, or an output file cannot be written."""


class BoardError(InkdotError):
    """A board or printer name is unknown, or a board file is wrong."""


class PortError(InkdotError):
    """A port cannot be found or opened, or went away."""


class LinkError(InkdotError):
    """The port is open, but no receiver answers on it, or the transfer broke off."""


class DeviceError(InkdotError):
    """The display or printer reported a fault."""


class FlashError(InkdotError):
    """The firmware could not be installed."""


class ProgramError(InkdotError):
    """A user's program raised an exception, or broke a chip's rules. This message alone has several lines."""

    run: Any = None  # the `Run` until then, if it was simulated
