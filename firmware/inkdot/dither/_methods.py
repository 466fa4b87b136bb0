"""The halftoners by name."""

from inkdot.dither._diffusion import Balanced, Diffusion, FloydSteinberg, Ostromoukhov
from inkdot.dither._halftoner import Halftoner
from inkdot.dither._ordered import Bayer, Ordered, Random, Threshold, Tile

# Methods that pass no error on come first, up to "naive".
METHODS = (
    "threshold", "random", "bayer2", "bayer4", "bayer8", "bayer16", "pattern", "cluster4", "cluster8",
    "lines", "dragon", "magic4", "matrix3", "growing-dot", "void14", "void25", "blue-noise",
    "naive", "simple", "floyd-steinberg", "jarvis", "fan", "shiau-fan4", "shiau-fan5", "stucki", "burkes",
    "sierra", "sierra2", "sierra-lite", "atkinson", "ostromoukhov", "balanced",
)  # fmt: skip

# All but the last three are from the libcaca study of halftoning.
_RANKS = {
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

_KERNELS = {
    "naive": "* 1",
    "simple": "* 1/1 0",
    "jarvis": "0 0 * 7 5/3 5 7 5 3/1 3 5 3 1",
    "fan": "0 0 * 7/1 3 5 0",
    "shiau-fan4": "0 0 * 4/1 1 2 0",
    "shiau-fan5": "0 0 0 * 8/1 1 2 4 0",
    "stucki": "0 0 * 8 4/2 4 8 4 2/1 2 4 2 1",
    "burkes": "0 0 * 8 4/2 4 8 4 2",
    "sierra": "0 0 * 5 3/2 4 5 4 2/0 2 3 2 0",
    "sierra2": "0 0 * 4 3/1 2 3 2 1",
    "sierra-lite": "0 * 2/1 1 0",
    "atkinson": "0 * 1 1/1 1 1 0/0 1 0 0",
}


def create(
    name: str,
    width: int,
    *,
    levels: int = 2,
    serpentine: bool = False,
    level: "int | None" = None,
    seed: int = 0,
) -> Halftoner:
    """The halftoner for a name in METHODS. `level` belongs to "threshold"; only "random" uses `seed`."""
    if name not in METHODS:
        raise ValueError(f"the board has no method {name!r}: see inkdot.dither.METHODS")
    if serpentine and METHODS.index(name) < METHODS.index("naive"):
        raise ValueError(f"serpentine is for error diffusion, not {name}")
    if level is not None and name != "threshold":
        raise ValueError(f"level is for threshold, not {name}")
    if name in _RANKS:
        return Ordered(width, _RANKS[name], levels=levels)
    if name in _KERNELS:
        divisor = 8 if name == "atkinson" else None  # it drops a quarter of the error
        return Diffusion(width, _KERNELS[name], divisor=divisor, serpentine=serpentine, levels=levels)
    if name == "floyd-steinberg":
        return FloydSteinberg(width, serpentine=serpentine, levels=levels)
    if name == "balanced":
        return Balanced(width, levels=levels)
    if name == "ostromoukhov":
        return Ostromoukhov(width, levels=levels)
    if name == "threshold":
        return Threshold(width, 128 if level is None else level, levels=levels)
    if name == "random":
        return Random(width, seed=seed, levels=levels)
    if name.startswith("bayer"):
        return Bayer(width, int(name[5:]), levels=levels)
    thresholds, columns = _stored_tile(name)
    return Tile(width, thresholds, columns, levels=levels)


def _stored_tile(name: str) -> "tuple[bytes, int]":
    """Thresholds and their count of columns. The tables take up to 4 kB, so each waits until it is used."""
    if name == "pattern":  # a quarter more dots from each of the greys 51, 102, 153 and 204
        return bytes((203, 101, 50, 152)), 2
    if name == "blue-noise":
        from inkdot.dither._blue_noise import THRESHOLDS

        return THRESHOLDS, 64
    from inkdot.dither._void import VOID_14, VOID_25

    return (VOID_14, 14) if name == "void14" else (VOID_25, 25)
