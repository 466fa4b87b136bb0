"""Halftoners that take a row of grey bytes and give a row of packed dots.

Each class, kernel and table is imported on first use, so a board pays only for its own method.
"""

from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from inkdot.dither._balanced import Balanced
    from inkdot.dither._diffusion import Diffusion
    from inkdot.dither._floyd import FloydSteinberg
    from inkdot.dither._halftoner import Halftoner
    from inkdot.dither._ordered import Bayer, Ordered
    from inkdot.dither._ostromoukhov import Ostromoukhov
    from inkdot.dither._random import Random
    from inkdot.dither._tile import Threshold

__all__ = (
    "METHODS", "Balanced", "Bayer", "Diffusion", "FloydSteinberg", "Halftoner", "Ordered", "Ostromoukhov",
    "Random", "Threshold", "create",
)  # fmt: skip

# Methods that pass no error on come first, up to "naive".
METHODS = (
    "threshold", "random", "bayer2", "bayer4", "bayer8", "bayer16", "pattern", "cluster4", "cluster8",
    "lines", "dragon", "magic4", "matrix3", "growing-dot", "void14", "void25", "blue-noise",
    "naive", "simple", "floyd-steinberg", "jarvis", "fan", "shiau-fan4", "shiau-fan5", "stucki", "burkes",
    "sierra", "sierra2", "sierra-lite", "atkinson", "ostromoukhov", "balanced",
)  # fmt: skip

_HOMES = {
    "Balanced": "_balanced",
    "Bayer": "_ordered",
    "Diffusion": "_diffusion",
    "FloydSteinberg": "_floyd",
    "Halftoner": "_halftoner",
    "Ordered": "_ordered",
    "Ostromoukhov": "_ostromoukhov",
    "Random": "_random",
    "Threshold": "_tile",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(name)
        return getattr(__import__("inkdot.dither." + _HOMES[name], None, None, (name,)), name)


def create(
    name: str,
    width: int,
    *,
    levels: int = 2,
    serpentine: bool = False,
    level: "int | None" = None,
    seed: int = 0,
) -> "Halftoner":
    """The halftoner for a name in METHODS. `level` belongs to "threshold"; only "random" uses `seed`."""
    if name not in METHODS:
        raise ValueError(f"the board has no method {name!r}: see inkdot.dither.METHODS")
    diffuses = METHODS.index(name) >= METHODS.index("naive")
    if serpentine and not diffuses:
        raise ValueError(f"serpentine is for error diffusion, not {name}")
    if name == "threshold":
        from inkdot.dither._tile import Threshold

        return Threshold(width, 128 if level is None else level, levels=levels)
    if level is not None:
        raise ValueError(f"level is for threshold, not {name}")
    if name == "random":
        from inkdot.dither._random import Random

        return Random(width, seed=seed, levels=levels)
    if name == "floyd-steinberg":
        from inkdot.dither._floyd import FloydSteinberg

        return FloydSteinberg(width, serpentine=serpentine, levels=levels)
    if name == "balanced":
        from inkdot.dither._balanced import Balanced

        return Balanced(width, levels=levels)
    if name == "ostromoukhov":
        from inkdot.dither._ostromoukhov import Ostromoukhov

        return Ostromoukhov(width, levels=levels)
    if name.startswith("bayer"):
        from inkdot.dither._ordered import Bayer

        return Bayer(width, int(name[5:]), levels=levels)
    if diffuses:
        from inkdot.dither._diffusion import KERNELS, Diffusion

        divisor = 8 if name == "atkinson" else None
        return Diffusion(width, KERNELS[name], divisor=divisor, serpentine=serpentine, levels=levels)
    from inkdot.dither._matrices import named

    return named(name, width, levels)
