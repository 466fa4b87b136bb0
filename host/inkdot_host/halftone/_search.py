"""Direct binary search, in the fast form of Analoui and Allebach (1992), in integers.

The squared error under an eye filter is a quadratic form in the filter's autocorrelation c. With the field
t = c * (dots - source) at hand, toggling a dot or swapping two neighbours is judged from two entries of t,
and only a change that is made costs an update.
"""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from inkdot_host.halftone._grid import Dots, Floats, Grey, Integers
from inkdot_host.halftone._jit import compiled
from inkdot_host.halftone._matrices import generator
from inkdot_host.options import Options

_Words = NDArray[np.int32]
_Ways = NDArray[np.int8]  # the way that each dot can go: 1 from black, -1 from white, 0 where it is fixed
_Terms = tuple[tuple[str, float, float], ...]  # shape, width, weight

_PEAK = 4096  # c(0). With the widest filter here, t stays below 2**27.
_REACH = 11  # of a swap's update: c's radius and one
_ROWS = 2 * _REACH + 1
_COLUMNS = _ROWS + 1  # whole vector registers
_MARGIN = _REACH + 1
_NEIGHBOURS = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, 1), (1, -1), (-1, 1), (-1, -1))

_DESCENT_PASSES = 20
_ANNEALING_PASSES = 60
_SETTLING_PASSES = 4  # of those, the last few, which take no losses
_HEAT = (0.025, 0.008)  # hotter melts the pattern, and colder leaves it frozen
_FAINT = 4  # this near to black or white a search would erase every dot, so there it may only move them
_TOGGLE = len(_NEIGHBOURS)  # the move after the swaps


def descend(grey: Grey, options: Options, eye: _Terms) -> Dots:
    """Make every change that helps, under one filter: the sum of the terms."""
    summed = np.sum([weight * _filter(shape, width) for shape, width, weight in eye], axis=0)
    return _search(grey, _autocorrelation(summed), np.zeros(options.passes or _DESCENT_PASSES), options.seed)


def anneal(grey: Grey, options: Options, eyes: _Terms) -> Dots:
    """Serve several viewing distances at once, and leave local minima by taking small losses at first."""
    filters = [(_filter(shape, width), weight) for shape, width, weight in eyes]
    correlation = np.sum([weight * _autocorrelation(eye / eye.sum()) for eye, weight in filters], axis=0)
    passes = options.passes or _ANNEALING_PASSES
    warm = max(0, passes - _SETTLING_PASSES)
    heat = np.concatenate([np.linspace(*_HEAT, warm), np.zeros(passes - warm)])
    return _search(grey, correlation, heat, options.seed)


def _filter(shape: str, width: float) -> Floats:
    squares = np.add.outer(*[np.arange(-5, 6) ** 2] * 2)
    return np.exp(-(squares if shape == "gauss" else np.sqrt(squares)) / width)


def _autocorrelation(eye: Floats) -> Floats:
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(eye, len(eye) - 1), eye.shape)
    return np.tensordot(windows, eye)


def _search(grey: Grey, correlation: Floats, heat: Floats, seed: int) -> Dots:
    """One pass for each `heat`: the most that a swap may then lose, with a lone dot's error as 1/2."""
    toggle = np.pad(np.rint(correlation * (_PEAK / correlation.max())).astype(np.int32), ((1, 1), (1, 2)))
    swaps = [toggle - np.roll(toggle, step, (0, 1)) for step in _NEIGHBOURS]
    updates = np.array([*swaps, toggle]).reshape(-1)
    costs = np.array([255 * int(swap[_REACH, _REACH]) for swap in swaps])
    stride = grey.shape[1] + 2 * _MARGIN
    steps = np.array([dy * stride + dx for dy, dx in _NEIGHBOURS])

    source = np.pad(grey, _MARGIN).ravel()
    start = np.asarray(Image.fromarray(grey).convert("1").convert("L"))
    free = (source > 0) & (source < 255)  # pure black and white stay, and so does the margin
    ways = np.where(np.pad(start, _MARGIN).ravel() > 0, np.int8(-1), np.int8(1)) * free
    field = np.zeros(source.size, np.int32)
    _fill(field, source, ways, updates, stride)

    for warmth, noise in zip(heat, generator(seed).randint(1 << 30, size=len(heat)), strict=True):
        slack = int(warmth * 255 * _PEAK)
        changes = _sweep(field, source, ways, updates, stride, steps, costs, slack, int(noise))
        if not changes and not slack:
            break
    white: Dots = (ways < 0) | (source == 255)
    return white.reshape(-1, stride)[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN]


@compiled
def _update(field: _Words, at: int, updates: _Words, move: int, scale: int, stride: int) -> None:
    # Unsigned indices spare Numba its test for negative ones, which would keep the loop from vectorising.
    for row in range(_ROWS):
        to = np.uint64(at + (row - _REACH) * stride - _REACH)
        origin = np.uint64((move * _ROWS + row) * _COLUMNS)
        for column in range(np.uint64(_COLUMNS)):
            field[to + column] += scale * updates[origin + column]


@compiled
def _fill(field: _Words, source: Grey, ways: _Ways, updates: _Words, stride: int) -> None:
    for at in range(len(field)):
        if ways[at]:
            _update(field, at, updates, _TOGGLE, 255 * (ways[at] < 0) - int(source[at]), stride)


@compiled
def _sweep(
    field: _Words,
    source: Grey,
    ways: _Ways,
    updates: _Words,
    stride: int,
    steps: Integers,
    costs: Integers,
    slack: int,
    noise: int,
) -> int:
    """Make the best move at each dot. Changes of the error are in units of 2 * 255."""
    changes = 0
    for at in range(len(field)):
        way = ways[at]
        if not way:
            continue
        noise = (noise * 1664525 + 1013904223) & 0xFFFFFFFF
        # The move rides in the low bits of its change, so that finding the best takes no branch.
        lowest = (slack * noise >> 32) << 4
        here = way * field[at]
        for move in range(_TOGGLE):
            other = at + steps[move]
            change = costs[move] + here - way * field[other] + ((ways[other] != -way) << 40)
            lowest = min(lowest, change << 4 | move + 1)
        move = (lowest & 15) - 1
        change = 255 * _PEAK // 2 + here
        if change < min(0, lowest >> 4) and _FAINT <= source[at] <= 255 - _FAINT:
            move = _TOGGLE
        if move >= 0:
            _update(field, at, updates, move, 255 * way, stride)
            ways[at] = -way
            if move != _TOGGLE:
                ways[at + steps[move]] = way
            changes += 1
    return changes
