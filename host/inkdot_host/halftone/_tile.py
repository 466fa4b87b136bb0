"""Methods that compare each pixel with a threshold of its own, and look at no other pixel."""

from collections.abc import Callable

import numpy as np

from inkdot.dither import Bayer
from inkdot_host.halftone import _matrices
from inkdot_host.halftone._grid import Dots, Floats, Grey, Integers, table
from inkdot_host.options import Options

_BAND_PIXELS = 1 << 16


def ordered(grey: Grey, ranks: Integers) -> Dots:
    cuts = _cuts(ranks)
    return _compare(grey, lambda y, x: cuts[y % len(cuts), x % cuts.shape[1]])


def void(grey: Grey, options: Options, size: int) -> Dots:
    return ordered(grey, _matrices.void_and_cluster(size, options.seed))


def forced(grey: Grey, options: Options, size: int) -> Dots:
    return ordered(grey, _matrices.forced_random(size, options.seed))


def lattice(grey: Grey, options: Options, tile: str, vectors: str, offsets: str) -> Dots:
    return ordered(grey, _matrices.tessellate(table(tile), table(vectors), table(offsets)))


def gaussian(grey: Grey, options: Options, deviation: float) -> Dots:
    random = _matrices.generator(options.seed)
    return _compare(grey, lambda y, x: random.normal(127.5, 255 * deviation, (y.size, x.size)))


def jittered(grey: Grey, options: Options, size: int, deviation: float) -> Dots:
    """Bayer's thresholds, each moved by a normal draw."""
    cuts = np.array(list(Bayer(1, size).thresholds)).reshape(size, size) + 0.5
    random = _matrices.generator(options.seed)
    return _compare(grey, lambda y, x: random.normal(cuts[y % size, x % size], 255 * deviation))


def shuffled(grey: Grey, options: Options, matrices: tuple[str, ...]) -> Dots:
    """Each block takes one of the square matrices at random."""
    cuts = np.array([_cuts(table(matrix)) for matrix in matrices])
    count, side, _ = cuts.shape
    blocks = [-(-length // side) for length in grey.shape]
    choice = _matrices.generator(options.seed).randint(count, size=blocks, dtype=np.uint8)
    return _compare(grey, lambda y, x: cuts[choice[y // side, x // side], y % side, x % side])


def bit_plane(grey: Grey, options: Options, bit: int) -> Dots:
    return (grey & (1 << bit)).astype(bool)


def _cuts(ranks: Integers) -> Floats:
    """The grey above which each cell is white, by the board's rule."""
    return 255 * (ranks + 1) / (int(ranks.max()) + 2)


def _compare(grey: Grey, cuts_at: Callable[[Integers, Integers], Floats]) -> Dots:
    """`cuts_at` gets a column of y and a row of x, band after band."""
    height, width = grey.shape
    dots = np.empty(grey.shape, bool)
    step = max(1, _BAND_PIXELS // width)
    for top in range(0, height, step):
        cuts = cuts_at(np.arange(top, min(top + step, height))[:, None], np.arange(width))
        dots[top : top + step] = grey[top : top + step] > cuts.clip(0, 254)  # black and white stay pure
    return dots
