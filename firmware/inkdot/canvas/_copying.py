"""Scrolling, and the blits that need more than one pass: masked, overlapping, or from another layout."""

from inkdot._port import TYPE_CHECKING, const, native
from inkdot.canvas._ink import check, pen_for
from inkdot.canvas._sources import unpack

if TYPE_CHECKING:
    from typing import Any

    from inkdot.canvas import Canvas

blit = native("inkdot.canvas._blit_viper")

_STRIP_BYTES = const(1024)


def scroll(self: "Canvas", dx: int, dy: int, ink: "int | None" = None) -> None:
    """Move what is in the clip rectangle. The space that opens keeps its pixels, or is filled with `ink`."""
    if (dx | dy) >> 29:
        check(dx, dy)
    pen_for(ink)
    _, width, height = self._picture
    if self._job[7] - self._job[5] != height:
        raise ValueError("a band cannot scroll: the other rows are not in RAM")
    left, top, columns, rows = self.visible()
    across, down = min(abs(dx), columns), min(abs(dy), rows)
    self.clip(left + across * (dx > 0), top + down * (dy > 0), columns - across, rows - down)
    try:
        _move(self, width, height, dx, dy, 1, 0)
    finally:
        self.clip(left, top, columns, rows)
    if ink is not None:
        self.fill_rect(left, top if dy > 0 else top + rows - down, columns, down, ink)
        self.fill_rect(
            left if dx > 0 else left + columns - across, top + down * (dy > 0), across, rows - down, ink
        )


def _blit_any(
    self: "Canvas",
    source: "Any",
    x: int,
    y: int,
    key: int,
    palette: "Any",
    ink: "int | None",
    paper: "int | None",
    mask: "Any",
) -> None:
    bits, width, height = unpack(source)
    black, white = 0, 1
    if palette is not None:
        colours, columns, rows = unpack(palette)
        if columns < 2 or rows < 1:
            raise ValueError("a palette needs two pixels: the colours for black and for white")
        black, white = colours[0] >> 7, colours[0] >> 6 & 1
        paper, ink = ink if black else paper, ink if white else paper
    if key == black:
        paper = None
    if key == white:
        ink = None
    if mask is not None:
        stencil, columns, rows = unpack(mask)
        if (columns, rows) != (width, height):
            raise ValueError(f"the mask is {columns}x{rows}, but the source is {width}x{height}")
        _in_strips(self, bits, width, height, x, y, ink, paper, stencil)
    elif bits is self._bits:
        _move(self, width, height, x, y, ink, paper)
    else:
        blit.rows(self, bits, width, height, x, y, ink, paper)


def _move(
    canvas: "Canvas", width: int, height: int, x: int, y: int, ink: "int | None", paper: "int | None"
) -> None:
    if y < 0 or (y == 0 and x <= 0):  # the loop runs forwards, so it reads each byte before writing it
        blit.rows(canvas, canvas._bits, width, height, x, y, ink, paper)
    else:
        _in_strips(canvas, canvas._bits, width, height, x, y, ink, paper, None)


def _in_strips(
    canvas: "Canvas",
    bits: "Any",
    width: int,
    height: int,
    x: int,
    y: int,
    ink: "int | None",
    paper: "int | None",
    mask: "Any",
) -> None:
    """Blit through a copy of a few rows at a time, in an order that is safe when the source is the canvas."""
    first, end = max(0, canvas._job[1] - y), min(height, canvas._job[3] - y)
    stride = (width + 7) >> 3
    if first >= end or not stride:
        return
    step = min(end - first, _STRIP_BYTES // stride or 1)
    strip = bytearray(step * stride)
    view = memoryview(bits)
    if mask is not None:
        from inkdot.canvas import Canvas

        stencil = Canvas(width, step)
    starts = range(first, end, step)
    for top in starts[::-1] if y > 0 else starts:
        rows = min(step, end - top)
        strip[: rows * stride] = view[top * stride : (top + rows) * stride]
        if mask is None:
            blit.rows(canvas, strip, width, rows, x, y + top, ink, paper)
            continue
        for pen, on_white, on_black in ((ink, None, 0), (paper, 0, None)):
            if pen is not None:
                blit.rows(stencil, mask, width, height, 0, -top, 1, 0)
                blit.rows(stencil, strip, width, rows, 0, 0, on_white, on_black)
                blit.rows(canvas, stencil.buffer, width, rows, x, y + top, pen, None)
