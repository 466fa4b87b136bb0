"""A shadow buffer for small e-paper: a copy of the picture in the MCU's RAM."""

from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers.changes import TrackedLayout
from inkdot.drivers.layout import fill

if TYPE_CHECKING:
    from inkdot.drivers.display import Pauses, Region
    from inkdot.drivers.epaper import EPaper

# A picture counts as barely changed up to this share of its pixels: a clock or a reading, not a page.
_FEW_PIXELS = const(16)
_SMALL_AREA = const(3)  # or if the changes lie within this share of it, as when a menu's bar moves
_CHUNK_BYTES = const(5000)  # other tasks get a turn after each: 10 ms at the usual 4 MHz


class ShadowBuffer:
    """A sink that keeps the picture, so that a region can have any edges and the old RAM can be restored."""

    def __init__(self, display: "EPaper") -> None:
        self._display = display
        self._pixels = memoryview(bytearray(display.pitch * display.native_size[1]))
        self._layout = TrackedLayout(self._pixels, display, display.pitch)
        self.lay = self._layout.lay

    def reload(self) -> "Pauses":
        display = self._display
        if not display.was_known:
            fill(self._pixels, display.blank)
        return self.put(display.rams, (0, 0, display.width, display.height))

    def start(self, region: "Region") -> None:
        display = self._display
        self._layout.start(region, display.was_known, display.width * display.height // _FEW_PIXELS + 1)

    def refresh(self) -> "Pauses":
        """Send and refresh what has changed. If nothing has, only a refresh that was named is run."""
        display = self._display
        if display.refresh in ("auto", "partial"):
            changed = self._layout.changed_box()
            if not changed and display.refresh == "auto":
                return
            display.region = changed or display.region
        small = display.region[2] * display.region[3] * _SMALL_AREA <= display.width * display.height
        mode = display.choose_refresh(barely_changed=small or self._layout.pixels_left() > 0)
        both = mode != "partial" and display.FULL_NEEDS_BOTH
        yield from self.put(display.rams if both else display.rams[-1:], display.region)
        yield from display.refreshing(mode)
        if not (both or display.panel.red):
            # Right whether the chip swapped its RAMs, copied one or did nothing.
            yield from self.put(display.rams, display.region)

    def put(self, rams: "list[int]", region: "Region") -> "Pauses":
        """Write the lines that cross a region to those RAMs."""
        display = self._display
        # Whole lines go out, in one window. Eight at least, as UC81xx windows should not be one.
        _, y, _, height = display.to_native(*region)
        columns, lines = display.native_size
        top, bottom = y & ~7, min((y + height + 7) & ~7, lines)
        pixels = self._pixels[top * display.pitch : bottom * display.pitch]
        for ram in rams:
            display.put(ram, (0, top, columns, bottom - top), pixels[:_CHUNK_BYTES])
            yield 0
            for start in range(_CHUNK_BYTES, len(pixels), _CHUNK_BYTES):
                display.command(None, pixels[start : start + _CHUNK_BYTES])
                yield 0
