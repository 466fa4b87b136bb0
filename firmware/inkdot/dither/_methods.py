"""The halftoners by name."""

from inkdot._method_names import METHODS
from inkdot.dither._diffusion import Balanced, FloydSteinberg, Ostromoukhov
from inkdot.dither._halftoner import Halftoner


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
    diffuses = METHODS.index(name) >= METHODS.index("naive")
    if serpentine and not diffuses:
        raise ValueError(f"serpentine is for error diffusion, not {name}")
    if level is not None and name != "threshold":
        raise ValueError(f"level is for threshold, not {name}")
    if name == "floyd-steinberg":
        return FloydSteinberg(width, serpentine=serpentine, levels=levels)
    if name == "balanced":
        return Balanced(width, levels=levels)
    if name == "ostromoukhov":
        return Ostromoukhov(width, levels=levels)
    if diffuses:
        from inkdot.dither._any_kernel import KERNELS, Diffusion

        divisor = 8 if name == "atkinson" else None  # it drops a quarter of the error
        return Diffusion(width, KERNELS[name], divisor=divisor, serpentine=serpentine, levels=levels)
    from inkdot.dither._ordered import Random, Threshold, named_tile

    if name == "threshold":
        return Threshold(width, 128 if level is None else level, levels=levels)
    if name == "random":
        return Random(width, seed=seed, levels=levels)
    return named_tile(name, width, levels)
