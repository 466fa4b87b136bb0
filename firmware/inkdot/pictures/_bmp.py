"""Windows and OS/2 bitmaps, plain or run-length encoded (RLE)."""

from array import array
from struct import unpack_from

from inkdot._platform import TYPE_CHECKING, const, load_native
from inkdot.pictures._reader import ByteSource, Reader

if TYPE_CHECKING:
    from collections.abc import Iterator

kernels = load_native("inkdot.pictures._rows_viper")

_FILE_HEADER = const(14)
_OS2_HEADER = const(12)
_HEADER_SIZES = (_OS2_HEADER, 40, 52, 56, 64, 108, 124)
_RLE = ((1, 8), (2, 4))  # each compression, and its bits a pixel
_BIT_FIELDS = const(3)
_ALPHA_BIT_FIELDS = const(6)
_MASKS = const(40)  # where they are in the header, or follow a short one
_BOTTOM_UP = const(4)  # as an Exif orientation
_COMPRESSIONS = {4: "JPEG", 5: "PNG"}

# What follows a count of 0 in RLE. A higher number counts indices that follow as they are.
_END_OF_ROW = const(0)
_END_OF_PICTURE = const(1)
_MOVE = const(2)
_READ_SIZE = const(512)


class Bmp(Reader):
    def __init__(self, source: ByteSource, background: int) -> None:
        self.source = source
        self._background = background
        header = source.read_exactly(10, 8)
        start, header_size = unpack_from("<II", header)
        if header_size not in _HEADER_SIZES:
            raise source.unsupported(f"a BMP header of {header_size} bytes")
        header = header[4:] + source.read_exactly(_FILE_HEADER + 4, header_size - 4)
        if header_size == _OS2_HEADER:
            width, height, _, bits = unpack_from("<HHHH", header, 4)
            compression = colours = 0
        else:
            width, height, _, bits, compression, _, _, _, colours = unpack_from("<iiHHIIIII", header, 4)
        if bits not in (1, 2, 4, 8, 24, 32):
            raise source.unsupported(f"{bits}-bit colour")
        self._green, self._gap, self._alpha = 1, -1, -1  # as `from_colours` takes them; no alpha is -1
        self._rle = (compression, bits) in _RLE
        if compression in (_BIT_FIELDS, _ALPHA_BIT_FIELDS):
            if header_size == _MASKS:
                header += source.read_exactly(_FILE_HEADER + _MASKS, 12 if compression == _BIT_FIELDS else 16)
            self._read_masks(bits, header)
        elif compression and not self._rle:
            raise source.unsupported(_COMPRESSIONS.get(compression, f"type {compression}") + " compression")
        self.set_size(width, abs(height))

        headers_end = _FILE_HEADER + len(header)
        self._palette = bytearray(256 if bits <= 8 else 0)
        if bits <= 8:
            entry = 3 if header_size == _OS2_HEADER else 4
            count = min(colours or 256, 1 << bits)
            colour_table = source.read_exactly(headers_end, count * entry)
            kernels.from_colours(count, 1, self._palette, colour_table, entry, -1)
            headers_end += count * entry
        if start < headers_end:
            raise source.error(f"the pixels are said to start at byte {start}, inside the header")

        stride = (width * bits + 31) // 32 * 4
        row_size = (width * bits + 7) // 8
        last = start + stride * (self.height - 1)
        if not self._rle:
            source.require_length(last + row_size)
        self._start = self._top = start
        self._step = stride
        if height > 0 and source.length is None:
            from inkdot.pictures._orientation import (
                Orientation,  # a file that can seek is simply read backwards
            )

            self.orientation = Orientation(_BOTTOM_UP)
        elif height > 0:
            self._top, self._step = last, -stride
        if bits == 1:
            self.mono_palette = bytes(self._palette[:2])
        self._bits = bits
        self._row_size = row_size

    def _read_masks(self, bits: int, header: bytes) -> None:
        """Find the byte of a pixel that each channel has."""
        masks = [header[at : at + 4] for at in range(_MASKS, _MASKS + 16, 4)]
        red, green, blue, self._alpha = [mask.find(b"\xff") if sum(mask) == 255 else -1 for mask in masks]
        self._green, self._gap = green, blue - green
        in_bytes = min(red, green, blue) >= 0 and (self._alpha >= 0 or not any(masks[3]))
        if bits != 32 or not in_bytes or green - red != self._gap:
            raise self.source.unsupported("this layout of bit fields")

    def packed_rows(self) -> "Iterator[bytearray]":
        raw = bytearray(self._row_size)
        for y in range(self.height):
            self.source.read_at(self._top + y * self._step, raw)
            yield raw

    def rows(self) -> "Iterator[bytearray]":
        grey = bytearray(self.width)
        if self._rle:
            yield from self._rle_rows(grey)
            return
        for raw in self.packed_rows():
            if self._bits > 8:
                kernels.from_colours(self.width, self._green, grey, raw, self._bits >> 3, self._gap)
            else:
                kernels.from_indices(self.width, self._bits, grey, raw, self._palette)
            if self._alpha >= 0:
                blend = load_native("inkdot.pictures._png_viper").blend
                blend(grey, raw, self.width, 4, self._alpha, self._background)
            yield grey

    def _rle_rows(self, grey: bytearray) -> "Iterator[bytearray]":
        stored = self._expand(grey, self._start, 0, 0)
        if self._step > 0:
            for _ in range(self.height):
                next(stored)
                yield grey
            return
        # The top row comes last, and rows differ in length. So a first pass notes where each starts.
        starts = array("I", bytearray(12 * self.height))
        for at in range(0, len(starts), 3):
            starts[at], starts[at + 1], starts[at + 2] = next(stored)
        for at in range(len(starts) - 3, -1, -3):
            next(self._expand(grey, *starts[at : at + 3]))
            yield grey

    def _expand(self, grey: bytearray, offset: int, x: int, skipped: int) -> "Iterator[tuple[int, int, int]]":
        """Fill `grey` with each RLE row in turn, and yield the arguments that would start at that row.

        The data at `offset` goes to column `x`, after `skipped` rows. What it leaves out has colour 0.
        """
        from_runs = load_native("inkdot.pictures._pnm_viper").from_runs
        width, bits, palette = self.width, self._bits, self._palette
        blank = bytes(palette[:1]) * width
        data, at = b"", 0  # `data` was read from `offset`
        while True:
            start = offset + at, x, skipped
            grey[:] = blank
            while not skipped:
                at, x = divmod(from_runs(grey, data, width, x, at, len(data), bits, palette), 1 << 16)
                code = data[at + 1] if at + 1 < len(data) else _END_OF_ROW
                end = at + (2 if code < _MOVE else 4 if code == _MOVE else 2 + (code * bits + 15) // 16 * 2)
                if end > len(data):
                    data = data[at:] + self.source.read_some(offset + len(data), _READ_SIZE)
                    offset, at = offset + at, 0
                    continue
                if code <= _END_OF_PICTURE:
                    x, skipped = 0, 1 if code == _END_OF_ROW else self.height
                elif code == _MOVE:
                    x, skipped = min(x + data[at + 2], width), data[at + 3]
                elif x < width:  # ImageMagick pads its rows beyond the width
                    count = min(code, width - x)
                    kernels.from_indices(count, bits, memoryview(grey)[x:], data[at + 2 : end], palette)
                    x += count
                at = end
            skipped -= 1
            yield start
