"""Step 1: splitting artwork into fills, the marks on them, and photographs.

This is the layered model of DjVu and ITU-T T.44. It works on the source's own colours, at up to three
pixels to a dot.
"""

from typing import NamedTuple

import cv2
import numpy as np

from inkdot_host.picture._auto._morphology import (
    Array,
    Components,
    Numbering,
    closing,
    density,
    dilate,
    erode,
    gradient,
    opening,
    reconstruct,
    strongest_channel,
)
from inkdot_host.picture._auto._regions import CLEAN, Fills, find_fills, grey_of, paint, palette_greys

# Half of the narrowest photograph, in pixels and in dots.
_PHOTO_PIXELS, _PHOTO_DOTS = 9, 5


class Labelled(NamedTuple):
    grey: Array  # the picture itself, with a page's lighting evened out
    palette: Array  # the flat colours
    under: Array  # the palette's index of the fill under each pixel
    backdrop: Array  # the grey of the fills, without their marks
    photographs: Array  # a mask
    darker: Array  # how far each pixel departs from the fill under it, in its strongest channel
    lighter: Array
    zoom: float  # pixels to a dot


def label(colours: Array, zoom: float, noise: int, *, page: bool) -> Labelled:
    """`zoom` is the pixels to a dot, and `noise` is how much a flat colour may vary."""
    colours = _even_paper(colours) if page else colours
    grey = grey_of(colours)
    if not (fills := find_fills(colours, zoom, noise)):
        nothing = np.zeros_like(grey)
        return Labelled(grey, np.zeros((1, 3), np.uint8), nothing, grey, nothing == 0, nothing, nothing, zoom)
    backdrop, darker, lighter = _marks(fills, colours, grey, zoom, noise)
    photographs = _photographs(fills, colours, zoom, noise)
    departure, is_mark = np.maximum(darker, lighter), ~photographs
    if not page:
        screentone, is_large = _screentone(departure >= 64, zoom)
        backdrop[screentone] = _mean_grey(grey, screentone & ~is_large, zoom)[screentone]
        is_mark = np.where(screentone, is_large, is_mark)
        is_solid = fills.strokes | (cv2.absdiff(grey, backdrop) >= 160)
        blots = _blots(departure * is_mark, is_solid, zoom, noise) & ~erode(fills.mask, 1)
        photographs = photographs & ~screentone | blots
    if noise > CLEAN:  # Compression scatters echoes of a photograph around it.
        is_mark &= ~dilate(photographs, 12) | (departure >= 48)
    is_mark &= ~photographs
    return Labelled(
        grey, fills.palette, fills.under, backdrop, photographs, darker * is_mark, lighter * is_mark, zoom
    )


def _marks(fills: Fills, colours: Array, grey: Array, zoom: float, noise: int) -> tuple[Array, Array, Array]:
    """The grey of the fills without their marks, and how much darker and lighter than that each mark is."""
    reach = 3 if noise > CLEAN else 2  # Where two fills meet, any mixture of the two is their soft edge.
    under = paint(fills.palette, fills.under)
    darker, lighter = _departure(erode(under, reach), colours), _departure(colours, dilate(under, reach))
    if noise > CLEAN:  # and compression rings around it
        is_clear = np.maximum(darker, lighter) > gradient(under, 12) // 5
        darker, lighter = darker * is_clear, lighter * is_clear
    under = grey_of(under)
    backdrop = np.where(fills.mask, under, cv2.min(cv2.max(grey, erode(under, reach)), dilate(under, reach)))
    # What is a little lighter than a light fill cannot be drawn apart from it, and likewise in the dark.
    is_slight = np.where(
        backdrop >= 128, (lighter > darker) & (backdrop >= 160), (darker > lighter) & (backdrop < 96)
    )
    is_slight &= np.maximum(darker, lighter) < 96
    backdrop[is_slight] = grey[is_slight]
    # A mark is on the side of its strongest departure, so a halo or an echo beside it is none.
    dark, light = (dilate(each, max(4, 1.5 * zoom)) for each in (darker, lighter))
    # One that is both, as orange is on blue, takes the side that it has on the ground.
    is_on_light = backdrop >= (64 if palette_greys(fills.palette)[0] >= 128 else 192)
    is_dark = np.where(is_on_light, dark >= light - light // 3, dark - dark // 3 >= light)
    is_mark, strokes = ~is_slight & ~erode(fills.mask, 1), Numbering(fills.strokes, 4)
    for departure in darker, lighter:
        departure *= is_mark & (is_dark == (departure is darker))
        of_one_ink = fills.strokes & (departure > 0)
        departure[of_one_ink] = strokes.peak(departure, of_one_ink)[strokes.numbers[of_one_ink]]
    return backdrop, darker, lighter


def _departure(lighter: Array, darker: Array) -> Array:
    """By how much one picture is lighter than another in any channel. A pale hue counts for more."""
    difference = cv2.subtract(lighter, darker)
    if difference.ndim == 2:
        return difference
    most, least = strongest_channel(difference), 255 - strongest_channel(255 - difference)
    # But not the fringes that smoothing for an LCD gives grey text.
    hue = cv2.subtract(most, dilate(least, 1))
    return cv2.max(most, cv2.add(most, hue // 2 * (hue > most // 2)).clip(max=110))


def _screentone(marks: Array, zoom: float) -> tuple[Array, Array]:
    """The areas that are covered in specks too fine to be drawn, and the marks that are no specks."""
    parts = Components(marks)
    specks = parts.mask(np.maximum(parts.width, parts.height) <= 2 * zoom)
    screen = opening(closing(specks, 1.5 * zoom), max(4, 4 * zoom))
    return dilate(screen, 2 * zoom), dilate(marks & ~specks, 1)


def _mean_grey(grey: Array, mask: Array, zoom: float) -> Array:
    """The mean of the masked pixels around each."""
    if not mask.any():
        return grey
    total, weight = (
        cv2.GaussianBlur(each.astype(np.float32), (0, 0), 2 * zoom) for each in (grey * mask, mask)
    )
    return cv2.divide(total, weight.clip(1e-3))


def _blots(departure: Array, strokes: Array, zoom: float, noise: int) -> Array:
    """The marks that are too thick for lines, and are no letters or ink: small pictures and gradients."""
    radius = max(2, 1.8 * zoom)
    marks = (departure >= 12 + noise) & (departure >= dilate(departure, 2) // 2)
    thick = opening(marks, radius) & ~dilate(strokes, radius)
    if not thick.any():
        return thick
    # Compression leaves bold letters nothing flat either.
    words, blots = Components(dilate(marks, radius)), Components(thick)
    area, bold = words.count(marks), words.count(thick)
    is_word = (
        (area < 0.6 * words.width * words.height)
        & (bold > 0.2 * area)
        & (words.count(opening(thick, max(5, 6 * zoom))) < 0.2 * area)
    )
    is_word &= noise > CLEAN
    is_blot = ~is_word & (bold >= np.maximum(area / 2, 30 * zoom**2))
    large = blots.mask(blots.area >= 40 * zoom**2) & ~words.mask(is_word)
    return words.mask(is_blot) | dilate(large, 2 * radius)


def _photographs(fills: Fills, colours: Array, zoom: float, noise: int) -> Array:
    """The broad areas that no flat colour accounts for, with what they enclose; and narrow gradients."""
    radius, ranges = max(_PHOTO_PIXELS, _PHOTO_DOTS * zoom), gradient(colours)
    distance = strongest_channel(cv2.absdiff(colours, paint(fills.palette, fills.under)))
    is_ground = fills.mask & (fills.under == 0)
    # Small or compressed print leaves nothing flat, but is half ground and full of edges.
    is_print = (density(distance < 48, radius) > 30) & (density(ranges > 96, radius) > 25)
    unknown = ~(fills.certain | dilate(fills.strokes, 1) | is_print)
    mask = opening(unknown, radius)
    if mask.any():
        areas = Components(
            closing(reconstruct(mask | opening(unknown & (distance > 8), radius / 3), mask), radius)
        )
        mask = areas.numbers > 0
        for number in np.flatnonzero(areas.area > 0.85 * areas.width * areas.height):
            left, top = areas.left[number], areas.top[number]
            mask[top : top + areas.height[number], left : left + areas.width[number]] |= number > 0
        mask |= dilate(mask, radius / 2) & ~fills.mask
        rest = Components(~mask & ~is_ground, 4)
        mask |= rest.mask(rest.count(dilate(mask, 1)) > rest.width + rest.height)
    if noise == CLEAN and (ramps := opening((ranges > 0) & (ranges < 12), max(2, zoom))).any():
        is_vivid = strongest_channel(cv2.absdiff(colours, np.full_like(colours, fills.palette[0]))) > 64
        areas, grey, ramps = Components((ranges < 12) & is_vivid), grey_of(colours), ramps & ~mask
        spans = areas.peak(grey, ramps).astype(int) + areas.peak(255 - grey, ramps) - 255
        mask |= dilate(areas.mask(spans > 48), 1)
    return mask


def _even_paper(colours: Array) -> Array:
    """A scanned page, divided by the colour of its paper."""
    height, width = colours.shape[:2]
    cell = max(2, min(width, 2 * height) // 128)
    small = cv2.resize(colours, (-(-width // cell), -(-height // cell)), interpolation=cv2.INTER_AREA)
    paper = cv2.blur(cv2.medianBlur(small, 15), (5, 5))
    paper = cv2.resize(cv2.max(paper, cv2.blur(closing(small, 5), (5, 5)).clip(12) - 12), (width, height))
    even = cv2.divide(cv2.GaussianBlur(colours, (3, 3), 0.6), paper, scale=255)
    depth = 255 - grey_of(even)
    grain = min(36, max(10, 0.55 * np.percentile(depth[::2, ::2], 99.97)))
    even[~dilate((depth > grain) | (strongest_channel(255 - even) > 2 * grain), 1)] = 255
    return even
