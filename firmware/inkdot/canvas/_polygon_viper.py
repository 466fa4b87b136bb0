"""The inside of a polygon, by the even-odd rule."""

from inkdot._port import TYPE_CHECKING, const, micropython, ptr32
from inkdot.canvas._kernels import boxes

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

BIAS = const((1 << 29) + (1 << 15))  # keeps every word of an edge from being negative
_FULL = const(8 + 4 * 16)


@micropython.viper
def fill(canvas: object, pen: object, edges: ptr32, size: int, y: int, bottom: int) -> int:
    """Fill rows y to bottom. `edges` has `size` words, seven an edge, and then a spare word an edge.

    An edge is its first row, the row after its last, x + BIAS and that number's remainder, the step + BIAS
    and its remainder, and the divisor of both.
    """
    bits = canvas._bits
    words = canvas._job
    job = ptr32(words)
    word = 8
    while y < bottom:
        end = size
        edge = 0
        while edge < size:
            if y >= edges[edge] and y < edges[edge + 1]:
                x = edges[edge + 2]
                at = end
                while at > size and edges[at - 1] > x:
                    edges[at] = edges[at - 1]
                    at -= 1
                edges[at] = x
                end += 1
                rest = edges[edge + 3] + edges[edge + 5]
                if rest >= edges[edge + 6]:
                    rest -= edges[edge + 6]
                    x += 1
                edges[edge + 2] = x - BIAS + edges[edge + 4]
                edges[edge + 3] = rest
            edge += 7
        while end > size:
            end -= 2
            job[word] = edges[end] - BIAS
            job[word + 1] = y
            job[word + 2] = edges[end + 1] - BIAS
            job[word + 3] = y + 1
            word += 4
            if word == _FULL:
                boxes(bits, words, pen, (word - 8) >> 2)
                word = 8
        y += 1
    if word > 8:
        boxes(bits, words, pen, (word - 8) >> 2)
    return 0
