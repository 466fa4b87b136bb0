"""Halftoners that take a row of grey bytes and give a row of packed dots.

Importing this loads all of their native code, which an ESP32 may have no room for later.
Only the large tables wait for their first use.
"""

from inkdot.dither._diffusion import Balanced, Diffusion, FloydSteinberg, Ostromoukhov
from inkdot.dither._halftoner import Halftoner
from inkdot.dither._methods import METHODS, create
from inkdot.dither._ordered import Bayer, Ordered, Random, Threshold, Tile

__all__ = (
    "METHODS", "Balanced", "Bayer", "Diffusion", "FloydSteinberg", "Halftoner", "Ordered", "Ostromoukhov",
    "Random", "Threshold", "Tile", "create",
)  # fmt: skip
