"""The methods that pass no error on, by name.

All but the last three matrices in RANKS are from the libcaca study of halftoning.
"""

from inkdot import dither
from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from inkdot.dither._halftoner import Halftoner

RANKS = {
    "cluster4": "12 5 6 13/4 0 1 7/11 3 2 8/15 10 9 14",
    "cluster8": (
        "24 10 12 26 35 47 49 37/8 0 2 14 45 59 61 51/22 6 4 16 43 57 63 53/30 20 18 28 33 41 55 39/"
        "34 46 48 36 25 11 13 27/44 58 60 50 9 1 3 15/42 56 62 52 23 7 5 17/32 40 54 38 31 21 19 29"
    ),
    "lines": "9 3 0 6 12/10 4 1 7 13/11 5 2 8 14",
    "dragon": (
        "12 44 3 35 14 46 1 33/49 28 60 19 51 30 62 17/7 39 11 43 5 37 9 41/57 23 55 27 59 21 53 25/"
        "15 47 0 32 13 45 2 34/50 31 63 16 48 29 61 18/4 36 8 40 6 38 10 42/58 20 52 24 56 22 54 26"
    ),
    "magic4": "0 14 3 13/11 5 8 6/12 2 15 1/7 9 4 10",
    "matrix3": "7 2 3/0 4 8/5 6 1",
    "growing-dot": "11 16 12 8 4 5/15 17 13 3 0 1/10 14 9 7 2 6",
}


def create(name: str, width: int, levels: int, level: "int | None", seed: int) -> "Halftoner":
    if name == "threshold":
        return dither.Threshold(width, 128 if level is None else level, levels=levels)
    if name == "random":
        return dither.Random(width, seed=seed, levels=levels)
    if name.startswith("bayer"):
        return dither.Bayer(width, int(name[5:]), levels=levels)
    if name in RANKS:
        return dither.Ordered(width, RANKS[name], levels=levels)
    from inkdot.dither._tile import Tile

    if name == "pattern":  # a quarter more dots from each of the greys 51, 102, 153 and 204
        return Tile(width, bytes((203, 101, 50, 152)), 2, levels)
    table = __import__("inkdot.dither._" + name.replace("-", "_"), None, None, ("SIZE",))
    return Tile(width, table.THRESHOLDS, table.SIZE, levels)
