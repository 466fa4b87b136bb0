"""The kernels that turn rows into RAM order, against NumPy, in each of the ways that they run."""

import ast
import random

import numpy as np

from tests.support import thumb
from tests.support.micropython import run_micropython

LAY = """
from inkdot.drivers.changes import TrackedLayout
from inkdot.drivers.display import Display

class Any(Display):
    LIMITS = (40, 40)

def lay(ram, rotate, mirror, pages, size, pitch, x, y, width, stride, skip, countdown, pieces):
    display = Any(*((size[1], size[0]) if rotate % 180 else size), rotate=rotate, mirror=mirror)
    layout = TrackedLayout(memoryview(bytearray(ram)), display, pitch, 0, pages)
    layout.start((x, y, width, sum([count for _, count in pieces])), countdown != 1, countdown)
    for rows, count in pieces:
        layout.lay(rows, count, stride, skip)
    return bytes(layout.target), layout.pixels_left(), layout.changes()
"""


def case(seed):
    """The arguments of `lay`, and what it has to return."""
    chance, bits = random.Random(seed), np.random.default_rng(seed)
    rotate, pages, mirror = seed % 4 * 90, bool(seed & 4), bool(seed & 8)
    size = chance.choice((1, 7, 8, 9, 26, 40)), chance.choice((1, 7, 8, 9, 26))
    x, y = chance.randrange(size[0]), chance.randrange(size[1])
    width, height = chance.randint(1, size[0] - x), chance.randint(1, size[1] - y)
    skip = chance.choice((0, chance.randrange(8)))
    used = (skip + width + 7) // 8
    stride = used + chance.choice((0, 2))

    columns, lines = size[::-1] if rotate % 180 else size
    shape = (lines + -lines % 8, columns) if pages else (lines, columns + -columns % 8)
    before = bits.integers(0, 2, shape, np.uint8)
    source = bits.integers(0, 2, (height, stride * 8), np.uint8)
    after = before.copy()
    seen = np.rot90(after[:lines, :columns], rotate // 90)[:, :: -1 if mirror else 1]
    changed = seen.copy()
    seen[y : y + height, x : x + width] = source[:, skip : skip + width]
    if seed & 16:  # only a few pixels differ
        seen[...] = changed
        for _ in range(chance.randrange(4)):
            seen[y + chance.randrange(height), x + chance.randrange(width)] ^= 1
        source[:, skip : skip + width] = seen[y : y + height, x : x + width]
    changed ^= seen

    def packed(ram):
        return np.packbits(ram, axis=0, bitorder="little") if pages else np.packbits(ram, axis=1)

    pieces, first = [], 0
    while first < height:
        count = chance.randint(1, height - first)
        rows = np.packbits(source[first : first + count], axis=1).tobytes()
        pieces.append((rows[: (count - 1) * stride + used], count))  # so that any overrun shows
        first += count
    countdown = chance.choice((0, 1, 5, 10_000))  # 1 stands for no comparison
    ram, pitch = packed(before).tobytes(), packed(before).shape[1]
    arguments = (ram, rotate, mirror, pages, size, pitch, x, y, width, stride, skip, countdown, pieces)
    return arguments, packed(after).tobytes(), changed


def check(seed, result):
    """The RAM is exact, and the rectangles hold every change, lie in the region, and each have a change."""
    arguments, expected, changed = case(seed)
    (ram, left, regions), (x, y, width), countdown = result, arguments[6:9], arguments[-2]
    whole = (x, y, width, sum(count for _, count in arguments[-1]))
    assert ram == expected, arguments
    if countdown == 1:
        assert (left, regions) == (1, [whole])
        return
    assert left == max(0, countdown - int(changed.sum()))
    covered = np.zeros_like(changed)
    for left, top, across, down in regions:
        assert x <= left < left + across <= x + width and y <= top < top + down <= y + whole[3]
        box = np.s_[top : top + down, left : left + across]
        assert changed[box].any()
        covered[box] = 1
    assert not (changed > covered).any(), arguments
    assert changed.sum() != 1 or covered.sum() <= 64


SEEDS = range(400)


def check_here():
    names = {}
    exec(LAY, names)
    for seed in SEEDS:
        check(seed, names["lay"](*case(seed)[0]))


def test_as_plain_python():
    check_here()


def test_as_thumb_assembly():
    with thumb.enabled(fresh=True) as loaded:
        check_here()
    assert (
        loaded["inkdot.drivers._layout_thumb"].copy_rows.calls
        and loaded["inkdot.drivers._layout_thumb"].transpose.calls
    )


def test_as_viper():
    script = LAY + "".join(f"print(lay(*{case(seed)[0]!r}))\n" for seed in SEEDS)
    for seed, line in zip(SEEDS, run_micropython(script).decode().splitlines(), strict=True):
        check(seed, ast.literal_eval(line))
