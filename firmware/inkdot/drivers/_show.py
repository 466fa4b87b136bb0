"""Showing a canvas, or one region of it."""

from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers._display import Box, Display


def show(display: "Display", canvas: "Any", region: "Box | None", refresh: str) -> None:
    x, y, width, height = 0, 0, display.width, display.height
    stride = (width + 7) >> 3
    pixels = memoryview(canvas.buffer)
    if canvas.width != width or canvas.height != height or len(pixels) < stride * height:
        raise ValueError(f"the canvas must be {width}x{height}, as the display is")
    if region is not None and display.known:
        x, width = _widen(region[0], region[2], width, display.align[0])
        y, height = _widen(region[1], region[3], height, display.align[1])
        if not (width and height):
            return
    display.begin(x, y, width, height, refresh=refresh)
    try:
        display._sink.lay(pixels[y * stride + (x >> 3) : (y + height) * stride], height, stride, x & 7)
        display._rows_left = 0
    except BaseException:
        display.abort()
        raise
    display.finish()


def _widen(start: int, length: int, limit: int, unit: int) -> "tuple[int, int]":
    """Clip a span, and grow it to multiples of `unit`."""
    start, end = max(start, 0), min(start + length, limit)
    if end <= start:
        return 0, 0
    start -= start % unit
    return start, min(end + -end % unit, limit) - start
