"""`Canvas.line`. See `_basic_viper` for why it is native, and `_walker_viper` for the job it sets up."""

from inkdot._port import TYPE_CHECKING, micropython, native, ptr8, ptr32
from inkdot.canvas._ink import PENS, check, pen_for

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

_known_pen = PENS.get

_walk = native("inkdot.canvas._walker_viper", thumb="inkdot.canvas._walker_thumb").walk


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
        _check_dash(dash)
    if width == 1:
        thin(self, x0, y0, x1, y1, ink, dash)
    else:
        self._thick_line(x0, y0, x1, y1, ink, width, dash)


@micropython.viper
def thin(canvas: object, u: int, v: int, u1: int, v1: int, ink: object, dash: object) -> int:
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
        _walk(canvas._bits, words, pen)
    return 0


def _ratio(a: int, b: int, c: int, divisor: int) -> object:
    """Bytecode, because the product can pass 32 bits."""
    return (a * b + c) // divisor


def _patterned_walk(bits: "Any", job: "Any", pen: bytes) -> None:
    walker = native("inkdot.canvas._walker_viper")

    walker.patterned(bits, job, pen)


def _check_dash(dash: "tuple[int, int]") -> None:
    if not (isinstance(dash, (tuple, list)) and len(dash) == 2 and dash[0] > 0 and dash[1] >= 0):
        raise ValueError(f"a dash is (pixels to draw, pixels to skip), such as (4, 2), not {dash}")
    check(*dash)
