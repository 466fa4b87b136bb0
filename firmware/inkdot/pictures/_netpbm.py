"""Netpbm's PBM and PGM, raw and plain."""

from inkdot._platform import TYPE_CHECKING, load_native
from inkdot.pictures._reader import ByteSource, Reader

if TYPE_CHECKING:
    from collections.abc import Iterator

kernels = load_native("inkdot.pictures._rows_viper")


class Netpbm(Reader):
    def __init__(self, source: ByteSource, kind: int) -> None:
        """`kind` is the digit after the P, where the file now stands."""
        self.source = source
        if kind not in (1, 2, 4, 5):
            raise source.unsupported("PAM" if kind == 7 else "colour PPM")
        length = source.require_seek("a PBM or PGM")
        self.set_size(self._number("width"), self._number("height"))
        self._white = white = 0  # PBM
        if kind in (2, 5):
            self._white = white = self._number("maximum grey")
            if not 0 < white < 65536:
                raise source.error(f"the header gives a maximum grey of {white}")
        self._start: int = source.file.tell()
        self._plain = kind < 4
        self._bits = 16 if white > 255 else 8 if white else 1
        self._row_size = (self.width * self._bits + 7) // 8
        if not self._plain:
            source.require_length(self._start + self._row_size * self.height)
        elif length < self._start + self.width * self.height:
            raise source.error(f"cut off after {length} bytes")

    def _number(self, meaning: str) -> int:
        """The header's next number. The one character or comment after it is consumed too."""
        digits = b""
        while len(digits) < 16:
            character = self.source.file.read(1)
            if character == b"#":
                while character not in (b"\n", b"\r", b""):
                    character = self.source.file.read(1)
            if not character:
                raise self.source.error("cut off in its header")
            if character.isdigit():
                digits += character
            elif not character.isspace():
                break
            elif digits:
                return int(digits)
        raise self.source.error(f"the {meaning} in the header is not a number")

    def rows(self) -> "Iterator[bytearray]":
        if not self._plain and self._bits < 16:
            return self._raw_rows()
        from inkdot.pictures import pnm  # the usual files need none of its native code

        rows = pnm.plain_rows if self._plain else pnm.rows_16_bit
        return rows(self.source, self._start, self.width, self.height, self._white)

    def _raw_rows(self) -> "Iterator[bytearray]":
        white, grey = self._white, bytearray(self.width)
        raw = grey if white == 255 else bytearray(self._row_size)
        palette = b"\xff\0"
        if 0 < white < 255:
            palette = bytes(min(255, (sample * 255 + white // 2) // white) for sample in range(256))
        for y in range(self.height):
            self.source.read_at(self._start + y * len(raw), raw)
            if white < 255:
                kernels.from_indices(self.width, self._bits, grey, raw, palette)
            yield grey
