"""Where each format of `framebuf` keeps a pixel."""

from abc import ABC, abstractmethod
from functools import cache
from typing import Any

from inkdot_host.programs._micropython._bytes import byte_view

MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = range(7)
_LONGEST_SIDE = 0xFFFF


class Pixels(ABC):
    """A buffer seen as pixels. Only `fill_rect` clips."""

    bits = 1

    def __init__(self, data: memoryview, width: int, height: int, stride: int) -> None:
        self.data, self.width, self.height, self.stride = data, width, height, stride

    def colour(self, value: int) -> int:
        """What is stored for a colour. With one bit, that is 1 for all but 0."""
        return int(value != 0) if self.bits == 1 else value & (1 << self.bits) - 1

    def fill_rect(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        columns = range(max(x, 0), min(x + width, self.width))
        rows = range(max(y, 0), min(y + height, self.height))
        if columns and rows:
            self._fill(columns, rows, colour)

    @abstractmethod
    def size(self) -> int:
        """The bytes up to the last pixel."""

    @abstractmethod
    def get(self, x: int, y: int) -> int: ...

    @abstractmethod
    def set(self, x: int, y: int, colour: int) -> None: ...

    def _fill(self, columns: range, rows: range, colour: int) -> None:
        for y in rows:
            for x in columns:
                self.set(x, y, colour)


class _Pages(Pixels):
    """A byte holds eight pixels of one column."""

    def size(self) -> int:
        return (self.height - 1) // 8 * self.stride + self.width

    def get(self, x: int, y: int) -> int:
        return self.data[(y >> 3) * self.stride + x] >> (y & 7) & 1

    def set(self, x: int, y: int, colour: int) -> None:
        at = (y >> 3) * self.stride + x
        self.data[at] = self.data[at] & ~(1 << (y & 7)) | colour << (y & 7)

    def _fill(self, columns: range, rows: range, colour: int) -> None:
        for page in range(rows[0] >> 3, (rows[-1] >> 3) + 1):
            mask = 0xFF << max(0, rows.start - 8 * page) & 0xFF >> max(0, 8 * page + 8 - rows.stop)
            part = slice(page * self.stride + columns.start, page * self.stride + columns.stop)
            self.data[part] = self.data[part].tobytes().translate(_masking(mask, colour))


@cache
def _masking(mask: int, colour: int) -> bytes:
    return bytes(byte | mask if colour else byte & ~mask for byte in range(256))


class _Rows(Pixels):
    """A byte holds one or more pixels of one row, and each row starts on a whole byte."""

    def __init__(self, data: memoryview, width: int, height: int, stride: int, bits: int, msb: bool) -> None:
        self.bits, self._per_byte, self._mask = bits, 8 // bits, (1 << bits) - 1
        self._shifts = range(0, 8, bits)[:: -1 if msb else 1]
        super().__init__(data, width, height, -(-stride // self._per_byte))

    def size(self) -> int:
        return (self.height - 1) * self.stride - (-self.width // self._per_byte)

    def get(self, x: int, y: int) -> int:
        byte, place = divmod(x, self._per_byte)
        return self.data[y * self.stride + byte] >> self._shifts[place] & self._mask

    def set(self, x: int, y: int, colour: int) -> None:
        byte, place = divmod(x, self._per_byte)
        at, shift = y * self.stride + byte, self._shifts[place]
        self.data[at] = self.data[at] & ~(self._mask << shift) | colour << shift

    def _fill(self, columns: range, rows: range, colour: int) -> None:
        first, end = -(-columns.start // self._per_byte), columns.stop // self._per_byte
        if first >= end:
            super()._fill(columns, rows, colour)
            return
        super()._fill(range(columns.start, first * self._per_byte), rows, colour)
        super()._fill(range(end * self._per_byte, columns.stop), rows, colour)
        whole = bytes([0xFF // self._mask * colour]) * (end - first)
        for y in rows:
            self.data[y * self.stride + first : y * self.stride + end] = whole


class _Words(Pixels):
    """Two bytes hold a pixel, the low one first."""

    bits = 16

    def size(self) -> int:
        return 2 * ((self.height - 1) * self.stride + self.width)

    def get(self, x: int, y: int) -> int:
        at = 2 * (y * self.stride + x)
        return self.data[at] | self.data[at + 1] << 8

    def set(self, x: int, y: int, colour: int) -> None:
        at = 2 * (y * self.stride + x)
        self.data[at + 1], self.data[at] = divmod(colour, 256)


# format: the bits of a pixel, and whether the left one is in the high bits
_ROWS = {
    MONO_HLSB: (1, True),
    MONO_HMSB: (1, False),
    GS2_HMSB: (2, False),
    GS4_HMSB: (4, True),
    GS8: (8, True),
}


def open_pixels(buffer: Any, width: int, height: int, format: int, stride: int | None = None) -> Pixels:
    """The pixels that the arguments of `FrameBuffer` describe."""
    stride = width if stride is None else stride
    if not (0 < width <= stride <= _LONGEST_SIDE and 0 < height <= _LONGEST_SIDE):
        raise ValueError(f"{width}x{height} with a stride of {stride} is no size for a FrameBuffer")
    shape = byte_view(buffer), width, height, stride
    if format in _ROWS:
        pixels: Pixels = _Rows(*shape, *_ROWS[format])
    elif format in (MONO_VLSB, RGB565):
        pixels = _Pages(*shape) if format == MONO_VLSB else _Words(*shape)
    else:
        raise ValueError("invalid format")
    if len(pixels.data) < pixels.size():
        raise ValueError(f"{width}x{height} needs a buffer of {pixels.size()} bytes, not {len(pixels.data)}")
    return pixels
