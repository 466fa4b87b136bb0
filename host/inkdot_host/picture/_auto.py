"""The method `auto`: grey that is prepared to look its best under `balanced`."""

import math

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.options import Options
from inkdot_host.picture._ground import clean_ground, pure_ends
from inkdot_host.picture._limits import Size
from inkdot_host.picture._local import at_most, both, darkest, lightest, share
from inkdot_host.picture._marks import find_marks
from inkdot_host.picture._tone import clamp, percentile

METHOD = "balanced"


def _is_black_and_white(grey: Image.Image) -> bool:
    return not any(grey.histogram()[1:255])


def choose_filter(grey: Image.Image, placed: Size, scale: tuple[float, float]) -> str | None:
    """Icons and bar codes are enlarged as blocks."""
    return "nearest" if min(scale) >= 2 and _is_black_and_white(grey) else None


def enhance(grey: Image.Image, cover: Image.Image | None, options: Options) -> Image.Image:
    if _is_black_and_white(grey):
        return grey
    grey = clean_ground(grey, cover)
    marks, ink = find_marks(grey)
    flat = at_most(ImageChops.subtract(lightest(grey, 1), darkest(grey, 1)), 0)
    drawn = ImageChops.lighter(marks, lightest(darkest(flat, 1), 2))
    photo = ImageChops.invert(drawn)
    toned = _levels(grey, both(photo, cover) if cover else photo)
    small = min(1, 128 / math.sqrt(grey.width * min(grey.height, 2 * grey.width)))
    radius = min(grey.size) / 12
    toned = toned.filter(ImageFilter.UnsharpMask(radius, round(15 + 35 * small), 0))
    toned = Image.composite(grey, toned, drawn)
    if options.sharpen is None:
        toned = toned.filter(ImageFilter.UnsharpMask(1, round(70 + 80 * small), 0))
    return Image.composite(ink, toned.point(pure_ends(6, 249)), marks)


def _levels(grey: Image.Image, mask: Image.Image) -> Image.Image:
    if share(mask) < 0.05:
        return grey
    counts = grey.histogram(mask)
    low, high = percentile(counts, 0.01), percentile(counts, 0.99)
    span = high - low
    if span < 16:
        return grey
    gain = min(255 / span, 2.5, span / 16)
    kept = (255 - gain * span) / (255 - span) if span < 255 else 0
    table = [min(1, max(0, (low * kept + gain * (value - low)) / 255)) for value in range(256)]
    mean = sum(count * value for count, value in zip(counts, table, strict=True)) / sum(counts)
    power = min(1.15, max(0.7, (math.log(0.5) / math.log(min(0.99, max(0.01, mean)))) ** 0.5))
    table = [value**power for value in table]
    return grey.point(
        [clamp(255 * (value + 0.35 * (value * value * (3 - 2 * value) - value))) for value in table]
    )


def enhance_frame(grey: Image.Image, options: Options, *, reduced: bool) -> Image.Image:
    if reduced and options.sharpen is None:
        grey = grey.filter(ImageFilter.Kernel((3, 3), (-1, -2, -1, -2, 24, -2, -1, -2, -1)))
    return grey.point(pure_ends(16, 239))
