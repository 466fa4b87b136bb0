"""The board's halftoners on the host, with the board's exact bits.

Tiles need only Pillow. Everything else runs the firmware's own kernels: as plain Python while that is
quicker than importing Numba, and compiled by Numba after that.
"""

import functools
import sys
from collections.abc import Callable
from typing import Any

from PIL import Image, ImageChops

from inkdot import dither
from inkdot_host.errors import OptionError
from inkdot_host.halftone._levels import in_levels

# Work is counted in pixels of Floyd-Steinberg. This much takes plain Python as long as Numba takes to
# start; the smaller figure holds once something else has imported it.
_REPAYS_IMPORT = 1_500_000
_REPAYS_LOADING = 400_000

_interpreted_work = 0


def run(
    grey: Image.Image,
    name: str,
    *,
    levels: int = 2,
    serpentine: bool = False,
    level: int | None = None,
    seed: int = 0,
) -> Image.Image:
    """Halftone a mode "L" picture by a method in `inkdot.dither.METHODS`. See `apply` for the result."""
    try:
        halftoner = dither.create(name, grey.width, serpentine=serpentine, level=level, seed=seed)
    except ValueError as error:
        raise OptionError(str(error)) from None
    return apply(grey, halftoner, levels=levels)


def apply(grey: Image.Image, halftoner: dither.Halftoner, *, levels: int = 2) -> Image.Image:
    """Run a fresh two-level halftoner. The result has mode "1", or "L" with evenly spaced greys."""
    if not 2 <= levels <= 256:
        raise OptionError(f"levels must be from 2 to 256, not {levels}")
    if grey.mode != "L" or grey.width != halftoner.width or halftoner.levels != 2:
        raise OptionError("a halftoner takes a grey picture of its own width, and must have two levels")
    return in_levels(grey, levels, lambda places: _dots(places, halftoner))


def prefer_compiled() -> None:
    """Use Numba from now on, so that the times of different methods compare."""
    global _interpreted_work
    _interpreted_work = _REPAYS_IMPORT


def _dots(grey: Image.Image, halftoner: dither.Halftoner) -> Image.Image:
    global _interpreted_work
    if isinstance(halftoner, dither.Tile):
        return _tiled(grey, halftoner)
    # Counting earlier pictures too makes an animation of small frames switch over in good time.
    cost = 4 + halftoner.neighbours if isinstance(halftoner, dither.Diffusion) else 2
    _interpreted_work += grey.width * grey.height * cost // 2
    repays = _interpreted_work > (_REPAYS_LOADING if "numba" in sys.modules else _REPAYS_IMPORT)
    packed = (_compiled if repays else _interpreted)(grey, halftoner)
    return Image.frombytes("1", grey.size, packed)


def _tiled(grey: Image.Image, tile: dither.Tile) -> Image.Image:
    width, columns = tile.width, tile.columns
    rows = len(tile.thresholds) // columns
    lines = [
        (bytes(tile.thresholds[y * columns : (y + 1) * columns]) * (width // columns + 1))[:width]
        for y in range(min(rows, grey.height))
    ]
    thresholds = Image.frombuffer("L", grey.size, b"".join(lines) * (grey.height // rows + 1))
    return ImageChops.subtract(grey, thresholds).point([0] + [255] * 255, "1")


def _interpreted(grey: Image.Image, halftoner: dither.Halftoner) -> bytes:
    width, pixels = grey.width, grey.tobytes()
    packed = [bytearray((width + 7) // 8) for _ in range(grey.height)]
    # CPython indexes a list faster than an array.
    kernel, state, table = halftoner.kernel, list(halftoner.state), list(halftoner.table)
    for y, row in enumerate(packed):
        kernel(pixels[y * width : (y + 1) * width], row, state, table)
    return b"".join(packed)


def _compiled(grey: Image.Image, halftoner: dither.Halftoner) -> bytes:
    import numpy as np

    kernel = _compile(halftoner.kernel)
    # Signed throughout, as viper's integers are: Numba keeps arithmetic on unsigned types unsigned.
    state = np.array(halftoner.state, np.int32)
    table = np.array(list(halftoner.table), np.int16)
    line = np.empty(grey.width, np.int16)
    packed = np.empty((grey.height, (grey.width + 7) // 8), np.uint8)
    for source, row in zip(np.asarray(grey), packed, strict=True):
        line[:] = source
        kernel(line, row, state, table)
    return packed.tobytes()


@functools.cache
def _compile(kernel: Callable[..., None]) -> Any:
    from inkdot_host.halftone._jit import compiled

    return compiled(kernel)
