"""The twin of _inflate.py for CPython, which has `zlib` where MicroPython has `deflate`."""

from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from inkdot.pictures._reader import Source


class Inflater:
    def __init__(self, pieces: "Iterator[bytes]", window_bits: int, source: "Source") -> None:
        import zlib  # type: ignore[import-not-found]  # here, as MicroPython has none

        self._zlib: Any = zlib
        self._pieces, self._source = pieces, source
        self._stream = self._zlib.decompressobj()

    def fill(self, buffer: "bytearray | memoryview") -> int:
        stream, data = self._stream, b""
        while len(data) < len(buffer) and not stream.eof:
            piece = stream.unconsumed_tail or next(self._pieces, b"")
            try:
                more = stream.decompress(piece, len(buffer) - len(data))
            except self._zlib.error:
                piece = more = b""
            if not (piece or more):
                raise self._source.broken("the compressed data is damaged")
            data += more
        buffer[: len(data)] = data
        return len(data)
