"""A 1-bit picture in RAM, and drawing on it, with the method names and argument order of `framebuf`."""

import sys
from array import array

from inkdot import _viper
from inkdot._drawing import JOB_BYTES, XOR, grey
from inkdot._port import TYPE_CHECKING, const
from inkdot._viper import canvas as _basic

if TYPE_CHECKING:
    from typing import Any

    from inkdot import text as _text
    from inkdot._drawing import arcs, copying, curves, polygons, strokes
    from inkdot._viper import blit as _blit
    from inkdot._viper import conic
    from inkdot._viper import line as _line

__all__ = ("XOR", "Canvas", "grey")

_MAX_SIDE = const(16384)

# Methods that cost no RAM until they are first used, by their module.
_ON_DEMAND = {
    "_blit_any": "_drawing.copying",
    "_large_round": "_drawing.arcs",
    "_thick_line": "_drawing.strokes",
    "arc": "_drawing.arcs",
    "bezier": "_drawing.curves",
    "blit": "_viper.blit",
    "circle": "_viper.conic",
    "dda_line": "_drawing.strokes",
    "ellipse": "_viper.conic",
    "line": "_viper.line",
    "poly": "_drawing.polygons",
    "round_rect": "_viper.conic",
    "scroll": "_drawing.copying",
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
    if path.startswith("_viper."):
        module = getattr(_viper, path[7:])
    else:
        __import__("inkdot." + path)
        module = sys.modules["inkdot." + path]
    setattr(Canvas, name, getattr(module, "draw" if name == "text" else name))
