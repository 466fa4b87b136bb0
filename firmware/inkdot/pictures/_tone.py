"""A board's `[tone]` as a table of greys, in integers. It follows the host's `tone_table`."""

from inkdot import configuration
from inkdot._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_GREY = const(64)  # greys are in 64ths until the end
_WHITE = const(255 * 64)
_ONE = const(1 << 14)  # of mantissas, logarithms and gamma
_LN_2 = const(11357)

# The host's model of spreading dots (Pappas and Neuhoff): for each grey that is sent, the grey that is
# seen, with dot sizes from 1 in steps of 0.052.
_DOT_SIZE_STEP = const(52)
_SENT = (964, 1885, 2897, 3825, 4809, 5765, 6714, 7682, 8650, 9594, 10567, 11515, 12487, 13443, 14415, 15348)
_SEEN = (
    (414, 809, 1243, 1642, 2066, 2607, 3537, 4040, 5049, 6397, 7430, 8781, 10301, 11810, 13331, 14794),
    (296, 579, 890, 1175, 1480, 1922, 2812, 3209, 4202, 5603, 6639, 8051, 9671, 11330, 13013, 14631),
    (209, 408, 627, 828, 1044, 1404, 2227, 2540, 3493, 4894, 5918, 7346, 9018, 10827, 12678, 14461),
    (140, 274, 422, 557, 703, 992, 1732, 1974, 2870, 4235, 5232, 6645, 8341, 10299, 12328, 14282),
    (87, 171, 263, 347, 438, 664, 1308, 1490, 2316, 3614, 4571, 5944, 7637, 9747, 11961, 14094),
    (48, 94, 144, 190, 241, 411, 948, 1078, 1821, 3025, 3930, 5238, 6906, 9171, 11579, 13899),
    (21, 40, 62, 82, 105, 225, 644, 733, 1380, 2463, 3305, 4526, 6149, 8570, 11180, 13695),
    (5, 10, 15, 20, 26, 102, 394, 448, 989, 1926, 2693, 3806, 5364, 7946, 10765, 13483),
    (0, 0, 0, 0, 1, 39, 195, 222, 645, 1412, 2093, 3078, 4552, 7297, 10334, 13263),
)

_tables: "dict[str, bytes]" = {}  # the last one, which a slide show asks for again and again


def board_table(config: "dict[str, Any] | None") -> bytes:
    """For a driver's configuration, or else for the one that `host flash` stored."""
    tone = (config or configuration.read()).get("tone", {})
    key = repr(tone)
    if key not in _tables:
        _tables.clear()
        _tables[key] = _table(tone)
    return _tables[key]


def _table(tone: "dict[str, Any]") -> bytes:
    # JSON's numbers may be floats, and become integers here.
    gamma, dot_size = round(tone.get("gamma", 1) * _ONE), round(tone.get("dot_size", 0) * 1000)
    greys = list(range(_GREY, _WHITE, _GREY))
    if gamma != _ONE:
        white = _logarithm(255)
        greys = [_halved((white - _logarithm(grey)) * gamma >> 14) for grey in range(1, 255)]
    if tone.get("curve"):
        curve = {0: 0, _WHITE: _WHITE}
        curve.update({wanted * _GREY: sent * _GREY for wanted, sent in tone["curve"]})
        greys = _through(sorted(curve.items()), greys)
    if dot_size:
        row, part = divmod(min(max(dot_size - 1000, 0), 415), _DOT_SIZE_STEP)
        seen = [a + (b - a) * part // _DOT_SIZE_STEP for a, b in zip(_SEEN[row], _SEEN[row + 1])]
        greys = _through([(0, 0)] + list(zip(seen, _SENT)) + [(_WHITE, _WHITE)], greys)
    return bytes([0] + [(grey + _GREY // 2) // _GREY for grey in greys] + [255])


def _logarithm(number: int) -> int:
    """To base 2, of 1 to 255. Squaring doubles a logarithm, which brings up its next bit."""
    result, mantissa = 7, number << 7
    while mantissa < _ONE:
        result, mantissa = result - 1, mantissa * 2
    for _ in range(14):
        result, mantissa = result * 2, (mantissa * mantissa + _ONE // 2) >> 14
        if mantissa >= 2 * _ONE:
            result, mantissa = result + 1, mantissa >> 1
    return result


def _halved(times: int) -> int:
    """White, halved a fractional number of times. The fraction goes by the series of e ** -x."""
    whole, fraction = divmod(times, _ONE)
    x, factor = fraction * _LN_2 >> 14, _ONE
    for term in range(6, 0, -1):
        factor = _ONE - (factor * x >> 14) // term
    return max(1, _WHITE * factor >> 14 >> min(whole, 14))


def _through(points: "Sequence[tuple[int, int]]", greys: "list[int]") -> "list[int]":
    """Map greys by straight lines through points whose x never falls."""
    result, index = [], 1
    for grey in greys:
        while points[index][0] < grey:
            index += 1
        (x0, y0), (x1, y1) = points[index - 1], points[index]
        result.append(y0 + (y1 - y0) * (grey - x0) // (x1 - x0) if x1 > x0 else y0)
    return result
