"""The method `auto`: grey that is prepared to look its best under `balanced`.

`balanced` leaves black and white as they are, so text and backgrounds are made exactly that.
The rest is a photograph, and gets the contrast and sharpness that halftoning would cost it.
"""

import math

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.options import Options
from inkdot_host.picture._fills import find_fills
from inkdot_host.picture._ground import clean_ground, pure_ends
from inkdot_host.picture._local import (
    at_least,
    at_most,
    both,
    closed,
    darkest,
    either,
    lightest,
    share,
    without,
)
from inkdot_host.picture._marks import find_marks
from inkdot_host.picture._tone import clamp, interpolate, percentile

METHOD = "balanced"
# As Pillow names them.
LOSSY_FORMATS = ("JPEG", "MPO", "WEBP", "AVIF", "HEIF")

# The share of the picture that has to be shaded for it to count as holding a photograph.
_LEAST_PHOTO = 0.02
_MOSTLY_PHOTO = 0.6
_FRAME_SHARPENING = ImageFilter.Kernel((3, 3), (-1, -2, -1, -2, 22, -2, -1, -2, -1))
_FRAME_TABLE = pure_ends(16, 239)


def is_black_and_white(grey: Image.Image) -> bool:
    return not any(grey.histogram()[1:255])


def enhance(
    grey: Image.Image, cover: Image.Image | None, options: Options, scale: float, *, lossy: bool
) -> Image.Image:
    """`cover` masks the picture itself, where it has transparent parts. `lossy` is how it was stored."""
    if is_black_and_white(grey):
        return grey
    grey = clean_ground(grey, cover)
    marks = find_marks(grey, scale, lossy=lossy)
    fill_look, fills = find_fills(grey, marks.strong)
    shaded = both(at_least(grey, 1), at_most(grey, 254))
    photo = lightest(darkest(without(shaded, either(marks.strong, fills)), 2), 2)

    # From 1 on the smallest panels, where only bold shapes survive, towards 0 on large ones.
    boldness = min(1, 100 / math.sqrt(grey.width * min(grey.height, 2 * grey.width)))
    if share(photo) > _LEAST_PHOTO:
        grey = _local_contrast(grey.point(_levels(grey.histogram(photo), boldness)), boldness)
        # Its own highlights and shadows are no paper.
        surrounded = at_least(photo.filter(ImageFilter.BoxBlur(min(grey.size) / 4)), 150)
        photo = either(closed(photo, 5), without(surrounded, fills))
    if options.sharpen is None:
        grey = grey.filter(ImageFilter.UnsharpMask(1, round(60 + 80 * boldness), 0))
    grey = Image.composite(fill_look, grey.point(pure_ends(4, 251)), without(fills, photo))

    # More levels can keep smooth edges, if each pixel is put on a level and so leaves no error.
    steps = options.levels - 1
    ink = marks.look if steps == 1 else grey.point(lambda value: round(value * steps / 255) * 255 / steps)
    # A faint mark beside a photograph may well be part of it.
    inked = either(without(marks.strong, photo), without(marks.faint, lightest(photo, 8)))
    if share(photo) > _MOSTLY_PHOTO:
        # Glints and texture in its black shadows look like light lettering, and must not be made white.
        inked = without(inked, both(at_most(grey.filter(ImageFilter.BoxBlur(12)), 110), lightest(photo, 24)))
    return Image.composite(ink, grey, inked)


def _levels(counts: list[int], boldness: float) -> list[int]:
    """A table that spreads a photograph's greys, and moves a dark or pale one part way to the middle."""
    low, high = percentile(counts, 0.005), percentile(counts, 0.995)
    span = high - low
    # Stretching a nearly flat picture would only show its noise.
    gain = max(1, min(1.4 + 0.6 * boldness, 239 / max(span, 1), span / 24))
    bottom = low * (255 - gain * span) / max(255 - span, 1)
    points = [(0, 0), (low, bottom), (high, bottom + gain * span), (255, 255)]
    table = [interpolate(points, value) / 255 for value in range(256)]
    mean = sum(count * value for count, value in zip(counts, table, strict=True)) / sum(counts)
    to_middle = math.log(0.5) / math.log(min(0.7, max(0.2, mean)))
    power = to_middle ** (0.35 * min(1, span / 96))
    return [clamp(255 * value**power) for value in table]


def _local_contrast(grey: Image.Image, boldness: float) -> Image.Image:
    """An overlay of the broad detail: unlike adding it, this clips neither highlights nor shadows."""
    surroundings = grey.filter(ImageFilter.GaussianBlur(min(grey.size) / 12))
    detail = ImageChops.subtract(grey, surroundings, 1 / (0.2 + 0.45 * boldness), 128)
    return ImageChops.overlay(grey, detail)


def enhance_frame(grey: Image.Image, options: Options, *, reduced: bool) -> Image.Image:
    """Only a frame whose pixels resampling has mixed already may mix them further."""
    if reduced and options.sharpen is None:
        grey = grey.filter(_FRAME_SHARPENING)
    return grey.point(_FRAME_TABLE)
