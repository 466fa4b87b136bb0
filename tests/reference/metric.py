"""The libcaca study's eye metric and its three check methods, in floating point, as they are defined."""

import numpy as np


def seen(picture, sigma):
    """Values from 0 to 1, five pixels smaller on every side."""
    y, x = np.mgrid[-5:6, -5:6]
    kernel = np.exp(-(x**2 + y**2) / (2 * sigma**2))
    windows = np.lib.stride_tricks.sliding_window_view(np.asarray(picture) / 255, (11, 11))
    return np.floor(np.einsum("yxij,ij->yx", windows, kernel / kernel.sum()) * 255.999) / 255


def scores(source, result):
    return [100 * np.mean((seen(source, sigma) - seen(result, sigma)) ** 2) for sigma in (1, 1.5, 2)]


def threshold(source):
    return np.where(source / 255 > 0.5, 255, 0).astype(np.uint8)


def bayer8(source):
    ranks = np.zeros((1, 1))
    while ranks.size < 64:
        ranks = np.kron(ranks, np.ones((2, 2))) + np.tile([[0, 3], [2, 1]], ranks.shape) * ranks.size
    y, x = np.indices(source.shape)
    return np.where(source / 255 > (ranks[y % 8, x % 8] + 1) / 65, 255, 0).astype(np.uint8)


def floyd_steinberg(source):
    height, width = source.shape
    values = np.pad(source / 255, 1).tolist()
    result = np.zeros_like(source)
    for y in range(1, height + 1):
        for x in range(1, width + 1):
            white = values[y][x] > 0.5
            result[y - 1, x - 1] = 255 * white
            error = values[y][x] - white
            for dx, dy, weight in (1, 0, 7), (-1, 1, 3), (0, 1, 5), (1, 1, 1):
                values[y + dy][x + dx] += error * weight / 16
    return result
