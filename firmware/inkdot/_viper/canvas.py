"""From a drawing call to a job for an inner loop. In bytecode this would cost more than the loop itself.

Every number is within ±2**29. See `inkdot._drawing` for bits, job and pen.
"""

from inkdot._drawing import PENS, pen_for
from inkdot._drawing.kernels import boxes, copy, walk
from inkdot._port import TYPE_CHECKING, micropython, ptr8, ptr32

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_known_pen = PENS.get


@micropython.viper
def pixel(canvas: object, x: int, y: int, ink: object) -> int:
    pen = ptr8(_known_pen(ink) or pen_for(ink))
    job = ptr32(canvas._job)
    if x >= job[0] and y >= job[1] and x < job[2] and y < job[3]:
        bits = ptr8(canvas._bits)
        at = (y - job[5]) * job[4] + (x >> 3)
        old = bits[at]
        bits[at] = old ^ (old & pen[8] ^ pen[y & 7]) & 0x80 >> (x & 7)
    return 0


@micropython.viper
def box(canvas: object, x: int, y: int, width: int, height: int, ink: object) -> int:
    words = canvas._job
    job = ptr32(words)
    job[6] = x
    job[7] = y
    job[8] = x + width
    job[9] = y + height
    boxes(canvas._bits, words, _known_pen(ink) or pen_for(ink), 1)
    return 0


@micropython.viper
def frame(canvas: object, x: int, y: int, width: int, height: int, ink: object) -> int:
    """The outline of a rectangle of 3x3 or more, as four boxes that share no pixel."""
    words = canvas._job
    job = ptr32(words)
    job[6] = job[10] = job[14] = x
    job[8] = job[12] = job[20] = x + width
    job[16] = x + 1
    job[18] = x + width - 1
    job[7] = y
    job[9] = job[15] = job[19] = y + 1
    job[11] = job[17] = job[21] = y + height - 1
    job[13] = y + height
    boxes(canvas._bits, words, _known_pen(ink) or pen_for(ink), 4)
    return 0


@micropython.viper
def line(canvas: object, x0: int, y0: int, x1: int, y1: int, ink: object) -> int:
    """Draw a thin line. Return 1 instead if it is grey or has to be cut at the clip rectangle."""
    pen = _known_pen(ink) or pen_for(ink)
    words = canvas._job
    job = ptr32(words)
    left = x0 if x0 < x1 else x1
    top = y0 if y0 < y1 else y1
    right = x0 + x1 - left
    bottom = y0 + y1 - top
    if right < job[0] or bottom < job[1] or left >= job[2] or top >= job[3]:
        return 0
    if left < job[0] or top < job[1] or right >= job[2] or bottom >= job[3] or ptr8(pen)[9] != 0:
        return 1
    major = right - left
    minor = bottom - top
    rising = (x1 - x0 ^ y1 - y0) >> 31 & 1
    if major >= minor:
        job[6] = left
        job[7] = bottom if rising else top
        job[8] = rising
    else:
        major = minor
        minor = right - left
        job[6] = right if rising else left
        job[7] = top
        job[8] = rising + 2
    job[9] = job[13] = major + 1
    job[10] = major >> 1
    job[11] = major
    job[12] = minor
    job[14] = job[15] = 0
    walk(canvas._bits, words, pen)
    return 0


@micropython.viper
def blit(
    canvas: object, source: object, width: int, height: int, x: int, y: int, ink: object, paper: object
) -> int:
    """Draw packed rows. Return 1 instead if `source` is shorter than its size, whose area fits 32 bits."""
    words = canvas._job
    job = ptr32(words)
    stride = (width + 7) >> 3
    if int(len(source)) < stride * height:  # noqa: RUF046 - to viper, len gives an object
        return 1
    pen = _known_pen(ink) or pen_for(ink)
    zeros = ptr8(_known_pen(paper) or pen_for(paper))
    left = x if x > job[0] else job[0]
    top = y if y > job[1] else job[1]
    right = x + width if x + width < job[2] else job[2]
    bottom = y + height if y + height < job[3] else job[3]
    if left >= right or top >= bottom:
        return 0
    right -= 1
    reach = (left | 7) - x  # the source column under the last bit of the first byte
    loads = ((right - x) >> 3) - (reach >> 3) + 1
    job[6] = (top - job[5]) * job[4] + (left >> 3)
    job[7] = (top - y) * stride + (reach >> 3)
    job[8] = stride
    job[9] = top
    job[10] = bottom
    job[11] = (right >> 3) - (left >> 3) + 1
    job[12] = loads
    job[13] = (reach >> 3) - ((left - x) >> 3)
    job[14] = 7 - (reach & 7)
    job[15] = 0xFF >> (left & 7)
    job[16] = 0x7F80 >> (right & 7) & 0xFF
    job[17] = zeros[8]
    row = job[18] = 7 * zeros[9]
    while row >= 0:
        job[19 + row] = zeros[row]
        row -= 1
    copy(canvas._bits, words, pen, source)
    return 0
