"""Scrolling, and the blits that need more than one pass: masked, overlapping, or through a palette."""

from builtins import bytearray, max, memoryview, min, range  # noqa: UP029 - as in `inkdot.canvas.bitmap`, for speed

from inkdot._platform import TYPE_CHECKING, const, native_on_arm
from inkdot.canvas.bitmap import as_bitmap
from inkdot.surface import BLACK, INVERT, NULL_PEN, WHITE, bitblt, clip_box, fill_rect, new_surface

if TYPE_CHECKING:
    from typing import Any

    from inkdot.canvas.bitmap import Area, Bitmap
    from inkdot.surface import Surface

_STRIP_BYTES = const(1024)
_FLIPS = {WHITE: INVERT, BLACK: NULL_PEN}  # the pens that turn black into each


def scroll(surface: "Surface", pen: bytes, bitmap: "Bitmap", dx: int, dy: int) -> None:
    left, top, right, bottom = clip_box(surface)
    columns, rows = right - left, bottom - top
    _in_order(surface, WHITE, BLACK, bitmap, left + dx, top + dy, (left, top, columns, rows), None)
    if pen is not NULL_PEN:
        across, down = abs(dx), abs(dy)
        fill_rect(surface, pen, left, top if dy > 0 else bottom - down, columns, down)
        fill_rect(surface, pen, left if dx > 0 else right - across, top + dy, across, rows)


@native_on_arm
def blit(
    surface: "Surface",
    pen: bytes,
    paper: bytes,
    bitmap: "Bitmap",
    x: int,
    y: int,
    key: int,
    palette: "Any",
    mask: "Any",
    area: "Area | None",
) -> None:
    bits, width, height = bitmap
    black, white = 0, 1
    if palette is not None:
        colours, columns, rows = as_bitmap(palette)
        if columns < 2 or rows < 1:
            raise ValueError("a palette needs two pixels: the colours for black and for white")
        black, white = colours[0] >> 7, colours[0] >> 6 & 1
        paper, pen = pen if black else paper, pen if white else paper
    if key == black:
        paper = NULL_PEN
    if key == white:
        pen = NULL_PEN
    if mask is not None:
        mask, columns, rows = as_bitmap(mask)
        if columns != width or rows != height:
            raise ValueError(f"the mask is {columns}x{rows}, but the source is {width}x{height}")
        if pen in _FLIPS and paper in _FLIPS and bits is not surface[0] and mask is not surface[0]:
            # Flipping twice changes nothing, except where the mask has cleared the canvas in between.
            bitblt(surface, _FLIPS[pen], _FLIPS[paper], bits, width, height, x, y, area)
            bitblt(surface, BLACK, NULL_PEN, mask, width, height, x, y, area)
            bitblt(surface, _FLIPS[pen], _FLIPS[paper], bits, width, height, x, y, area)
            return
    _in_order(surface, pen, paper, bitmap, x, y, area or (0, 0, width, height), mask)


def _in_order(
    surface: "Surface", pen: bytes, paper: bytes, bitmap: "Bitmap", x: int, y: int, area: "Area", mask: "Any"
) -> None:
    """Blit in an order that is safe when the source is the canvas, if need be through a few rows' copy."""
    bits, width, height = bitmap
    u, v, across, down = area
    # `bitblt` runs forwards, so it would write over bytes that a move down or to the right has yet to read.
    if mask is None and (bits is not surface[0] or y < v or (y == v and x <= u)):
        bitblt(surface, pen, paper, bits, width, height, x, y, area)
        return
    _, top, _, bottom = clip_box(surface)
    first, end = max(0, v, v + top - y), min(height, v + down, v + bottom - y)
    stride = (width + 7) >> 3
    if first >= end or not stride:
        return
    step = min(end - first, _STRIP_BYTES // stride or 1)
    strip = bytearray(step * stride)
    whole = memoryview(bits if mask is None else mask)
    chosen = mask is not None and new_surface(width, step, strip)
    for done in range(0, end - first, step):
        start = max(first, end - done - step) if y > v else first + done
        rows = min(step, end - first - done)
        strip[: rows * stride] = whole[start * stride : (start + rows) * stride]
        area = (u, v - start, across, down)
        if not chosen:
            bitblt(surface, pen, paper, strip, width, rows, x, y, area)
            continue
        bitblt(chosen, NULL_PEN, BLACK, bits, width, height, 0, -start, None)  # what the mask leaves white
        bitblt(surface, pen, NULL_PEN, strip, width, rows, x, y, area)
        if paper is not NULL_PEN:
            bitblt(chosen, INVERT, NULL_PEN, mask, width, height, 0, -start, None)  # and what it leaves black
            bitblt(surface, paper, NULL_PEN, strip, width, rows, x, y, area)
