"""Thumb assembly for the hottest kernels. Each has a viper twin that gives the same bits."""

import sys

from inkdot._port import ON_BOARD, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def load(name: str) -> "Any":
    """The assembly module of that name, or None where the viper twin has to serve."""
    # Bits 10 and up of `_mpy` name the native architecture; 4 to 8 are ARMv6-M to ARMv7E-M.
    if not (ON_BOARD and 4 <= (getattr(sys.implementation, "_mpy", 0) >> 10) & 15 <= 8):
        return None
    path = "inkdot._thumb." + name
    try:
        __import__(path)
    except SyntaxError:  # built without the inline assembler
        return None
    return sys.modules[path]
