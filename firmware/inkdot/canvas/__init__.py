"""A 1-bit picture in RAM, and drawing on it, with the method names and argument order of `framebuf`."""

import sys
from array import array

from inkdot._port import TYPE_CHECKING, const, native
from inkdot.canvas._ink import JOB_BYTES, XOR, grey

if TYPE_CHECKING:
    from typing import Any

    from inkdot import text as _text
    from inkdot.canvas import _arcs as arcs
    from inkdot.canvas import _blit_viper as _blit
    from inkdot.canvas import _conic_viper as conic
    from inkdot.canvas import _copying as copying
    from inkdot.canvas import _curves as curves
    from inkdot.canvas import _line_viper as _line
    from inkdot.canvas import _polygons as polygons
    from inkdot.canvas import _strokes as strokes

_basic = native("inkdot.canvas._basic_viper")

__all__ = ("XOR", "Canvas", "grey")

_MAX_SIDE = const(16384)

# Methods that cost no RAM until they are first used, by their module.
_ON_DEMAND = {
    "_blit_any": "canvas._copying",
    "_large_round": "canvas._arcs",
    "_thick_line": "canvas._strokes",
    "arc": "canvas._arcs",
    "bezier": "canvas._curves",
    "blit": "canvas._blit_viper",
    "circle": "canvas._conic_viper",
    "dda_line": "canvas._strokes",
    "ellipse": "canvas._conic_viper",
    "line": "canvas._line_viper",
    "poly": "canvas._polygons",
    "round_rect": "canvas._conic_viper",
    "scroll": "canvas._copying",
    "text": "text",
}


class Canvas:
    """Packed rows, laid out as `framebuf.MONO_HLSB`. Read `width`, `height` and `buffer`; do not rebind them.

    An ink is 0 (black), 1 (white), `XOR` or `grey(level)`. Coordinates and sizes run from -2**29 to 2**29.
    """

    def __init__(self, width: int, height: int, buffer: "Any" = None) -> None:
        if not (0 < width <= _MAX_SIDE and 0 < height <= _MAX_SIDE):
            raise ValueError(f"a canvas has 1 to {_MAX_SIDE} pixels a side, not {width}x{height}")
        size = ((width + 7) >> 3) * height
        if buffer is None:
            buffer = bytearray(size)
        elif len(buffer) < size:
            raise ValueError(f"{width}x{height} needs a buffer of {size} bytes, not {len(buffer)}")
        try:
            buffer[0] = buffer[0]  # a kernel would write to `bytes` without a word
        except TypeError:
            raise ValueError("a canvas needs a writable buffer; blit takes a read-only one as it is")
        self.width = width
        self.height = height
        self.buffer = buffer
        # Kernels see only what follows, so rebinding a public attribute cannot send them out of bounds.
        self._bits = buffer
        self._picture = (buffer, width, height)
        self._job = job = array("i", bytearray(JOB_BYTES))
        job[4] = (width + 7) >> 3
        job[6] = width
        job[7] = height
        _basic.clip(self)
        if type(self) is not Canvas:
            for name in _ON_DEMAND:
                if hasattr(type(self), name):  # an override will call super(), which skips __getattr__
                    _load(name)

    clip = _basic.clip
    pixel = _basic.pixel
    fill = _basic.fill
    fill_rect = _basic.fill_rect
    hline = _basic.hline
    vline = _basic.vline
    rect = _basic.rect

    def visible(self) -> "tuple[int, int, int, int]":
        """The x, y, width and height of what drawing can change now: the clip rectangle, within the band."""
        job = self._job
        return job[0], job[1], job[2] - job[0], job[3] - job[1]

    if TYPE_CHECKING:
        _blit_any = copying._blit_any
        _large_round = arcs._large_round
        _thick_line = strokes._thick_line
        arc = arcs.arc
        bezier = curves.bezier
        blit = _blit.blit
        circle = conic.circle
        dda_line = strokes.dda_line
        ellipse = conic.ellipse
        line = _line.line
        poly = polygons.poly
        round_rect = conic.round_rect
        scroll = copying.scroll
        text = _text.draw
    else:

        def __getattr__(self, name: str) -> object:
            if name not in _ON_DEMAND:
                raise AttributeError(f"'Canvas' object has no attribute '{name}'")
            _load(name)
            return getattr(self, name)


def _load(name: str) -> None:
    path = _ON_DEMAND[name]
    if path.endswith("_viper"):
        module = native("inkdot." + path)
    else:
        __import__("inkdot." + path)
        module = sys.modules["inkdot." + path]
    setattr(Canvas, name, getattr(module, "draw" if name == "text" else name))
