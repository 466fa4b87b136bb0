"""The copy of a small e-paper's picture: it lets a region have any edges, and restores the old RAM."""

from inkdot._port import const
from inkdot.drivers._layout import Layout, fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from inkdot.drivers._display import Box
    from inkdot.drivers._epaper import EPaper

# A picture counts as barely changed up to this share of its pixels: a clock or a reading, not a page.
_FEW_PIXELS = const(16)


class Copy:
    def __init__(self, display: "EPaper") -> None:
        self._display = display
        self._pixels = memoryview(bytearray(display._pitch * display._glass[1]))
        self._layout = Layout(self._pixels, display._rotate)
        self.lay = self._layout.lay

    def reload(self) -> None:
        """Fill both RAMs after a reset: with the picture if that is known, else with white."""
        display = self._display
        if not display._had_picture:
            fill(self._pixels, 0xFF)
        for ram in (display._OLD, display._NEW):
            display._put(ram, (0, 0) + display._glass, self._pixels)

    def start(self, region: "Box") -> None:
        display = self._display
        self._layout.aim((display.width, display.height), display._pitch, 0, region[0], region[1], region[2])
        self._layout.watch(display.width * display.height // _FEW_PIXELS + 1)

    def barely_changed(self) -> bool:
        return self._layout.watch(0) > 0

    def refresh(self, mode: str) -> None:
        display = self._display
        # Whole lines go out in one transfer. Eight at least, as UC81xx windows should not be one.
        _, y, _, height = display._on_glass(*display._region)
        top, bottom = y & ~7, min((y + height + 7) & ~7, display._glass[1])
        box = (0, top, display._glass[0], bottom - top)
        lines = self._pixels[top * display._pitch : bottom * display._pitch]
        if mode == "partial":
            display._put(display._NEW, box, lines)
        else:
            display._put_full(box, lines)
        display._run(mode)
        if mode == "partial" or not display._FULL_NEEDS_BOTH:
            # This is right whether the chip swapped its RAMs, copied one or did nothing.
            for ram in (display._OLD, display._NEW):
                display._put(ram, box, lines)
