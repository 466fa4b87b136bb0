"""Greys to other greys: the user's adjustments, then the target's tone."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from PIL import Image

from inkdot_host.options import Options
from inkdot_host.target import Tone

# The share of pixels at each end that auto-contrast may clip.
_CLIPPED = 0.005


def clamp(value: float) -> int:
    return min(255, max(0, int(value + 0.5)))


def percentile(counts: Sequence[int], share: float) -> int:
    """The lowest grey with more than `share` of a histogram's pixels at or below it."""
    totals = list(accumulate(counts))
    return min(255, bisect_left(totals, int(share * totals[-1]) + 1))


def stretch(black: float, white: float) -> list[int]:
    return [clamp(255 * (value - black) / (white - black)) for value in range(256)]


def interpolate(points: Sequence[tuple[float, float]], x: float) -> float:
    """Straight lines through points whose x never falls."""
    index = min(max(bisect_left(points, x, key=lambda point: point[0]), 1), len(points) - 1)
    (x0, y0), (x1, y1) = points[index - 1 : index + 1]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0) if x1 > x0 else y0


def adjust(grey: Image.Image, mask: Image.Image | None, options: Options) -> Image.Image:
    """Auto-contrast (measured within `mask`), contrast, brightness and sharpening, in that order."""
    if options.auto_contrast:
        counts = grey.histogram(mask)
        black, white = percentile(counts, _CLIPPED), percentile(counts, 1 - _CLIPPED)
        if black < white:
            grey = grey.point(stretch(black, white))
    if options.contrast != 1 or options.brightness:
        middle = 127.5 + 255 * options.brightness
        grey = grey.point([clamp(middle + (value - 127.5) * options.contrast) for value in range(256)])
    return _sharpen(grey, options.sharpen) if options.sharpen else grey


def _sharpen(grey: Image.Image, amount: float) -> Image.Image:
    """Knuth's enhancement: (s - amount * m) / (1 - amount), where m is the 3x3 mean."""
    import numpy as np

    padded = np.pad(np.asarray(grey), 1, mode="edge").astype(np.int16)
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    centre = padded[1:-1, 1:-1]
    excess = 9 * centre - (rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:])
    sharp = centre + excess * (amount / (1 - amount) / 9)
    return Image.fromarray((sharp.clip(0, 255) * (255.999 / 255)).astype(np.uint8))


@lru_cache(maxsize=8)
def tone_table(tone: Tone) -> tuple[int, ...]:
    """The grey to send for each wanted grey. Black and white stay pure under any tone."""
    greys = [255 * (value / 255) ** tone.gamma for value in range(256)]
    if tone.curve:
        points = sorted(({0: 0, 255: 255} | dict(tone.curve)).items())
        greys = [interpolate(points, grey) for grey in greys]
    if tone.dot_size:
        from inkdot_host.picture._dot_gain import response

        inverse = [(seen, sent) for sent, seen in response(tone.dot_size)]
        greys = [interpolate(inverse, grey) for grey in greys]
    return (0, *map(clamp, greys[1:-1]), 255)
