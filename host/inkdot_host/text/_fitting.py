"""Choosing the font and the size at which a text fits."""

import bisect
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from inkdot_host.errors import OptionError
from inkdot_host.limits import MAX_PAPER_ROWS
from inkdot_host.text import _fallback, _installed
from inkdot_host.text._characters import name_characters
from inkdot_host.text._columns import fits_printer_line, is_tabular
from inkdot_host.text._fallback import FontSet
from inkdot_host.text._layout import Breaks, TextBlock, lay_out
from inkdot_host.text._paragraph import Paragraph, paragraphs
from inkdot_host.text._rasterizers import GlyphRasterizer, can_shape, least_advance, needs_shaping
from inkdot_host.text._typeface import Typeface

_READING_SIZE = 24  # 3 mm on thermal paper
_MIN_HYPHEN_GAIN = 1.3  # how much larger the text must get for a line to end inside a compound
_MIN_RECEIPT_SIZE = 14
_NARROWEST_LETTER = 1 / 8  # of the size
_COMMONEST = 200  # so many characters tell enough of a text's length
_ONLY_REVERSED = re.compile("[\u05be\u05d0-\u05f4\u200f]")  # Hebrew without its vowels needs no shaping


@dataclass(frozen=True)
class TextArea:
    """The space for a text, in dots. A side of None is as long as the text needs."""

    width: int | None
    height: int | None
    full_width: int | None  # the width with the default margins too, which a receipt may use
    table: bool  # whether the text is a table, whose rows must keep their columns
    longest: int = MAX_PAPER_ROWS  # what a side of None may take


def fit(
    text: str, font: str | os.PathLike[str] | None, size: int | None, area: TextArea
) -> tuple[TextBlock, list[str]]:
    """The text laid out as large as the area allows, and warnings about its fonts."""
    typefaces, emoji = _typefaces(text, font, size, area)

    @cache
    def paragraphs_in(typeface: Typeface) -> list[Paragraph]:
        # Few monospaced fonts have the ideographic space, which is two columns wide.
        spaced = text.replace("\u3000", "  ") if "\u3000" in text and typeface.monospaced else text
        return paragraphs(spaced, _fallback.choose_fonts(spaced, typeface, emoji))

    characters = Counter(text)
    typefaces = [typeface for typeface in typefaces if _may_hold(characters, typeface, size, area)]
    for split_words in (False, True) if area.height and not size else (True,):
        for typeface in typefaces:
            if block := _fit_font(paragraphs_in(typeface), size, area, split_words):
                return block, [
                    *_warnings(text, paragraphs_in(typeface)[0].fonts),
                    *typeface.size_warnings(size),
                ]
    width, height = area.width, area.height
    paper = (
        "10 m of paper" if area.longest == MAX_PAPER_ROWS else f"the longest label, of {area.longest} dots,"
    )
    place = f"{width}x{height} dots" if width and height else paper if width or height else "the limits"
    if size:
        raise OptionError(
            f"the text does not fit {place} at size {size}; shorten it, or choose a smaller size"
        )
    raise OptionError(f"the text does not fit {place} at a legible size; shorten it")


def _warnings(text: str, fonts: FontSet) -> Iterator[str]:
    yield from fonts.main.warnings
    if missing := name_characters(fonts.missing):
        yield f"{fonts.main.name} has no {missing}, nor has any other font here; install one that has"
    joined_emoji = any(len(cluster) > 1 and face.colour_size for cluster, face in fonts.fallbacks.items())
    if not can_shape() and (joined_emoji or needs_shaping(_ONLY_REVERSED.sub("", text))):
        yield "letters, marks and emoji are not joined, as Pillow has no Raqm here; install FriBiDi"


def _typefaces(
    text: str, font: str | os.PathLike[str] | None, size: int | None, area: TextArea
) -> tuple[list[Typeface], Typeface | None]:
    """The main fonts to try in turn, and the font for emoji if one was named."""
    named = None if font is None else _installed.find(font)
    if named and not named.colour_size:
        named.check_size(size)
        return [named], None
    if area.table and (mono := _installed.find("mono")).has_size(size):
        return [mono], named
    characters = set(text)
    counts = {face: len(face.missing(characters)) for face in _installed.defaults() if face.has_size(size)}
    return [face for face, count in counts.items() if count == min(counts.values())], named


def _may_hold(characters: Counter[str], typeface: Typeface, size: int | None, area: TextArea) -> bool:
    """Whether so many lines and letters could fit at the smallest size, were they packed without a gap."""
    if not size:
        sizes = typeface.sizes()
        on_paper = _MIN_RECEIPT_SIZE if typeface.monospaced else _READING_SIZE
        size = sizes[0 if area.height else max(0, bisect.bisect(sizes, on_paper) - 1)]
    rasterizer = GlyphRasterizer(typeface, size)
    lines = (area.height or area.longest) / max(1, rasterizer.line_height) + 3
    length = sum(
        count * (least_advance(rasterizer, letter) if typeface.has(letter) else size * _NARROWEST_LETTER)
        for letter, count in characters.most_common(_COMMONEST)
        if letter.isalnum()
    )
    return characters["\n"] <= lines and length <= lines * (area.full_width or area.longest)


def _fit_font(text: list[Paragraph], size: int | None, area: TextArea, split_words: bool) -> TextBlock | None:
    main = text[0].fonts.main
    sizes = range(size, size + 1) if size else main.sizes()
    breaks: Breaks = "nowhere" if not area.width else "anywhere" if split_words else "between words"
    width, height = area.width or area.longest, area.height or area.longest
    if area.height:
        sizes = sizes if size else sizes[: bisect.bisect(sizes, 2 * height)]
        rows = [part for part in text if area.table and is_tabular(part.text)]
        if rows and (block := _largest_fit(rows, sizes, width, height, "nowhere")):
            sizes = sizes[: bisect.bisect(sizes, block.size)]
        block = _largest_fit(text, sizes, width, height, breaks)
        if breaks == "between words" and any(part.breaks != part.breaks_between_words for part in text):
            larger = sizes[bisect.bisect_left(sizes, _MIN_HYPHEN_GAIN * block.size) :] if block else sizes
            return _largest_fit(text, larger, width, height, "after hyphens too") or block
        return block

    # Any size fits on paper. Short lines grow to its width, and running text keeps a reading size.
    small = max(1, bisect.bisect(sizes, _READING_SIZE))
    large = sizes[small : bisect.bisect(sizes, (area.width or 0) // 4)]
    if block := _largest_fit(text, large, width, height, "nowhere"):
        return block
    size = sizes[small - 1]
    if area.full_width and main.monospaced:
        rows = [part for part in text if fits_printer_line(part.text, area.full_width)]
        if rows and not lay_out(rows, size, width, height, "nowhere"):
            legible = sizes[bisect.bisect_left(sizes, min(size, _MIN_RECEIPT_SIZE)) : small]
            if block := _largest_fit(rows, legible, area.full_width, height, "nowhere"):
                size, width = block.size, area.full_width
    return lay_out(text, size, width, height, breaks)


def _largest_fit(
    text: Sequence[Paragraph], sizes: range, width: int, height: int, breaks: Breaks
) -> TextBlock | None:
    """The text laid out at the largest of the sizes that fits, by binary search."""
    at_size = cache(lambda size: lay_out(text, size, width, height, breaks))
    fitting = bisect.bisect(sizes, False, key=lambda size: at_size(size) is None)
    return at_size(sizes[fitting - 1]) if fitting else None
