"""Making the ground of a scan or a screenshot pure white or black."""

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.picture._local import at_least, at_most, closed, darkest, lightest, ratio, share
from inkdot_host.picture._tone import percentile, stretch

# Nearer to black or white than this, diffusion gives lone specks rather than a tone.
_SPECKS = 10


def clean_ground(grey: Image.Image, cover: Image.Image | None) -> Image.Image:
    grey = _even_lighting(grey)
    counts = grey.histogram(cover)
    spread = ImageChops.subtract(lightest(grey, 1), darkest(grey, 1))
    flat = at_most(spread, 12)
    flats = grey.histogram(ImageChops.darker(flat, cover) if cover else flat)
    white = _paper(counts, flats, 208)
    black = 255 - _paper(counts[::-1], flats[::-1], 200)
    return grey.point(pure_ends(black, white))


def pure_ends(black: int = _SPECKS, white: int = 255 - _SPECKS) -> list[int]:
    """A table that makes the ends pure, and returns to the greys as they were by the middle."""
    return [
        max(0, round(128 * (value - black) / (128 - black)))
        if value < 128
        else min(255, round(128 + 127 * (value - 128) / (white - 128)))
        for value in range(256)
    ]


def _paper(counts: list[int], flats: list[int], darkest_paper: int) -> int:
    """The grey from which on all is paper: just below a tall, narrow peak of flat greys near white."""
    total = sum(counts)
    white = 255 - _SPECKS
    if percentile(counts, 0.002) > 160:  # Nothing is written on it.
        return white
    for peak in range(white + 2, darkest_paper - 1, -1):
        if flats[peak] < max(flats[peak - 3 : peak + 4]):
            continue
        near, wide = sum(flats[peak - 3 : peak + 4]), sum(flats[peak - 12 : peak + 13])
        if near > 0.12 * total and near > 0.7 * wide:
            white = min(white, peak - 8)
    return white


def _even_lighting(grey: Image.Image) -> Image.Image:
    """A page with nothing but marks on it is divided by its paper, however that is lit."""
    step = max(1, min(max(grey.size), 2 * min(grey.size)) // 128)
    small = grey.reduce(step)
    if min(small.size) < 16:
        return grey
    bare = closed(small, 4)
    paper = bare.filter(ImageFilter.BoxBlur(3))
    counts = paper.histogram()
    dim, bright = percentile(counts, 0.01), percentile(counts, 0.95)
    if dim > 250 or bright < 140 or dim < 0.35 * bright:
        return grey
    if share(at_least(ImageChops.difference(bare, paper), 10)) > 0.02:
        return grey
    even = ratio(grey, paper.resize(grey.size, Image.Resampling.BILINEAR))
    counts = even.histogram()
    if percentile(counts, 0.5) < 238 or percentile(counts, 0.005) > 170:
        return grey
    return even.point(stretch(0, 228))
