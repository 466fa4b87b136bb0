"""Draw a picture of any height in a few kilobytes, by running one function over each strip of it in turn."""

from inkdot._platform import TYPE_CHECKING, const
from inkdot.canvas.band import Band
from inkdot.surface import check_coords

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from inkdot.canvas import Canvas

__all__ = ("render", "show")

_BAND_BYTES = const(4000)
_ENDLESS = const(1 << 20)  # the height that a canvas reports while it is measured: 130 m of paper


def render(
    width: int, height: int, draw: "Callable[[Canvas], object]", *, rows: "int | None" = None
) -> "Iterator[memoryview]":
    """Yield the picture's packed rows, a band at a time. The next band overwrites the last.

    `draw(canvas)` draws the whole picture, the same each time, on what looks like a fresh black canvas of
    the full size. `rows` is the height of a band; by default, what fits 4 kB.
    """
    check_coords(width, height)
    if rows is None:
        rows = _BAND_BYTES // max((width + 7) >> 3, 1) or 1
    check_coords(rows)
    if height < 1 or rows < 1:
        raise ValueError(f"height and rows must be 1 or more, not {height} and {rows}")
    return _draw_bands(Band(width, height, min(rows, height)), draw, rows)


def _draw_bands(band: Band, draw: "Callable[[Canvas], object]", rows: int) -> "Iterator[memoryview]":
    for top in range(0, band.height, rows):
        packed = band.start_at(top)
        draw(band)
        yield packed


def show(
    device: "Any",
    draw: "Callable[[Canvas], object]",
    *,
    height: "int | None" = None,
    rows: "int | None" = None,
    refresh: str = "auto",
) -> None:
    """Show or print what `draw(canvas)` draws; see also `render`.

    On paper with no `height`, `draw` is first called to measure, and returns the rows that it needs.
    """
    if height is None:
        height = device.height or _measure(device.width, draw)
    bands = render(device.width, height, draw, rows=rows)

    def send() -> None:
        first = next(bands)  # most mistakes in `draw` show here, before the display or paper is touched
        device.begin(0, 0, device.width, height, refresh=refresh)
        try:
            device.write(first)
            for band in bands:
                device.write(band)
            device.finish()
        except BaseException:
            device.abort()
            raise

    if hasattr(type(device), "submit"):  # one of our drivers, which takes updates in turn
        device.submit(send, refresh if height == device.height else None)
    else:
        send()


def _measure(width: int, draw: "Callable[[Canvas], object]") -> int:
    band = Band(width, _ENDLESS, 1)
    band.start_at(0)
    height = draw(band)
    if not isinstance(height, int) or height < 1:
        raise ValueError(
            f"draw returned {height!r}; on paper it must return the rows that it needs, or else give height="
        )
    return height
