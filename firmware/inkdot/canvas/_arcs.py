"""Arcs and pie slices: a ring, cut to a wedge."""

from array import array
from builtins import bytes  # noqa: UP029 - as in `inkdot.canvas.bitmap`, for speed

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, const, load_native, native_on_arm
from inkdot.canvas._convex import fill_convex
from inkdot.canvas.maths import cos_sin

if TYPE_CHECKING:
    from inkdot.surface import Surface

ring = load_native("inkdot.canvas._ring_viper").ring
_far = Lazy("inkdot.canvas._far")

_TOP = const(1)
_ALL_QUADRANTS = const(15)
_RADIUS_BITS = const(9)
_NEAR = const(1 << 13)  # how far the kernel lets the centre lie from the clip rectangle's top left


@native_on_arm
def arc(
    surface: "Surface", pen: bytes, x: int, y: int, radius: int, width: int, start: int, end: int
) -> None:
    """A wedge is convex only up to half a turn, so a wider one is what lies outside its gap."""
    start_x, start_y = cos_sin(start)
    end_x, end_y = cos_sin(end)
    sweep = (end - start) % 360
    if end - start >= 360:
        ring(radius, radius, surface, pen, x, y, x, y, width, _ALL_QUADRANTS, None)
        return
    if not sweep or width < 1 or radius < 0:
        return
    v = y - surface[1][_TOP]
    after, before = start_y * x - start_x * v, end_x * v - end_y * x
    outside = sweep > 180
    if outside:
        wedge = (start_y, -start_x, -after - 1, -end_y, end_x, -before - 1)
    else:
        wedge = (-start_y, start_x, after, end_y, -end_x, before)
    if radius >> _RADIUS_BITS or not (-_NEAR < x < _NEAR and -_NEAR < v < _NEAR):
        _far.ring(surface, pen, x, y, x, y, radius, radius, width, _ALL_QUADRANTS, wedge, outside)
    else:
        table = array("H", bytes(4 * radius + 4))
        ring(radius, radius, surface, pen, x, y, x, y, width, 0, table)
        fill_convex(y - radius, y + radius + 1, surface, pen, wedge, outside, table, x, y)
