"""The clip rectangle, pixels and rectangles of `Canvas`. See `inkdot.canvas._ink` for bits, job and pen.

They are not bytecode because MicroPython puts a bytecode frame of over 11 words on the heap, which costs
more than most shapes do. Native code takes default arguments, and viper does the arithmetic. Each method
tests `(a | b | ...) >> 29` itself, so that the usual numbers are spared a call to `check`.
"""

from inkdot._port import TYPE_CHECKING, micropython, ptr8, ptr32
from inkdot.canvas._ink import PENS, check, pen_for
from inkdot.canvas._kernels import boxes

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

_known_pen = PENS.get
_RANGE_BITS = 29  # not a const: viper shifts an object only by another object


@micropython.native
def clip(self: "Any", x: int = 0, y: int = 0, width: int = 1 << 29, height: int = 1 << 29) -> None:
    """Confine all drawing to a rectangle. With no arguments, lift that."""
    if (x | y | width | height) >> 29:
        check(x, y, width, height)
    _clip(self._job, 0, x, width, 0)
    _clip(self._job, 1, y, height, self._job[5])


@micropython.viper
def _clip(job: ptr32, axis: int, start: int, size: int, low: int) -> int:
    end = start + size
    high = job[6 + axis]
    start = low if start < low else high if start > high else start
    job[axis + 2] = start if end < start else high if end > high else end
    job[axis] = start  # last, as MicroPython 1.26 and 1.27 for RISC-V leave a bare index multiplied by 4
    return 0


@micropython.native
def pixel(self: "Any", x: int, y: int, ink: "int | None" = None) -> "int | None":
    """Draw one pixel; or, with no ink, return it (None outside the canvas)."""
    if (x | y) >> 29:
        check(x, y)
    if ink is None:
        value = _read(self._bits, self._job, x, y)
        return None if value < 0 else value
    _plot(self._bits, self._job, _known_pen(ink) or pen_for(ink), x, y)
    return None


@micropython.viper
def _read(bits: ptr8, job: ptr32, x: int, y: int) -> int:
    if x < 0 or y < job[5] or x >= job[6] or y >= job[7]:
        return -1
    byte: int = bits[(y - job[5]) * job[4] + (x >> 3)]
    return byte >> (7 - (x & 7)) & 1


@micropython.viper
def _plot(bits: ptr8, job: ptr32, pen: ptr8, x: int, y: int) -> int:
    if x >= job[0] and y >= job[1] and x < job[2] and y < job[3]:
        x += (y - job[5]) * job[4] << 3
        old = bits[x >> 3]
        bits[x >> 3] = old ^ (old & pen[8] ^ pen[y & 7]) & 0x80 >> (x & 7)
    return 0


@micropython.viper
def fill_rect(self: object, x: object, y: object, width: object, height: object, ink: object) -> object:
    if (x | y | width | height) >> _RANGE_BITS:
        check(x, y, width, height)
    words = self._job
    job = ptr32(words)
    job[8] = int(x)
    job[9] = int(y)
    job[10] = int(x + width)
    job[11] = int(y + height)
    boxes(self._bits, words, _known_pen(ink) or pen_for(ink), 1)


def fill(self: "Any", ink: int) -> None:
    fill_rect(self, 0, self._job[5], 16384, 16384, ink)


@micropython.native
def hline(self: "Any", x: int, y: int, width: int, ink: int) -> None:
    fill_rect(self, x, y, width, 1, ink)


@micropython.native
def vline(self: "Any", x: int, y: int, height: int, ink: int) -> None:
    fill_rect(self, x, y, 1, height, ink)


@micropython.native
def rect(self: "Any", x: int, y: int, width: int, height: int, ink: int, fill: bool = False) -> None:
    if fill or width < 3 or height < 3:
        fill_rect(self, x, y, width, height, ink)
        return
    if (x | y | width | height) >> 29:
        check(x, y, width, height)
    _frame(self._job, x, y, x + width, y + height)
    boxes(self._bits, self._job, _known_pen(ink) or pen_for(ink), 4)


@micropython.viper
def _frame(job: ptr32, left: int, top: int, right: int, bottom: int) -> int:
    """Four boxes that share no pixel: top, bottom, left and right."""
    job[8] = job[12] = job[16] = left
    job[10] = job[14] = job[22] = right
    job[18] = left + 1
    job[20] = right - 1
    job[9] = top
    job[11] = job[17] = job[21] = top + 1
    job[13] = job[19] = job[23] = bottom - 1
    job[15] = bottom
    return 0
