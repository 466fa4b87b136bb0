"""Turning the user's rows into the order of a controller's RAM.

A quarter turn, and RAM in pages, each make a target byte run across the rows instead of along
them; both together cancel. A mirror is a negative address step, and reversed bits if it is along the
bytes. So two kernels serve every case. They take their numbers in one array, the plan.
"""

from array import array

from inkdot._port import TYPE_CHECKING, const, native

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Bytes, Display

kernels = native("inkdot.drivers._layout_viper", thumb="inkdot.drivers._layout_thumb")

_BASE = const(0)  # the address of the region's left edge in row 0
_X_STEP = const(1)  # to the next target byte on the right, as the user sees it
_Y_STEP = const(2)  # to the next one below
_ROW = const(3)  # the next row; the kernel advances it
_COUNT = const(4)  # rows in the source
_STRIDE = const(5)  # bytes from one source row to the next
_ALLOWANCE = const(6)  # counts down to 0, by one for each pixel that changes
_SPAN = const(7)  # along: target bytes in a row; across: source columns, with those to skip
_SHIFT = const(8)  # along: bits that the source moves right; across: columns to skip
_LEAD = const(9)  # along: 1 if the first target byte draws on two source bytes
_SHORT = const(10)  # along: 1 if the last target byte would read past the row
_FIRST = const(11)  # along: the region's bits in its first target byte
_LAST = const(12)  # and in its last
_PLAN_SIZE = const(24)  # the assembly kernels keep their variables in the rest


def bit_order(reverse: bool) -> bytearray:
    """A table of each byte as it is, or with its bits reversed."""
    table = bytearray(range(256))
    if reverse:
        for value in range(256):
            table[value] = table[value >> 1] >> 1 | (value & 1) << 7
    return table


def fill(buffer: memoryview, value: int) -> None:
    buffer[0] = value
    done = 1
    while done < len(buffer):
        more = min(done, len(buffer) - done)
        buffer[done : done + more] = buffer[:more]
        done += more


class Layout:
    """Lays rows on `target`: lines with the left pixel in bit 7, or pages with the top one in bit 0."""

    def __init__(self, target: memoryview, display: "Display", pages: bool = False) -> None:
        self.target = target
        self._turned, self._flip_x, self._flip_y = display.turned, display.flip_x, display.flip_y
        self._plan = array("i", [0] * _PLAN_SIZE)
        self._across = display.turned != pages
        reverse = (display.flip_y if self._across else display.flip_x) != pages
        self._kernel = kernels.across if self._across else kernels.along
        self._order: Any = int(reverse) if self._across else bit_order(reverse)

    def aim(self, size: "tuple[int, int]", pitch: int, base: int, x: int, y: int, width: int) -> None:
        """Choose where the next row goes.

        The target is `size` pixels as the user sees it. It starts at byte `base`, with `pitch` bytes
        from one of its lines or pages to the next.
        """
        plan = self._plan
        x_step, y_step = (pitch, 1) if self._turned else (1, pitch)
        right, bottom = size[0] - 1, size[1] - 1
        x_shift, y_shift = (0, 3) if self._across else (3, 0)
        # Mirrored, the padding of the last byte comes first: 122 pixels turn about 122, not 128.
        if self._flip_x:
            base += (right >> x_shift) * x_step
            x_step = -x_step
            x += ~right & 7 if x_shift else 0
        if self._flip_y:
            base += (bottom >> y_shift) * y_step
            y_step = -y_step
            y += ~bottom & 7 if y_shift else 0
        plan[_BASE] = base + (x >> x_shift) * x_step
        plan[_X_STEP] = x_step
        plan[_Y_STEP] = y_step
        plan[_ROW] = self._top = y
        self._phase = x & 7
        self._width = width
        self._source = -1

    def rewind(self) -> None:
        """Aim as the last time."""
        self._plan[_ROW] = self._top

    def lay(self, rows: "Bytes", count: int, stride: int, skip: int) -> None:
        plan = self._plan
        if self._source != stride << 3 | skip:
            self._source = stride << 3 | skip
            self._measure(stride, skip)
        plan[_COUNT] = count
        self._kernel(rows, self.target, plan, self._order)

    def watch(self, pixels: int) -> int:
        """Count down from `pixels` as they change. Returns what was left of the previous count."""
        left = self._plan[_ALLOWANCE]
        self._plan[_ALLOWANCE] = pixels
        return left

    def _measure(self, stride: int, skip: int) -> None:
        plan, phase, width = self._plan, self._phase, self._width
        plan[_STRIDE] = stride
        if self._across:
            plan[_SPAN] = skip + width
            plan[_SHIFT] = skip
            return
        plan[_SPAN] = span = (phase + width + 7) >> 3
        plan[_SHIFT] = (phase - skip) & 7
        plan[_LEAD] = lead = int(skip > phase)
        plan[_SHORT] = lead + span - ((skip + width + 7) >> 3)
        plan[_FIRST] = self._order[0xFF >> phase]
        plan[_LAST] = self._order[0xFF << (-(phase + width) & 7) & 0xFF]
