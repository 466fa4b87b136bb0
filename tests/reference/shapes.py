"""Shapes as sets of pixels, from their definitions.

Each function takes grids X and Y of Python integers, which cannot overflow, and says of every pixel
whether it belongs. Nothing here clips or steps.
"""

import itertools
import math
from fractions import Fraction

import numpy as np


def grid(width, height):
    return np.meshgrid(np.arange(width).astype(object), np.arange(height).astype(object))


def points(X, Y, pixels):
    shape = np.zeros(X.shape, bool)
    for x, y in pixels:
        if X[0, 0] <= x <= X[0, -1] and Y[0, 0] <= y <= Y[-1, 0]:
            shape[y - Y[0, 0], x - X[0, 0]] = True
    return shape


def bresenham(x0, y0, x1, y1):
    """The textbook loop, from the lower end of the longer axis."""
    if abs(y1 - y0) > abs(x1 - x0):
        return [(x, y) for y, x in bresenham(y0, x0, y1, x1)]
    (x0, y), (x1, y1) = sorted([(x0, y0), (x1, y1)])
    dx, dy, sign = x1 - x0, abs(y1 - y), 1 if y1 > y else -1
    error, pixels = -(dx // 2), []
    for x in range(x0, x1 + 1):
        pixels.append((x, y))
        error += dy
        if error > 0:
            y += sign
            error -= dx
    return pixels


def midpoint_circle(radius):
    """The textbook loop."""
    x, y, d, pixels = 0, radius, 1 - radius, set()
    while y >= x:
        pixels |= {(s * a, t * b) for a, b in ((x, y), (y, x)) for s in (1, -1) for t in (1, -1)}
        if d < 0:
            d += 2 * x + 3
        else:
            d += 2 * (x - y) + 5
            y -= 1
        x += 1
    return pixels


def line(X, Y, x0, y0, x1, y1, width=1, dash=None):
    """The nearest pixel at each place on the longer axis, with ties going towards its lower end."""
    if width != 1:
        return _thick_line(X, Y, x0, y0, x1, y1, width, dash)
    if abs(y1 - y0) > abs(x1 - x0):
        return line(Y.T, X.T, y0, x0, y1, x1, 1, dash).T
    (left, start), (right, end) = sorted([(x0, y0), (x1, y1)])
    pixels = []
    for x in range(max(left, X[0, 0]), min(right, X[0, -1]) + 1):
        rise = math.ceil(Fraction((x - left) * abs(end - start), right - left or 1) - Fraction(1, 2))
        if dash is None or abs(x - x0) % sum(dash) < dash[0]:
            pixels.append((x, start + rise if end > start else start - rise))
    return points(X, Y, pixels)


def _thick_line(X, Y, x0, y0, x1, y1, width, dash):
    steps = max(abs(x1 - x0), abs(y1 - y0))
    dx, dy = (x1 - x0, y1 - y0) if steps else (1, 0)
    square = dx * dx + dy * dy
    cross = (X - x0) * dy - (Y - y0) * dx
    near_side = cross * dx > 0 if abs(dx) >= abs(dy) else cross * dy < 0  # above, or to the left
    beside = 4 * cross * cross < width * width * square + near_side.astype(object)
    along = 2 * max(steps, 1) * ((X - x0) * dx + (Y - y0) * dy)  # in steps, times 2 * square
    shape = beside & (along > -square) & (along < (2 * steps + 1) * square) & (width > 0)
    return shape if dash is None else shape & ((along + square) // (2 * square) % sum(dash) < dash[0])


def dda_line(X, Y, x0, y0, x1, y1, symmetric=False):
    if not symmetric:
        return line(X, Y, x0, y0, x1, y1)
    count = 1 << (max(abs(x1 - x0), abs(y1 - y0), 1) - 1).bit_length()
    # Pixel p is hit if some step i in 0..count rounds to it on both axes.
    first, last = X * 0, X * 0 + count
    for P, delta in ((X - x0, x1 - x0), (Y - y0, y1 - y0)):
        low, high = (2 * P - 1) * count, (2 * P + 1) * count - 1  # the bounds of 2 * i * delta
        if delta < 0:
            low, high, delta = -high, -low, -delta
        if delta:
            first, last = np.maximum(first, -(-low // (2 * delta))), np.minimum(last, high // (2 * delta))
        else:
            last = np.where(P == 0, last, -1)
    return first <= last


def _interior(inside, X, Y):
    """A shape less its outline."""
    return inside(X, Y) & inside(X - 1, Y) & inside(X + 1, Y) & inside(X, Y - 1) & inside(X, Y + 1)


def _in_ellipse(X, Y, a, b):
    """The curve passes beyond a point half a pixel nearer the centre, along the row or the column."""
    X, Y = abs(X), abs(Y)
    on_axis = (X * Y == 0) & (a >= X) & (b >= Y)
    by_row = (b * (2 * X - 1)) ** 2 + (2 * a * Y) ** 2 < (2 * a * b) ** 2
    by_column = (2 * b * X) ** 2 + (a * (2 * Y - 1)) ** 2 < (2 * a * b) ** 2
    return (on_axis | by_row | by_column) & (a >= 0 and b >= 0)


def rect(X, Y, x, y, width, height, fill=False, thickness=1):
    return round_rect(X, Y, x, y, width, height, 0, fill, thickness)


def ellipse(X, Y, x, y, a, b, fill=False, quadrants=15, width=1):
    """A wide one reaches in as far as the outline of the ellipse whose radii are width - 1 less."""
    X, Y = X - x, Y - y
    quarters = [(X >= 0) & (Y <= 0), (X <= 0) & (Y <= 0), (X <= 0) & (Y >= 0), (X >= 0) & (Y >= 0)]
    chosen = np.any([quarter & bool(quadrants >> bit & 1) for bit, quarter in enumerate(quarters)], axis=0)
    hole = _interior(lambda U, V: _in_ellipse(U, V, a - width + 1, b - width + 1), X, Y)
    return chosen & _in_ellipse(X, Y, a, b) & (True if fill else ~hole & (width > 0))


def circle(X, Y, x, y, radius, fill=False, width=1):
    return ellipse(X, Y, x, y, radius, radius, fill, 15, width)


def round_rect(X, Y, x, y, width, height, radius, fill=False, thickness=1):
    radius = max(0, min(radius, (min(width, height) - 1) // 2))

    def inset(by):
        r = max(0, radius - by)

        def inside(U, V):
            beyond_x = np.maximum(np.maximum(x + by + r - U, U - (x + width - 1 - by - r)), 0)
            beyond_y = np.maximum(np.maximum(y + by + r - V, V - (y + height - 1 - by - r)), 0)
            return _in_ellipse(beyond_x, beyond_y, r, r)

        return inside

    return inset(0)(X, Y) & (True if fill else ~_interior(inset(thickness - 1), X, Y) & (thickness > 0))


def direction(degrees):
    return tuple(round(16384 * f(math.radians(degrees))) for f in (math.cos, math.sin))


def arc(X, Y, x, y, radius, start, end, fill=False, width=1):
    ring = circle(X, Y, x, y, radius, fill, width)
    sweep = 360 if end - start >= 360 else (end - start) % 360
    (sx, sy), (ex, ey) = direction(start), direction(end)
    after, before = sx * (Y - y) - sy * (X - x) >= 0, ex * (Y - y) - ey * (X - x) <= 0
    return ring & (after & before if sweep <= 180 else after | before | (sweep == 360)) & (sweep > 0)


def _corners(x, y, coords):
    return [(x + a, y + b) for a, b in zip(coords[::2], coords[1::2], strict=True)]


def poly(X, Y, x, y, coords, fill=False, width=1):
    corners = _corners(x, y, coords)
    inside = np.zeros(X.shape, bool)
    for one, other in zip(corners, corners[1:] + corners[:1], strict=True):
        (y0, x0), (y1, x1) = sorted([one[::-1], other[::-1]])
        inside ^= (y0 <= Y) & (y1 > Y) & ((X - x0) * (y1 - y0) >= (Y - y0) * (x1 - x0))
    edge = _path(X, Y, corners + corners[:1], max(width, 1) if fill else width)
    if len(set(corners)) > 1 and width > 1:
        edge |= _joint(X, Y, *corners[0], width)
    return edge | inside if fill else edge


def _joint(X, Y, x, y, width):
    return round_rect(X, Y, x - width // 2, y - width // 2, width, width, width, True)


def _path(X, Y, corners, width):
    """The line between each two points that differ, and a disc where two lines meet."""
    corners = [corner for corner, _ in itertools.groupby(corners)]
    shape = np.zeros(X.shape, bool)
    for one, other in itertools.pairwise(corners * 2 if len(corners) == 1 else corners):
        shape |= line(X, Y, *one, *other, width)
    for corner in corners[1:-1]:
        shape |= _joint(X, Y, *corner, width)
    return shape


def polyline(X, Y, x, y, coords, width=1):
    return _path(X, Y, _corners(x, y, coords), width)


def bezier(X, Y, x, y, coords, width=1):
    """Chords between the rounded points at 2**k even steps, with k the least that keeps within 1/4 pixel."""
    control = np.array(coords, object).reshape(-1, 2) + np.array([x, y], object)
    degree = len(control) - 1
    count = 1
    while Fraction(degree * (degree - 1) * abs(np.diff(control, 2, axis=0)).max(), 8 * count**2) > 0.25:
        count *= 2
    t = np.arange(count + 1).astype(object)[:, None]
    total = sum(math.comb(degree, k) * t**k * (count - t) ** (degree - k) * p for k, p in enumerate(control))
    rounded = ((2 * total + count**degree) // (2 * count**degree)).astype(np.int64)
    if width != 1:
        return _path(X, Y, list(map(tuple, rounded.tolist())), width)
    low, high = np.minimum(rounded[:-1], rounded[1:]), np.maximum(rounded[:-1], rounded[1:])
    near = ((high >= (X[0, 0], Y[0, 0])) & (low <= (X[0, -1], Y[-1, 0]))).all(axis=1)
    shape = np.zeros(X.shape, bool)
    for i in np.flatnonzero(near):
        shape |= line(X, Y, *rounded[i].tolist(), *rounded[i + 1].tolist())
    return shape
