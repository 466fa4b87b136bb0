"""`inkdot.framebuffer`: any display, with the interface of micropython-lib's ssd1306."""

import framebuf

from inkdot._platform import TYPE_CHECKING, const, load_native
from inkdot.drivers.layout import Layout

if TYPE_CHECKING:
    from typing import Any

_STRIP_BYTES = const(1024)


class _HalfTurn:
    """The orientation that a `Layout` asks of its display."""

    turned = False
    flip_x = flip_y = True


class Screen(framebuf.FrameBuffer):
    """A `FrameBuffer` on a display. Colour 1 is the display's ink: lit on an OLED, and black elsewhere."""

    ink = 1
    paper = 0

    _canvas: "Any" = None
    _inverted = _upside_down = _off = False

    def __init__(self, display: "Any") -> None:
        if not display.height:
            raise ValueError("paper has no height; print a Canvas with show() instead")
        self.display, self.width, self.height = display, display.width, display.height
        self.buffer = bytearray(((self.width + 7) >> 3) * self.height)
        self._ink_bitmap = self.buffer, self.width, self.height
        super().__init__(self.buffer, self.width, self.height, framebuf.MONO_HLSB)

    @property
    def canvas(self) -> "Any":
        """A `Canvas` on the same pixels."""
        if self._canvas is None:
            from inkdot.canvas import Canvas  # few programs need its RAM

            self._canvas = Canvas(self.width, self.height, self.buffer)
        return self._canvas

    @property
    def framebuf(self) -> "Screen":
        """Itself. Older copies of ssd1306 keep their `FrameBuffer` here, and programs draw through it."""
        return self

    def show(self, *, refresh: str = "auto") -> None:
        """Show the buffer. After `poweroff` it waits for `poweron`."""
        if self._off:
            return
        negative = self._inverted == bool(self.display.ink)
        if negative or self._upside_down:
            self.display.submit(lambda: self._send(negative, refresh), refresh)
        else:
            self.display.show(self, refresh=refresh)

    def init_display(self) -> None:
        """Clear the display, and undo `invert`, `rotate` and `poweroff`."""
        self._inverted = self._upside_down = False
        self.fill(0)
        self.poweron()

    def contrast(self, contrast: int) -> None:
        """Set an OLED's brightness. The same level could make an LCD unreadable."""
        if self.display.kind == "oled" and self.display.has_contrast:
            self.display.contrast(contrast)

    def invert(self, invert: int) -> None:
        """Swap ink and paper, or with 0 swap them back."""
        if self._inverted != bool(invert & 1):
            self._inverted = not self._inverted
            self.show()

    def rotate(self, rotate: int) -> None:
        """As on an SSD1306, 0 turns the picture upside down, and 1 is the right way up."""
        if self._upside_down == bool(rotate & 1):
            self._upside_down = not self._upside_down
            self.show()

    def poweroff(self) -> None:
        """Sleep. E-paper keeps its picture."""
        self._off = True
        self.display.sleep()

    def poweron(self) -> None:
        """Wake the display, and show the buffer."""
        self._off = False
        self.show()

    def _send(self, negative: bool, refresh: str) -> None:
        """Stream the buffer, turned and inverted in a strip."""
        stride = (self.width + 7) >> 3
        step = _STRIP_BYTES // stride or 1
        pixels, strip = memoryview(self.buffer), memoryview(bytearray(step * stride))
        orientation: Any = _HalfTurn
        turner = Layout(strip, orientation) if self._upside_down else None
        invert = load_native("inkdot.drivers._planes_viper").invert
        self.display.begin(refresh=refresh)
        for top in range(0, self.height, step):
            count = min(step, self.height - top)
            rows = pixels[top * stride :]
            if turner:
                turner.aim((self.width, count), stride, 0, 0, 0, self.width)
                turner.lay(pixels[(self.height - top - count) * stride :], count, stride, 0)
                rows = strip
            if negative:
                invert(rows, strip, count * stride)
            self.display.write(strip[: count * stride])
        self.display.finish()
