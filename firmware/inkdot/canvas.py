"""A 1-bit picture in RAM, and drawing on it, with the method names and argument order of `framebuf`."""

import sys
from array import array

from inkdot._drawing import JOB_BYTES, XOR, check, grey
from inkdot._port import TYPE_CHECKING, const
from inkdot._viper import canvas as _front

if TYPE_CHECKING:
    from typing import Any

    from inkdot._drawing import arcs, copying, curves, lines, polygons, rounds, strokes

__all__ = ("XOR", "Canvas", "grey")

_MAX_SIDE = const(16384)

# Methods that cost no RAM until they are first used, by their module in `_drawing`.
_ON_DEMAND = {
    "_blit_any": "copying",
    "_line_any": "lines",
    "arc": "arcs",
    "bezier": "curves",
    "circle": "rounds",
    "dda_line": "strokes",
    "ellipse": "rounds",
    "poly": "polygons",
    "round_rect": "rounds",
    "scroll": "copying",
}

_pixel = _front.pixel
_box = _front.box
_line = _front.line
_blit = _front.blit


class Canvas:
    """Packed rows, laid out as `framebuf.MONO_HLSB`. Read `width`, `height` and `buffer`; do not rebind them.

    An ink is 0 (black), 1 (white), `XOR` or `grey(level)`. Coordinates and sizes run from -2**29 to 2**29.
    """

    # Each method tests `(a | b | ...) >> 29` itself, because calling `check` costs as much as a short line.

    def __init__(self, width: int, height: int, buffer: "Any" = None) -> None:
        if not (0 < width <= _MAX_SIDE and 0 < height <= _MAX_SIDE):
            raise ValueError(f"a canvas has 1 to {_MAX_SIDE} pixels a side, not {width}x{height}")
        stride = (width + 7) >> 3
        if buffer is None:
            buffer = bytearray(stride * height)
        elif len(buffer) < stride * height:
            raise ValueError(f"{width}x{height} needs a buffer of {stride * height} bytes, not {len(buffer)}")
        try:
            buffer[0] = buffer[0]  # a kernel would write to `bytes` without a word
        except TypeError:
            raise ValueError("a canvas needs a writable buffer; blit takes a read-only one as it is")
        self.width = width
        self.height = height
        self.buffer = buffer
        # Kernels see only what follows, so rebinding a public attribute cannot send them out of bounds.
        self._bits = buffer
        self._held = (width, 0, height)  # the width, and the rows that the buffer holds
        self._job = array("i", bytearray(JOB_BYTES))
        self.clip()

    def clip(self, x: int = 0, y: int = 0, width: int = 1 << 29, height: int = 1 << 29) -> None:
        """Confine all drawing to a rectangle. With no arguments, lift that."""
        if (x | y | width | height) >> 29:
            check(x, y, width, height)
        columns, top, bottom = self._held
        job = self._job
        job[0] = min(max(x, 0), columns)
        job[1] = min(max(y, top), bottom)
        job[2] = max(min(x + width, columns), job[0])
        job[3] = max(min(y + height, bottom), job[1])
        job[4] = (columns + 7) >> 3
        job[5] = top

    def visible(self) -> "tuple[int, int, int, int]":
        """The x, y, width and height of what drawing can change now: the clip rectangle, within the band."""
        job = self._job
        return job[0], job[1], job[2] - job[0], job[3] - job[1]

    def pixel(self, x: int, y: int, ink: "int | None" = None) -> "int | None":
        """Draw one pixel; or, with no ink, return it (None outside the canvas)."""
        if (x | y) >> 29:
            check(x, y)
        if ink is not None:
            _pixel(self, x, y, ink)
        elif 0 <= x < self._held[0] and self._held[1] <= y < self._held[2]:
            return int(self._bits[(y - self._job[5]) * self._job[4] + (x >> 3)] >> (~x & 7) & 1)
        return None

    def fill(self, ink: int) -> None:
        _box(self, 0, 0, _MAX_SIDE, 1 << 29, ink)

    def fill_rect(self, x: int, y: int, width: int, height: int, ink: int) -> None:
        if (x | y | width | height) >> 29:
            check(x, y, width, height)
        _box(self, x, y, width, height, ink)

    def hline(self, x: int, y: int, width: int, ink: int) -> None:
        if (x | y | width) >> 29:
            check(x, y, width)
        _box(self, x, y, width, 1, ink)

    def vline(self, x: int, y: int, height: int, ink: int) -> None:
        if (x | y | height) >> 29:
            check(x, y, height)
        _box(self, x, y, 1, height, ink)

    def rect(self, x: int, y: int, width: int, height: int, ink: int, fill: bool = False) -> None:
        if (x | y | width | height) >> 29:
            check(x, y, width, height)
        if fill or width < 3 or height < 3:
            _box(self, x, y, width, height, ink)
        else:
            _front.frame(self, x, y, width, height, ink)

    def line(
        self,
        x0: int,
        y0: int,
        x1: int,
        y1: int,
        ink: int,
        *,
        width: int = 1,
        dash: "tuple[int, int] | None" = None,
    ) -> None:
        """A line with both its ends. `dash` is how many pixels to draw and to skip, from (x0, y0) on."""
        if (x0 | y0 | x1 | y1) >> 29 or width != 1 or dash is not None or _line(self, x0, y0, x1, y1, ink):
            self._line_any(x0, y0, x1, y1, ink, width, dash)

    def blit(
        self,
        source: "Any",
        x: int,
        y: int,
        key: int = -1,
        palette: "Any" = None,
        *,
        ink: "int | None" = 1,
        paper: "int | None" = 0,
        mask: "Any" = None,
    ) -> None:
        """Draw the source's white pixels in `ink` and its black ones in `paper`; None leaves them out.

        `source` and `mask` are (buffer, width, height), anything with those attributes, or whatever
        `framebuf` can blit. Only pixels that are white in `mask` are drawn. `key` and `palette` are
        those of `framebuf`.
        """
        if (x | y) >> 29:
            check(x, y)
        if palette is None and mask is None:
            if key == 0:
                paper = None
            elif key == 1:
                ink = None
            if type(source) is tuple and len(source) == 3:
                bits, width, height = source
            elif type(source) is Canvas:
                bits, width, height = source.buffer, source.width, source.height
            else:
                bits = None
            plain = not (bits is None or bits is self._bits or (width | height) >> 15)
            if plain and not _blit(self, bits, width, height, x, y, ink, paper):
                return
        self._blit_any(source, x, y, key, palette, ink, paper, mask)

    def text(self, string: str, x: int, y: int, ink: int = 1, **options: "Any") -> "Any":
        """Draw words. The options are those of `inkdot.text.draw`."""
        return _module("inkdot.text").draw(self, string, x, y, ink, **options)

    if TYPE_CHECKING:
        _blit_any = copying._blit_any
        _line_any = lines._line_any
        arc = arcs.arc
        bezier = curves.bezier
        circle = rounds.circle
        dda_line = strokes.dda_line
        ellipse = rounds.ellipse
        poly = polygons.poly
        round_rect = rounds.round_rect
        scroll = copying.scroll
    else:

        def __getattr__(self, name: str) -> object:
            if name not in _ON_DEMAND:
                raise AttributeError(f"'Canvas' object has no attribute '{name}'")
            setattr(Canvas, name, getattr(_module("inkdot._drawing." + _ON_DEMAND[name]), name))
            return getattr(self, name)


def _module(name: str) -> "Any":
    if name not in sys.modules:
        __import__(name)
    return sys.modules[name]
