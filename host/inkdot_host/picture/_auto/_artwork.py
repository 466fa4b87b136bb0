"""Artwork: label, draw and check, in bands of rows that bound the memory."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING

import cv2
import numpy as np
from PIL import Image

from inkdot_host.options import Options
from inkdot_host.picture._auto import _draw as draw
from inkdot_host.picture._auto._draw import Style
from inkdot_host.picture._auto._label import Labelled, label
from inkdot_host.picture._auto._morphology import (
    Array,
    density,
    dilate,
    histogram,
    is_toned,
    look_up,
    opening,
    resize,
    sample,
)
from inkdot_host.picture._auto._regions import CLEAN, NOISY, palette_greys
from inkdot_host.picture._auto._survey import Label

if TYPE_CHECKING:
    from inkdot_host.picture._fitting import Fitted

_BAND_PIXELS, _OVERLAP = 2_000_000, 48
# A cell of this many dots a side can show a tone. Smaller ones are lettering and lines, like any others.
_LEAST_BLOCK = 3
# A mark is faint below this share of the strongest, which counts up to `_STRONGEST`.
_FAINT, _STRONGEST = 0.52, 160
# The darkest light ground and the lightest dark one, and the share of the fills that a ground takes.
_LIGHT, _DARK, _LEAST_GROUND = 200, 70, 0.2


def draw_artwork(fitted: "Fitted", options: Options, *, page: bool) -> tuple[Image.Image, Image.Image] | None:
    """The grey of a drawing, a screenshot or a scanned `page`, and the `Label` of each dot.

    None if it turns out to be a photograph, or most of it is in doubt.
    """
    source = fitted.in_detail()
    (width, height), zoom = fitted.grey.size, source.height / fitted.grey.height
    noise = NOISY if fitted.lossy or page else CLEAN
    rows = max(4 * _OVERLAP, int(_BAND_PIXELS / source.width / zoom), min(width, 1000))
    bands = [
        (max(0, top - _OVERLAP), top, min(height, top + rows + _OVERLAP)) for top in range(0, height, rows)
    ]

    @lru_cache(maxsize=1)
    def labelled(first: int, last: int) -> Labelled:
        box = 0, round(first * zoom), source.width, max(round(last * zoom), round(first * zoom) + 1)
        return label(_channels(source.crop(box)), zoom, noise, page=page)

    style = _style((labelled(first, last) for first, _, last in bands), noise)
    alpha = fitted.source.alpha and fitted.place(fitted.source.alpha, 0)
    grey, labels = Image.new("L", (width, height)), Image.new("L", (width, height))
    for first, top, last in bands:
        plain = np.asarray(fitted.grey.crop((0, first, width, last)))
        plain = look_up(style.stretch, resize(labelled(first, last).grey, plain.shape) if page else plain)
        if fitted.blocks and min(fitted.plan.scale) >= _LEAST_BLOCK:
            drawn, classes = plain, np.full_like(plain, Label.PIXEL_ART)
        else:
            drawn, classes = _draw_band(labelled(first, last), plain, style, options.levels)
        if alpha:
            opacity = np.asarray(alpha.crop((0, first, width, last)))
            marks = dilate((classes == Label.MARK) | (classes == Label.FAINT_MARK), 1)
            outline = draw.draw_silhouette(opacity, drawn, marks, fitted.background)
            drawn[outline], classes[outline] = 255 - fitted.background, Label.BORDER
        for whole, part in (grey, drawn), (labels, classes):
            whole.paste(Image.fromarray(part[top - first :]), (0, top))
    counts = labels.histogram()
    if not alpha and max(2 * counts[Label.PLAIN], 1.05 * counts[Label.PHOTOGRAPH]) > width * height:
        return None
    draw.draw_photographs(grey, fitted.grey, np.asarray(labels), sharpen=options.sharpen is None)
    return grey, labels


def _channels(picture: Image.Image) -> Array:
    """Its pixels, with one channel if all three are alike."""
    colours = np.asarray(picture)
    first, *others = cv2.split(colours)
    return first if all(np.array_equal(first, each) for each in others) else colours


def _style(bands: Iterable[Labelled], noise: int) -> Style:
    """The grounds and the ranks. Photographs have no say, nor has what follows the first strong marks."""
    areas, departures = np.zeros((2, 256))
    has_photographs = False
    for band in bands:
        greys = look_up(palette_greys(band.palette), band.under)
        areas += histogram(greys, ~band.photographs)
        # What lies along the picture's sides is likelier the ground than a shape of the same size.
        sides = np.concatenate((greys[0], greys[-1], greys[:, 0], greys[:, -1]))
        areas += np.bincount(sides, minlength=256) * greys.size / len(sides) / 2
        departures += histogram(np.maximum(band.darker, band.lighter))
        has_photographs |= bool(band.photographs.any())
        departures[: 14 + noise] = 0
        strongest = min(_STRONGEST, int(np.searchsorted(departures.cumsum(), 0.99 * departures.sum())))
        fills = np.flatnonzero(areas > 0.005 * areas.sum())
        strongest = min(_STRONGEST, max(strongest, int(np.ptp(fills))))
        if strongest == _STRONGEST:
            break
    black, white = int(areas[: _DARK + 1].argmax()), _LIGHT + int(areas[_LIGHT:].argmax())
    if areas[white + 25 :].sum() > 0.3 * areas[white]:  # Well below a lighter ground, it is a shape on that.
        white += 25 + int(areas[white + 25 :].argmax())
    # A picture of one grey has nothing that the grey could be the ground of.
    least = _LEAST_GROUND * areas.sum() if strongest or has_photographs else np.inf
    grounds = black if areas[black] > least else None, white if areas[white] > least else None
    return Style(*grounds, max(12 + 2 * noise, round(_FAINT * strongest)), 12 + noise, noise > CLEAN)


def _draw_band(labelled: Labelled, plain: Array, style: Style, levels: int) -> tuple[Array, Array]:
    """The grey and the labels of one band. `plain` is the source's own grey, with its ground made bare."""
    shape = plain.shape
    tones = draw.draw_fills(labelled, style, shape)
    classes = np.where(is_toned(tones), np.uint8(Label.FILL), np.uint8(Label.GROUND))
    # What the eye should see: the source, but for what the labels account for.
    drawn, expected = tones.copy(), plain.astype(np.float32)

    for ink, departure in (255, labelled.lighter), (0, labelled.darker):
        if departure.max() < style.visible:
            continue
        strong, faint = (resize(cover, shape) for cover in draw.rank_marks(departure, style, labelled.zoom))
        faint *= np.abs(tones.astype(np.int16) - ink) >= 128  # on a fill like its ink, it would not show
        dots, faint_dots = draw.draw_marks(strong), draw.draw_faint_marks(faint)
        clearing = draw.draw_clearing(dots, ink, tones, style) | dilate(faint_dots, 1)
        drawn[clearing & (classes < Label.MARK)] = 255 - ink
        departure = resize(departure, shape)
        near = np.flatnonzero(clearing | ((strong | faint) > 0) & (departure > 0))
        contrast = np.minimum(
            strong.take(near) / np.float32(255) + faint.take(near) / np.float32(510),
            departure.take(near) / np.float32(1.5 * style.strong),
        )
        under = drawn.take(near).astype(np.float32)
        expected.put(near, under + (ink - under) * contrast)
        cover = (
            (dots | faint_dots) * np.uint8(255)
            if levels == 2
            else draw.draw_smooth_marks(strong, faint, levels)
        )
        drawn[cover > 0] = cover[cover > 0] if ink else 255 - cover[cover > 0]
        classes[faint_dots], classes[dots] = Label.FAINT_MARK, Label.MARK

    photographs = sample(labelled.photographs, shape)
    borders = draw.draw_borders(labelled, style, shape) & ~dilate((classes >= Label.MARK) | photographs, 1)
    drawn[borders] = expected[borders] = np.where(tones[borders] >= 128, 0, 255)
    classes[borders] = Label.BORDER
    classes[_check(drawn, expected, sample(labelled.under, shape), classes, photographs)] = Label.PLAIN
    classes[photographs] = Label.PHOTOGRAPH
    return np.where(classes >= Label.PHOTOGRAPH, plain, drawn), classes


def _check(drawn: Array, expected: Array, fills: Array, classes: Array, photographs: Array) -> Array:
    """Step 3: the areas in which the eye would see more or less ink than their labels account for."""
    error = cv2.GaussianBlur((drawn - expected) * ~photographs, (0, 0), 4)
    # Marks among a crowd of small fills, as on a map that is too small to read, are anybody's guess.
    is_crowded = (density(dilate(fills, 1) != fills, 15) > 15) & (density(classes >= Label.MARK, 15) > 20)
    return dilate(opening((np.abs(error) > 48) | is_crowded, 4), 6)
