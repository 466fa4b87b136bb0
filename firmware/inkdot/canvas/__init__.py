"""`Canvas`, a 1-bit frame buffer with the method names and argument order of `framebuf`.

The class is in `_canvas`, and each family of shapes has a module. On an ESP32, importing this package loads
all their kernels, text's included, so that there is room for them before buffers take it.
"""

from inkdot._platform import TYPE_CHECKING, load_native
from inkdot.surface import XOR, grey, pattern

if TYPE_CHECKING:
    from inkdot.canvas._canvas import Canvas
else:
    Canvas = load_native("inkdot.canvas._canvas").Canvas

__all__ = ("XOR", "Canvas", "grey", "pattern")
