"""Circles, ellipses and rounded rectangles with radii under 512, which keeps every term within 32 bits."""

from inkdot._drawing.kernels import boxes
from inkdot._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_NEARLY_FULL = const(6 + 4 * 8)  # past this, the job has no room for four more boxes


@micropython.viper
def draw(
    canvas: object, pen: object, left: int, top: int, right: int, bottom: int, a: int, b: int, fill: int
) -> int:
    """Four quarters of an ellipse with radii a and b, centred on the corners of a rectangle and joined."""
    bits = canvas._bits
    words = canvas._job
    job = ptr32(words)
    right += 1
    if right + a <= job[0] or bottom + b < job[1] or left - a >= job[2] or top - b >= job[3]:
        return 0
    aa = a * a
    bb = b * b
    x = a
    y = 0
    excess = 0  # bb x² + aa y² - aa bb
    word = 6
    while y <= b:
        outer = x
        upper = top - y
        lower = bottom + y
        excess += aa * (2 * y + 1)
        y += 1
        if y > b:
            x = -1
        # A pixel is in if the curve passes beyond the middle of its inner side or of its inner end.
        while x > 0 and excess - bb * x + (bb >> 2) >= 0 and excess - aa * y + (aa >> 2) >= 0:
            excess -= bb * (2 * x - 1)
            x -= 1
        inner = x if x < outer else outer - 1
        job[word] = left - outer
        job[word + 1] = upper
        job[word + 2] = right + outer
        job[word + 3] = lower + 1 if y == 1 else upper + 1
        start = word
        word += 4
        if fill == 0 and inner >= 0:
            job[word] = right + inner
            job[word + 1] = upper
            job[word + 2] = right + outer
            job[word + 3] = job[word - 1]
            job[word - 2] = left - inner
            word += 4
        if y > 1:
            end = word
            while start < end:
                job[word] = job[start]
                job[word + 1] = lower
                job[word + 2] = job[start + 2]
                job[word + 3] = lower + 1
                start += 4
                word += 4
        if word > _NEARLY_FULL or y > b:
            boxes(bits, words, pen, (word - 6) >> 2)
            word = 6
    return 0
