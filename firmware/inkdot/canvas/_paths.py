"""Shapes through a list of points: polygons, polylines and single pixels."""

from array import array
from builtins import isinstance, len  # noqa: UP029 - as in `inkdot.canvas.bitmap`, for speed

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, const, load_native, native_on_arm
from inkdot.surface import INVERT, MAX_COORD, check_coords

if TYPE_CHECKING:
    from collections.abc import Sequence

    from inkdot.surface import Surface

_trace = load_native("inkdot.canvas._lines_viper").trace
_polygons, _rings = Lazy("inkdot.canvas._polygons_viper"), Lazy("inkdot.canvas._ring_viper")
_lines, _stencil = Lazy("inkdot.canvas._lines"), Lazy("inkdot.canvas._stencil")

_ALL_QUADRANTS = const(15)
_FEW_NUMBERS = const(16)  # are read sooner than an array's type is found out
_SEQUENCES = (tuple, list)


@native_on_arm
def points(surface: "Surface", pen: bytes, x: int, y: int, coords: "Sequence[int]", end: int = 0) -> None:
    """Draw the points, or thin lines through them: see `trace`."""
    count = len(coords)
    short = count > _FEW_NUMBERS and isinstance(coords, array) and len(bytes(coords[:1])) == 2
    try:
        if not count & 1:
            _trace(surface, pen, x, y, coords, short, end)
            return
    except TypeError:
        pass
    bounds(x, y, coords, 0)  # which says what is wrong


@native_on_arm
def path(
    surface: "Surface",
    pen: bytes,
    x: int,
    y: int,
    coords: "Sequence[int]",
    closed: bool,
    fill: bool,
    width: int,
) -> None:
    """A polyline, or a polygon if it is `closed`."""
    count = len(coords)
    if not count:
        return
    if pen is INVERT:  # it may cross itself
        _stencil.through_stencil(
            surface, pen, bounds(x, y, coords, width), path, x, y, coords, closed, fill, width
        )
        return
    if width != 1:
        bounds(x, y, coords, width)
    if fill and not count & 1:
        try:
            _polygons.scanline_fill(surface, pen, x, y, coords)
        except TypeError:
            bounds(x, y, coords, 0)
    if width > 1:
        _thick_path(surface, pen, x, y, coords, closed, width)
    elif width == 1 or fill:
        points(surface, pen, x, y, coords, count + 2 if closed or count == 2 else count)


def _thick_path(
    surface: "Surface", pen: bytes, x: int, y: int, coords: "Sequence[int]", closed: bool, width: int
) -> None:
    """A thick line for each side that has a length, and a disc at each corner where two of them meet."""
    radius, even = (width - 1) >> 1, ~width & 1
    count = len(coords)
    u, v = x + coords[0], y + coords[1]
    joins = closed
    moved = False
    for step in range(2, count + 2 if closed else count, 2):
        next_u, next_v = x + coords[step % count], y + coords[step % count + 1]
        if next_u != u or next_v != v:
            if joins:
                _rings.ring(
                    radius, radius, surface, pen, u - even, v - even, u, v, width, _ALL_QUADRANTS, None
                )
            _lines.thick_line(surface, pen, u, v, next_u, next_v, width, None)
            u, v = next_u, next_v
            joins = moved = True
    if not moved:
        _lines.thick_line(surface, pen, u, v, u, v, width, None)


@native_on_arm
def bounds(x: int, y: int, coords: "Sequence[int]", width: int) -> "tuple[int, int, int, int]":
    """A box round the points, moved by (x, y), with room for a line of that width. It checks them too."""
    if len(coords) and isinstance(coords[0], _SEQUENCES):
        raise ValueError("give the points as one flat list, x0, y0, x1, y1, ..., not as pairs")
    if len(coords) & 1:
        raise ValueError(f"each point needs an x and a y, but there are {len(coords)} numbers")
    left = top = MAX_COORD
    right = bottom = -MAX_COORD
    for index in range(0, len(coords), 2):
        u, v = coords[index], coords[index + 1]
        try:
            u, v = x + u, y + v
        finally:
            check_coords(u, v)
        left, right = u if u < left else left, u if u > right else right
        top, bottom = v if v < top else top, v if v > bottom else bottom
    room = (width >> 1) + 1 if width > 1 else 0
    return left - room, top - room, right + room + 1, bottom + room + 1
