"""The built-in font as a face: `height`, `measure`, `fitting` and `paint`."""

from inkdot._port import native
from inkdot.text._font import HEIGHT, WIDTH

kernel = native("inkdot.text._built_in_viper")

height = HEIGHT
paint = kernel.write


def measure(line: str) -> int:
    return WIDTH * len(line)


def fitting(line: str, width: int) -> int:
    return width // WIDTH
