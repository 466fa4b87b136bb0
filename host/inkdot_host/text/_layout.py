"""Breaking paragraphs into lines at one size, and drawing them."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

from PIL import Image

from inkdot_host.text._columns import columns, is_wide
from inkdot_host.text._fallback import Fonts, clusters
from inkdot_host.text._paragraph import Paragraph, Run
from inkdot_host.text._pens import Box, LetterPen, Pen, pen_for

Breaks = Literal["nowhere", "between words", "after hyphens too", "anywhere"]

_BOX_DRAWING = re.compile("[\u2500-\u259f]")
_GAP = re.compile("( {2,})")


@dataclass(frozen=True)
class _Line:
    runs: list[tuple[Run, Pen, int]]  # each with the x at which it starts
    box: Box
    right_to_left: bool

    @property
    def width(self) -> int:
        return self.box[2] - self.box[0]


@dataclass(frozen=True)
class Block:
    """Lines of text, whose ink takes `width` by `height` dots."""

    lines: list[_Line]
    size: int
    scale: int  # of a bitmap font, whose enlarged dots stay on one grid
    pitch: int
    baseline: int  # of the first line
    width: int
    height: int

    def draw(self, width: int, share: float | None) -> Image.Image:
        """The ink as white. Each line has `share` of its spare room on its left; by default, at its end."""
        image = Image.new("1", (width, self.height))
        for number, line in enumerate(self.lines):
            part = line.right_to_left if share is None else share
            start = int((width - self.width) * part) - line.box[0]
            start += int((self.width - line.width) // self.scale * part) * self.scale
            for (text, _, backwards), pen, x in line.runs:
                left, top, _, _ = pen.box(text, backwards)
                corner = start + x + left, self.baseline + number * self.pitch + top
                image.paste(255, corner, pen.ink(text, backwards))
        return image


def lay_out(
    paragraphs: Sequence[Paragraph], size: int, width: int, height: int, breaks: Breaks
) -> Block | None:
    """The text wrapped to `width`, or None if it does not fit."""
    setter = _Setter(paragraphs[0].fonts, size, width)
    pitch, lines = setter.main.pitch, list[_Line]()
    for line in (line for paragraph in paragraphs for line in setter.wrap(paragraph, breaks)):
        if line is None or line.width > width or (len(lines) - 2) * pitch > height:
            return None
        if lines:
            pitch = max(pitch, setter.clearance(lines[-1], line))
        lines.append(line)
    top = min(0, *(number * pitch + line.box[1] for number, line in enumerate(lines)))
    bottom = max(0, *(number * pitch + line.box[3] for number, line in enumerate(lines)))
    if bottom - top > height:
        return None
    scale = setter.main.scale
    widest = max(scale, *(line.width for line in lines))
    return Block(lines, size, scale, pitch, -top, widest, max(bottom - top, scale))


class _Setter:
    def __init__(self, fonts: Fonts, size: int, width: int) -> None:
        self.main = LetterPen(fonts.main, size)
        self._fonts, self._size, self._width = fonts, size, width
        self._other_pen = cache(partial(pen_for, size=size))
        self._measure = cache(self._measure_anew)
        self._column = self.main.advance(" ", False) if fonts.others and fonts.main.monospaced else 0

    def wrap(self, paragraph: Paragraph, breaks: Breaks) -> Iterator[_Line | None]:
        """The lines, and None where one is too long for `breaks` to mend."""
        start = end = 0
        for stop in paragraph.breaks_between_words if breaks == "between words" else paragraph.breaks:
            if not self._fits(paragraph, start, stop):
                if breaks == "nowhere":
                    yield None
                if paragraph.text[start:end].strip(" "):
                    yield self._line(paragraph, start, end)
                start = end
                if not self._fits(paragraph, start, stop):
                    if breaks != "anywhere":
                        yield None
                    for cluster in clusters(paragraph.text[start:stop].rstrip(" ")):
                        if end > start and not self._fits(paragraph, start, end + len(cluster)):
                            yield self._line(paragraph, start, end)
                            start = end
                        end += len(cluster)
            end = stop
        yield self._line(paragraph, start, end)

    def clearance(self, upper: _Line, lower: _Line) -> int:
        """The least pitch at which they do not print over each other, whatever the font claims."""
        runs = [run for run, _, _ in upper.runs + lower.runs]
        if not self._fonts.main.strike and any(_BOX_DRAWING.search(run.text) for run in runs):
            return 0  # they are meant to meet
        mixed = any(run.typeface is not self._fonts.main for run in runs)
        return upper.box[3] - lower.box[1] + mixed * (1 + self._size // 10)

    def _fits(self, paragraph: Paragraph, start: int, end: int) -> bool:
        text, width = paragraph.text[start:end].rstrip(" "), self._width
        # Measuring a whole line is slow, and its characters' sum settles all but the close cases.
        if text.isascii() and paragraph.is_one_run:
            boxes = (self._measure(Run(character, self._fonts.main, False))[1] for character in text)
            if not 0.85 * width < (estimate := sum(box[2] - box[0] for box in boxes)) < 1.5 * width:
                return estimate < width
        return len(text) <= 8 * width and self._line(paragraph, start, end).width <= width

    def _line(self, paragraph: Paragraph, start: int, end: int) -> _Line:
        placed, boxes, x = [], [], 0
        for run, room in self._spaced(paragraph.runs(start, end), paragraph.right_to_left):
            pen, (left, top, right, bottom), advance = self._measure(run)
            at = x + max(0, room - advance) // 2
            placed.append((run, pen, at))
            boxes.append((min(x, at + left), top, at + right, bottom))
            x += room
        lefts, tops, rights, bottoms = zip(*boxes or [(0, 0, 0, 0)], strict=True)
        return _Line(placed, (min(lefts), min(tops), max(rights), max(bottoms)), paragraph.right_to_left)

    def _spaced(self, runs: list[Run], right_to_left: bool) -> list[tuple[Run, int]]:
        """Each with the width that it takes. Among monospaced letters, other fonts keep to the columns."""
        if not self._column:
            return [(run, self._measure(run)[2]) for run in runs]
        order = -1 if right_to_left else 1
        pieces = [piece for run in runs for piece in self._pieces(run)]
        spaced, excess = [], 0
        for run in pieces[::order]:
            due, room = columns(run.text) * self._column, self._measure(run)[2]
            if _GAP.fullmatch(run.text):  # makes up for the letters before it
                run, room = run._replace(text=" "), max(self._column, due - excess)
            elif run.typeface is not self._fonts.main and is_wide(run.text):
                due = 2 * self._column  # however many characters an emoji is joined from
                room = due if room <= due + due // 8 else room
            excess += room - due
            spaced.append((run, room))
        return spaced[::order]

    def _pieces(self, run: Run) -> list[Run]:
        """From left to right, with each gap and each wide character apart."""
        if run.typeface is self._fonts.main:
            texts = [text for text in _GAP.split(run.text) if text]
        else:
            groups = itertools.groupby(clusters(run.text), is_wide)
            texts = [text for wide, group in groups for text in (group if wide else ["".join(group)])]
        return [run._replace(text=text) for text in texts[:: -1 if run.backwards else 1]]

    def _measure_anew(self, run: Run) -> tuple[Pen, Box, int]:
        pen = self.main if run.typeface is self._fonts.main else self._other_pen(run.typeface)
        return pen, pen.box(run.text, run.backwards), pen.advance(run.text, run.backwards)
