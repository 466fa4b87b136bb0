"""Draw a picture of any height in a few kilobytes, by running one function over each strip of it in turn."""

from inkdot._port import TYPE_CHECKING, const
from inkdot.canvas import Canvas
from inkdot.canvas._ink import check

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

__all__ = ("render", "show")

_BAND_BYTES = const(4000)


def render(
    width: int, height: int, draw: "Callable[[Canvas], object]", *, rows: "int | None" = None
) -> "Iterator[memoryview]":
    """Yield the picture's packed rows, a band at a time. The next band overwrites the last.

    `draw(canvas)` draws the whole picture, the same each time, on what looks like a fresh black canvas of
    the full size. `rows` is the height of a band; by default, what fits 4 kB.
    """
    stride = (width + 7) >> 3
    if rows is None:
        rows = _BAND_BYTES // max(stride, 1) or 1
    check(height, rows)
    if height < 1 or rows < 1:
        raise ValueError(f"height and rows must be 1 or more, not {height} and {rows}")
    canvas = Canvas(width, min(rows, height))
    canvas.height = height
    canvas._picture = (canvas.buffer, width, height)  # too short, so a band cannot be blitted
    return _replay(canvas, draw, rows, stride)


def _replay(
    canvas: Canvas, draw: "Callable[[Canvas], object]", rows: int, stride: int
) -> "Iterator[memoryview]":
    height = canvas.height
    view = memoryview(canvas.buffer)
    for top in range(0, height, rows):
        bottom = min(top + rows, height)
        canvas._job[5], canvas._job[7] = top, bottom
        canvas.clip()
        canvas.fill(0)
        draw(canvas)
        yield view[: (bottom - top) * stride]


def show(
    device: "Any",
    draw: "Callable[[Canvas], object]",
    *,
    height: "int | None" = None,
    rows: "int | None" = None,
    refresh: str = "auto",
) -> None:
    """Show or print what `draw(canvas)` draws. A printer needs the `height`, in dots; see also `render`."""
    if height is None:
        height = device.height
        if not height:
            raise ValueError("paper has no height of its own: give one, in dots, as height=")
    bands = render(device.width, height, draw, rows=rows)
    first = next(bands)  # most mistakes in `draw` show here, before the glass or paper is touched
    device.begin(0, 0, device.width, height, refresh=refresh)
    try:
        device.write(first)
        for band in bands:
            device.write(band)
        device.finish()
    except BaseException:
        device.abort()
        raise
