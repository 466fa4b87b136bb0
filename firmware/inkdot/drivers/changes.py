"""Change tracking: which tiles of 8x8 pixels an update has altered in a driver's copy."""

from builtins import abs, max, min  # noqa: UP029 - named here, MicroPython finds them sooner

from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers.layout import Layout

if TYPE_CHECKING:
    from inkdot.drivers.display import Display, Region

_ROW = const(3)  # slots of `params`
_COUNTDOWN = const(6)
_MARKS = const(13)
_TILES = const(14)

_CHANGED = const(b"\x01")
_CLEARED = const(144)  # marks at a time
_UNCHANGED = bytes(_CLEARED)
_SLACK = const(16)  # a further transfer costs about as much as this many columns


class TrackedLayout(Layout):
    """A `Layout` whose kernel marks each tile that changes, at the end of its table."""

    def __init__(
        self, target: memoryview, display: "Display", pitch: int, base: int = 0, pages: bool = False
    ) -> None:
        super().__init__(target, display, pages)
        self._geometry = (display.width, display.height), pitch, base
        self._region = (0, 0, 0, 0)
        self._first = len(self._table)
        tiles = ((display.width + 15) >> 3) * ((display.height + 7) >> 3)
        self._end = self._first + tiles
        self._table = self._table + bytes(tiles + -tiles % _CLEARED)

    def start(self, region: "Region", compare: bool, pixels: int = 0) -> None:
        """Start on `region`. To `compare`, mark changes and count `pixels` down."""
        params = self._params
        if region == self._region:
            params[_ROW] = self._top
        else:
            self._region = (0, 0, 0, 0)  # in case of Ctrl-C
            size, pitch, base = self._geometry
            self.aim(size, pitch, base, region[0], region[1], region[2])
            self._region = region
        params[_MARKS] = self._first if compare else 0
        params[_COUNTDOWN] = pixels
        if compare:
            for at in range(self._first, self._end, _CLEARED):
                self._table[at : at + _CLEARED] = _UNCHANGED

    def pixels_left(self) -> int:
        """What is left of the countdown of `pixels`."""
        return self._params[_COUNTDOWN]

    def changes(self) -> "list[Region]":
        """Rectangles around what changed, top first. With no comparison, the region."""
        params, marks, first = self._params, self._table, self._first
        if not params[_MARKS]:
            return [self._region]
        tiles = params[_TILES]
        end = first + ((params[_ROW] + 7) >> 3) * tiles
        start = first + (self._top >> 3) * tiles
        if 8 * marks.count(_CHANGED, start, end) > 7 * (end - start):  # too little to save
            return [self._region]
        x, y, width, height = self._region
        origin = x - self._tile_phase
        boxes: list[list[int]] = []  # left, top, right, bottom
        box = None
        while (found := marks.find(_CHANGED, start, end)) >= 0:
            strip = (found - first) // tiles
            start = first + strip * tiles
            left = origin + 8 * (found - start)
            right = origin + 8 * (marks.rfind(_CHANGED, found, start + tiles) - start + 1)
            top = 8 * strip + y - self._top
            start += tiles
            if box and box[3] == top and abs(left - box[0]) + abs(right - box[2]) <= _SLACK:
                box[:] = [min(left, box[0]), box[1], max(right, box[2]), top + 8]
            else:
                box = [left, top, right, top + 8]
                boxes.append(box)
        regions = []
        for left, top, right, bottom in boxes:
            left, top = max(left, x), max(top, y)
            regions.append((left, top, min(right, x + width) - left, min(bottom, y + height) - top))
        return regions

    def changed_box(self) -> "Region | None":
        """One rectangle around all `changes`, if any."""
        regions = self.changes()
        if not regions:
            return None
        left, right = min([each[0] for each in regions]), max([each[0] + each[2] for each in regions])
        top = regions[0][1]
        return left, top, right - left, regions[-1][1] + regions[-1][3] - top
