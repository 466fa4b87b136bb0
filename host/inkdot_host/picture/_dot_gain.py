"""How dark diffused dots come out on paper where each is a disc that spills over its cell.

This is the circular dot-overlap model of Pappas and Neuhoff, "Printer Models and Error Diffusion",
IEEE Transactions on Image Processing 4(1), 1995.
"""

import math
from itertools import accumulate

from PIL import Image, ImageFilter

_PATCH = 64
# Sums a pixel's eight neighbours into one byte, in which bits 0 to 7 go round from above it.
_NEIGHBOUR_CODE = ImageFilter.Kernel((3, 3), (128, 1, 2, 64, 0, 4, 32, 16, 8), scale=1)


def response(dot_size: float) -> list[tuple[float, float]]:
    """Pairs of the grey that is sent and the grey that is seen, from black to white."""
    spill = _spill_by_neighbours(dot_size)
    sent, seen = zip(*(_measure(grey, spill) for grey in range(15, 255, 15)), strict=True)
    return [(0, 0), *zip(sent, accumulate(seen, max), strict=True), (255, 255)]


def _measure(grey: int, spill: list[float]) -> tuple[float, float]:
    # The margin holds the rows in which diffusion has not yet settled.
    white = Image.new("L", (_PATCH + 32, _PATCH + 32), grey).convert("1")
    codes = white.convert("L").point([1] + [0] * 255).filter(_NEIGHBOUR_CODE)
    box = 16, 24, 16 + _PATCH, 24 + _PATCH
    counts = codes.crop(box).histogram(white.crop(box))
    clean = sum(count * (1 - covered) for count, covered in zip(counts, spill, strict=True))
    return 255 * sum(counts) / _PATCH**2, 255 * clean / _PATCH**2


def _spill_by_neighbours(rho: float) -> list[float]:
    """The covered share of a white cell, for each code of black neighbours."""
    s, q = math.asin(1 / (math.sqrt(2) * rho)), math.sqrt(2 * rho**2 - 1)
    alpha = q / 4 + rho**2 * s / 2 - 1 / 2
    beta = math.pi * rho**2 / 8 - rho**2 * s / 2 - q / 4 + 1 / 4
    gamma = rho**2 / 2 * math.asin(math.sqrt(rho**2 - 1) / rho) - math.sqrt(rho**2 - 1) / 2 - beta
    spill = []
    for code in range(256):
        ring = [code >> bit & 1 for bit in range(8)]
        lone_corners = sum(ring[i] and not ring[i - 1] and not ring[(i + 1) % 8] for i in (1, 3, 5, 7))
        meeting_edges = (ring[0] + ring[4]) * (ring[2] + ring[6])
        spill.append(min(1, sum(ring[::2]) * alpha + lone_corners * beta - meeting_edges * gamma))
    return spill
