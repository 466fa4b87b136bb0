"""Round shapes worked out for each visible row by itself: arcs, and radii too large for the kernel."""

from inkdot._drawing import check, pen_for
from inkdot._drawing.maths import direction, isqrt, narrow
from inkdot._port import TYPE_CHECKING
from inkdot._viper import canvas as _front

if TYPE_CHECKING:
    from inkdot.canvas import Canvas


def arc(
    self: "Canvas",
    x: int,
    y: int,
    radius: int,
    start: int,
    end: int,
    ink: int,
    fill: bool = False,
    *,
    width: int = 1,
) -> None:
    """The part of a circle clockwise from `start` to `end`, in degrees from three o'clock.

    Filled, it is a slice of pie. `width` thickens it towards the centre.
    """
    check(x, y, radius, width)
    pen_for(ink)
    start_x, start_y = direction(start)
    end_x, end_y = direction(end)
    sweep = (end - start) % 360
    if end - start >= 360:
        sweep = 360
    if not sweep or not (fill or width > 0):
        return
    hollow = 0 if fill else radius - width + 1
    left, top, right, bottom = self._job[:4]
    left -= x
    right -= x
    for row in range(max(top - y, -radius), min(bottom - y, radius + 1)):
        if sweep <= 180:
            a, b = narrow(left, right, -start_y, start_x * row)
            kept = [narrow(a, b, end_y, -end_x * row)]
        else:
            a, b = narrow(left, right, start_y, -start_x * row - 1)
            a, b = narrow(a, b, -end_y, end_x * row - 1)
            kept = [(left, a), (b, right)] if a < b and sweep < 360 else [(left, right)]
        if len(kept) == 1 and kept[0][0] >= kept[0][1]:
            continue
        outer = _half_width(radius, radius, abs(row))
        inner = _inner(hollow, hollow, abs(row))
        for first, after in (
            ((-outer, -inner), (inner + 1, outer + 1)) if inner >= 0 else ((-outer, outer + 1),)
        ):
            for a, b in kept:
                a, b = max(a, first), min(b, after)
                if a < b:
                    _front.box(self, x + a, y + row, b - a, 1, ink)


def large(
    canvas: "Canvas", ink: int, left: int, top: int, right: int, bottom: int, a: int, b: int, fill: bool
) -> None:
    """What `_viper.conic.draw` draws, for any radii."""
    job = canvas._job
    for y in range(max(job[1], top - b), min(job[3], bottom + b + 1)):
        row = max(top - y, y - bottom, 0)
        outer = _half_width(a, b, row)
        inner = -1 if fill else _inner(a, b, row)
        if inner < 0:
            _front.box(canvas, left - outer, y, right - left + 2 * outer + 1, 1, ink)
        else:
            _front.box(canvas, left - outer, y, outer - inner, 1, ink)
            _front.box(canvas, right + inner + 1, y, outer - inner, 1, ink)


def _half_width(a: int, b: int, y: int) -> int:
    """The last column in row y of a filled ellipse with radii a and b, or -1."""
    if y > b:
        return -1
    if not (a and y):
        return a
    aa, bb = (1, 1) if a == b else (a * a, b * b)  # a circle can do without long integers
    room = aa * (b * b - y * y)
    x = isqrt((room + aa * y - (aa >> 2) - 1) // bb)
    return x + 1 if bb * x * (x + 1) + (bb >> 2) < room else x


def _inner(a: int, b: int, y: int) -> int:
    """The last column in row y that the outline encloses without touching it, or -1."""
    return -1 if y >= b else min(_half_width(a, b, y + 1), _half_width(a, b, y) - 1)
