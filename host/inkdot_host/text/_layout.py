"""Breaking text into lines at one size, and drawing them."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from PIL import Image, ImageDraw, ImageFont

from inkdot_host.text._typeface import Typeface

Breaks = Literal["nowhere", "between words", "anywhere"]

# Chinese and Japanese may break between any two characters, but not before closing punctuation.
_WIDE = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_WORD = re.compile(f"( *)([{_WIDE}][、。，．！？：；）」』]*|[^ {_WIDE}]+)")


@dataclass(frozen=True)
class Block:
    """Lines of text. Their ink, once enlarged by `scale`, takes `width` by `height` dots."""

    font: ImageFont.FreeTypeFont
    scale: int
    lines: list[tuple[str, int, int, int]]  # the text, its left and right edges, and its baseline
    width: int
    height: int

    def draw(self, share: float) -> Image.Image:
        """The ink as white. Each line has `share` of its spare room on its left."""
        width = self.width // self.scale
        image = Image.new("1", (width, self.height // self.scale))
        pen = ImageDraw.Draw(image)
        for text, left, right, baseline in self.lines:
            pen.text((int((width - right + left) * share) - left, baseline), text, 1, self.font, "ls")
        return image.resize((self.width, self.height), Image.Resampling.NEAREST)


def lay_out(
    text: str, typeface: Typeface, size: int, width: int, height: int, breaks: Breaks
) -> Block | None:
    """The text wrapped to `width`, or None if it does not fit."""
    font, scale = typeface.at(size, shaped=_needs_shaping(text))
    pitch = sum(font.getmetrics())

    @functools.cache
    def extent(word: str) -> float:
        left, _, right, _ = font.getbbox(word, "1")
        return right - left

    lines = []
    top = bottom = widest = 0
    limit = width // scale
    wrapped = (line for paragraph in text.split("\n") for line in _wrap(paragraph, limit, extent, breaks))
    for number, line in enumerate(wrapped):
        if line is None:
            return None
        left, above, right, below = map(int, font.getbbox(line, "1", anchor="ls"))
        lines.append((line, left, right, number * pitch))
        top, bottom = min(top, number * pitch + above), max(bottom, number * pitch + below)
        widest = max(widest, right - left)
        if (bottom - top) * scale > height or widest > limit:
            return None
    lines = [(line, left, right, baseline - top) for line, left, right, baseline in lines]
    return Block(font, scale, lines, max(widest, 1) * scale, max(bottom - top, 1) * scale)


def _wrap(paragraph: str, width: int, extent: Callable[[str], float], breaks: Breaks) -> Iterator[str | None]:
    """The lines, and None where one is too long for `breaks` to mend."""
    line = ""
    for match in _WORD.finditer(paragraph):
        gap, word = match.groups()
        if _fits(line + gap + word, width, extent):
            line += gap + word
            continue
        if breaks == "nowhere":
            yield None
        if line:
            yield line
        line = word
        if not _fits(word, width, extent):
            if breaks != "anywhere":
                yield None
            line = ""
            for character in word:
                if line and not _fits(line + character, width, extent):
                    yield line
                    line = ""
                line += character
    yield line


def _fits(line: str, width: int, extent: Callable[[str], float]) -> bool:
    # Measuring a whole line is slow, and its characters' sum settles all but the close cases.
    if line.isascii() and not 0.85 * width < (estimate := sum(map(extent, line))) < 1.5 * width:
        return estimate < width
    return len(line) <= 8 * width and extent(line) <= width


@functools.lru_cache(1)
def _needs_shaping(text: str) -> bool:
    return any(
        unicodedata.bidirectional(c) in ("R", "AL") or unicodedata.category(c)[0] == "M" for c in set(text)
    )
