"""What the readers of all formats share."""

from inkdot._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

# With these, every sum in the kernels stays below 2^30.
MAX_WIDTH = const(16384)
MAX_HEIGHT = const(1048576)


class PictureError(ValueError):
    """A picture file is broken, or uses a feature that the board cannot read."""


class Reader:
    """A subclass reads the header, sets the size, and supplies `read`."""

    def __init__(self, file: "Any", name: str) -> None:
        self.file = file
        self.name = name
        self.length: int = file.seek(0, 2)
        self.width = self.height = 0

    def read(self, y: int, grey: bytearray) -> None:
        """Fill `grey`, of `width` bytes, with row `y`. Rows are asked for in order, from 0."""
        raise NotImplementedError

    def broken(self, cause: str) -> PictureError:
        return PictureError(f"{self.name}: {cause}")

    def unsupported(self, feature: str) -> PictureError:
        return self.broken(f"{feature} is not supported on the board; `host convert` can make a PGM of it")

    def set_size(self, width: int, height: int) -> None:
        if width < 1 or height < 1:
            raise self.broken(f"the header gives a size of {width}x{height}")
        if width > MAX_WIDTH or height > MAX_HEIGHT:
            raise self.broken(f"{width}x{height} is beyond the limit of {MAX_WIDTH}x{MAX_HEIGHT}")
        self.width = width
        self.height = height

    def require(self, length: int) -> None:
        if self.length < length:
            raise self.broken(f"cut off after {self.length} of {length} bytes")

    def read_at(self, offset: int, buffer: bytearray) -> None:
        self.file.seek(offset)
        if self.file.readinto(buffer) != len(buffer):
            raise self.broken("cut off while it was being read")

    def take(self, offset: int, count: int) -> bytearray:
        self.require(offset + count)
        data = bytearray(count)
        self.read_at(offset, data)
        return data
