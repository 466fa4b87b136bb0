"""Finding text, line art and flat fills, and drawing them cleanly."""

from typing import NamedTuple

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
    roughness,
    shifted,
    without,
)

_STROKE_RADIUS = 3
# Ink coverage, of 255, that always makes a dot; and the least that can, on the crest of a thin stroke.
_SOLID, _THIN = 150, 72
# By how much a crest or a gap has to stand out from the pixels beside it.
_CREST, _GAP = 36, 70
# Greys this near to black or white are ink, where they lie on the opposite ground.
_INK_RANGE = 52
# How far a strong and a faint mark stand out from their ground.
_STRONG, _WEAK = 56, 22


class Marks(NamedTuple):
    """How the marks should look, and masks of them together with the ground between them."""

    look: Image.Image
    strong: Image.Image
    faint: Image.Image


def find_marks(grey: Image.Image, scale: float) -> Marks:
    """Dark marks on white, and light marks on black, in a picture that was resized by `scale`."""
    dark, light = _on_paper(grey, scale), _on_paper(ImageChops.invert(grey), scale)
    # Within bold text both readings hold; the wider surroundings decide.
    mostly_light = at_least(grey.filter(ImageFilter.BoxBlur(6)), 128)
    use_light = without(light.faint, both(dark.faint, mostly_light))
    look = Image.composite(light.look, ImageChops.invert(dark.look), use_light)
    return Marks(look, either(dark.strong, light.strong), either(dark.faint, light.faint))


def _on_paper(grey: Image.Image, scale: float) -> Marks:
    paper = both(darkest(at_least(grey, 236), 1), at_least(grey, 255))
    if not paper.getbbox():
        return Marks(paper, paper, paper)
    cover = ImageChops.invert(grey)
    fullest = lightest(cover, 2)
    narrow = both(at_least(closed(grey, _STROKE_RADIUS), 240), lightest(paper, 10))
    outlines = both(lightest(paper, 3), at_least(lightest(cover, 1), 255 - _INK_RANGE))
    strong = either(outlines, both(narrow, at_least(fullest, _STRONG)))
    ink = _ink(cover)
    # JPEG scatters faint flecks around strong marks. Reduction evens those out, and pales thin lines.
    if scale > 0.55:
        beside = both(narrow, lightest(at_least(fullest, 2 * _STRONG), 4))
        flecks = without(beside, at_least(fullest, _STRONG + 24))
        ink, strong = without(ink, flecks), either(strong, flecks)
    weak = round(_WEAK * min(1, max(0.27, 1.3 * scale)))
    return Marks(ink, strong, either(strong, both(narrow, at_least(fullest, weak))))


def _ink(cover: Image.Image) -> Image.Image:
    """A plain threshold would break thin strokes and fill narrow gaps, so crests and gaps are kept."""
    cover = cover.filter(ImageFilter.UnsharpMask(1, 60, 0))
    cover = ratio(cover, lightest(cover, 2))
    crests, gaps = [], []
    for dx, dy in (1, 0), (0, 1):
        before, after = shifted(cover, dx, dy), shifted(cover, -dx, -dy)
        stands_out = at_least(ImageChops.subtract(cover, ImageChops.add(before, after, 2)), _CREST)
        # Of two equal pixels that share a stroke, only the first is its crest.
        rises = at_least(ImageChops.subtract(cover, before), 1)
        crests.append(both(stands_out, rises, at_most(ImageChops.subtract(after, cover), 0)))
        gaps.append(at_least(ImageChops.subtract(ImageChops.darker(before, after), cover), _GAP))
    solid = without(at_least(cover, _SOLID), either(*gaps))
    return either(solid, both(at_least(cover, _THIN), either(*crests)))


def find_fills(grey: Image.Image) -> tuple[Image.Image, Image.Image]:
    """The look and the mask of areas of one exact grey, as in a chart; their lettering gets an outline."""
    flat = at_most(roughness(grey), 0)
    counts = grey.histogram(flat)
    greys = _fill_greys(counts)
    if not greys:
        return grey, Image.new("L", grey.size)
    seeds = lightest(both(flat, grey.point(lambda value: value * (value in greys))), 4)
    # A line of text leaves a hole in the flat pixels.
    ground = Image.composite(seeds, closed(seeds, 12), at_least(seeds, 1))
    near = at_least(ground, 1)
    # On a white or black ground, a fill that is nearly that or its opposite is meant as such.
    black, white = 0, 255
    if max(counts[0], counts[255]) > 0.15 * grey.width * grey.height:
        black, white = (_INK_RANGE, 240) if counts[255] >= counts[0] else (24, 255 - _INK_RANGE)
    look = ground.point(lambda value: 0 if value <= black else 255 if value >= white else value)
    mask = both(near, at_most(ImageChops.difference(grey, ground), 10))

    negative = ImageChops.invert(grey)
    for picture, bare, ink_grey in (grey, ground, 0), (negative, ImageChops.invert(ground), 255):
        cover = both(near, ImageChops.subtract(bare, picture))
        fullest = lightest(cover, 2)
        narrow = at_most(ImageChops.subtract(bare, closed(picture, _STROKE_RADIUS)), 24)
        ink = both(narrow, at_least(fullest, 64), _ink(cover))
        outline = lightest(ink, 1)
        look.paste(255 - ink_grey, mask=outline)
        look.paste(ink_grey, mask=ink)
        mask = either(mask, outline)
    return look, mask


def _fill_greys(counts: list[int]) -> set[int]:
    """A smooth sky is flat in patches too, but at a whole run of neighbouring greys."""
    runs: list[dict[int, int]] = []
    for value in range(1, 255):
        if counts[value] > 24:
            if not runs or value - max(runs[-1]) > 6:
                runs.append({})
            runs[-1][value] = counts[value]
    fills = [run for run in runs if sum(sorted(run.values())[-2:]) > 0.95 * sum(run.values())]
    return {value for run in fills for value in run}
