"""Uncompressed Windows and OS/2 bitmaps."""

from struct import unpack_from

from inkdot._port import TYPE_CHECKING, const, native
from inkdot.pictures._reader import Reader, Source

if TYPE_CHECKING:
    from collections.abc import Iterator

kernels = native("inkdot.pictures._rows_viper")

_FILE_HEADER = const(14)
_OS2_HEADER = const(12)
_HEADER_SIZES = (_OS2_HEADER, 40, 52, 56, 64, 108, 124)
_BIT_FIELDS = const(3)
_MASKS_OFFSET = const(54)
_COMPRESSIONS = {1: "RLE8", 2: "RLE4", 4: "JPEG", 5: "PNG"}


class Bmp(Reader):
    def __init__(self, source: Source) -> None:
        self.source = source
        source.must_seek("a BMP")
        start, header_size = unpack_from("<II", source.take(10, 8))
        if header_size not in _HEADER_SIZES:
            raise source.unsupported(f"a BMP header of {header_size} bytes")
        header = source.take(_FILE_HEADER, header_size)
        if header_size == _OS2_HEADER:
            width, height, _, bits = unpack_from("<HHHH", header, 4)
            compression = colours = 0
        else:
            width, height, _, bits, compression, _, _, _, colours = unpack_from("<iiHHIIIII", header, 4)
        self._check_encoding(bits, compression, header_size)
        self.set_size(width, abs(height))

        headers_end = _FILE_HEADER + header_size
        self._palette = bytearray(256 if bits <= 8 else 0)
        if bits <= 8:
            entry = 3 if header_size == _OS2_HEADER else 4
            count = min(colours or 256, 1 << bits)
            kernels.from_colours(self._palette, source.take(headers_end, count * entry), count, entry, 1, -1)
            headers_end += count * entry
        if start < headers_end:
            raise source.broken(f"the pixels are said to start at byte {start}, inside the header")

        stride = (width * bits + 31) // 32 * 4
        row_size = (width * bits + 7) // 8
        last = start + stride * (self.height - 1)
        source.require(last + row_size)
        self._top, self._step = (start, stride) if height < 0 else (last, -stride)
        self._bits = bits
        self._row_size = row_size

    def _check_encoding(self, bits: int, compression: int, header_size: int) -> None:
        source = self.source
        if compression not in (0, _BIT_FIELDS):
            raise source.unsupported(_COMPRESSIONS.get(compression, f"type {compression}") + " compression")
        if bits not in (1, 2, 4, 8, 24, 32):
            raise source.unsupported(f"{bits}-bit colour")
        if compression == _BIT_FIELDS:
            if bits != 32 or unpack_from("<III", source.take(_MASKS_OFFSET, 12)) != (0xFF0000, 0xFF00, 0xFF):
                raise source.unsupported("this layout of bit fields")
            if header_size >= 56 and any(source.take(_MASKS_OFFSET + 12, 4)):
                raise source.unsupported("an alpha channel")

    def rows(self) -> "Iterator[bytearray]":
        raw, grey = bytearray(self._row_size), bytearray(self.width)
        for y in range(self.height):
            self.source.read_at(self._top + y * self._step, raw)
            if self._bits > 8:
                kernels.from_colours(grey, raw, self.width, self._bits >> 3, 1, -1)
            else:
                kernels.from_indices(grey, raw, self.width, self._bits, self._palette)
            yield grey
