"""`Halftoner`, the base class of all methods: an inner loop, and its state between rows."""

from array import array

from inkdot._platform import MICROPYTHON, TYPE_CHECKING, check_buffer, load_native

if TYPE_CHECKING:
    from typing import Any

    Buffer = bytes | bytearray | memoryview

_rows = load_native("inkdot.dither._row_viper")


def check_range(name: str, value: int, low: int, high: int) -> None:
    if not isinstance(value, int) or not low <= value <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value!r}")


def check_width(width: int) -> None:
    check_range("width", width, 1, 0xFFFF if MICROPYTHON else 1 << 28)


class Halftoner:
    """Turns a picture into dots, from its top row down.

    `kernel(grey, packed, state, table)` does a row at two levels and checks nothing; the host compiles it
    for itself. It also moves `state` on to the next row, since on a board Python code between rows would
    cost as much as the pixels do.
    """

    def __init__(
        self,
        width: int,
        levels: int,
        kernel: "Any",
        table: "Buffer",
        header: "tuple[int, ...]",
        sums: int = 0,
        no_error: int = 0,
    ) -> None:
        """The state's words are the width, then `header`, then so many `sums` that start as `no_error`."""
        if levels not in (2, 4):
            raise ValueError(f"levels must be 2 or 4, not {levels!r}")
        self.width = width
        self.levels = levels
        self.kernel = kernel
        self.table = table
        self._header = (width,) + header
        self._no_error = no_error
        # Only the host takes pictures too wide for 16 bits. A range lets it be allocated once, in full.
        word = "H" if MICROPYTHON or max(width, len(table)) < 0x8000 else "i"
        self.state = state = array(word, range(len(self._header) + sums))
        size = (width + 7) >> 3
        # All that `row` needs, for the price of one attribute's look-up.
        self._call: tuple[int, int, Any, Any, Any] = (width - 1, size - 1, kernel, state, table)
        if levels == 4:
            inner = (kernel, table, bytearray(width), bytearray(size))
            self._call = (
                width - 1,
                (width - 1) >> 2,
                load_native("inkdot.dither._levels_viper").row,
                state,
                inner,
            )
        self.reset()

    def reset(self) -> None:
        """Start a new picture."""
        state, header = self.state, self._header
        for index in range(len(header)):
            state[index] = header[index]
        _rows.fill(state, self._no_error, len(state), len(header))

    def row(self, grey: "Buffer", packed: "bytearray | memoryview") -> None:
        """Halftone the next row: read `width` bytes of `grey` and fill the start of `packed`."""
        check_buffer(grey)
        check_buffer(packed)
        _rows.row(self, memoryview(grey), memoryview(packed))

    if MICROPYTHON and hasattr(_rows, "__name__") and not TYPE_CHECKING:  # a true module, so compiled
        row = _rows.row

    def _raise_error(self, grey: "Buffer", packed: "Buffer") -> None:
        check_buffer(grey)
        check_buffer(packed)
        size = (self.width * (self.levels >> 1) + 7) >> 3
        if len(grey) >= self.width and len(packed) >= size:
            raise ValueError("packed must be writable; use bytearray()")
        raise ValueError(
            f"a row needs {self.width} grey and {size} packed bytes, not {len(grey)} and {len(packed)}"
        )
