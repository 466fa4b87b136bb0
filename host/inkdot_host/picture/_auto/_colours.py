"""Lettering that stands out in colour but hardly in grey, such as yellow on white or blue on black."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, cast

from PIL import Image, ImageChops

from inkdot_host.picture._auto._pieces import pieces_where, rim
from inkdot_host.picture._auto._rank import FAINT
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._local import (
    at_least,
    at_most,
    both,
    either,
    extent,
    in_bands,
    lightest,
    opened,
    ratio,
    without,
)
from inkdot_host.picture._tone import stretch

Colour = tuple[int, int, int]

# The share of the picture that one exact colour takes to be a ground, and that all grounds take in artwork.
_LEAST_GROUND, _LEAST_ARTWORK = 0.04, 0.2
_MOST_GROUNDS = 5
_SAMPLE = 96, 96
# A colour this near to the ground is the ground, and one this far from it is a mark.
_BARE, _COLOURED = 24, 40
# The range of a colour's channels at which it is never faint.
_VIVID = 64
# A mark is lost in grey if it keeps no more than this contrast, and this share of its contrast in colour.
_LOST, _LOST_SHARE = 110, 0.75
# A piece is a stroke if it is this thin, in dots or as a share of the picture,
_THIN, _THIN_SHARE = 3.5, 1 / 40
# or up to this share thick and this many times as long, as a headline's letters are.
_BOLD_SHARE, _LONG = 1 / 8, 6.5
_FARTHEST = 40  # dots between the parts of a word
_SOFTEST = 12
# The share of a stroke's rim that borders on its ground. A highlight borders on the words that it bears.
_FREE = 0.8


class Artwork(NamedTuple):
    """A picture that is drawn on flat colours, as a photograph never is."""

    channels: list[Image.Image]  # red, green and blue, or grey alone
    grounds: list[Colour]  # the largest first

    def vivid(self) -> Image.Image:
        """Masks what is much more colourful than the ground."""
        chroma = ImageChops.subtract(either(*self.channels), both(*self.channels))
        return lightest(at_least(chroma, max(self.grounds[0]) - min(self.grounds[0]) + _VIVID), 2)


def find_artwork(source: Layers, place: Callable[[Image.Image], Image.Image]) -> Artwork | None:
    """`place` brings a layer of the source to the size at which it is shown."""
    colour = source.colour
    sample = (colour or source.grey).resize(_SAMPLE, Image.Resampling.NEAREST).convert("RGB")
    area = sample.width * sample.height
    counts = cast(list[tuple[int, Colour]], sample.getcolors(area))
    grounds = sorted((each for each in counts if each[0] >= _LEAST_GROUND * area), reverse=True)
    if sum(count for count, _ in grounds) < _LEAST_ARTWORK * area:
        return None
    channels = [place(colour.getchannel(name)) for name in "RGB"] if colour else [place(source.grey)]
    return Artwork(channels, [ground for _, ground in grounds[:_MOST_GROUNDS]])


def ink_coloured_marks(grey: Image.Image, artwork: Artwork, scale: float, *, lossy: bool) -> Image.Image:
    """The grey, with such marks as far from their ground as their colour is."""
    if len(artwork.channels) == 1:
        return grey
    # Enlargement widens a stroke's soft rim, and lossy formats keep colour at half of the resolution.
    softness = min(max(2, round(scale * (3 if lossy else 1.5))), _SOFTEST)
    return in_bands(partial(_ink, artwork.grounds, extent(grey), softness), grey, *artwork.channels)[0]


def _ink(
    grounds: list[Colour], size: float, softness: int, grey: Image.Image, *channels: Image.Image
) -> list[Image.Image]:
    inked = grey.copy()
    taken = Image.new("L", grey.size)  # by a larger ground, which is no mark on a smaller one
    for ground in grounds:
        level = cast(int, Image.new("RGB", (1, 1), ground).convert("L").getpixel((0, 0)))
        ink = 0 if level >= 128 else 255
        in_colour = either(*map(_distance, channels, ground))
        # Black on red has little contrast too, but is not to be turned white.
        in_grey = grey.point([abs(v - level) * (1 if (v < level) == (ink == 0) else 3) for v in range(256)])
        lost = without(_lost(in_colour, in_grey), taken)
        if lost.getbbox():
            peak = lightest(in_colour, softness)
            cover = ratio(in_colour, peak)
            marks = both(at_least(in_colour, _COLOURED), at_least(cover, 100))
            beside_ground = lightest(either(at_most(in_colour, _BARE), at_most(cover, 90)), softness + 1)
            strokes = lightest(_strokes(marks, lost, beside_ground, size), softness // 2)
            crisp = cover.point(stretch(128 - 255 / softness, 128 + 255 / softness))
            strength = Image.composite(crisp, in_colour, at_least(peak, FAINT))
            inked.paste(level, mask=strokes)
            inked.paste(ink, mask=both(strokes, strength))
        taken = either(taken, at_most(in_colour, _BARE))
    return [inked]


def _distance(channel: Image.Image, level: int) -> Image.Image:
    return channel.point([abs(value - level) for value in range(256)])


def _lost(in_colour: Image.Image, in_grey: Image.Image) -> Image.Image:
    """The soft rim of a dark letter is pale too, so each pixel is judged by its strongest neighbour."""
    limit = lightest(in_colour, 1).point(
        [min(_LOST, int(v * _LOST_SHARE)) * (v >= _COLOURED) for v in range(256)]
    )
    return at_least(ImageChops.subtract(limit, lightest(in_grey, 1)), 1)


def _strokes(marks: Image.Image, lost: Image.Image, beside_ground: Image.Image, size: float) -> Image.Image:
    """The pieces that are mostly lost in grey, are shaped like lettering and stand free on the ground."""

    edge = rim(marks)

    def is_lost(area: int, edge: int, lost: int, free: int) -> bool:
        return 4 * lost >= 3 * area and free >= _FREE * edge and 2 * area <= size * _BOLD_SHARE * edge

    def is_stroke(area: int, edge: int) -> bool:
        thickness = 2 * area / edge
        return thickness <= max(_THIN, size * _THIN_SHARE) or area >= _LONG * thickness**2

    marks = pieces_where(is_lost, marks, edge, lost, both(edge, beside_ground))
    strokes = pieces_where(is_stroke, marks, edge)
    if strokes == marks:
        return strokes
    # The dot of a bold i is no stroke, but belongs to the bold strokes beside it.
    near = lightest(opened(strokes, 2), min(round(size * _BOLD_SHARE), _FARTHEST))
    return either(strokes, pieces_where(lambda area, near: 4 * near > area, marks, near))
