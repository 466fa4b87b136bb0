"""Conversion of packed rows to the layout of a controller's RAM, with rotation and mirroring.

A quarter turn, and RAM in pages, each make a target byte run across the rows instead of along
them; both together cancel. A mirror is a negative address step, and reversed bits if it is along the
bytes. So two kernels serve every case. They take their numbers in one array, `params`. Their `table`
starts with the order of the bits: for `copy_rows` a `bit_order`, and for `transpose` one byte, 1 to reverse.
"""

from array import array

from inkdot._platform import TYPE_CHECKING, check_buffer, const, load_native, native_on_arm

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Bytes

kernels = load_native("inkdot.drivers._layout_viper", thumb="inkdot.drivers._layout_thumb")

_BASE = const(0)  # the address of the region's left edge in row 0
_X_STEP = const(1)  # to the next target byte on the right, as the user sees it
_Y_STEP = const(2)  # to the next one below
_ROW = const(3)  # the next row; the kernel advances it
_COUNT = const(4)  # rows in the source
_STRIDE = const(5)  # bytes from one source row to the next
_COUNTDOWN = const(6)  # counts down to 0, by one for each pixel that changes, if there are marks
_SPAN = const(7)  # copy_rows: target bytes in a row; transpose: source columns, with those to skip
_SHIFT = const(8)  # copy_rows: bits that the source moves right; transpose: columns to skip
_LEAD = const(9)  # copy_rows: 1 if the first target byte draws on two source bytes
_SHORT = const(10)  # copy_rows: 1 if the last target byte would read past the row
_FIRST = const(11)  # copy_rows: the region's bits in its first target byte
_LAST = const(12)  # and in its last
_MARKS = const(13)  # 0, or where in `table` the marks start: a byte for each 8x8 tile, set to 1 if it changes
_TILES = const(14)  # tiles across the region
# The assembly kernels keep their variables in the slots between.
_X_BIASED = const(28)  # the steps plus _BIAS, since a 64-bit viper loads a negative number without its sign
_Y_BIASED = const(29)
_PARAMS_SIZE = const(30)
_BIAS = const(0x10000)


_bit_orders: "dict[bool, bytearray]" = {}


def bit_order(reverse: bool) -> bytearray:
    """A table of each byte as it is, or with its bits reversed. All share it, so do not write to it."""
    if reverse not in _bit_orders:
        table = bytearray(range(256))
        for value in range(256 if reverse else 0):
            table[value] = table[value >> 1] >> 1 | (value & 1) << 7
        _bit_orders[reverse] = table
    return _bit_orders[reverse]


def fill(buffer: memoryview, value: int) -> None:
    buffer[0] = value
    done = 1
    while done < len(buffer):
        more = min(done, len(buffer) - done)
        buffer[done : done + more] = buffer[:more]
        done += more


class Layout:
    """A sink that writes rows to `target`: as lines, left pixel in bit 7, or as pages, top one in bit 0.

    Of the `display` it asks only `flip_x`, `flip_y` and `turned`.
    """

    def __init__(self, target: memoryview, display: "Any", pages: bool = False) -> None:
        check_buffer(target)
        self.target = target
        self._turned, self._flip_x, self._flip_y = display.turned, display.flip_x, display.flip_y
        self._params = array("i", [0] * _PARAMS_SIZE)
        self._transposes = display.turned != pages
        reverse = (display.flip_y if self._transposes else display.flip_x) != pages
        self._kernel = kernels.transpose if self._transposes else kernels.copy_rows
        self._table = bytearray((reverse,)) if self._transposes else bit_order(reverse)

    @native_on_arm
    def aim(self, size: "tuple[int, int]", pitch: int, base: int, x: int, y: int, width: int) -> None:
        """Choose where the next row goes.

        The target is `size` pixels as the user sees it. It starts at byte `base`, with `pitch` bytes
        from one of its lines or pages to the next.
        """
        params = self._params
        x_step, y_step = (pitch, 1) if self._turned else (1, pitch)
        right, bottom = size[0] - 1, size[1] - 1
        x_shift, y_shift = (0, 3) if self._transposes else (3, 0)
        # Mirrored, the padding of the last byte comes first: 122 pixels turn about 122, not 128.
        if self._flip_x:
            base += (right >> x_shift) * x_step
            x_step = -x_step
            x += ~right & 7 if x_shift else 0
        if self._flip_y:
            base += (bottom >> y_shift) * y_step
            y_step = -y_step
            y += ~bottom & 7 if y_shift else 0
        params[_BASE] = base + (x >> x_shift) * x_step
        params[_X_STEP] = x_step
        params[_Y_STEP] = y_step
        params[_X_BIASED] = x_step + _BIAS
        params[_Y_BIASED] = y_step + _BIAS
        params[_ROW] = self._top = y
        self._phase = x & 7
        self._width = width
        self._source = -1

    def rewind(self) -> None:
        """Go back to where the last `aim` pointed."""
        self._params[_ROW] = self._top

    def lay(self, rows: "Bytes", count: int, stride: int, skip: int) -> None:
        params = self._params
        if self._source != stride << 3 | skip:
            self._source = stride << 3 | skip
            self._set_source(stride, skip)
        params[_COUNT] = count
        self._kernel(rows, self.target, params, self._table)

    def _set_source(self, stride: int, skip: int) -> None:
        params, phase, width = self._params, self._phase, self._width
        params[_STRIDE] = stride
        if self._transposes:
            params[_SPAN] = skip + width
            params[_SHIFT] = self._tile_phase = skip
            params[_TILES] = (skip + width + 7) >> 3
            return
        self._tile_phase = phase  # columns of the first tile that are left of the region
        params[_SPAN] = params[_TILES] = span = (phase + width + 7) >> 3
        params[_SHIFT] = (phase - skip) & 7
        params[_LEAD] = lead = int(skip > phase)
        params[_SHORT] = lead + span - ((skip + width + 7) >> 3)
        params[_FIRST] = self._table[0xFF >> phase]
        params[_LAST] = self._table[0xFF << (-(phase + width) & 7) & 0xFF]
