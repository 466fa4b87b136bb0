"""Arcs, and round shapes whose radii are too large for 32 bits."""

from inkdot._port import TYPE_CHECKING, native
from inkdot.canvas._ink import PENS, check, pen_for
from inkdot.canvas._kernels import boxes
from inkdot.canvas._maths import direction, isqrt
from inkdot.canvas._stencil import through_stencil

if TYPE_CHECKING:
    from inkdot.canvas import Canvas

conic = native("inkdot.canvas._conic_viper")
convex = native("inkdot.canvas._convex_viper")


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
    sweep = 360 if end - start >= 360 else (end - start) % 360
    hollow = -1 if fill else radius - width + 1

    def cut(stencil: "Canvas", left: int, top: int) -> None:
        u, v = x - left, y - top
        if hollow < radius:
            conic.draw(stencil, 1, u, v, u, v, radius, radius, True)
            conic.draw(stencil, 0, u, v, u, v, hollow, hollow, True)
        conic.draw(stencil, 1, u, v, u, v, hollow, hollow, False)
        before = (start_y, -start_x, start_x * v - start_y * u - 1)
        beyond = (-end_y, end_x, end_y * u - end_x * v - 1)
        if sweep <= 180:
            convex.fill(stencil, PENS[0], (before,), 0, stencil.height)
            convex.fill(stencil, PENS[0], (beyond,), 0, stencil.height)
        elif sweep < 360:
            convex.fill(stencil, PENS[0], (before, beyond), 0, stencil.height)

    if sweep and hollow <= radius:
        through_stencil(self, x - radius, y - radius, x + radius, y + radius, ink, cut)


def _large_round(
    self: "Canvas", pen: bytes, left: int, top: int, right: int, bottom: int, a: int, b: int, fill: bool
) -> None:
    """What `_conic_viper.draw` draws, worked out for each visible row by itself."""
    job = self._job
    for y in range(max(job[1], top - b), min(job[3], bottom + b + 1)):
        row = max(top - y, y - bottom, 0)
        outer = _half_width(a, b, row)
        inner = -1 if fill or row == b else min(_half_width(a, b, row + 1), outer - 1)
        job[9] = job[13] = y
        job[11] = job[15] = y + 1
        job[8] = left - outer
        job[10] = right + outer + 1 if inner < 0 else left - inner
        job[12] = right + inner + 1
        job[14] = right + outer + 1
        boxes(self._bits, job, pen, 1 if inner < 0 else 2)


def _half_width(a: int, b: int, y: int) -> int:
    """The last column in row y of a filled ellipse with radii a and b."""
    if not (a and y):
        return a
    aa, bb = (1, 1) if a == b else (a * a, b * b)  # a circle can do with shorter integers
    room = aa * (b * b - y * y)
    x = isqrt((room + aa * y - (aa >> 2) - 1) // bb)
    return x + 1 if bb * x * (x + 1) + (bb >> 2) < room else x
