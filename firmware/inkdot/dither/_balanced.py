"""Streaming diffusion that is tuned, grey by grey, for the least error to the eye.

The threshold follows the source, so that the error carried along is near zero at every grey: dots
start at once in highlights, and nothing trails behind an edge. The figures come from a numerical
search, which docs/firmware-halftoning.md describes.
"""

from inkdot.dither._variable import Variable

# Grey, threshold, and in 128ths the shares ahead, two behind and one behind. The rest goes below.
_KNOTS = (
      1,  74,  84,   5,  39,
      4,  55,  86,   3,  38,
     12,  61,  67,   2,  47,
     24,  68,  54,   8,  32,
     32,  74,  50,   9,  21,
     40,  79,  45,   7,  17,
     52,  87,  48,  10,  24,
     64,  94,  45,   6,  27,
     74, 101,  47,  15,  20,
     85, 106,  46,  10,  29,
     96, 105,  53,   3,  38,
    107, 122,  58,   6,  35,
    118, 131,  49,   6,  37,
    123, 136,  42,   2,  39,
    127, 133,  48,   2,  40,
)  # fmt: skip


def _entry(grey: int) -> "list[int]":
    if not grey:  # black and white swallow the error that reaches them
        return [0] * 5
    high = 5
    while _KNOTS[high] < grey:
        high += 5
    low = high - 5
    way, span = grey - _KNOTS[low], _KNOTS[high] - _KNOTS[low]
    entry = [_KNOTS[low + i] + (_KNOTS[high + i] - _KNOTS[low + i]) * way // span for i in range(1, 5)]
    return entry + [128 - sum(entry[1:])]


class Balanced(Variable):
    """Always serpentine. Source 0 and 255 stay black and white, and no error passes through them."""

    def __init__(self, width: int, *, levels: int = 2) -> None:
        super().__init__(width, levels, _entry)
