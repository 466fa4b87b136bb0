"""Shapes bounded by straight edges at any slope. Native rather than viper: the numbers can pass 32 bits."""

from inkdot._port import TYPE_CHECKING, const, micropython
from inkdot.canvas._kernels import boxes

if TYPE_CHECKING:
    from collections.abc import Sequence

    from inkdot.canvas import Canvas

_BOXES = const(16)  # as many as a job holds


@micropython.native
def fill(canvas: "Canvas", pen: bytes, planes: "Sequence[tuple[int, int, int]]", y: int, bottom: int) -> None:
    """In rows y to bottom, draw the pixels where a * x + b * y + c >= 0 for every (a, b, c) of `planes`."""
    job = canvas._job
    word = 8
    while y < bottom:
        left = 0
        right = 16384
        for a, b, c in planes:
            c += b * y
            if a > 0:
                c = -(c // a)
                if c > left:
                    left = c
            elif a:
                c = c // -a + 1
                if c < right:
                    right = c
            elif c < 0:
                right = 0
        if left < right:
            job[word] = left
            job[word + 1] = y
            job[word + 2] = right
            job[word + 3] = y + 1
            word += 4
        y += 1
        if word == 8 + 4 * _BOXES or (y == bottom and word > 8):
            boxes(canvas._bits, job, pen, (word - 8) >> 2)
            word = 8
