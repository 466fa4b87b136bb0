"""What `balanced` and Ostromoukhov's method share: a threshold and four weights for each grey."""

from inkdot._port import TYPE_CHECKING, const
from inkdot.dither._halftoner import Halftoner, check_width, load_kernel

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

_NO_ERROR = const(254 * 128 + 64)


class Variable(Halftoner):
    def __init__(self, width: int, levels: int, entry: "Callable[[int], Sequence[int]]") -> None:
        """`entry` gives the table's five bytes for each grey up to 127. The rest mirror them."""
        check_width(width)
        table = bytearray(5 * 256)
        for grey in range(128):
            threshold, ahead, two_behind, behind, below = entry(grey)
            for at in (5 * grey, 5 * (255 - grey)):
                table[at : at + 5] = bytes((threshold, ahead, two_behind, behind, below))
                threshold = 254 - threshold
        table[0] = 255
        table[5 * 255] = 0
        super().__init__(
            width, levels, load_kernel("dither_variable", True), table, (0,), width + 4, _NO_ERROR
        )
