"""Resampling, tone and dot overlap, a pixel at a time and straight from their definitions."""

import math

import numpy as np


def _lagrange(distance):
    """The share of sample 0 in the cubic through the four samples around `distance`."""
    first = math.floor(distance) - 1
    nodes = range(first, first + 4)
    return math.prod((distance - node) / -node for node in nodes if node) if 0 in nodes else 0


def _bspline(distance, order=4):
    """De Boor's recursion for the centred B-spline."""
    if order == 1:
        return float(-0.5 <= distance < 0.5)
    left = (order / 2 + distance) * _bspline(distance + 0.5, order - 1)
    return (left + (order / 2 - distance) * _bspline(distance - 0.5, order - 1)) / (order - 1)


def _lanczos(distance):
    angle = math.pi * distance
    return 1 if not angle else 3 * math.sin(angle) * math.sin(angle / 3) / angle**2 * (abs(distance) < 3)


WEIGHTS = {
    "bilinear": lambda distance: max(0, 1 - abs(distance)),
    "bicubic": _lagrange,
    "bspline": _bspline,
    "lanczos": _lanczos,
    "gaussian": lambda distance: math.exp(-(distance**2) / 0.8**2) * (abs(distance) < 2),
}


def _matrix(old, new, name):
    if name == "nearest":
        return np.eye(old)[[(2 * index + 1) * old // (2 * new) for index in range(new)]]
    widen = max(1, old / new)
    weights = np.array(
        [[WEIGHTS[name](((i + 0.5) * old / new - j - 0.5) / widen) for j in range(old)] for i in range(new)]
    )
    return weights / weights.sum(axis=1, keepdims=True)


def resize(grey, width, height, name):
    rows, columns = grey.shape
    return (_matrix(rows, height, name) @ grey @ _matrix(columns, width, name).T).clip(0, 255)


def sample(grey, x, y, name, border):
    rows, columns = grey.shape
    if not (0 <= x < columns and 0 <= y < rows):
        return border
    if name == "nearest":
        return grey[int(y), int(x)]
    xs, ys = (np.arange(int(at) - 3, int(at) + 4) for at in (x, y))
    weights = np.outer([WEIGHTS[name](y - j - 0.5) for j in ys], [WEIGHTS[name](x - i - 0.5) for i in xs])
    near = grey[np.ix_(ys.clip(0, rows - 1), xs.clip(0, columns - 1))]
    return np.clip((weights * near).sum() / weights.sum(), 0, 255)


def warp(grey, width, height, back, name, border):
    return np.array(
        [[sample(grey, *back(x + 0.5, y + 0.5), name, border) for x in range(width)] for y in range(height)],
        float,
    )


def sharpen(grey, amount):
    s = np.pad(grey / 255, 1, mode="edge")
    mean = np.lib.stride_tricks.sliding_window_view(s, (3, 3)).mean(axis=(2, 3))
    return np.floor(((grey / 255 - amount * mean) / (1 - amount)).clip(0, 1) * 255.999)


def paper_left_white(white, rho, fine=12):
    """Draw every black dot as a disc, and measure the share of the paper that none covers."""
    offsets = (np.arange(3 * fine) + 0.5) / fine - 1.5
    disc = np.hypot(*np.meshgrid(offsets, offsets)) <= rho / math.sqrt(2)
    inked = np.zeros([(side + 2) * fine for side in white.shape], bool)
    for y, x in np.argwhere(~white) * fine:
        inked[y : y + 3 * fine, x : x + 3 * fine] |= disc
    return 1 - inked[2 * fine : -2 * fine, 2 * fine : -2 * fine].mean()
