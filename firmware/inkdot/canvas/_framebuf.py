"""Pictures that only `framebuf` can read: a FrameBuffer tells neither its size nor its layout."""

from builtins import isinstance, len, memoryview  # noqa: UP029 - as in `inkdot.canvas.bitmap`, for speed

from inkdot._platform import MICROPYTHON, TYPE_CHECKING, native_on_arm

if MICROPYTHON:
    import framebuf
    from uctypes import addressof

if TYPE_CHECKING:
    from typing import Any


@native_on_arm
def is_apart(source: "Any", bits: "Any") -> bool:
    """Whether it is a FrameBuffer that shares no byte with `bits`, so that `framebuf` can blit it there."""
    if not isinstance(source, framebuf.FrameBuffer):
        return False
    gap = addressof(source) - addressof(bits)
    return gap >= len(bits) or -gap >= len(memoryview(source))  # type: ignore[arg-type]


def to_mono_hlsb(source: "Any") -> "tuple[Any, int, int]":
    if not MICROPYTHON:
        raise ValueError("only MicroPython's framebuf can read a picture in another layout than MONO_HLSB")
    if isinstance(source, (tuple, list)):
        source = framebuf.FrameBuffer(bytearray(source[0]), *source[1:])
    width, height = _extent(source, 1, 0), _extent(source, 0, 1)
    bits = bytearray(((width + 7) >> 3) * height)
    framebuf.FrameBuffer(bits, width, height, framebuf.MONO_HLSB).blit(source, 0, 0)
    return bits, width, height


def _extent(source: "Any", dx: int, dy: int) -> int:
    """How many pixels lie in that direction. Beyond them `pixel` gives None."""
    inside, outside = 0, 8
    while source.pixel(outside * dx, outside * dy) is not None:
        inside, outside = outside, 2 * outside
    probe = outside - 1  # sizes are often powers of two
    while probe > inside:
        if source.pixel(probe * dx, probe * dy) is None:
            outside = probe
        else:
            inside = probe
        probe = inside + outside >> 1
    return outside
