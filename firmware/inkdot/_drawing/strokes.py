"""Thick lines, and lines by digital differential analyser."""

from inkdot._drawing import check, pen_for
from inkdot._drawing.maths import isqrt, narrow
from inkdot._port import TYPE_CHECKING
from inkdot._viper import canvas as _front

if TYPE_CHECKING:
    from inkdot.canvas import Canvas


def thick(
    canvas: "Canvas", x0: int, y0: int, x1: int, y1: int, ink: int, width: int, dash: "tuple[int, int] | None"
) -> None:
    """The pixels within width / 2 of the line, cut off square half a step beyond each end."""
    pen_for(ink)
    left, top, right, bottom = canvas._job[:4]
    dx, dy = x1 - x0, y1 - y0
    steps = max(abs(dx), abs(dy))
    if not steps:
        dx = 1
    major = steps or 1
    square = dx * dx + dy * dy
    # With an even width, the odd pixel goes above or to the left, whichever end the line starts from.
    across_x, across_y = (-dy, dx) if (dx if abs(dx) == major else -dy) > 0 else (dy, -dx)
    before = isqrt(width * width * square) >> 1
    after = isqrt(width * width * square - 1) >> 1
    along_x, along_y = 2 * major * dx, 2 * major * dy  # twice `square` for each step of the thin line
    left -= x0
    right -= x0
    top -= y0
    bottom -= y0
    corners = [(along_x * x + along_y * y) // (2 * square) for x in (left, right) for y in (top, bottom)]
    length, gap = dash if dash and dash[1] else (steps + 1, 0)
    start = max(0, min(corners) // (length + gap)) * (length + gap)
    reach = width * abs(dx) // (2 * major) + 2
    while start <= min(steps, max(corners) + 1):
        end = min(start + length - 1, steps)
        ends = (start * dy // major, end * dy // major)
        for y in range(max(top, min(ends) - reach), min(bottom, max(ends) + reach + 1)):
            a, b = narrow(left, right, across_x, across_y * y + before)
            a, b = narrow(a, b, -across_x, after - across_y * y)
            a, b = narrow(a, b, along_x, along_y * y - (2 * start - 1) * square - (start == 0))
            a, b = narrow(a, b, -along_x, (2 * end + 1) * square - along_y * y - 1)
            if a < b:
                _front.box(canvas, x0 + a, y0 + y, b - a, 1, ink)
        start += length + gap


def dda_line(
    self: "Canvas", x0: int, y0: int, x1: int, y1: int, ink: int, *, symmetric: bool = False
) -> None:
    """A line by fixed-point steps. Simple DDA gives the pixels of `line`, slowly.

    Symmetric DDA steps both axes by their extent over a power of two, and so has an uneven width.
    """
    check(x0, y0, x1, y1)
    pen_for(ink)
    steep = int(abs(y1 - y0) > abs(x1 - x0))
    (u, v), (u1, v1) = sorted(((y0, x0), (y1, x1)) if steep else ((x0, y0), (x1, y1)))
    steps = u1 - u
    point = 1  # how many bits follow the binary point
    while 1 << point < steps:
        point += 1
    if symmetric:
        u_step, v_step, steps = steps, v1 - v, 1 << (point if steps > 1 else 0)
        if steps == 1:
            u_step, v_step = 2 * u_step, 2 * v_step
        half = 1 << point - 1
    else:
        point = 2 * point + 2  # enough that the error of the slope never moves a pixel
        u_step = 1 << point
        v_step = (abs(v1 - v) << point) // (steps or 1) * (-1 if v1 < v else 1)
        half = (1 << point - 1) - (v1 > v)  # ties go towards the start
    u = (u << point) + half
    v = (v << point) + half
    job = self._job
    first, end = narrow(0, steps + 1, u_step, u - (job[steep] << point))
    first, end = narrow(first, end, -u_step, (job[2 + steep] << point) - 1 - u)
    u += first * u_step
    v += first * v_step
    previous = None
    for _ in range(end - first if end > first else 0):
        place = (v >> point, u >> point) if steep else (u >> point, v >> point)
        if place != previous:
            _front.pixel(self, place[0], place[1], ink)
        previous = place
        u += u_step
        v += v_step
