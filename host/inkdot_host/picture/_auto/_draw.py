"""Step 2: drawing each class. Codes and pixel art are drawn in `_cells`."""

import math
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageFilter

from inkdot_host.picture._auto._label import Labelled
from inkdot_host.picture._auto._morphology import (
    Array,
    Components,
    Numbering,
    closing,
    dilate,
    erode,
    gradient,
    is_toned,
    look_up,
    opening,
    resize,
    sample,
)
from inkdot_host.picture._auto._photograph import draw_photograph
from inkdot_host.picture._auto._regions import INK, palette_greys
from inkdot_host.picture._auto._survey import Label
from inkdot_host.picture._tone import percentile

# A fill within so many greys of the ground is bare.
_PALE = 24
# Colours that differ by so much in a channel are told apart: by a dotted border, and by a solid one.
_VISIBLE, _DISTINCT = 16, 30
# Tones that differ by less than this look alike as dots.
_ALIKE = 48
# The share of a dot that a mark has to cover, and the least on the crest of a thinner stroke, of 255.
_SOLID, _THIN = 160, 16


class Style(NamedTuple):
    """What holds for the whole picture."""

    black: int | None  # the greys of its dark ground and its light one, where it has them
    white: int | None
    strong: int  # the least departure of a solid mark
    visible: int  # and that of a faint one
    is_noisy: bool

    @property
    def stretch(self) -> Array:
        """A table that makes the grounds black and white, and leaves the greys between as they are."""
        black, white = max(self.black or 0, 6), min(self.white or 255, 249)
        toe, shoulder = min(3 * black, 127), max(3 * white - 510, 128)
        table: Array = (
            np.interp(range(256), (black, toe, shoulder, white), (0, toe, shoulder, 255))
            .round()
            .astype(np.uint8)
        )
        return table

    @property
    def tones(self) -> Array:
        """The tone of a fill of each grey. Nearly the ground's grey is bare, and nearly black is ink."""
        tones = self.stretch
        tones[: 1 + (self.black + _PALE if self.black is not None else INK if self.white else 0)] = 0
        tones[self.white - _PALE if self.white else 255 :] = 255
        return tones


def draw_fills(labelled: Labelled, style: Style, shape: tuple[int, ...]) -> Array:
    """The ground bare, and each fill in its colour's tone. Black meets white in a hard edge."""
    tones = resize(look_up(style.tones, labelled.backdrop), shape)
    own = sample(look_up(style.tones[palette_greys(labelled.palette)], labelled.under), shape)
    is_hard = (gradient(own) == 255) & ~dilate(is_toned(own), 1)
    return np.where(is_hard, (tones >= 128) * np.uint8(255), tones)


def draw_borders(labelled: Labelled, style: Style, shape: tuple[int, ...]) -> Array:
    """The dots between fills that differ in colour but hardly in tone."""
    palette = labelled.palette.astype(int)
    palette[np.abs(palette - palette[0]).max(axis=1) < _VISIBLE] = palette[0]  # which hardly show on it
    tones = style.tones[palette_greys(labelled.palette)].astype(int)
    colour, grey, tone = (
        np.abs(each[:, None] - each) for each in (palette, palette_greys(labelled.palette).astype(int), tones)
    )
    steps = colour.max(axis=2)
    is_bare = tones % 255 == 0
    differs_in_hue = (steps >= _DISTINCT) & (steps >= 1.5 * grey) & (tone < _ALIKE)
    steps = np.where(differs_in_hue, 2, (steps >= _VISIBLE) & (tone < _ALIKE) & (is_bare | is_bare[:, None]))
    index = sample(labelled.under, shape)
    step = np.zeros(shape, np.uint8)
    for here, there in (np.s_[1:], np.s_[:-1]), (np.s_[:, 1:], np.s_[:, :-1]):
        meets = index[here] != index[there]
        step[here][meets] = np.maximum(step[here][meets], steps[index[here][meets], index[there][meets]])
    dots: Array = (step == 2) | _dotted(step == 1)
    return dots


def rank_marks(departure: Array, style: Style, zoom: float) -> tuple[Array, Array]:
    """How much of each pixel is covered by a strong mark, and by a faint one. A word is all of one rank."""
    ink = dilate(departure, max(2, zoom))
    cover = cv2.divide(departure, ink, scale=255)
    is_clear = departure >= math.ceil(0.6 * style.strong)
    is_marked = is_clear & (ink < math.ceil(1.4 * style.strong))
    words = Numbering(dilate(is_marked, 2 * max(1, zoom)))
    is_strong = 2 * words.count(is_marked & (ink >= style.strong)) >= words.count(is_marked)
    # A black axis does not make the grid strong that it touches, nor that grid the axis faint.
    strong = dilate(words.mask(is_strong) & is_marked | is_clear & ~is_marked, max(1, zoom))
    is_echo = departure < (dilate(ink, 5) // 4 if style.is_noisy else dilate(ink, 2) // 5)
    faint = ~strong & ~is_echo & (ink >= style.visible)
    if style.is_noisy and zoom < 2:  # Reduction evens out the flecks that compression scatters around marks.
        strong &= ~is_echo
    return cover * strong, cover * faint


def draw_marks(cover: Array) -> Array:
    """The dots of solid marks. A threshold would break thin strokes and fill narrow gaps."""
    if not cover.any():
        return cover > 0
    sharp = cv2.addWeighted(cover, 2, cv2.GaussianBlur(cover, (0, 0), 1), -1, 0)
    padded = np.pad(cover, 1).astype(np.int16)
    middle, peak = padded[1:-1, 1:-1], dilate(cover, 1)
    crest, gap = np.zeros((2, *cover.shape), bool)
    for before, after in (padded[:-2, 1:-1], padded[2:, 1:-1]), (padded[1:-1, :-2], padded[1:-1, 2:]):
        # Of two equal dots that share a stroke, only the first is its crest.
        crest |= (middle > before) & (middle >= after) & (2 * middle - before - after >= peak // 3)
        gap |= np.minimum(before, after) - middle >= peak // 5
    dots: Array = (sharp >= _SOLID) & ~gap | crest & (cover >= _THIN) & (cover >= peak // 4)
    return dots


def draw_faint_marks(cover: Array) -> Array:
    """Every other dot of a thin stroke, which is enough to read it by, and fewer within a bold one."""
    if not cover.any():
        return cover > 0
    dots = draw_marks(cover - cover // 4)
    bold = cv2.morphologyEx(dots.view(np.uint8), cv2.MORPH_ERODE, np.ones((2, 2), np.uint8)).view(bool)
    bold = dots & dilate(bold, 1)
    return _dotted(dots & ~bold) | bold & _hatched(dots, 3)


def draw_smooth_marks(strong: Array, faint: Array, levels: int) -> Array:
    """The cover of marks on more than two levels. Each dot is on a level, so it leaves no error."""
    steps = levels - 1
    solid = np.maximum(np.round(strong * np.float32(steps / 255)), draw_marks(strong) * round(0.6 * steps))
    cover: Array = np.maximum(solid, draw_marks(faint - faint // 4) * max(1, steps // 3)) * 255 / steps
    return cover.round().astype(np.uint8)


def draw_clearing(dots: Array, ink: int, tones: Array, style: Style) -> Array:
    """The bare dots around marks on a fill, without which its dots would run into them."""
    on_fill = dots & dilate(tones != 255 - ink, 1)
    if not on_fill.any():
        return on_fill
    if (style.white if ink else style.black) is not None:
        # A line of the ground's own kind, such as the gap between two bars, is more of that ground.
        words = Components(dilate(dots, 1))
        is_line = (np.minimum(words.width, words.height) <= 5) | (
            words.area < 0.3 * words.width * words.height
        )
        on_fill &= ~words.mask(is_line | (words.count(dots & dilate(tones == ink, 1)) > 4))
    on_one_fill = gradient((closing if ink else opening)(tones, 4)) < _PALE  # A halo is no other fill.
    is_weak = np.abs(tones.astype(np.int16) - ink) < 96
    return closing(dilate(on_fill & (on_one_fill | is_weak), 1), 2)


def draw_photographs(grey: Image.Image, plain: Image.Image, labels: Array, *, sharpen: bool) -> None:
    """Prepare each photograph by itself. Shading and heat maps stay as they are, as does what has a seam."""
    mask = labels == Label.PHOTOGRAPH
    areas = Components(mask[::4, ::4]) if mask.any() else None
    for left, top, width, height in 4 * areas.boxes[1:] if areas else ():
        box = max(0, left - 4), max(0, top - 4), min(left + width, grey.width), min(top + height, grey.height)
        inside, classes = (each[box[1] : box[3], box[0] : box[2]] for each in (mask, labels))
        own, photograph = Image.fromarray(inside), plain.crop(box)
        counts = photograph.filter(ImageFilter.BoxBlur(1)).histogram(own)
        if min(own.size) < 28 or percentile(counts, 0.95) - percentile(counts, 0.05) < 64:
            continue
        has_seam = inside[4:, 4:].mean() < 0.9 and (classes == Label.FILL).mean() > 0.05
        if not has_seam and (gradient(np.asarray(photograph))[inside] == 0).mean() < 0.2:
            grey.paste(draw_photograph(photograph, own, sharpen=sharpen), box, own)


def draw_silhouette(alpha: Array, grey: Array, marks: Array, background: int) -> Array:
    """The outline of a shape on transparency, where it is too like the background to show."""
    shape = draw_marks(cv2.divide(alpha, np.maximum(dilate(alpha, 2), 96), scale=255))
    # An icon that touches the picture's sides ends there; a page that runs along them does not.
    sides = np.concatenate((shape[0], shape[-1], shape[:, 0], shape[:, -1])).mean() > 0.5
    padded = np.pad(shape, 1, constant_values=sides)
    inner = padded[:-2, 1:-1] & padded[2:, 1:-1] & padded[1:-1, :-2] & padded[1:-1, 2:]
    is_edge = 3 * erode(alpha, 2).astype(int) < dilate(alpha, 2)
    is_pale = dilate(cv2.absdiff(grey, np.full_like(grey, background)), 1) <= 100
    outline: Array = (
        shape & ~inner & (is_edge | ~erode(padded, 1)[1:-1, 1:-1] & (alpha > 128)) & is_pale & ~marks
    )
    return outline


def _hatched(dots: Array, period: int) -> Array:
    """The dots on every so many diagonals, counted from each mark's corner so that equal marks look equal."""
    if not dots.any():
        return dots
    marks, (rows, columns) = Components(dots), np.nonzero(dots)
    kept = dots.copy()
    kept[dots] = (rows + columns - (marks.top + marks.left)[marks.numbers[dots]]) % period == 0
    return kept


def _dotted(dots: Array) -> Array:
    """No two of the dots side by side, and none of them far from one that is kept."""
    kept = _hatched(dots, 2)
    beside: Array = cv2.dilate(kept.view(np.uint8), cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))).view(
        bool
    )
    return kept | dots & ~beside
