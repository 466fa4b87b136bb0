"""The everyday methods of `Canvas`: from a call to a job for an inner loop (see `inkdot._drawing`).

They are not bytecode because MicroPython puts a bytecode frame of over 11 words on the heap, which costs
more than most shapes do. Native code takes default arguments, and viper does the arithmetic. Each method
tests `(a | b | ...) >> 29` itself, so that the usual numbers are spared a call to `check`.
"""

from inkdot._drawing import PENS, check, check_dash, pen_for
from inkdot._drawing.kernels import boxes, copy, walk
from inkdot._port import TYPE_CHECKING, micropython, ptr8, ptr32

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
    job[axis] = start
    job[axis + 2] = start if end < start else high if end > high else end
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


@micropython.native
def line(
    self: "Any",
    x0: int,
    y0: int,
    x1: int,
    y1: int,
    ink: int,
    *,
    width: int = 1,
    dash: "tuple[int, int] | None" = None,
) -> None:
    """A line with both its ends. `dash` is how many pixels to draw and to skip, from (x0, y0) on."""
    if (x0 | y0 | x1 | y1) >> 29:
        check(x0, y0, x1, y1)
    if dash is not None:
        check_dash(dash)
    if width == 1:
        thin_line(self, x0, y0, x1, y1, ink, dash)
    else:
        self._thick_line(x0, y0, x1, y1, ink, width, dash)


@micropython.viper
def thin_line(canvas: object, u: int, v: int, u1: int, v1: int, ink: object, dash: object) -> int:
    """Start Bresenham's walk at its first visible step, with the error it would have had there.

    The ends come as x and y; then u is the longer axis. Step i lies ceil((i * minor - half) / major) along v.
    """
    pen = _known_pen(ink) or pen_for(ink)
    words = canvas._job
    job = ptr32(words)
    major = u1 - u if u1 > u else u - u1
    minor = v1 - v if v1 > v else v - v1
    steep = 0
    if minor > major:
        steep = 1
        u, v = v, u
        u1, v1 = v1, u1
        major, minor = minor, major
    backwards = 0
    if u > u1:
        backwards = 1
        u = u1
        v, v1 = v1, v
    first = job[steep] - u if job[steep] > u else 0
    last = job[2 + steep] - 1 - u
    if last > major:
        last = major
    down = 1 if v1 < v else 0
    low = v - job[3 - steep] + 1 if down else job[1 - steep] - v
    high = low + job[3 - steep] - job[1 - steep] - 1
    if low > minor or high < 0 or first > last:
        return 0
    half = major >> 1
    if low > 0:
        step = int(_ratio(low - 1, major, half, minor)) + 1
        if step > first:
            first = step
    if high < minor:
        step = int(_ratio(high, major, half, minor))
        if step < last:
            last = step
    if first > last:
        return 0
    moved = int(_ratio(first, minor, major - 1 - half, major)) if first else 0
    job[8 + steep] = u + first
    job[9 - steep] = v - moved if down else v + moved
    job[10] = 2 * steep + down
    job[11] = last - first + 1
    job[12] = half - first * minor + moved * major  # the products may wrap; their difference is small
    job[13] = major
    job[14] = minor
    job[15] = job[16] = 1
    job[17] = 0
    if dash:
        job[15] = int(dash[0])
        job[16] = job[15] + int(dash[1])
        job[17] = (first - major + job[15] - 1 if backwards else first) % job[16]
    if job[16] > 1 or ptr8(pen)[9] > 0:
        _patterned_walk(canvas._bits, words, pen)
    else:
        walk(canvas._bits, words, pen)
    return 0


def _ratio(a: int, b: int, c: int, divisor: int) -> object:
    """Bytecode, because the product can pass 32 bits."""
    return (a * b + c) // divisor


def _patterned_walk(bits: "Any", job: "Any", pen: bytes) -> None:
    from inkdot._viper import walker

    walker.walk(bits, job, pen)


@micropython.native
def blit(
    self: "Any",
    source: "Any",
    x: int,
    y: int,
    key: int = -1,
    palette: "Any" = None,
    *,
    ink: "int | None" = 1,
    paper: "int | None" = 0,
    mask: "Any" = None,
) -> None:
    """Draw the source's white pixels in `ink` and its black ones in `paper`; None leaves them out.

    `source` and `mask` are (buffer, width, height), anything with those attributes, or whatever `framebuf`
    can blit. Only pixels that are white in `mask` are drawn. `key` and `palette` are those of `framebuf`.
    """
    if (x | y) >> 29:
        check(x, y)
    picture = getattr(source, "_picture", source)
    if palette is None and mask is None and key != 1 and isinstance(picture, tuple) and len(picture) == 3:
        bits, width, height = picture
        if not (bits is self._bits or (width | height) >> 15 or len(bits) < (width + 7 >> 3) * height):
            copy_rows(self, bits, width, height, x, y, ink, paper if key else None)
            return
    self._blit_any(source, x, y, key, palette, ink, paper, mask)


@micropython.viper
def copy_rows(
    canvas: object, source: object, width: int, height: int, x: int, y: int, ink: object, paper: object
) -> int:
    """Blit a source whose length has been checked against its size."""
    words = canvas._job
    job = ptr32(words)
    pen = _known_pen(ink) or pen_for(ink)
    other = ptr8(_known_pen(paper) or pen_for(paper))
    left = x if x > job[0] else job[0]
    top = y if y > job[1] else job[1]
    right = x + width if x + width < job[2] else job[2]
    bottom = y + height if y + height < job[3] else job[3]
    if left >= right or top >= bottom:
        return 0
    right -= 1
    reach = (left | 7) - x  # the source column under the last bit of the first byte
    job[10] = (width + 7) >> 3
    job[8] = (top - job[5]) * job[4] + (left >> 3)
    job[9] = (top - y) * job[10] + (reach >> 3)
    job[11] = top
    job[12] = bottom
    job[13] = (right >> 3) - (left >> 3) + 1
    job[14] = ((right - x) >> 3) - (reach >> 3) + 1
    job[15] = (reach >> 3) - ((left - x) >> 3)
    job[16] = 7 - (reach & 7)
    job[17] = 0xFF >> (left & 7)
    job[18] = 0x7F80 >> (right & 7) & 0xFF
    job[19] = other[8]
    row = job[20] = 7 * other[9]
    while row >= 0:
        job[21 + row] = other[row]
        row -= 1
    copy(canvas._bits, words, pen, source)
    return 0
