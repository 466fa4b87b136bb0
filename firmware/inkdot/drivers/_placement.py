"""`show`: which rows of a picture go where. A board that only streams never loads this."""

# Named here, because MicroPython finds a builtin only after a slow search through the module's own names.
from builtins import getattr, len, memoryview

from inkdot._platform import TYPE_CHECKING, check_buffer
from inkdot.drivers.device import check_refresh, sleep_through


def show(device: "Any", canvas: "Any", region: "Any", at: "Any", refresh: str) -> None:
    """The work of `Device.show`, once it has the device to itself."""
    bits, width, height = bitmap = bitmap_of(canvas)
    stride, skip = (width + 7) >> 3, 0
    rows = memoryview(bits)[: stride * height]
    if not device.height:
        device.begin(on_paper(device, bitmap, region, at), 0, width, height, refresh=refresh)
        device.write(rows)
        device.finish()
        return
    if region is None and at is None and width == device.width and height == device.height:
        region = 0, 0, width, height
    elif part := place(device, bitmap, region, at, device.known):
        region, rows, stride, skip = part
    else:
        check_refresh(refresh)
        return
    if pauses := device._begin_region(region, refresh, 2):
        sleep_through(pauses)
    device._lay(rows, region[3], stride, skip)
    device._rows_left = 0
    device._finish_update()


def bitmap_of(source: "Any") -> "Bitmap":
    """The packed rows, width and height of anything that `Canvas.blit` takes."""
    bitmap: Any = getattr(source, "_ink_bitmap", None)
    if bitmap:
        return bitmap  # type: ignore[no-any-return]
    if isinstance(source, tuple) and len(source) == 3:
        bitmap = source
    elif hasattr(source, "buffer") and not hasattr(source, "pixel"):
        bitmap = source.buffer, getattr(source, "width", None), getattr(source, "height", None)
    else:
        from inkdot.canvas.bitmap import as_bitmap  # packed rows need none of the canvas's RAM

        return as_bitmap(source)
    check_buffer(bitmap[0])
    width, height = _numbers(bitmap[1:], 2, "a picture's width and height")
    if width < 0 or height < 0 or len(bitmap[0]) < ((width + 7) >> 3) * height:
        raise ValueError(f"a buffer of {len(bitmap[0])} bytes cannot hold a picture of {width}x{height}")
    return bitmap  # type: ignore[no-any-return]


def place(display: "Any", bitmap: "Bitmap", region: "Any", at: "Any", known: bool) -> "Part | None":
    """The display's region that a `show` updates, with the rows, stride and skip that a sink takes for it.

    None if nothing is on the display. Unless its picture is `known`, all of the bitmap is shown.
    """
    bits, columns, lines = bitmap
    stride = (columns + 7) >> 3
    if at is None and (columns != display.width or lines != display.height):
        raise ValueError(
            f"the canvas must be {display.width}x{display.height}, as the display is; "
            + "or give its place, as at=(x, y)"
        )
    left, top = (0, 0) if at is None else _numbers(at, 2, "at=(x, y)")
    x, y, width, height = whole = 0, 0, columns, lines
    if region is not None:
        region = _numbers(region, 4, "a region (x, y, width, height)")
        x, y, width, height = region if known else whole
    across, down = display.align
    x, width = _span(x, width, left, columns, display.width, across)
    y, height = _span(y, height, top, lines, display.height, down)
    if not (width and height):
        return None
    left, top = x - left, y - top  # now within the bitmap
    if min(left, top) < 0 or left + width > columns or top + height > lines or left % across:
        raise ValueError(
            "this display keeps no copy of its picture, so at= and the canvas's size must be multiples of "
            + f"{display.align}"
        )
    rows = memoryview(bits)[top * stride + (left >> 3) : (top + height) * stride]
    return (x, y, width, height), rows, stride, left & 7


def on_paper(printer: "Any", bitmap: "Bitmap", region: "Any", at: "Any") -> int:
    """The dots from a printer's left edge at which a `show` puts the bitmap."""
    x, y = (0, 0) if at is None else _numbers(at, 2, "at=(x, y)")
    if region is not None or y or x < 0 or x % 8:
        raise ValueError("paper takes a whole canvas, with no region, and at=(x, 0) with x a multiple of 8")
    if x + bitmap[1] > printer.width:
        raise ValueError(f"the canvas must be at most {printer.width - x} dots wide")
    return x


def _numbers(values: "Any", count: int, name: str) -> "tuple[int, ...]":
    try:
        numbers = tuple(values)
    except TypeError:
        numbers = ()
    if len(numbers) != count or [number for number in numbers if not isinstance(number, int)]:
        raise ValueError(f"{name} must be {count} whole numbers, not {values!r}")
    return numbers


def _span(start: int, length: int, offset: int, size: int, limit: int, unit: int) -> "tuple[int, int]":
    """Clip a span to a bitmap's `size`, move it by `offset`, clip it to `limit`, and widen it to `unit`."""
    start, end = max(max(start, 0) + offset, 0), min(min(start + length, size) + offset, limit)
    if end <= start:
        return 0, 0
    start -= start % unit
    return start, min(end + -end % unit, limit) - start


# Last, since MicroPython runs handlers at a branch, and one that calls `show` needs all the functions.
if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Region

    Bitmap = tuple[Any, int, int]
    Part = tuple[Region, memoryview, int, int]
