"""What every halftoner shares: checks, state, and the choice between Thumb and viper.

Every kernel is `row(grey, packed, state, table)`. `state` is 16-bit words that begin with the width,
and the kernel itself moves it on to the next row: on a board, Python code between rows would cost as
much as the pixels do. Kernels know two levels only; `_four` builds four from them.
"""

from array import array

from inkdot import _thumb, _viper
from inkdot._port import ON_BOARD, TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

    Buffer = bytes | bytearray | memoryview

_WRITABLE = (bytearray, memoryview, array)
_READABLE = (bytearray, memoryview, bytes, array)


def check_range(name: str, value: int, low: int, high: int) -> None:
    if not isinstance(value, int) or not low <= value <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value!r}")


def check_width(width: int) -> None:
    check_range("width", width, 1, 0xFFFF if ON_BOARD else 1 << 28)


def load_kernel(name: str, thumb: bool = False) -> "Any":
    return ((thumb and _thumb.load(name)) or getattr(_viper, name)).row


class Halftoner:
    """Turns a picture into dots, from its top row down."""

    def __init__(
        self,
        width: int,
        levels: int,
        kernel: "Any",
        table: "Buffer",
        header: "tuple[int, ...]",
        errors: int = 0,
        no_error: int = 0,
    ) -> None:
        """The state is the width, then `header`, then `errors` words that start as `no_error`."""
        if levels not in (2, 4):
            raise ValueError(f"levels must be 2 or 4, not {levels!r}")
        self.width = self._width = width
        self.levels = levels
        self._size = (width + 7) >> 3
        self._kernel = kernel
        self._table = table
        self._header = (width,) + header
        self._no_error = no_error
        # Built from a range so that it is allocated once, at its final size.
        words = len(self._header) + errors
        self._state = array("H" if ON_BOARD else "i", range(words))
        if levels == 4:
            from inkdot.dither._four import with_four_levels

            self._size = (width + 3) >> 2
            self._kernel = with_four_levels(kernel, width)
        self.reset()

    def reset(self) -> None:
        """Start a new picture."""
        state, header, no_error = self._state, self._header, self._no_error
        for index in range(len(header)):
            state[index] = header[index]
        for index in range(len(header), len(state)):
            state[index] = no_error

    def row(self, grey: "Buffer", packed: "bytearray | memoryview") -> None:
        """Halftone the next row: read `width` bytes of `grey` and fill the start of `packed`."""
        # The kernels check nothing, and assembly would take any object for an address.
        if type(grey) not in _READABLE or type(packed) not in _WRITABLE:
            grey, packed = memoryview(grey), memoryview(packed)
        if len(grey) < self._width or len(packed) < self._size:
            raise ValueError(
                f"a row needs {self._width} grey and {self._size} packed bytes, "
                f"not {len(grey)} and {len(packed)}"
            )
        packed[0] = 0  # raises if it is read-only
        self._kernel(grey, packed, self._state, self._table)
