"""Everything that can stand for a picture, as checked packed rows."""

# Named here, because MicroPython finds a builtin only after a slow search through the module's own names.
from builtins import getattr, isinstance, len, tuple  # noqa: UP029

from inkdot._port import ON_BOARD, TYPE_CHECKING, const
from inkdot.surface import check

if TYPE_CHECKING:
    from typing import Any

    Picture = tuple[Any, int, int]

_MONO_HLSB = const(3)
_MAX_SIDE = const(32767)


def unpack(source: "Any") -> "Picture":
    """The buffer, width and height of whatever `Canvas.blit` takes. The buffer is long enough for them."""
    return getattr(source, "_packed_rows", None) or _checked(source)


def _checked(picture: "Any") -> "Picture":
    if not (isinstance(picture, tuple) and len(picture) == 3):
        picture = _converted(picture)
    bits, width, height = picture
    check(width, height)
    if not (0 <= width <= _MAX_SIDE and 0 <= height <= _MAX_SIDE):
        raise ValueError(f"a picture has 0 to {_MAX_SIDE} pixels a side, not {width}x{height}")
    size = ((width + 7) >> 3) * height
    if len(bits) < size:
        raise ValueError(f"{width}x{height} needs a buffer of {size} bytes, not {len(bits)}")
    return picture  # type: ignore[no-any-return]


def _converted(source: "Any") -> "Picture":
    if isinstance(source, (tuple, list)) and len(source) >= 3:
        if len(source) > 4 or (len(source) == 4 and source[3] != _MONO_HLSB):
            return _through_framebuf(source)
        return source[0], source[1], source[2]
    if hasattr(source, "_packed_rows"):
        raise ValueError("a band cannot be a source: the other rows are not in RAM")
    if hasattr(source, "pixel"):
        return _through_framebuf(source)  # a FrameBuffer: whatever `buffer` it has may be in any layout
    if hasattr(source, "buffer"):
        return source.buffer, source.width, source.height
    raise ValueError("a picture is a Canvas, a FrameBuffer or (buffer, width, height)")


def _through_framebuf(source: "Any") -> "Picture":
    if not ON_BOARD:
        raise ValueError("only MicroPython's framebuf can read a picture in another layout than MONO_HLSB")
    import framebuf

    if isinstance(source, (tuple, list)):
        source = framebuf.FrameBuffer(bytearray(source[0]), *source[1:])
    width = height = 1  # a FrameBuffer does not tell its size, but has no pixels beyond it
    for bit in range(14, -1, -1):
        if source.pixel(width + (1 << bit) - 1, 0) is not None:
            width += 1 << bit
        if source.pixel(0, height + (1 << bit) - 1) is not None:
            height += 1 << bit
    bits = bytearray(((width + 7) >> 3) * height)
    framebuf.FrameBuffer(bits, width, height, _MONO_HLSB).blit(source, 0, 0)
    return bits, width, height
