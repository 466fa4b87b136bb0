"""MicroPython's inflater, on data that comes in pieces."""

import io
from array import array

from inkdot._port import TYPE_CHECKING, native

if TYPE_CHECKING:
    from collections.abc import Iterator

    from inkdot.pictures._reader import Source

kernels = native("inkdot.pictures._png_viper")


class Inflater(io.IOBase):  # type: ignore[misc, unused-ignore]
    """It is also the stream that `DeflateIO` reads, with a call of `readinto` for every byte."""

    readinto = kernels.next_byte

    def __init__(self, pieces: "Iterator[bytes]", window_bits: int, source: "Source") -> None:
        import deflate  # CPython, which may import this module, has none

        self._pieces, self._source = pieces, source
        self._in_source = False
        self.piece = b""
        self.cursor = array("I", (0, 0))
        self._stream = deflate.DeflateIO(self, deflate.ZLIB, window_bits)

    def next_piece(self) -> int:
        """Returns its length, which is 0 after the last."""
        self._in_source = True
        try:
            self.piece = next(self._pieces)
        except StopIteration:
            self.piece = b""
        self._in_source = False
        return len(self.piece)

    def fill(self, buffer: "bytearray | memoryview") -> int:
        """Returns the count of bytes, which falls short only at the end, once the checksum has passed."""
        try:
            count: int = self._stream.readinto(buffer)
        except (OSError, EOFError):
            if self._in_source:  # such as a socket's timeout
                raise
            raise self._source.broken("the compressed data is damaged")
        return count
