"""Conversion of any source that `blit` takes to a checked bitmap: (buffer, width, height)."""

# Named here, because MicroPython finds a builtin only after a slow search through the module's own names.
from builtins import getattr, isinstance, len, tuple  # noqa: UP029

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, check_buffer, const, native_on_arm
from inkdot.surface import check_coords

if TYPE_CHECKING:
    from typing import Any

    Bitmap = tuple[Any, int, int]
    Area = tuple[int, int, int, int]

_MONO_HLSB = const(3)
_SIDE_BITS = const(15)

framebuffers = Lazy("inkdot.canvas._framebuf")


@native_on_arm
def as_bitmap(source: "Any") -> "Bitmap":
    """The buffer, width and height of whatever `Canvas.blit` takes. The buffer is long enough for them."""
    return getattr(source, "_ink_bitmap", None) or checked_bitmap(source)


@native_on_arm
def checked_bitmap(bitmap: "Any") -> "Bitmap":
    if not (isinstance(bitmap, tuple) and len(bitmap) == 3):
        bitmap = _converted(bitmap)
    bits, width, height = bitmap
    check_buffer(bits)
    check_coords(width, height)
    if (width | height) >> _SIDE_BITS:
        raise ValueError(f"a picture has 0 to {(1 << _SIDE_BITS) - 1} pixels a side, not {width}x{height}")
    size = ((width + 7) >> 3) * height
    if len(bits) < size:
        raise ValueError(f"{width}x{height} needs a buffer of {size} bytes, not {len(bits)}")
    return bitmap  # type: ignore[no-any-return]


@native_on_arm
def check_area(area: "Any") -> None:
    try:
        x, y, width, height = area
    except (TypeError, ValueError):
        raise ValueError(f"an area is (x, y, width, height), not {area!r}")
    check_coords(x, y, width, height)


def _converted(source: "Any") -> "Bitmap":
    listed = isinstance(source, (tuple, list)) and len(source) >= 3
    if listed and (len(source) == 3 or (len(source) == 4 and source[3] == _MONO_HLSB)):
        return source[0], source[1], source[2]
    if hasattr(source, "_ink_bitmap"):
        raise ValueError("a band cannot be a source: the other rows are not in RAM")
    if listed or hasattr(source, "pixel"):  # a FrameBuffer: whatever `buffer` it has may be in any layout
        return framebuffers.to_mono_hlsb(source)  # type: ignore[no-any-return]
    if hasattr(source, "buffer"):
        return source.buffer, source.width, source.height
    raise ValueError("a picture is a Canvas, a FrameBuffer or (buffer, width, height)")
