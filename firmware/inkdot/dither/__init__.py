"""Halftoners that take a row of grey bytes and give a row of packed dots.

Each class, kernel and table is imported on first use, so a board pays only for its own method.
"""

from inkdot._port import const

TYPE_CHECKING = const(False)  # as a constant, it keeps the names below out of a board's RAM
if TYPE_CHECKING:
    from typing import Any

    from inkdot.dither._balanced import Balanced
    from inkdot.dither._bayer import Bayer
    from inkdot.dither._diffusion import Diffusion
    from inkdot.dither._floydsteinberg import FloydSteinberg
    from inkdot.dither._halftoner import Halftoner
    from inkdot.dither._ordered import Ordered
    from inkdot.dither._ostromoukhov import Ostromoukhov
    from inkdot.dither._random import Random
    from inkdot.dither._threshold import Threshold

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


def _load(name: str) -> "Any":
    if name not in __all__:
        raise AttributeError(name)
    return getattr(__import__("inkdot.dither._" + name.lower(), None, None, (name,)), name)


if not TYPE_CHECKING:
    __getattr__ = _load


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
    if level is not None and name != "threshold":
        raise ValueError(f"level is for threshold, not {name}")
    halftoner: Halftoner
    if name == "threshold":
        halftoner = _load("Threshold")(width, 128 if level is None else level, levels=levels)
    elif name == "random":
        halftoner = _load("Random")(width, seed=seed, levels=levels)
    elif name.startswith("bayer"):
        halftoner = _load("Bayer")(width, int(name[5:]), levels=levels)
    elif name == "floyd-steinberg":
        halftoner = _load("FloydSteinberg")(width, serpentine=serpentine, levels=levels)
    elif name in ("balanced", "ostromoukhov"):
        halftoner = _load(name[0].upper() + name[1:])(width, levels=levels)
    elif diffuses:
        from inkdot.dither._kernels import named_kernel

        halftoner = named_kernel(name, width, levels, serpentine)
    else:
        from inkdot.dither._matrices import named_matrix

        halftoner = named_matrix(name, width, levels)
    return halftoner
