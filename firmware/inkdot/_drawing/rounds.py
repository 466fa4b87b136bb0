"""Circles, ellipses and rounded rectangles."""

from inkdot._drawing import check, pen_for
from inkdot._port import TYPE_CHECKING
from inkdot._viper import conic

if TYPE_CHECKING:
    from inkdot.canvas import Canvas


def circle(self: "Canvas", x: int, y: int, radius: int, ink: int, fill: bool = False) -> None:
    """A midpoint circle, 2 * radius + 1 pixels across. A negative radius draws nothing."""
    if (x | y | radius) >> 29:
        check(x, y, radius)
    _draw(self, ink, x, y, x, y, radius, radius, fill)


def ellipse(
    self: "Canvas",
    x: int,
    y: int,
    x_radius: int,
    y_radius: int,
    ink: int,
    fill: bool = False,
    quadrants: int = 15,
) -> None:
    """Bits 0 to 3 of `quadrants` choose the top right, top left, bottom left and bottom right."""
    if (x | y | x_radius | y_radius) >> 29:
        check(x, y, x_radius, y_radius)
    if quadrants & 15 == 15:
        _draw(self, ink, x, y, x, y, x_radius, y_radius, fill)
        return
    left, top, width, height = self.visible()
    try:
        # Above the axis, on it and below it: no two of these share a pixel, as two quadrants do.
        for start, end, west, east in ((top, y, 2, 1), (y, y + 1, 6, 9), (y + 1, top + height, 4, 8)):
            first = left if quadrants & west else max(left, x)
            after = left + width if quadrants & east else min(left + width, x + 1)
            start, end = max(start, top), min(end, top + height)
            if quadrants & (west | east) and first < after and start < end:
                self.clip(first, start, after - first, end - start)
                _draw(self, ink, x, y, x, y, x_radius, y_radius, fill)
    finally:
        self.clip(left, top, width, height)


def round_rect(
    self: "Canvas", x: int, y: int, width: int, height: int, radius: int, ink: int, fill: bool = False
) -> None:
    """A rectangle with quarter circles for corners. The radius is cut to what fits."""
    if (x | y | width | height | radius) >> 29:
        check(x, y, width, height, radius)
    radius = min(radius, (width - 1) >> 1, (height - 1) >> 1)
    if radius < 1:
        self.rect(x, y, width, height, ink, fill)
    else:
        right, bottom = x + width - 1 - radius, y + height - 1 - radius
        _draw(self, ink, x + radius, y + radius, right, bottom, radius, radius, fill)


def _draw(
    canvas: "Canvas", ink: int, left: int, top: int, right: int, bottom: int, a: int, b: int, fill: bool
) -> None:
    pen = pen_for(ink)
    if not (a | b) >> 9:
        conic.draw(canvas, pen, left, top, right, bottom, a, b, 1 if fill else 0)
    elif a >= 0 and b >= 0:
        from inkdot._drawing.arcs import large

        large(canvas, ink, left, top, right, bottom, a, b, fill)
