"""Everything that can stand for a picture, as checked packed rows."""

from inkdot._port import ON_BOARD, TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

_MONO_HLSB = const(3)
_MAX_SIDE = const(32767)


def unpack(source: "Any") -> "tuple[Any, int, int]":
    """The buffer, width and height."""
    source = getattr(source, "_picture", source)
    if isinstance(source, (tuple, list)) and len(source) >= 3:
        if len(source) > 4 or (len(source) == 4 and source[3] != _MONO_HLSB):
            return _through_framebuf(source)
        bits, width, height = source[0], source[1], source[2]
    elif hasattr(source, "pixel"):
        return _through_framebuf(source)  # a FrameBuffer: whatever `buffer` it has may be in any layout
    elif hasattr(source, "buffer"):
        bits, width, height = source.buffer, source.width, source.height
    else:
        raise ValueError("a picture is a Canvas, a FrameBuffer or (buffer, width, height)")
    if (width | height) >> 15:
        raise ValueError(f"a picture has 0 to {_MAX_SIDE} pixels a side, not {width}x{height}")
    size = ((width + 7) >> 3) * height
    if len(bits) < size:
        raise ValueError(f"{width}x{height} needs a buffer of {size} bytes, not {len(bits)}")
    return bits, width, height


def _through_framebuf(source: "Any") -> "tuple[Any, int, int]":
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
    return unpack((bits, width, height))
