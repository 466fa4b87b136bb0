"""A picture file as a stream of grey rows."""

from array import array

from inkdot._platform import TYPE_CHECKING, load_native
from inkdot.pictures._limits import PictureError, check_size

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from inkdot.pictures._reader import Reader

kernels = load_native("inkdot.pictures._rows_viper")

_CURE = "import the format's module before you allocate buffers"


class Picture:
    """A PNG, JPEG, BMP, PBM or PGM, from a path, a binary file, a stream or a buffer. Use it in a `with`.

    What is transparent becomes `background`: 1 for white, 0 for black.
    """

    def __init__(self, source: "Any", *, background: int = 1) -> None:
        # Bytecode finds room late. Until a program has its buffers, an ESP32 needs the heap to stay small.
        from inkdot.pictures._formats import reader_for

        if isinstance(source, (bytes, bytearray, memoryview, array, list, tuple)):
            from inkdot.pictures._reader import MemoryFile

            source = MemoryFile(source)
        self._owned = not (hasattr(source, "read") or hasattr(source, "readinto"))
        name = str(source) if self._owned else "picture"
        self._file = open(name, "rb") if self._owned else source  # noqa: SIM115
        try:
            self._reader = reader = reader_for(self._file, name, 255 if background else 0)
        except BaseException as error:
            self.close()
            if isinstance(error, MemoryError):
                raise PictureError(f"{name}: its reader needs more RAM than is free; {_CURE}")
            raise
        size = reader.width, reader.height
        self.width, self.height = reader.orientation.size(*size) if reader.orientation else size

    def __enter__(self) -> "Picture":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the file, unless it came open from the caller."""
        if self._owned:
            self._file.close()

    def rows(self, width: "int | None" = None, height: "int | None" = None) -> "Iterator[bytearray]":
        """Upright grey rows from the top, resized by area. Each row overwrites the one before."""
        width = self.width if width is None else width
        height = self.height if height is None else height
        check_size(width, height)
        reader = self._reader
        if reader.orientation:
            return reader.orientation.in_passes(
                lambda size: resized(reader, *size), width, height, reader.source
            )
        return resized(reader, width, height)


def resized(reader: "Reader", width: int, height: int) -> "Iterator[bytearray]":
    """The rows as they are stored, not turned, at any size."""
    try:
        old_width, old_height, rows = reader.prescaled_rows(width, height)
        if (width, height) == (old_width, old_height):
            yield from rows
            return

        narrowed, result = bytearray(width), bytearray(width)
        sums = array("I", bytearray(4 * width if height % old_height else 0))
        # An old row is `height` units high, and a new one `old_height` units.
        needed = old_height
        for row in rows:
            if width != old_width:
                kernels.resize(old_width, width, row, narrowed)
                row = narrowed
            left = height
            while left:
                share = min(left, needed)
                left -= share
                needed -= share
                if share == old_height:
                    result[:] = row
                else:
                    kernels.accumulate(sums, row, share, width)
                    if needed:
                        continue
                    kernels.average(sums, result, old_height, width)
                needed = old_height
                yield result
    except MemoryError:
        raise reader.too_large()
