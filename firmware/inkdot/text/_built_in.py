"""The built-in font as a face: `height`, `measure` and `pieces`. A whole line is one piece."""

from inkdot._viper import text as kernels
from inkdot.text._font import EXTRAS, GLYPHS, HEIGHT, WIDTH

height = HEIGHT

_EXTRA_CODES = b"".join(ord(character).to_bytes(2, "big") for character in EXTRAS)


def measure(line: str) -> int:
    return WIDTH * len(line)


def pieces(line: str, start: int, end: int) -> "tuple[tuple[bytearray, int, int], ...]":
    """Packed rows that cover the line's columns from `start` to `end`, with their x and width."""
    first = start // WIDTH if start > 0 else 0
    if first:
        line = line[first:]
    groups = min(len(line) + 3, (end - 1) // WIDTH - first + 4) >> 2
    if groups <= 0:
        return ()
    encoded = line.encode()
    numbers = bytearray(4 * groups)  # 0 is the space
    strip = bytearray(3 * groups * HEIGHT)
    kernels.number_glyphs(encoded, numbers, len(encoded), 4 * groups, _EXTRA_CODES, len(_EXTRA_CODES) >> 1)
    kernels.set_cells(GLYPHS, strip, numbers, groups)
    return ((strip, first * WIDTH, 4 * WIDTH * groups),)
