"""Raster transforms of boolean arrays, from their definitions."""

import math
from fractions import Fraction

import numpy as np

from tests.reference.shapes import direction

HALF = Fraction(1, 2)


def flip_x(source):
    return source[:, ::-1]


def flip_y(source):
    return source[::-1]


def scale(source, width, height):
    def under_centres(old, new):
        return [math.floor((i + HALF) * old / new) for i in range(new)]

    return source[np.ix_(under_centres(source.shape[0], height), under_centres(source.shape[1], width))]


def distort(source, corners, width, height, background=0):
    top_left, top_right, bottom_right, bottom_left = np.array(corners, object).reshape(4, 2)
    out = np.full((height, width), bool(background))
    for row in range(height):
        v = (row + HALF) / height
        left, right = top_left + v * (bottom_left - top_left), top_right + v * (bottom_right - top_right)
        for column in range(width):
            x, y = map(math.floor, left + (column + HALF) / width * (right - left))
            if 0 <= x < source.shape[1] and 0 <= y < source.shape[0]:
                out[row, column] = source[y, x]
    return out


def shear_x(source, shift, background=0):
    height, width = source.shape
    out = np.full((height, width + abs(shift)), bool(background))
    steps = max(height - 1, 1)
    error, moved = -(steps // 2), 0
    for row in range(height):
        left = moved if shift > 0 else -shift - moved
        out[row, left : left + width] = source[row]
        error += abs(shift)
        while error > 0:
            moved += 1
            error -= steps
    return out


def shear_y(source, shift, background=0):
    return shear_x(source.T, shift, background).T


def rotate(source, degrees, size, background=0):
    """Send each pixel forwards through the quarter turns and shears, onto a sheet of `size`."""
    degrees = (degrees + 180) % 360 - 180
    quarters = min(range(-2, 3), key=lambda q: (abs(degrees - 90 * q), abs(q)))
    cos, sin = direction(degrees - 90 * quarters)

    def sheared(twice, rise, run):
        """Coordinates are doubled, as the centre may lie between pixels."""
        return 2 * np.sign(twice * rise) * ((abs(twice * rise) + run) // (2 * run))

    def turned(x, y):
        for _ in range(quarters % 4):
            x, y = -y, x
        return x, y

    rows, columns = np.indices(source.shape)
    x, y = 2 * columns + 1 - source.shape[1], 2 * rows + 1 - source.shape[0]
    if degrees > 0:
        x, y = turned(x, y)
    x = x - sheared(y, sin, 16384 + cos)
    y = y + sheared(x, sin, 16384)
    x = x - sheared(y, sin, 16384 + cos)
    if degrees < 0:
        x, y = turned(x, y)
    x, y = (x + size[0] - 1) // 2, (y + size[1] - 1) // 2
    kept = (x >= 0) & (x < size[0]) & (y >= 0) & (y < size[1])
    out = np.full(size[::-1], bool(background))
    out[y[kept], x[kept]] = source[kept]
    return out
