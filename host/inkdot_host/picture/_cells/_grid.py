"""Recovering the grid of a picture that is made of cells, however it was enlarged and stored.

All the edges in such a picture lie a whole number of cells apart. Taken as a signal along one axis,
they are in step with a wave whose length is the cells' pitch, and with no longer one.
"""

import cmath
import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.limits import Size
from inkdot_host.picture._geometry import cut
from inkdot_host.picture._local import at_least
from inkdot_host.picture._plan import Box

_FINEST_PITCH = 1.25
_CANDIDATES = 3
# How far its neighbours can pull the middle of a smoothed cell. Black and white are put back.
SMOOTHING_ERROR = 32
_PURE_ENDS = (
    [0] * SMOOTHING_ERROR + list(range(SMOOTHING_ERROR, 256 - SMOOTHING_ERROR)) + [255] * SMOOTHING_ERROR
)


class Ruling(NamedTuple):
    """A grid along one axis."""

    start: float
    pitch: float
    cells: int


class Grid(NamedTuple):
    across: Ruling
    down: Ruling
    smoothed: bool = False  # so that only the very middle of a cell has its grey

    @property
    def size(self) -> Size:
        return self.across.cells, self.down.cells

    def box(self, left: int, top: int) -> Box:
        """What it covers, if the layer's corner is at this place."""
        x, y = self.across, self.down
        return (
            left + x.start,
            top + y.start,
            left + x.start + x.pitch * x.cells,
            top + y.start + y.pitch * y.cells,
        )

    def read(self, layer: Image.Image) -> Image.Image:
        """One pixel for each cell: the mean of its middle."""
        x, y = self.across, self.down
        if not self.smoothed and (radius := int(min(x.pitch, y.pitch, 13) - 1) // 4):
            layer = layer.filter(ImageFilter.BoxBlur(radius))
        cells = layer.transform(self.size, Image.Transform.AFFINE, (x.pitch, 0, x.start, 0, y.pitch, y.start))
        return cells.point(_PURE_ENDS * len(cells.getbands())) if self.smoothed else cells

    def explains(self, grey: Image.Image, noise: int) -> bool:
        """Whether each pixel lies between the cells enlarged as blocks and enlarged smoothly."""
        cells = self.read(grey)
        blocks = self._draw(cells, grey.size, Image.Resampling.NEAREST)
        smooth = self._draw(cells, grey.size, Image.Resampling.BILINEAR)
        outside = ImageChops.lighter(
            ImageChops.subtract(grey, ImageChops.lighter(blocks, smooth)),
            ImageChops.subtract(ImageChops.darker(blocks, smooth), grey),
        )
        # A pixel on the line between two cells may belong to either, and the outermost cells may be cut.
        lines = at_least(ImageChops.difference(blocks, blocks.filter(ImageFilter.BoxBlur(1))), 3)
        x, y = (max(1, ruling.pitch / 2) for ruling in (self.across, self.down))
        strays = cut(
            ImageChops.subtract(at_least(outside, noise + 1), lines), (x, y, grey.width - x, grey.height - y)
        )
        return strays.histogram()[255] <= 0.002 * lines.histogram()[255]

    def _draw(self, cells: Image.Image, size: Size, resample: Image.Resampling) -> Image.Image:
        """The opposite of `read`."""
        x, y = self.across, self.down
        matrix = 1 / x.pitch, 0, -x.start / x.pitch, 0, 1 / y.pitch, -y.start / y.pitch
        return cells.transform(size, Image.Transform.AFFINE, matrix, resample)


def pixel_grid(size: Size) -> Grid:
    return Grid(Ruling(0, 1, size[0]), Ruling(0, 1, size[1]))


class Edges:
    """Where a picture changes by more than `noise`, from left to right, and in how many of its rows.

    `strictness` is the share of them that has to be in step with a grid. With `spread`, ink may have
    grown or shrunk, which moves its two sides apart: each direction need be in step only with itself.
    """

    def __init__(
        self, grey: Image.Image, noise: int = 0, strictness: float = 0.7, *, spread: bool = True
    ) -> None:
        self.length = grey.width
        self._spread = spread
        self._strictness = strictness
        before, after = neighbours(grey)
        changes = ImageChops.subtract(after, before), ImageChops.subtract(before, after)
        means = [column_means(at_least(change, noise + 1) if noise else change) for change in changes]
        self._directions = [
            ([at for at, mean in enumerate(each, 1) if mean], each.replace(b"\0", b"")) for each in means
        ]
        self.places = sorted({at for places, _ in self._directions for at in places})
        self.in_a_row = sum(map(sum, means)) / 255

    def rulings(self, coarsest: float, finest: float) -> list[Ruling]:
        """The few that the edges keep to best. Half a pitch does as well as the whole, and comes later."""
        stride = 0.5 / self.length
        first, last = (round(1 / max(pitch, _FINEST_PITCH) / stride) for pitch in (coarsest, finest))
        scores = {n: self._in_step(n * stride) for n in range(first - 1, last + 2)}
        # Half a stride beside its peak, a wave has lost a tenth.
        peaks = [
            self._peak(n * stride)
            for n in range(max(first, 1), last + 1)
            if scores[n - 1] < scores[n] >= max(scores[n + 1], 0.85 * self._enough(n * stride))
        ]
        kept = [(-score / f**0.1, f) for f in peaks if (score := self._in_step(f)) > self._enough(f)]
        return [self._ruling(frequency) for _, frequency in sorted(kept)[:_CANDIDATES]]

    def ruling_near(self, pitch: float) -> Ruling | None:
        """Cells are square, but for a size that was rounded to whole pixels."""
        if not self.places:
            cells = max(1, round(self.length / pitch))
            return Ruling(0, self.length / cells, cells)
        frequency = self._peak(1 / pitch)
        return self._ruling(frequency) if self._in_step(frequency) > self._enough(frequency) else None

    def _peak(self, frequency: float) -> float:
        in_step = cache(lambda frequency: round(self._in_step(frequency), 6))
        for waves in 0.5, 0.25, 0.12, 0.06, 0.03:
            step = waves / self.length
            frequency = max(frequency, abs(frequency - step), frequency + step, key=in_step)
        return frequency

    def _waves(self, frequency: float) -> list[complex]:
        turn = math.tau * frequency
        return [
            sum(map(cmath.rect, weights, [turn * at for at in places])) / 255
            for places, weights in self._directions
        ]

    def _in_step(self, frequency: float) -> float:
        waves = self._waves(frequency)
        return sum(map(abs, waves)) if self._spread else abs(sum(waves))

    def _enough(self, frequency: float) -> float:
        """Rounding the edges to whole pixels alone puts a fine grid partly out of step."""
        return self._strictness * self.in_a_row * math.sin(math.pi * frequency) / (math.pi * frequency)

    def _ruling(self, frequency: float) -> Ruling:
        """It has every cell whose middle is in the picture."""
        pitch = 1 / frequency
        start = cmath.phase(sum(self._waves(frequency))) / math.tau * pitch
        return Ruling(start, pitch, max(1, round((self.length - start) / pitch)))


def grids(across: Edges, down: Edges, coarsest: float, finest: float) -> Iterator[Grid]:
    """The grids of square cells that a picture's edges keep to, the likeliest first."""
    swapped = len(down.places) > len(across.places)
    busier, other = (down, across) if swapped else (across, down)
    for first in busier.rulings(coarsest, finest):
        if second := other.ruling_near(first.pitch):
            yield Grid(second, first) if swapped else Grid(first, second)


def neighbours(layer: Image.Image) -> tuple[Image.Image, Image.Image]:
    """Each pixel, and the one to its right."""
    return cut(layer, (0, 0, layer.width - 1, layer.height)), cut(layer, (1, 0, *layer.size))


def transposed(layer: Image.Image) -> Image.Image:
    return layer.transpose(Image.Transpose.TRANSPOSE)


def column_means(layer: Image.Image) -> bytes:
    return layer.reduce((1, layer.height)).tobytes()


def row_means(layer: Image.Image) -> bytes:
    return layer.reduce((layer.width, 1)).tobytes()


def two_tones(grey: Image.Image) -> tuple[float, float]:
    """The mean greys of a picture's dark part and of its light part (Ridler and Calvard's iteration)."""
    used = [(value, count) for value, count in enumerate(grey.histogram()) if count]
    dark, light = float(used[0][0]), float(used[-1][0])
    for _ in range(4 * (dark < light)):
        parts = [[each for each in used if (2 * each[0] > dark + light) == side] for side in (False, True)]
        dark, light = (sum(v * n for v, n in part) / sum(n for _, n in part) for part in parts)
    return dark, light
