"""Enlarging cells, and finding them in a result."""

import numpy as np
from PIL import Image

NEAREST = Image.Resampling.NEAREST


def enlarged(cells, factor, resample=NEAREST):
    picture = Image.fromarray(cells).convert("L")
    return picture.resize((round(picture.width * factor), round(picture.height * factor)), resample)


def holds(grey, cells, dots):
    """Whether the cells are in the middle of the picture, each a square of so many dots."""
    wanted = np.kron(cells, np.ones((dots, dots), int))
    top, left = ((have - want) // 2 for have, want in zip(grey.shape, wanted.shape, strict=True))
    places = [(top + y, left + x) for y in (0, 1) for x in (0, 1)]
    return any(np.array_equal(grey[y:, x:][: len(wanted), : wanted.shape[1]], wanted) for y, x in places)
