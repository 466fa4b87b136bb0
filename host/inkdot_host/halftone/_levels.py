"""Any number of levels from a method that knows only two."""

from collections.abc import Callable

from PIL import Image


def in_levels(grey: Image.Image, levels: int, dots: Callable[[Image.Image], Image.Image]) -> Image.Image:
    """Each pixel lies between two neighbouring levels, so `dots` halftones its place between them."""
    if levels == 2:
        return dots(grey)
    steps = levels - 1
    shades = [(510 * min(index, steps) + steps) // (2 * steps) for index in range(levels + 1)]
    lower, upper = (grey.point([shades[value * steps // 255 + up] for value in range(256)]) for up in (0, 1))
    return Image.composite(upper, lower, dots(grey.point([value * steps % 255 for value in range(256)])))
