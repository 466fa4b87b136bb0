"""Finding text and line art, and turning it into clean black and white."""

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.picture._local import (
    at_least,
    at_most,
    both,
    closed,
    darkest,
    either,
    lightest,
    ratio,
    shifted,
)

_STROKE_RADIUS = 3
# Fainter marks, such as grid lines, read better as dots than as solid ink.
_LEAST_CONTRAST = 56
# Ink coverage, of 255, that always makes a dot; and the least that can, on the crest of a thin stroke.
_SOLID, _FAINT = 150, 72
# By how much a crest or a gap has to stand out from the mean of the pixels beside it.
_CREST, _GAP = 36, 70


def find_marks(grey: Image.Image) -> tuple[Image.Image, Image.Image]:
    """A mask of the marks on white or black ground, with that ground; and how they should look."""
    on_white = at_least(grey.filter(ImageFilter.BoxBlur(6)), 128)
    dark_mask, dark = _on_paper(grey)
    light_mask, light = _on_paper(ImageChops.invert(grey))
    use_dark = both(dark_mask, either(on_white, ImageChops.invert(light_mask)))
    return either(dark_mask, light_mask), Image.composite(ImageChops.invert(dark), light, use_dark)


def _on_paper(grey: Image.Image) -> tuple[Image.Image, Image.Image]:
    """Where there are dark marks on white, and their ink."""
    paper = darkest(at_least(grey, 250), 1)
    if not paper.getbbox():
        return paper, paper
    cover = ImageChops.invert(grey)
    fullest = lightest(cover, 2)
    strokes = both(
        at_least(closed(grey, _STROKE_RADIUS), 240), lightest(paper, 10), at_least(fullest, _LEAST_CONTRAST)
    )
    outlines = both(lightest(paper, 2), at_least(lightest(cover, 1), 232))
    return either(strokes, outlines), _ink(ratio(cover, fullest))


def _ink(cover: Image.Image) -> Image.Image:
    """A plain threshold would break thin strokes and fill narrow gaps, so crests and gaps are kept."""
    crests, gaps = [], []
    for dx, dy in (1, 0), (0, 1):
        before, after = shifted(cover, dx, dy), shifted(cover, -dx, -dy)
        sides = ImageChops.add(before, after, 2)
        crests.append(
            both(
                at_least(ImageChops.subtract(cover, sides), _CREST),
                at_least(ImageChops.subtract(cover, before), 1),
                at_most(ImageChops.subtract(after, cover), 0),
            )
        )
        gaps.append(at_least(ImageChops.subtract(ImageChops.darker(before, after), cover), _GAP))
    solid = both(at_least(cover, _SOLID), ImageChops.invert(either(*gaps)))
    return either(solid, both(at_least(cover, _FAINT), either(*crests)))
