"""A picture file as a stream of grey rows."""

from array import array

from inkdot._port import TYPE_CHECKING, native
from inkdot.pictures._reader import MAX_HEIGHT, MAX_WIDTH, PictureError, Reader

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

kernels = native("inkdot.pictures._rows_viper")

_OTHER_FORMATS = {b"\x89P": "PNG", b"\xff\xd8": "JPEG", b"GI": "GIF", b"II": "TIFF", b"MM": "TIFF"}


class Picture:
    """A PBM, PGM or BMP, from a path or from a binary file that can seek. Use it in a `with`."""

    def __init__(self, source: "Any") -> None:
        self._owned = not hasattr(source, "read")
        name = str(source) if self._owned else "picture"
        self._file = open(name, "rb") if self._owned else source  # noqa: SIM115
        try:
            self._reader = _reader_for(self._file, name)
        except BaseException:
            self.close()
            raise
        self.width = self._reader.width
        self.height = self._reader.height

    def __enter__(self) -> "Picture":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the file, unless it came open from the caller."""
        if self._owned:
            self._file.close()

    def rows(self, width: "int | None" = None, height: "int | None" = None) -> "Iterator[bytearray]":
        """Grey rows from the top, resized by area. Each row overwrites the one before."""
        width = self.width if width is None else width
        height = self.height if height is None else height
        if not (0 < width <= MAX_WIDTH and 0 < height <= MAX_HEIGHT):
            raise ValueError(f"the size must be from 1x1 to {MAX_WIDTH}x{MAX_HEIGHT}, not {width}x{height}")
        return self._resized(width, height)

    def _resized(self, width: int, height: int) -> "Iterator[bytearray]":
        stored = bytearray(self.width)
        if (width, height) == (self.width, self.height):
            for y in range(height):
                self._reader.read(y, stored)
                yield stored
            return

        row = stored if width == self.width else bytearray(width)
        result = bytearray(width)
        sums = array("I", bytearray(4 * width if height % self.height else 0))
        # A stored row is `height` units high, and a new one `self.height` units.
        needed = self.height
        for y in range(self.height):
            self._reader.read(y, stored)
            if row is not stored:
                kernels.resize(stored, row, self.width, width)
            left = height
            while left:
                share = min(left, needed)
                left -= share
                needed -= share
                if share == self.height:
                    result[:] = row
                else:
                    kernels.accumulate(sums, row, width, share)
                    if needed:
                        continue
                    kernels.take_means(sums, result, width, self.height)
                needed = self.height
                yield result


def _reader_for(file: "Any", name: str) -> Reader:
    file.seek(0)
    magic = file.read(2)
    if not isinstance(magic, bytes):
        raise ValueError('open the picture in binary mode, with "rb"')
    if magic == b"BM":
        from inkdot.pictures._bmp import Bmp

        return Bmp(file, name)
    if b"P1" <= magic <= b"P7":
        from inkdot.pictures._pnm import Pnm

        return Pnm(file, name)
    if magic in _OTHER_FORMATS:
        raise Reader(file, name).unsupported(_OTHER_FORMATS[magic])
    raise PictureError(name + (": not a PBM, PGM or BMP file" if magic else ": the file is empty"))
