"""Flips, turns, scaling, shears and distortion: from anything `Canvas.blit` takes, to a new Canvas."""

from inkdot._port import TYPE_CHECKING, native
from inkdot.canvas import Canvas
from inkdot.canvas.maths import UNIT, direction
from inkdot.canvas.sources import unpack
from inkdot.surface import BLACK, WHITE, check, clip, paste

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from inkdot.canvas.sources import Picture

_sample_row = native("inkdot.transform._sampler_viper").row

__all__ = ("distort", "flip_x", "flip_y", "rotate", "scale", "shear_x", "shear_y")


def flip_x(source: "Any") -> Canvas:
    """Swap left and right."""
    _, w, h = picture = unpack(source)
    return distort(picture, (w, 0, 0, 0, 0, h, w, h), w, h)


def flip_y(source: "Any") -> Canvas:
    """Swap top and bottom."""
    bits, w, h = unpack(source)
    out = Canvas(w, h)
    for row in range(h):
        clip(out.ink_surface, 0, row, w, 1)
        paste(out.ink_surface, WHITE, BLACK, bits, w, h, 0, 2 * row + 1 - h)
    out.clip()
    return out


def scale(source: "Any", width: int, height: int) -> Canvas:
    """Each new pixel is the source pixel under its centre."""
    _, w, h = picture = unpack(source)
    return distort(picture, (0, 0, w, 0, w, h, 0, h), width, height)


def distort(
    source: "Any", corners: "Sequence[int]", width: int, height: int, *, background: int = 0
) -> Canvas:
    """Stretch a four-sided part of the source over a new canvas, bilinearly.

    `corners` is x0, y0, ..., x3, y3: where in the source the top left, top right, bottom right and bottom
    left corners lie. They count pixel edges, so the whole source is 0, 0, w, 0, w, h, 0, h.
    """
    bits, columns, rows = unpack(source)
    if len(corners) != 8:
        raise ValueError(f"four corners need 8 numbers, not {len(corners)}")
    check(*corners[:4])
    check(*corners[4:])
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
        _sample_row(
            x // divisor, y // divisor, x % divisor, y % divisor,
            dx // divisor, dy // divisor, dx % divisor, dy % divisor,
            divisor, bits, columns, rows, border, out.buffer, row * stride, width,
        )  # fmt: skip
    return out


def shear_x(source: "Any", shift: int, *, background: int = 0) -> Canvas:
    """Move the bottom row `shift` pixels right of the top one, and the rest along a Bresenham line."""
    _, w, h = picture = unpack(source)
    return _shear(picture, False, _slant(shift, h), w + abs(shift), h, background)


def shear_y(source: "Any", shift: int, *, background: int = 0) -> Canvas:
    """Move the right column `shift` pixels below the left one, and the rest along a Bresenham line."""
    _, w, h = picture = unpack(source)
    return _shear(picture, True, _slant(shift, w), w, h + abs(shift), background)


def rotate(
    source: "Any", degrees: int, *, size: "tuple[int, int] | None" = None, background: int = 0
) -> Canvas:
    """Turn clockwise about the centre, by quarter turns and three shears: no pixel is lost or doubled.

    The result holds the whole picture, or is cut or padded to `size` about its centre. So
    `rotate(rotate(a, n), -n, size=(a.width, a.height))` is `a` again.
    """
    picture = unpack(source)
    direction(degrees)
    degrees = (degrees + 180) % 360 - 180
    quarters = (abs(degrees) + 44) // 90
    rest = abs(degrees) - 90 * quarters
    # The way back must undo the last step first, so one sense turns before it shears and the other after.
    if degrees > 0:
        picture = _three_shears(_turn(picture, quarters), rest, background)
    else:
        picture = _turn(_three_shears(picture, -rest, background), -quarters)
    _, w, h = picture
    width, height = (w, h) if size is None else size
    if size is None and degrees:
        return Canvas(w, h, picture[0])
    out = Canvas(width, height)
    out.fill(_colour(background))
    out.blit(picture, (width - w) >> 1, (height - h) >> 1)
    return out


def _turn(picture: "Picture", quarters: int) -> "Picture":
    if not quarters:
        return picture
    _, w, h = picture
    corners = (0, 0, w, 0, w, h, 0, h)
    split = 2 * (-quarters & 3)
    if quarters & 1:
        w, h = h, w
    return distort(picture, corners[split:] + corners[:split], w, h).buffer, w, h


def _three_shears(picture: "Picture", degrees: int, background: int) -> "Picture":
    if not degrees:
        return picture
    cos, sin = direction(degrees)
    _, w, h = picture
    # Each step makes room for where the corners go, and for half a pixel of rounding from every shear so far.
    # Sizes grow by even numbers, so the centre stays on the same grid.
    slanted = w + 2 * _margin(abs(sin) * h, UNIT + cos, 1)
    height = h + 2 * _margin(abs(sin) * w + (cos - UNIT) * h, UNIT, 1)
    width = w + 2 * _margin(abs(sin) * h + (cos - UNIT) * w, UNIT, 2)
    picture = _lean(picture, False, -sin, UNIT + cos, slanted, h, background)
    picture = _lean(picture, True, sin, UNIT, slanted, height, background)
    return _lean(picture, False, -sin, UNIT + cos, width, height, background)


def _margin(growth: int, divisor: int, spare: int) -> int:
    return growth // (2 * divisor) + 1 + spare


def _lean(
    picture: "Picture", vertical: bool, rise: int, run: int, width: int, height: int, background: int
) -> "Picture":
    """Shear by rise / run about the centre. Halves round away from zero, so -rise undoes it exactly."""
    _, w, h = picture
    lines, centring = (w, (height - h) >> 1) if vertical else (h, (width - w) >> 1)

    def offset(line: int) -> int:
        twice = rise * (2 * line + 1 - lines)
        distance = (abs(twice) + run) // (2 * run)
        return centring + (distance if twice > 0 else -distance)

    return _shear(picture, vertical, offset, width, height, background).buffer, width, height


def _slant(shift: int, lines: int) -> "Callable[[int], int]":
    check(shift)
    steps = max(lines - 1, 1)

    def offset(line: int) -> int:
        distance = -(((steps >> 1) - line * abs(shift)) // steps)
        return distance if shift > 0 else -shift - distance

    return offset


def _shear(
    picture: "Picture",
    vertical: bool,
    offset: "Callable[[int], int]",
    width: int,
    height: int,
    background: int,
) -> Canvas:
    """Move each row, or each column, by its offset: one blit for every run of equal ones."""
    out = Canvas(width, height)
    out.fill(_colour(background))
    bits, w, h = picture
    lines = w if vertical else h
    start = 0
    moved = offset(0)
    for line in range(1, lines + 1):
        following = offset(line)
        if following != moved or line == lines:
            if vertical:
                clip(out.ink_surface, start, 0, line - start, height)
                paste(out.ink_surface, WHITE, BLACK, bits, w, h, 0, moved)
            else:
                clip(out.ink_surface, 0, start, width, line - start)
                paste(out.ink_surface, WHITE, BLACK, bits, w, h, moved, 0)
            start, moved = line, following
    out.clip()
    return out


def _colour(background: int) -> int:
    if background not in (0, 1):
        raise ValueError(f"a background is 0 or 1, not {background}")
    return background
