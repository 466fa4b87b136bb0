"""What SVG and PDF share: they are drawn at the size at which they will be shown."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from PIL import Image

from inkdot_host.limits import Size
from inkdot_host.picture._plan import Box, whole

_MOST_PIXELS = 64_000_000


class CodeBox(NamedTuple):
    """A code that a drawing leaves room for. It is drawn last, when the size of a dot is known."""

    box: Box  # in the drawing's pixels
    turn: int  # degrees clockwise
    kind: str
    text: str
    origin: str  # of the text, for messages


class Drawing(NamedTuple):
    size: Size
    # Takes any size for the whole, and the window in it that is wanted, or None for all.
    render: Callable[[Size, Box | None], Image.Image]
    left_out: list[str]  # what the file holds that cannot be drawn
    codes: tuple[CodeBox, ...] | None = None  # None where they have to be searched for
    scan_scale: float | None = None  # if it is a scan in a lossy format: its pixels to one of the drawing's

    def draw(self, size: Size, box: Box | None) -> Image.Image:
        """The part `box` at `size`."""
        size = _limited(size)
        if not box:
            return self.render(size, None)
        across, down = size[0] / (box[2] - box[0]), size[1] / (box[3] - box[1])
        left, top = round(box[0] * across), round(box[1] * down)
        window = left, top, left + size[0], top + size[1]
        return self.render(whole(self.size[0] * across, self.size[1] * down), window)


@dataclass(frozen=True)
class Drawings:
    """A document whose pages are drawings."""

    name: str
    count: int
    page: Callable[[int], Drawing]  # counted from 1


def _limited(size: Size) -> Size:
    """The size, within the limit for a drawing. A narrow crop can ask for more, and is then enlarged."""
    shrink = min(1, math.sqrt(_MOST_PIXELS / (size[0] * size[1])), 100_000 / max(size))
    return whole(size[0] * shrink, size[1] * shrink)
