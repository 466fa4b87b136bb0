"""Streaming diffusion whose threshold follows the source."""

from inkdot.dither._halftoner import Halftoner, check_width, load_kernel


class Balanced(Halftoner):
    def __init__(self, width: int, *, levels: int = 2) -> None:
        check_width(width)
        table = bytearray(1024)
        for grey in range(1, 255):
            table[4 * grey : 4 * grey + 4] = bytes((64 + grey // 2, 60, 32, 36))
        table[0] = 255
        super().__init__(width, levels, load_kernel("dither_variable"), table, (0,), width + 2, 32768 + 64)
