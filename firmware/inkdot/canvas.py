"""A 1-bit picture in RAM, and drawing on it, with the method names and argument order of `framebuf`."""

import sys
from array import array

from inkdot._drawing import JOB_BYTES, XOR, grey
from inkdot._port import TYPE_CHECKING, const
from inkdot._viper import canvas as _basic

if TYPE_CHECKING:
    from typing import Any

    from inkdot._drawing import arcs, copying, curves, polygons, strokes
    from inkdot._viper import conic

__all__ = ("XOR", "Canvas", "grey")

_MAX_SIDE = const(16384)

# Methods that cost no RAM until they are first used, by their module.
_ON_DEMAND = {
    "_blit_any": "copying",
    "_large_round": "arcs",
    "_thick_line": "strokes",
    "arc": "arcs",
    "bezier": "curves",
    "circle": "conic",
    "dda_line": "strokes",
    "ellipse": "conic",
    "poly": "polygons",
    "round_rect": "conic",
    "scroll": "copying",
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
        self.clip()

    clip = _basic.clip
    pixel = _basic.pixel
    fill = _basic.fill
    fill_rect = _basic.fill_rect
    hline = _basic.hline
    vline = _basic.vline
    rect = _basic.rect
    line = _basic.line
    blit = _basic.blit

    def visible(self) -> "tuple[int, int, int, int]":
        """The x, y, width and height of what drawing can change now: the clip rectangle, within the band."""
        job = self._job
        return job[0], job[1], job[2] - job[0], job[3] - job[1]

    def text(self, string: str, x: int, y: int, ink: int = 1, **options: "Any") -> "Any":
        """Draw words. The options are those of `inkdot.text.draw`."""
        return _module("inkdot.text").draw(self, string, x, y, ink, **options)

    if TYPE_CHECKING:
        _blit_any = copying._blit_any
        _large_round = arcs._large_round
        _thick_line = strokes._thick_line
        arc = arcs.arc
        bezier = curves.bezier
        circle = conic.circle
        dda_line = strokes.dda_line
        ellipse = conic.ellipse
        poly = polygons.poly
        round_rect = conic.round_rect
        scroll = copying.scroll
    else:

        def __getattr__(self, name: str) -> object:
            if name not in _ON_DEMAND:
                raise AttributeError(f"'Canvas' object has no attribute '{name}'")
            if _ON_DEMAND[name] == "conic":
                from inkdot._viper import conic as module
            else:
                module = _module("inkdot._drawing." + _ON_DEMAND[name])
            setattr(Canvas, name, getattr(module, name))
            return getattr(self, name)


def _module(name: str) -> "Any":
    if name not in sys.modules:
        __import__(name)
    return sys.modules[name]
