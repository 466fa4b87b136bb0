"""Thin lines that are cut by the clip rectangle, dashed or grey."""

from inkdot._drawing import check, pen_for
from inkdot._drawing.kernels import walk
from inkdot._port import TYPE_CHECKING
from inkdot._viper import canvas as _front

if TYPE_CHECKING:
    from inkdot.canvas import Canvas


def _line_any(
    self: "Canvas", x0: int, y0: int, x1: int, y1: int, ink: int, width: int, dash: "tuple[int, int] | None"
) -> None:
    check(x0, y0, x1, y1, width)
    if dash is not None:
        if not (isinstance(dash, (tuple, list)) and len(dash) == 2 and dash[0] > 0 and dash[1] >= 0):
            raise ValueError(f"a dash is (pixels to draw, pixels to skip), such as (4, 2), not {dash}")
        check(*dash)
    if width == 1:
        _cut(self, x0, y0, x1, y1, ink, dash)
    elif width > 1:
        from inkdot._drawing.strokes import thick

        thick(self, x0, y0, x1, y1, ink, width, dash)


def segment(canvas: "Canvas", x0: int, y0: int, x1: int, y1: int, ink: int) -> None:
    """A thin line whose ends have been checked."""
    if _front.line(canvas, x0, y0, x1, y1, ink):
        _cut(canvas, x0, y0, x1, y1, ink, None)


def _cut(
    canvas: "Canvas", u: int, v: int, u1: int, v1: int, ink: int, dash: "tuple[int, int] | None"
) -> None:
    """Start the walk at its first visible step, with the error it would have had there.

    The ends come as x and y; then u is the longer axis. Step i lies ceil((i * minor - half) / major) along v.
    """
    job = canvas._job
    pen = pen_for(ink)
    steep = int(abs(v1 - v) > abs(u1 - u))
    if steep:
        u, v, u1, v1 = v, u, v1, u1
    backwards = u > u1
    if backwards:
        u, v, u1, v1 = u1, v1, u, v
    major = u1 - u
    minor = abs(v1 - v)
    half = major >> 1
    first = max(0, job[steep] - u)
    last = min(major, job[2 + steep] - 1 - u)
    low = job[1 - steep] - v
    high = job[3 - steep] - 1 - v
    if v1 < v:
        low, high = -high, -low
    if low > minor or high < 0:
        return
    if low > 0:
        first = max(first, ((low - 1) * major + half) // minor + 1)
    if high < minor:
        last = min(last, (high * major + half) // minor)
    if first > last:
        return
    moved, job[10] = divmod(half - first * minor, major or 1)
    job[6 + steep] = u + first
    job[7 - steep] = v + moved if v1 < v else v - moved
    job[8] = 2 * steep + (v1 < v)
    job[9] = last - first + 1
    job[11] = major
    job[12] = minor
    job[13], job[14], job[15] = 1, 1, 0
    if dash is None and not pen[9]:
        walk(canvas._bits, job, pen)
        return
    from inkdot._viper import walker

    if dash is not None:
        job[13] = dash[0]
        job[14] = dash[0] + dash[1]
        job[15] = (first + dash[0] - 1 - major if backwards else first) % job[14]
    walker.walk(canvas._bits, job, pen)
