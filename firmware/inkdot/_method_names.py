"""The halftoning methods' names. They lie outside `dither`, so that a receiver lists them without it."""

# Methods that pass no error on come first, up to "naive".
METHODS = (
    "threshold", "random", "bayer2", "bayer4", "bayer8", "bayer16", "pattern", "cluster4", "cluster8",
    "lines", "dragon", "magic4", "matrix3", "growing-dot", "void14", "void25", "blue-noise",
    "naive", "simple", "floyd-steinberg", "jarvis", "fan", "shiau-fan4", "shiau-fan5", "stucki", "burkes",
    "sierra", "sierra2", "sierra-lite", "atkinson", "ostromoukhov", "balanced",
)  # fmt: skip
