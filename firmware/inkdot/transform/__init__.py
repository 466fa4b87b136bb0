"""Flips, turns, scaling, shears and distortion: from anything `Canvas.blit` takes, to a new Canvas."""

from builtins import abs
from collections import namedtuple

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, const, has_room_for, load_native
from inkdot.canvas import Canvas
from inkdot.canvas.bitmap import as_bitmap
from inkdot.canvas.maths import UNIT, cos_sin
from inkdot.surface import BLACK, WHITE, bitblt, check_coords

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from inkdot.canvas.bitmap import Bitmap

_kernels = load_native("inkdot.transform._sampler_viper")

_layout = Lazy("inkdot.drivers.layout")
_Orientation = namedtuple("_Orientation", ("flip_x", "flip_y", "turned"))
_idle_layouts: "dict[Any, Any]" = {}  # by orientation: to build one takes longer than to turn a sprite

_SCALED_BITS = const(10)  # a wider row does not fit the kernel that scales

__all__ = ("distort", "flip_x", "flip_y", "rotate", "scale", "shear_x", "shear_y")


def flip_x(source: "Any") -> Canvas:
    """Swap left and right."""
    _, w, h = bitmap = as_bitmap(source)
    return _reoriented(bitmap, (w, 0, 0, 0, 0, h, w, h), w, h)


def flip_y(source: "Any") -> Canvas:
    """Swap top and bottom."""
    _, w, h = bitmap = as_bitmap(source)
    return _reoriented(bitmap, (0, h, w, h, w, 0, 0, 0), w, h)


def _reoriented(bitmap: "Bitmap", corners: "tuple[int, ...]", width: int, height: int) -> Canvas:
    """`distort` for a flip or quarter turns, which the displays' kernels do eight pixels at a time."""
    if not has_room_for("inkdot.drivers._layout_viper"):
        return distort(bitmap, corners, width, height)
    bits, w, h = bitmap
    out = Canvas(width, height)
    orientation = corners[0] > 0, corners[1] > 0, corners[0] == corners[2]
    # It is out of the table while it works, in case a handler turns a picture meanwhile.
    layout = _idle_layouts.pop(orientation, None) or _layout.Layout(b"", _Orientation(*orientation))
    layout.target = out.buffer
    layout.aim((w, h), (width + 7) >> 3, 0, 0, 0, w)
    layout.lay(bits, h, (w + 7) >> 3, 0)
    layout.target = None
    _idle_layouts[orientation] = layout
    return out


def scale(source: "Any", width: int, height: int) -> Canvas:
    """Resize by nearest neighbour: each new pixel is the source pixel under its centre."""
    bits, w, h = bitmap = as_bitmap(source)
    check_coords(width)
    if (w | width) >> _SCALED_BITS or not (w and h):
        return distort(bitmap, (0, 0, w, 0, w, h, 0, h), width, height)
    out = Canvas(width, height)
    _kernels.scale(w, h, bits, out.buffer, width, height)
    return out


def distort(
    source: "Any", corners: "Sequence[int]", width: int, height: int, *, background: int = 0
) -> Canvas:
    """Stretch a four-sided part of the source over a new canvas, bilinearly.

    `corners` is x0, y0, ..., x3, y3: where in the source the top left, top right, bottom right and bottom
    left corners lie. They count pixel edges, so the whole source is 0, 0, w, 0, w, h, 0, h.
    """
    bits, columns, rows = as_bitmap(source)
    if len(corners) != 8:
        raise ValueError(f"four corners need 8 numbers, not {len(corners)}")
    check_coords(*corners[:4])
    check_coords(*corners[4:])
    border = _colour(background)
    out = Canvas(width, height)
    stride = (width + 7) >> 3
    divisor = 4 * width * height
    x0, y0, x1, y1, x2, y2, x3, y3 = corners
    for row in range(height):
        lower = 2 * row + 1
        upper = 2 * height - lower
        x, y = x0 * upper + x3 * lower, y0 * upper + y3 * lower
        dx, dy = x1 * upper + x2 * lower - x, y1 * upper + y2 * lower - y
        x, y = 2 * width * x + dx, 2 * width * y + dy
        dx, dy = 2 * dx, 2 * dy
        _kernels.row(
            x // divisor, y // divisor, x % divisor, y % divisor,
            dx // divisor, dy // divisor, dx % divisor, dy % divisor,
            divisor, bits, columns, rows, border, out.buffer, row * stride, width,
        )  # fmt: skip
    return out


def shear_x(source: "Any", shift: int, *, background: int = 0) -> Canvas:
    """Move the bottom row `shift` pixels right of the top one, and the rest along a Bresenham line."""
    _, w, h = bitmap = as_bitmap(source)
    return _shear(bitmap, False, _line_offsets(shift, h), w + abs(shift), h, background)


def shear_y(source: "Any", shift: int, *, background: int = 0) -> Canvas:
    """Move the right column `shift` pixels below the left one, and the rest along a Bresenham line."""
    _, w, h = bitmap = as_bitmap(source)
    return _shear(bitmap, True, _line_offsets(shift, w), w, h + abs(shift), background)


def rotate(
    source: "Any", degrees: int, *, size: "tuple[int, int] | None" = None, background: int = 0
) -> Canvas:
    """Turn clockwise about the centre, by quarter turns and three shears: no pixel is lost or doubled.

    The result holds the whole picture, or is cut or padded to `size` about its centre. So
    `rotate(rotate(a, n), -n, size=(a.width, a.height))` is `a` again.
    """
    cos_sin(degrees)
    degrees = (degrees + 180) % 360 - 180
    quarters = (abs(degrees) + 44) // 90
    rest = abs(degrees) - 90 * quarters
    # The way back must undo the last step first, so one sense turns before it shears and the other after.
    turned = source
    if degrees < 0 and rest:
        turned = _three_shears(turned, -rest, background)
    if quarters:
        turned = _quarter_turns(turned, quarters if degrees > 0 else -quarters)
    if degrees > 0 and rest:
        turned = _three_shears(turned, rest, background)
    if size is None and degrees:
        return turned  # type: ignore[no-any-return]
    _, w, h = bitmap = as_bitmap(turned)
    width, height = (w, h) if size is None else size
    out = Canvas(width, height)
    out.fill(_colour(background))
    out.blit(bitmap, (width - w) >> 1, (height - h) >> 1)
    return out


def _quarter_turns(source: "Any", quarters: int) -> Canvas:
    _, w, h = bitmap = as_bitmap(source)
    split = 2 * (-quarters & 3)
    corners = (0, 0, w, 0, w, h, 0, h, 0, 0, w, 0, w, h)[split : split + 8]
    return _reoriented(bitmap, corners, h, w) if quarters & 1 else _reoriented(bitmap, corners, w, h)


def _three_shears(source: "Any", degrees: int, background: int) -> Canvas:
    cos, sin = cos_sin(degrees)
    _, w, h = bitmap = as_bitmap(source)
    # Each step makes room for where the corners go, and for half a pixel of rounding from every shear so far.
    # Sizes grow by even numbers, so the centre stays on the same grid.
    slanted = w + 2 * _margin(abs(sin) * h, UNIT + cos, 1)
    height = h + 2 * _margin(abs(sin) * w + (cos - UNIT) * h, UNIT, 1)
    width = w + 2 * _margin(abs(sin) * h + (cos - UNIT) * w, UNIT, 2)
    sheared = _centred_shear(bitmap, False, -sin, UNIT + cos, slanted, h, background)
    sheared = _centred_shear(sheared, True, sin, UNIT, slanted, height, background)
    return _centred_shear(sheared, False, -sin, UNIT + cos, width, height, background)


def _margin(growth: int, divisor: int, spare: int) -> int:
    return growth // (2 * divisor) + 1 + spare


def _centred_shear(
    source: "Any", vertical: bool, rise: int, run: int, width: int, height: int, background: int
) -> Canvas:
    """Shear by rise / run about the centre. Halves round away from zero, so -rise undoes it exactly."""
    _, w, h = bitmap = as_bitmap(source)
    lines, centring = (w, (height - h) >> 1) if vertical else (h, (width - w) >> 1)

    def offset(line: int) -> int:
        twice = rise * (2 * line + 1 - lines)
        distance = (abs(twice) + run) // (2 * run)
        return centring + (distance if twice > 0 else -distance)

    return _shear(bitmap, vertical, offset, width, height, background)


def _line_offsets(shift: int, lines: int) -> "Callable[[int], int]":
    check_coords(shift)
    steps = max(lines - 1, 1)

    def offset(line: int) -> int:
        distance = -(((steps >> 1) - line * abs(shift)) // steps)
        return distance if shift > 0 else -shift - distance

    return offset


def _shear(
    bitmap: "Bitmap",
    vertical: bool,
    offset: "Callable[[int], int]",
    width: int,
    height: int,
    background: int,
) -> Canvas:
    """Move each row, or each column, by its offset: one blit for every run of equal ones."""
    out = Canvas(width, height)
    out.fill(_colour(background))
    surface = out.ink_surface
    bits, w, h = bitmap
    lines = w if vertical else h
    start = 0
    moved = offset(0)
    for line in range(1, lines + 1):
        following = offset(line)
        if following != moved or line == lines:
            if vertical:
                bitblt(surface, WHITE, BLACK, bits, w, h, start, moved, (start, 0, line - start, h))
            else:
                bitblt(surface, WHITE, BLACK, bits, w, h, moved, start, (0, start, w, line - start))
            start, moved = line, following
    return out


def _colour(background: int) -> int:
    if background not in (0, 1):
        raise ValueError(f"a background is 0 or 1, not {background}")
    return background
