"""The built-in font as a face: `height`, `measure`, `fitting` and `paint`."""

from inkdot._viper import text_built_in as kernel
from inkdot.text._font import HEIGHT, WIDTH

height = HEIGHT
paint = kernel.write


def measure(line: str) -> int:
    return WIDTH * len(line)


def fitting(line: str, width: int) -> int:
    return width // WIDTH
