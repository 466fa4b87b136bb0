"""The named diffusion kernels."""

from inkdot.dither._diffusion import Diffusion

KERNELS = {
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


def create(name: str, width: int, levels: int, serpentine: bool) -> Diffusion:
    divisor = 8 if name == "atkinson" else None  # it drops a quarter of the error
    return Diffusion(width, KERNELS[name], divisor=divisor, serpentine=serpentine, levels=levels)
