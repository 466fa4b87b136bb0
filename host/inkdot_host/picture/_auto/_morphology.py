"""Morphology and connected components, on OpenCV. A mask is an array of booleans."""

from functools import reduce
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def _filter(operation: int, values: Array, radius: float) -> Array:
    square = np.ones((2 * round(radius) + 1,) * 2, np.uint8)
    return cv2.morphologyEx(values.view(np.uint8), operation, square).view(values.dtype)


def dilate(values: Array, radius: float) -> Array:
    return _filter(cv2.MORPH_DILATE, values, radius)


def erode(values: Array, radius: float) -> Array:
    return _filter(cv2.MORPH_ERODE, values, radius)


def opening(values: Array, radius: float) -> Array:
    return _filter(cv2.MORPH_OPEN, values, radius)


def closing(values: Array, radius: float) -> Array:
    return _filter(cv2.MORPH_CLOSE, values, radius)


def gradient(colours: Array, radius: float = 1) -> Array:
    """The largest range of any channel in the square around each pixel."""
    return strongest_channel(_filter(cv2.MORPH_GRADIENT, colours, radius))


def strongest_channel(colours: Array) -> Array:
    return reduce(cv2.max, cv2.split(colours)) if colours.ndim == 3 else colours


def look_up(table: Array, index: Array) -> Array:
    """`table[index]` for bytes, in a tenth of NumPy's time."""
    return cv2.LUT(index, np.pad(table, (0, 256 - len(table))))


def histogram(values: Array, mask: Array | None = None) -> Array:
    """How many pixels have each byte, within the mask."""
    return cv2.calcHist([values], [0], None if mask is None else mask.view(np.uint8), [256], [0, 256]).ravel()


def is_toned(greys: Array) -> Array:
    """Whether each is neither black nor white."""
    return (greys > 0) & (greys < 255)


def density(mask: Array, radius: float) -> Array:
    """The percentage of the square around each pixel that is in the mask."""
    return cv2.blur(mask.view(np.uint8) * 100, (2 * round(radius) + 1,) * 2)


def nearest(values: Array, mask: Array) -> Array:
    """At each pixel, the value of the nearest pixel of the mask, which must have one."""
    outside = (~mask).view(np.uint8)
    _, places = cv2.distanceTransformWithLabels(outside, cv2.DIST_L2, 3, labelType=cv2.DIST_LABEL_PIXEL)
    found: Array = values[mask].take(places.view(np.int32) - 1)
    return found


def resize(values: Array, shape: tuple[int, ...]) -> Array:
    """Reduced by the mean of each area, or enlarged smoothly."""
    return cv2.resize(
        values, shape[1::-1], interpolation=cv2.INTER_AREA if len(values) >= shape[0] else cv2.INTER_CUBIC
    )


def sample(values: Array, shape: tuple[int, ...]) -> Array:
    """Resized without mixing values."""
    return cv2.resize(values.view(np.uint8), shape[1::-1], interpolation=cv2.INTER_NEAREST_EXACT).view(
        values.dtype
    )


class Numbering:
    """The connected components of a mask, numbered from 1. Its arrays have entry 0 for the rest."""

    def __init__(self, mask: Array, connectivity: int = 8) -> None:
        self.length, numbers = cv2.connectedComponents(mask.view(np.uint8), connectivity=connectivity)
        self.numbers: Array = numbers

    def count(self, mask: Array) -> Array:
        """How many of each one's pixels are in the mask."""
        return np.bincount(self.numbers[mask], minlength=self.length)

    def peak(self, values: Array, mask: Array) -> Array:
        """The largest of each one's values within the mask."""
        peaks, places = np.zeros(self.length, values.dtype), np.flatnonzero(mask)
        np.maximum.at(peaks, self.numbers.take(places), values.take(places))
        return peaks

    def mask(self, chosen: Array) -> Array:
        """The pixels of the chosen ones."""
        if not chosen[1:].any():
            return np.zeros(self.numbers.shape, bool)
        pixels: Array = np.concatenate(([False], chosen[1:])).take(self.numbers)
        return pixels


class Components(Numbering):
    """The same with their boxes and areas, which take four times as long to find."""

    def __init__(self, mask: Array, connectivity: int = 8) -> None:
        self.length, self.numbers, statistics, _ = cv2.connectedComponentsWithStats(
            mask.view(np.uint8), connectivity=connectivity
        )
        self.left, self.top, self.width, self.height, self.area = statistics.T
        self.boxes = statistics[:, :4]


def reconstruct(mask: Array, seeds: Array) -> Array:
    """The components of the mask that hold a seed."""
    components = Numbering(mask)
    return components.mask(components.count(seeds) > 0)
