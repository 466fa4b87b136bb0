"""The sizes that the board reads, and the error for all that it cannot."""

from inkdot._port import const

# With these, every sum in the kernels stays below 2^30.
MAX_WIDTH = const(16384)
MAX_HEIGHT = const(1048576)


class PictureError(ValueError):
    """A picture file is broken, or uses a feature that the board cannot read."""


def check_size(width: int, height: int) -> None:
    """A file within the limits can still pass them, once it is turned upright or fitted."""
    if not (0 < width <= MAX_WIDTH and 0 < height <= MAX_HEIGHT):
        raise PictureError(f"the size must be from 1x1 to {MAX_WIDTH}x{MAX_HEIGHT}, not {width}x{height}")
