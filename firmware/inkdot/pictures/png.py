"""PNG, after the W3C's specification: every colour type and depth, a row at a time."""

from binascii import crc32
from struct import unpack

from inkdot._platform import TYPE_CHECKING, const, load_native
from inkdot.pictures._inflate import Inflater
from inkdot.pictures._reader import ByteSource, Reader

if TYPE_CHECKING:
    from collections.abc import Iterator

row_kernels = load_native("inkdot.pictures._rows_viper")
kernels = load_native("inkdot.pictures._png_viper")

# Bits of the colour type
_INDEXED = const(1)
_COLOUR = const(2)
_ALPHA = const(4)
# By colour type: the samples of a pixel, and their least and greatest depth
_TYPES = {0: (1, 1, 16), 2: (3, 8, 16), 3: (1, 1, 8), 4: (2, 8, 16), 6: (4, 8, 16)}

_FIRST_CHUNK = const(8)
_READ_SIZE = const(768)  # a whole palette
_LEAD = const(8)  # zeros before a row, which filters see left of the picture
_PAETH = const(4)


class Png(Reader):
    checks_at_end = True

    def __init__(self, source: ByteSource, background: int) -> None:
        self.source = source
        self._background = background
        if source.read_exactly(2, 6) != b"NG\r\n\x1a\n":
            raise source.error("the PNG signature is damaged; was the file copied as text?")
        found = {}
        at, kind, length = self._chunk(_FIRST_CHUNK)
        if (kind, length) != (b"IHDR", 13):
            raise source.error("the PNG does not start with its header")
        while kind != b"IDAT":
            if kind == b"IEND":
                raise source.error("the PNG holds no picture data")
            for piece in self._pieces(at, kind, length):
                if kind in (b"IHDR", b"PLTE", b"tRNS") and kind not in found:
                    found[kind] = piece
            at, kind, length = self._chunk(at + length + 4)
        self._first_data = at, kind, length

        width, height, depth, colour, compression, filtering, interlace = unpack(">IIBBBBB", found[b"IHDR"])
        self.set_size(width, height)
        samples, least, most = _TYPES.get(colour, (0, 1, 0))
        if not least <= depth <= most or depth & (depth - 1):
            raise source.error(f"there is no PNG of colour type {colour} with a depth of {depth}")
        if compression or filtering or interlace > 1:
            raise source.error("the header names an unknown compression, filter or interlace method")
        self._colour, self._depth, self._interlaced = colour, depth, interlace
        self.bits: int = samples * depth

        transparent = found.get(b"tRNS", b"")
        self._palette = self._key = b""
        if colour in (0, _COLOUR) and len(transparent) == 2 * samples:
            self._key = transparent if depth == 16 else bytes(transparent[1 + 2 * n] for n in range(samples))
        if colour & _INDEXED:
            self._palette = self._read_palette(found.get(b"PLTE", b""), transparent)
        elif depth < 8:
            white = (1 << depth) - 1
            self._palette = bytes(
                background if bytes([n]) == self._key else n * 255 // white for n in range(white + 1)
            )
        if depth == 1:
            self.mono_palette = self._palette[:2]

    def _read_palette(self, colours: bytes, alphas: bytes) -> bytes:
        if not colours or len(colours) % 3:
            raise self.source.error("the palette is missing or damaged")
        greys = bytearray(256)
        row_kernels.from_colours(len(colours) // 3, 1, greys, colours, 3, 1)
        kernels.blend(greys, alphas, min(len(alphas), 256), 1, 0, self._background)
        return bytes(greys)

    def _chunk(self, at: int) -> "tuple[int, bytes, int]":
        """The offset of a chunk's data, its type and its length."""
        header = self.source.read_exactly(at, 8)
        kind = header[4:]
        if not kind.isalpha():
            raise self.source.error(f"the chunk at byte {at} is damaged")
        return at + 8, kind, int.from_bytes(header[:4], "big")

    def _pieces(self, at: int, kind: bytes, length: int) -> "Iterator[bytes]":
        """A chunk's data, and then the check of it."""
        end, checksum = at + length, crc32(kind)
        while at < end:
            piece = self.source.read_exactly(at, min(_READ_SIZE, end - at))
            checksum = crc32(piece, checksum)
            at += len(piece)
            yield piece
        if checksum != int.from_bytes(self.source.read_exactly(end, 4), "big"):
            raise self.source.error(f"the {kind.decode()} chunk is damaged: its checksum is wrong")
        if kind < b"a" and kind not in (b"IHDR", b"PLTE", b"IDAT", b"IEND"):  # a capital marks it as vital
            raise self.source.unsupported(f"the {kind.decode()} chunk")

    def _compressed(self) -> "Iterator[bytes]":
        at, kind, length = self._first_data
        while True:
            for piece in self._pieces(at, kind, length):
                if kind == b"IDAT":
                    yield piece
            if kind == b"IEND":
                return
            at, kind, length = self._chunk(at + length + 4)

    def rows(self) -> "Iterator[bytearray]":
        return self._mapped(self.width, self._palette)

    def packed_rows(self) -> "Iterator[bytearray]":
        return self._mapped((self.width + 7) // 8, b"")

    def _mapped(self, count: int, palette: bytes) -> "Iterator[bytearray]":
        """Each line as `count` bytes: through the palette if there is one, and else as it is."""
        # Filter bytes and interlacing add at most 4 bytes a row.
        size = ((self.width * self.bits + 7) // 8 + 4) * self.height + 16
        try:
            inflater = Inflater(self._compressed(), size, self.source)
        except MemoryError:
            raise self.source.too_large("this PNG's window of up to 32 kB")
        if self._interlaced:
            from inkdot.pictures._interlace import (
                deinterlaced,  # few files need it, and it has no native code
            )

            lines = deinterlaced(self, inflater)
        else:
            lines = self.lines(inflater, self.width, self.height)
        row = bytearray(count)
        for y, line in enumerate(lines, 1):
            if palette:
                row_kernels.from_indices(count, self._depth, row, line, palette)
            else:
                row[:] = line
            if y == self.height:
                inflater.finish()
            yield row

    def lines(self, inflater: Inflater, width: int, height: int) -> "Iterator[bytearray | memoryview]":
        """The rows of the picture or of one pass: packed samples up to 8 bits a pixel, and else greys."""
        size, step = (width * self.bits + 7) // 8, (self.bits + 7) // 8
        row, above = memoryview(bytearray(_LEAD + size)), memoryview(bytearray(_LEAD + size))
        grey = bytearray(width if step > 1 or self._key else 0)
        sample = self._depth // 8
        gap = sample if self._colour & _COLOUR else 0
        for _ in range(height):
            if not inflater.fill(row, _LEAD - 1):
                raise self.source.error("the picture data ends before its last row")
            kind, row[_LEAD - 1] = row[_LEAD - 1], 0
            if kind > _PAETH:
                raise self.source.error(f"the picture data is damaged: there is no filter {kind}")
            if kind:
                kernels.unfilter(row, above, _LEAD, _LEAD + size, step, kind)
            row, above, raw = above, row, row[_LEAD:]
            if self._palette or not grey:
                yield raw
                continue
            row_kernels.from_colours(width, gap, grey, raw, step, gap)
            if self._colour & _ALPHA:
                kernels.blend(grey, raw, width, step, step - sample, self._background)
            elif self._key:
                kernels.replace_key(grey, raw, width, step, self._key, self._background)
            yield grey
