"""`Canvas`: each method checks its arguments, and hands a surface and a pen to its family of shapes.

The methods are native code, because MicroPython puts a bytecode frame of over 11 words on the heap, which
costs more than a small shape does. So this module is imported through `load_native`. The everyday ones have
no keyword-only arguments, each of which would cost as much as a short line.
"""

from builtins import getattr, tuple, type

from inkdot._lazy import Lazy
from inkdot._platform import (
    MICROPYTHON,
    TYPE_CHECKING,
    bytecode_on_xtensa,
    const,
    load_native,
    micropython,
    native_on_arm,
    preload,
)
from inkdot.canvas.bitmap import check_area, checked_bitmap, framebuffers
from inkdot.surface import (
    BLACK,
    MAX_COORD,
    NULL_PEN,
    WHITE,
    bitblt,
    check_coords,
    checked_pen,
    clip,
    clip_box,
    fill_rect,
    new_surface,
    pen_for,
)
from inkdot.text import draw as draw_text

if MICROPYTHON:
    import framebuf

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from inkdot.canvas.bitmap import Area
    from inkdot.surface import Ink

_kernels = load_native("inkdot.canvas._rectangle_viper")
outline_rect, get_pixel = _kernels.outline_rect, _kernels.get_pixel
thin_line = load_native("inkdot.canvas._lines_viper").thin_line
preload("inkdot.canvas._bresenham_viper", "inkdot.canvas._polygons_viper", "inkdot.canvas._ring_viper")
_arcs, _bezier = Lazy("inkdot.canvas._arcs"), Lazy("inkdot.canvas._bezier")
_blit, _lines = Lazy("inkdot.canvas._blit"), Lazy("inkdot.canvas._lines")
_paths, _rings = Lazy("inkdot.canvas._paths"), Lazy("inkdot.canvas._ring_viper")

_MAX_SIDE = const(16384)
_TINY_BITS = const(3)  # framebuf's C fills a rectangle sooner if its sides have no more
_SHORT_BITS = const(5)  # and a row if its length has no more
_TINY_AREA = const(512)  # and scrolls a canvas sooner if it has no more pixels
_ENDLESS = const((1 << 29) - 1)  # just under MAX_COORD, so that `check_coords` takes its quick way
_ALL_QUADRANTS = const(15)


class Canvas:
    """A 1-bit frame buffer in `framebuf.MONO_HLSB` layout. Do not rebind `width`, `height` or `buffer`.

    An ink is 0 (black), 1 (white), `XOR`, `grey(level)` or `pattern(rows)`. Coordinates and sizes are whole
    numbers from -2**29 to 2**29, and a negative size draws nothing.
    """

    # Private attributes start with `_ink_`, which leaves names such as `_frame` to subclasses.
    _ink_whole_frame: "Any" = None  # not set in `__init__`, as a seventh attribute takes a larger table

    @native_on_arm
    def __init__(self, width: int, height: int, buffer: "Any" = None) -> None:
        check_coords(width, height)
        if not (0 < width <= _MAX_SIDE and 0 < height <= _MAX_SIDE):
            raise ValueError(f"a canvas has 1 to {_MAX_SIDE} pixels a side, not {width}x{height}")
        if buffer is not None:
            checked_bitmap((buffer, width, height))
            try:
                buffer[0] = buffer[0]  # a kernel would write to `bytes` without a word
            except TypeError:
                raise ValueError("a canvas needs a writable buffer; blit takes a read-only one as it is")
        self.width = width
        self.height = height
        # Kernels see only the surface, so rebinding the other attributes cannot send them out of bounds.
        self.ink_surface = new_surface(width, height, buffer)
        self.buffer = buffer = self.ink_surface[0]
        self._ink_bitmap: Any = (buffer, width, height)
        # framebuf's C is quicker at single pixels, but knows no clip rectangle: see `clip`.
        self._ink_frame: Any = MICROPYTHON and framebuf.FrameBuffer(buffer, width, height, framebuf.MONO_HLSB)

    @native_on_arm
    def clip(self, x: int = 0, y: int = 0, width: int = _ENDLESS, height: int = _ENDLESS) -> None:
        """Confine all drawing to a rectangle. With no arguments, allow it everywhere again."""
        check_coords(x, y, width, height)
        clip(self.ink_surface, x, y, width, height)
        whole = x <= 0 and y <= 0 and x + width >= self.width and y + height >= self.height
        self._ink_whole_frame = self._ink_whole_frame or self._ink_frame
        self._ink_frame = whole and self._ink_whole_frame

    @native_on_arm
    def visible(self) -> "tuple[int, int, int, int]":
        """The x, y, width and height of what drawing can change now: the clip rectangle, within the band."""
        left, top, right, bottom = clip_box(self.ink_surface)
        return left, top, right - left, bottom - top

    @bytecode_on_xtensa
    @micropython.native
    def pixel(self, x: int, y: int, ink: "Ink | None" = None) -> "Any":
        """Draw one pixel; or, with no ink, return it (None outside the canvas)."""
        frame = self._ink_frame
        try:
            if frame and not (x | y) >> 29:
                if ink is None:
                    return frame.pixel(x, y)
                if not ink >> 1:  # type: ignore[operator]
                    return frame.pixel(x, y, ink)
        except TypeError:
            pass
        return self._any_pixel(x, y, ink)

    @native_on_arm
    def _any_pixel(self, x: int, y: int, ink: "Ink | None") -> "int | None":
        pen = checked_pen(ink, x, y, 0, 0)
        if ink is None:
            value: int = get_pixel(self.ink_surface, x, y)
            return None if value < 0 else value
        fill_rect(self.ink_surface, pen, x, y, 1, 1)
        return None

    @native_on_arm
    def points(self, x: int, y: int, coords: "Sequence[int]", ink: "Ink") -> None:
        """A pixel at each of x0, y0, x1, y1, ..., moved by (x, y)."""
        _paths.points(self.ink_surface, checked_pen(ink, x, y, 0, 0), x, y, coords)

    @native_on_arm
    def fill(self, ink: "Ink") -> None:
        """Fill the clip rectangle, which by default is the whole canvas."""
        fill_rect(self.ink_surface, checked_pen(ink, 0, 0, 0, 0), 0, 0, MAX_COORD, MAX_COORD)

    @bytecode_on_xtensa
    @micropython.native
    def fill_rect(self, x: int, y: int, width: int, height: int, ink: "Ink") -> None:
        """A filled rectangle."""
        try:
            plain = not ((width | height) >> _TINY_BITS or (x | y) >> 29 | ink >> 1)  # type: ignore[operator]
            if plain and (frame := self._ink_frame):
                frame.fill_rect(x, y, width, height, ink)
                return
        except TypeError:
            pass
        fill_rect(self.ink_surface, checked_pen(ink, x, y, width, height), x, y, width, height)

    @bytecode_on_xtensa
    @micropython.native
    def hline(self, x: int, y: int, width: int, ink: "Ink") -> None:
        """A line from (x, y) to the right."""
        try:
            plain = not (width >> _SHORT_BITS or (x | y) >> 29 | ink >> 1)  # type: ignore[operator]
            if plain and (frame := self._ink_frame):
                frame.hline(x, y, width, ink)
                return
        except TypeError:
            pass
        fill_rect(self.ink_surface, checked_pen(ink, x, y, width, 1), x, y, width, 1)

    @bytecode_on_xtensa
    @micropython.native
    def vline(self, x: int, y: int, height: int, ink: "Ink") -> None:
        """A line from (x, y) downwards."""
        try:
            plain = not (x | y | height) >> 29 | ink >> 1  # type: ignore[operator]
            if plain and (frame := self._ink_frame):
                frame.vline(x, y, height, ink)
                return
        except TypeError:
            pass
        fill_rect(self.ink_surface, checked_pen(ink, x, y, 1, height), x, y, 1, height)

    @bytecode_on_xtensa
    @micropython.native
    def rect(
        self, x: int, y: int, width: int, height: int, ink: "Ink", fill: bool = False, thickness: int = 1
    ) -> None:
        """A rectangle, whose outline lies within its width and height."""
        pen = checked_pen(ink, x, y, width, height)
        if thickness != 1:
            check_coords(thickness)
        outline_rect(self.ink_surface, pen, x, y, width, height, width if fill else thickness)

    @native_on_arm
    def round_rect(
        self,
        x: int,
        y: int,
        width: int,
        height: int,
        radius: int,
        ink: "Ink",
        fill: bool = False,
        *,
        thickness: int = 1,
    ) -> None:
        """A rectangle with quarter circles for corners. The radius is cut to what fits."""
        surface, pen = self.ink_surface, checked_pen(ink, x, y, width, height)
        check_coords(radius, thickness)
        _rings.round_rect(surface, pen, x, y, width, height, radius, width if fill else thickness)

    @bytecode_on_xtensa
    @micropython.native
    def line(
        self,
        x0: int,
        y0: int,
        x1: int,
        y1: int,
        ink: "Ink",
        width: int = 1,
        dash: "tuple[int, int] | None" = None,
    ) -> None:
        """A line with both its ends. `dash` is how many pixels to draw and to skip, from (x0, y0) on."""
        pen = checked_pen(ink, x0, y0, x1, y1)
        if width == 1 and dash is None:
            thin_line(self.ink_surface, pen, x0, y0, x1, y1)
        else:
            _lines.styled_line(self.ink_surface, pen, x0, y0, x1, y1, width, dash)

    @native_on_arm
    def dda_line(self, x0: int, y0: int, x1: int, y1: int, ink: "Ink", *, symmetric: bool = False) -> None:
        """The line of a digital differential analyser. Simple DDA gives the pixels of `line`, which draws it.

        Symmetric DDA steps both axes by their extent over a power of two, and so has an uneven width.
        """
        draw = _lines.symmetric_dda if symmetric else thin_line
        draw(self.ink_surface, checked_pen(ink, x0, y0, x1, y1), x0, y0, x1, y1)

    @bytecode_on_xtensa
    @micropython.native
    def circle(self, x: int, y: int, radius: int, ink: "Ink", fill: bool = False, width: int = 1) -> None:
        """A midpoint circle, 2 * radius + 1 pixels across. `width` thickens it towards the centre."""
        surface, pen = self.ink_surface, checked_pen(ink, x, y, radius, width)
        if fill or width != 1 or not _rings.whole_circle(surface, pen, x, y, radius):
            width = radius + 1 if fill else width
            _rings.ring(radius, radius, surface, pen, x, y, x, y, width, _ALL_QUADRANTS, None)

    @native_on_arm
    def ellipse(
        self,
        x: int,
        y: int,
        x_radius: int,
        y_radius: int,
        ink: "Ink",
        fill: bool = False,
        quadrants: int = _ALL_QUADRANTS,
        width: int = 1,
    ) -> None:
        """An ellipse centred on (x, y). `width` thickens it towards the centre.

        Bits 0 to 3 of `quadrants` choose the top right, top left, bottom left and bottom right.
        """
        surface, pen = self.ink_surface, checked_pen(ink, x, y, x_radius, y_radius)
        check_coords(quadrants, width)
        width = y_radius + 1 if fill else width
        if quadrants := quadrants & _ALL_QUADRANTS:
            _rings.ring(x_radius, y_radius, surface, pen, x, y, x, y, width, quadrants, None)

    @native_on_arm
    def arc(
        self,
        x: int,
        y: int,
        radius: int,
        start: int,
        end: int,
        ink: "Ink",
        fill: bool = False,
        *,
        width: int = 1,
    ) -> None:
        """The part of a circle clockwise from `start` to `end`, in degrees from three o'clock.

        Filled, it is a slice of pie. `width` thickens it towards the centre.
        """
        pen = checked_pen(ink, x, y, radius, width)
        _arcs.arc(self.ink_surface, pen, x, y, radius, radius + 1 if fill else width, start, end)

    @native_on_arm
    def poly(
        self, x: int, y: int, coords: "Sequence[int]", ink: "Ink", fill: bool = False, width: int = 1
    ) -> None:
        """A closed polygon through x0, y0, x1, y1, ..., moved by (x, y). A fill follows the even-odd rule."""
        _paths.path(self.ink_surface, checked_pen(ink, x, y, width, 0), x, y, coords, True, fill, width)

    @native_on_arm
    def polyline(self, x: int, y: int, coords: "Sequence[int]", ink: "Ink", *, width: int = 1) -> None:
        """Lines that join x0, y0, x1, y1, ..., moved by (x, y), as in a chart. The ends stay apart."""
        _paths.path(self.ink_surface, checked_pen(ink, x, y, width, 0), x, y, coords, False, False, width)

    @native_on_arm
    def bezier(self, x: int, y: int, coords: "Sequence[int]", ink: "Ink", *, width: int = 1) -> None:
        """A quadratic curve from three points, or a cubic from four: x0, y0, x1, y1, ..., moved by (x, y)."""
        _bezier.bezier(self.ink_surface, checked_pen(ink, x, y, width, 0), x, y, coords, width)

    text = draw_text  # whose first argument is the canvas

    @bytecode_on_xtensa
    @micropython.native
    def blit(
        self,
        source: "Any",
        x: int,
        y: int,
        key: int = -1,
        palette: "Any" = None,
        ink: "Ink | None" = 1,
        paper: "Ink | None" = 0,
        mask: "Any" = None,
        area: "Area | None" = None,
    ) -> None:
        """Draw the source's white pixels in `ink` and its black ones in `paper`; None leaves them out.

        `source` and `mask` are (buffer, width, height), anything with those attributes, or whatever
        `framebuf` can blit. Only what is white in `mask` is drawn. `key` and `palette` are `framebuf`'s.
        `area` is the x, y, width and height of the part to draw, as from a sprite sheet.
        """
        surface, pen = self.ink_surface, checked_pen(ink, x, y, 0, 0)
        plain = palette is None and mask is None and key != 1
        if area is not None:
            check_area(area)
        bitmap = getattr(source, "_ink_bitmap", None)
        if not bitmap:
            copies = plain and type(source) is not tuple and pen is WHITE and paper == 0 and not area
            if copies and self._ink_frame and framebuffers.is_apart(source, surface[0]):
                self._ink_frame.blit(source, x, y, -1 if key else 0)
                return
            bitmap = checked_bitmap(source)
        bits, width, height = bitmap
        if plain and bits is not surface[0]:
            ground = NULL_PEN if not key else BLACK if paper == 0 else pen_for(paper)
            bitblt(surface, pen, ground, bits, width, height, x, y, area)
        else:
            _blit.blit(surface, pen, pen_for(paper), bitmap, x, y, key, palette, mask, area)

    @native_on_arm
    def scroll(self, dx: int, dy: int, ink: "Ink | None" = None) -> None:
        """Move what is in the clip rectangle. The space that opens keeps its pixels, or takes `ink`."""
        pen = checked_pen(ink, dx, dy, 0, 0)
        if self._ink_bitmap is None:
            raise ValueError("a band cannot scroll: the other rows are not in RAM")
        if ink is None and self._ink_frame and self.width * self.height <= _TINY_AREA:
            self._ink_frame.scroll(dx, dy)
        else:
            _blit.scroll(self.ink_surface, pen, self._ink_bitmap, dx, dy)
