"""Finding the regions of flat colour, and telling the fills among them from bold strokes.

A picture's `colours` have three channels, or if it has no hue only one, as has its palette then.
"""

from typing import NamedTuple

import cv2
import numpy as np

from inkdot_host.picture._auto._morphology import (
    Array,
    Components,
    Numbering,
    dilate,
    erode,
    gradient,
    histogram,
    look_up,
    nearest,
    opening,
    strongest_channel,
)

# By how much a flat colour varies in a lossless file, and in a lossy one or a scan.
CLEAN, NOISY = 2, 6
_MOST_COLOURS = 96
# In dots: the narrowest fill that can show a tone, the widest line, the boldest letter and the largest icon.
_THINNEST, _LINE, _BOLDEST, _GLYPH = 3, 4.5, 32, 64
# Greys this near to black or white are ink, on a ground of the other kind.
INK = 48


class Fills(NamedTuple):
    palette: Array  # the flat colours, the commonest first
    mask: Array
    certain: Array  # masks those of its pixels that no photograph would have by chance
    under: Array  # at each pixel, the palette's index of the nearest fill
    strokes: Array  # masks the flat regions that are lines and letters


def find_fills(colours: Array, zoom: float, noise: int) -> Fills | None:
    """The fills of a picture that has `zoom` pixels to a dot, and whose flat colours vary by `noise`."""
    ranges = gradient(colours)
    flat = ranges <= noise
    palette = _flat_colours(colours, flat, noise)
    if not len(palette):
        return None
    index = _match(colours, palette, noise)
    regions = Components(_apart(index, dilate(flat, 1)), 4)
    inside = regions.numbers > 0
    rim = inside & ~erode(np.pad(inside, 1), 1)[1:-1, 1:-1]
    colour = regions.peak(index, rim)
    is_flat = (regions.count(flat) > 0) & ~_fades(regions, colour, colours, index, rim, noise)
    is_flat[0] = False

    width = (2 * regions.area / np.maximum(regions.count(rim), 1) + 1) / zoom  # the mean, in dots
    is_thin, is_bold = (is_flat & each for each in _strokes(regions, colour, palette, rim, width, zoom))
    is_fill = is_flat & ~is_thin & ~is_bold
    is_fill |= _is_short_bar(regions, colour, is_fill)
    if not is_fill.any() and 2 * regions.area[is_flat].sum() > index.size:
        is_fill = is_flat & (colour == 1)  # Around a small icon, even the ground is as narrow as a stroke.
    if not is_fill.any():
        return None
    is_stroke = (is_thin | is_bold) & ~is_fill
    first = regions.mask(is_fill)
    under = nearest(index, first) - 1
    if is_stroke.any():
        rim &= regions.mask(is_stroke)
        is_fill |= is_stroke & ~_stands_free(regions, colours, palette, index, under, rim, is_bold)
    has_hue = np.append(False, np.ptp(palette, axis=1) > INK)[colour] & (colour > 1)
    is_fill = _by_colour(regions, colour, is_fill, is_flat & has_hue, width, zoom)
    mask = regions.mask(is_fill)
    return Fills(
        palette,
        mask,
        opening(mask, 1) if noise > CLEAN else mask & dilate(mask & (ranges == 0), 2),
        under if np.array_equal(mask, first) else nearest(index, mask) - 1,
        regions.mask(is_flat & ~is_fill),
    )


def grey_of(colours: Array) -> Array:
    return cv2.cvtColor(colours, cv2.COLOR_RGB2GRAY) if colours.ndim == 3 else colours


def palette_greys(palette: Array) -> Array:
    return grey_of(paint(palette, np.arange(len(palette), dtype=np.uint8)[None])).ravel()


def paint(palette: Array, index: Array) -> Array:
    """The picture that has these colours."""
    return cv2.merge([look_up(channel, index) for channel in palette.T])


def _flat_colours(colours: Array, flat: Array, noise: int) -> Array:
    """The colours of the flat pixels. A gradient is flat too, but has as much of the colours beside each."""
    if colours.ndim == 2:
        found, counts = np.arange(256, dtype=np.int16)[:, None], histogram(colours, flat)
    else:
        packed = cv2.cvtColor(colours, cv2.COLOR_RGB2RGBA).view(np.uint32)[..., 0]
        codes, counts = np.unique(packed[flat], return_counts=True)
        found = codes.view(np.uint8).reshape(-1, 4)[:, :3].astype(np.int16)
    palette, weights = [], counts.copy()
    for _ in range(_MOST_COLOURS):
        if weights.max(initial=0) < 2:
            break
        colour = found[weights.argmax()]
        distance = np.abs(found - colour).max(axis=1)
        if counts[distance <= noise // 2].sum() > 0.5 * counts[distance <= 2 * noise + 2].sum():
            palette.append(colour)
        weights[distance <= 2 * noise + 2] = 0
    return np.array(palette, np.uint8)


def _match(colours: Array, palette: Array, noise: int) -> Array:
    """At each pixel, 1 more than the index of the flat colour that it has, or else 0."""
    table = np.zeros((64,) * palette.shape[1], np.uint8)
    for reach in 2 * noise + 2, noise:
        for index in reversed(range(len(palette))):
            spans = (
                slice(max(0, value - reach) >> 2, (value + reach >> 2) + 1)
                for value in palette[index].tolist()
            )
            table[tuple(spans)] = index + 1
    if colours.ndim == 2:
        return look_up(table, colours >> 2)
    red, green, blue = (channel.astype(np.int32) for channel in cv2.split(colours >> 2))
    return table.take(red << 12 | green << 6 | blue)


def _apart(index: Array, is_sure: Array) -> Array:
    """The pixels that have a flat colour, less one of each two that touch and differ: the less sure one."""
    mask: Array = index > 0
    for here, there in (np.s_[:-1], np.s_[1:]), (np.s_[:, :-1], np.s_[:, 1:]):
        differ = (index[here] != index[there]) & (index[here] > 0) & (index[there] > 0)
        is_surer = is_sure[here] & ~is_sure[there]
        mask[here] &= ~differ | is_surer
        mask[there] &= ~(differ & is_surer)
    return mask


def _fades(regions: Components, colour: Array, colours: Array, index: Array, rim: Array, noise: int) -> Array:
    """Whether each runs out into shading, as a flat patch of a photograph does. The largest never does."""
    shading = opening(dilate(index, 1) != erode(index, 1), 3) | opening(index == 0, 2)
    soft = rim & dilate(shading, 2) & (gradient(colours, 2) < 40 + 2 * noise)
    softness, length = regions.count(soft), regions.count(rim)
    colour_fades = np.bincount(colour, softness) > 0.3 * np.bincount(colour, length)
    fades: Array = (softness > np.where(colour_fades[colour], 0.4, 0.8) * length) & (
        regions.area < 0.1 * index.size
    )
    return fades


def _strokes(
    regions: Components, colour: Array, palette: Array, rim: Array, width: Array, zoom: float
) -> tuple[Array, Array]:
    """Whether each is a line or a small blot of ink, and whether it is one of the bold letters of a word."""
    inside = regions.numbers > 0
    depth = cv2.distanceTransform(np.pad(inside, 1).view(np.uint8), cv2.DIST_L2, 3)[1:-1, 1:-1]
    widest = 2 * regions.peak(depth, inside & (depth >= cv2.dilate(depth, np.ones((3, 3), np.uint8)))) / zoom
    area, box = regions.area / zoom**2, regions.width * regions.height / zoom**2
    line = (width <= _LINE) & (area < 0.5 * box) & (widest <= 3 * _LINE)
    letter = (area < 0.8 * box) & (area > 2.5 * widest**2) & (widest < 2 * width) & (widest <= _BOLDEST)
    letter &= (widest > 2 / zoom) & (np.maximum(regions.width, regions.height) < 16 * zoom * widest)
    # A button with words on it has holes as a letter has, but is long and has a straight top.
    rows, numbers = np.flatnonzero(rim) // rim.shape[1], regions.numbers[rim]
    top = np.bincount(numbers[rows == regions.top[numbers]], minlength=len(area))
    letter &= (regions.width < 2 * regions.height) | (top < 0.7 * regions.width)
    for each in np.unique(colour[letter]):
        own = letter & (colour == each)
        boldness, height = np.median(widest[own]), np.median(regions.height[own])
        # An l or a full stop is a letter by the company that it keeps.
        alike = (colour == each) & (own | (widest < 1.6 * boldness) & (regions.height < 2 * height))
        words = Numbering(dilate(regions.mask(alike), max(boldness * zoom, height / 4)))
        word = regions.peak(words.numbers, rim)
        # So is a small glyph, such as an icon, in a colour that has no other use.
        is_glyph = own & (box <= _GLYPH**2) & (area[own].sum() > 0.9 * area[colour == each].sum())
        letters, members = (np.bincount(word[some], minlength=words.length)[word] for some in (own, alike))
        letter = np.where(alike, is_glyph | (letters >= np.maximum(2, members / 3)), letter)
    greys = palette_greys(palette).astype(int)
    ink = (greys <= INK if greys[0] >= 128 else greys >= 255 - INK) & (np.abs(greys - greys[0]) > 170)
    thin = (widest < _THINNEST) | line | np.append(False, ink)[colour] & (widest <= _BOLDEST / 2)
    thin |= letter & (widest <= 1.3 * _LINE)
    return thin, letter & ~thin


def _by_colour(
    regions: Components, colour: Array, is_fill: Array, is_flat: Array, width: Array, zoom: float
) -> Array:
    """Whether each is a fill, once the bars or the lines of each hue have been judged together."""
    length = np.maximum(regions.width, regions.height) / zoom
    is_narrow = is_flat & (width >= 2) & (width <= _LINE + 1) & (length > 2 * width)
    is_box = regions.area >= 0.7 * regions.width * regions.height
    is_long = ~is_box & (length > 20 * width)
    lines, bars, total = (
        np.bincount(colour, regions.area * (is_narrow & each))[colour]
        for each in (~is_fill & is_long, is_fill & is_box, True)
    )
    is_line = is_narrow & (2 * lines > total)
    # Solid, the thick lines of several series could not be told apart, nor found in the legend.
    is_thick = is_narrow & (width >= 2.5) & (length > 10 * width)  # or a piece that other lines have cut off
    has_series = len(np.unique(colour[is_thick & is_long & is_line])) > 1
    is_toned = (
        is_narrow & (2 * bars > total) & is_box | is_flat & np.isin(colour, colour[is_thick]) & has_series
    )
    judged: Array = is_fill & ~is_line | is_toned
    return judged


def _is_short_bar(regions: Components, colour: Array, is_fill: Array) -> Array:
    """Whether each is a rectangle that stands in line with a rectangular fill of its colour and breadth."""
    is_box = regions.area >= 0.9 * regions.width * regions.height
    found = np.zeros(len(colour), bool)
    axes = (regions.width, regions.top, regions.height), (regions.height, regions.left, regions.width)
    for breadth, start, length in axes:
        for base in start, start + length:
            keys = (colour.astype(np.int64) << 40) + (base.astype(np.int64) << 20) + breadth
            bars = keys[is_box & is_fill & (length > breadth)]
            found |= np.isin(keys, bars[:, None] + [(i << 20) + j for i in (-1, 0, 1) for j in (-1, 0, 1)])
    found &= is_box & (colour > 0)
    return found


def _stands_free(
    regions: Components,
    colours: Array,
    palette: Array,
    index: Array,
    under: Array,
    rim: Array,
    is_bold: Array,
) -> Array:
    """Whether each lies on a ground of another colour, and nothing else touches it.

    A highlight or a badge does not, when its writing has cut it up into what look like strokes.
    """
    own, ground = paint(palette, index - 1), paint(palette, under)
    darker = cv2.subtract(cv2.min(own, erode(ground, 4)), erode(colours, 2))
    lighter = cv2.subtract(dilate(colours, 2), cv2.max(own, dilate(ground, 4)))
    touched, length = rim & (strongest_channel(cv2.max(darker, lighter)) > 48), regions.count(rim)
    on_one_ground = regions.peak(under, rim) == 255 - regions.peak(255 - under, rim)
    is_ground = 2 * regions.count(rim & (index == under + 1)) > length
    is_clear = regions.peak(strongest_channel(cv2.absdiff(colours, ground)), rim) >= 48
    # The gaps between cards are the ground, and so is a gap between bars that a grid line closes.
    is_ground |= ~is_clear & (2 * np.bincount(regions.numbers[:, 0], minlength=len(length)) > len(rim))
    is_ground |= (regions.peak(index, rim) == 1) & (~on_one_ground | (regions.area > 0.1 * rim.size))
    free: Array = (regions.count(touched) < 0.4 * length) & ~is_ground & (on_one_ground & is_clear | ~is_bold)
    return free
