"""The board's halftoners as docs/firmware-halftoning.md defines them, on whole pictures."""

import functools
from fractions import Fraction

import numpy as np

from inkdot_host.halftone._matrices import void_and_cluster
from tests.reference.dither_tables import BALANCED, KERNELS, MATRICES, OSTROMOUKHOV


def halftone(grey, name, *, levels=2, serpentine=False, level=128, seed=0):
    """Each pixel's level, from 0 for black."""
    grey = np.asarray(grey, np.int64)
    if levels > 2:
        lower, place = np.divmod(grey * (levels - 1), 255)
        return lower + halftone(place, name, serpentine=serpentine, level=level, seed=seed)
    if name == "threshold":
        return grey >= level
    if name == "random":
        return grey > noise(grey.shape, seed)
    if name == "pattern":
        y, x = np.indices(grey.shape)
        odd, low = (x + y) % 2 == 1, y % 2 == 1
        return np.select(
            [grey < 51, grey < 102, grey < 153, grey < 204], [False, odd & low, odd, odd | low], True
        )
    if name in KERNELS:
        return diffuse(grey, *KERNELS[name], serpentine)
    if name in ("balanced", "ostromoukhov"):
        return diffuse_by_grey(grey, balanced if name == "balanced" else ostromoukhov)
    return ordered(grey, ranks_of(name))


def pack(result, levels):
    bits = result.astype(np.uint8)
    if levels == 4:
        bits = np.stack([bits >> 1, bits & 1], axis=2).reshape(len(bits), -1)
    return np.packbits(bits, axis=1).tobytes()


@functools.cache
def ranks_of(name):
    if name == "blue-noise":
        return void_and_cluster(64, 0)
    if name in MATRICES:
        return np.array([line.split() for line in MATRICES[name].strip().splitlines()], int)
    ranks = np.zeros((1, 1), int)
    while len(ranks) < int(name.removeprefix("bayer")):
        ranks = np.block([[4 * ranks, 4 * ranks + 2], [4 * ranks + 3, 4 * ranks + 1]])
    return ranks


def ordered(grey, ranks):
    y, x = np.indices(grey.shape)
    return grey * (ranks.max() + 2) > 255 * (ranks[y % ranks.shape[0], x % ranks.shape[1]] + 1)


def noise(shape, seed):
    value = (seed % 2**30 + np.arange(shape[0] * shape[1]).reshape(shape) * 0x278DDE6D) % 2**30
    value = (value ^ (value // 2**15)) * 0x2C1B3C6D % 2**30
    value = (value ^ (value // 2**14)) * 0x297A2D39 % 2**30
    return value // 2**14 * 255 // 2**16


def scan(shape, serpentine):
    for y in range(shape[0]):
        direction = -1 if serpentine and y % 2 else 1
        for x in range(shape[1])[::direction]:
            yield y, x, direction


def share(received, y, x, direction, weights, star, error):
    for dy, row in enumerate(weights):
        for column, weight in enumerate(row):
            to = x + direction * (column - star)
            if weight and y + dy < received.shape[0] and 0 <= to < received.shape[1]:
                received[y + dy, to] += weight * error


def diffuse(grey, weights, star, divisor, serpentine):
    received, white = np.zeros_like(grey), np.zeros(grey.shape, bool)
    for y, x, direction in scan(grey.shape, serpentine):
        value = int(grey[y, x] + (2 * received[y, x] + divisor) // (2 * divisor))
        white[y, x] = value >= 128
        share(received, y, x, direction, weights, star, value - 255 * (value >= 128))
    return white


def diffuse_by_grey(grey, rule):
    received, white = np.zeros_like(grey), np.zeros(grey.shape, bool)
    rules = {source: rule(source) for source in np.unique(grey).tolist()}
    for y, x, direction in scan(grey.shape, True):
        source = int(grey[y, x])
        threshold, weights = rules[source]
        value = source + min(max((int(received[y, x]) + 64) // 128, -254), 255)
        dot = source == 255 or (source > 0 and value > threshold)
        white[y, x] = dot
        share(received, y, x, direction, weights, 2, value - 255 * dot)
    return white


def ostromoukhov(source):
    weights = [int(word) for word in OSTROMOUKHOV.split()[min(source, 255 - source)].split(",")]
    ahead, behind = (int(Fraction(128 * weight, sum(weights)) + Fraction(1, 2)) for weight in weights[:2])
    return 127, [[0, 0, 0, ahead], [0, behind, 128 - ahead - behind]]


def balanced(source):
    if source in (0, 255):
        return 127, []
    greys, *columns = np.transpose(BALANCED)
    # The small term only undoes floating-point error at exact whole numbers.
    values = (int(np.interp(min(source, 255 - source), greys, column) + 1e-9) for column in columns)
    threshold, ahead, two_behind, behind = values
    weights = [[0, 0, 0, ahead], [two_behind, behind, 128 - ahead - two_behind - behind]]
    return (threshold if source < 128 else 254 - threshold), weights
