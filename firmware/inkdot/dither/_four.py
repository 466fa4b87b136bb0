"""Four levels from any two-level kernel.

A grey lies between two neighbouring levels. Its place between them, stretched to 0..255, is
halftoned as usual, and a white dot picks the upper level.
"""

from inkdot._port import TYPE_CHECKING
from inkdot._viper import dither_four

if TYPE_CHECKING:
    from typing import Any


def with_four_levels(kernel: "Any", width: int) -> "Any":
    places = bytearray(width)
    dots = bytearray((width + 7) >> 3)

    def row(grey: "Any", packed: "Any", state: "Any", table: "Any") -> None:
        dither_four.split(grey, places, width)
        kernel(places, dots, state, table)
        dither_four.merge(grey, dots, packed, width)

    return row
