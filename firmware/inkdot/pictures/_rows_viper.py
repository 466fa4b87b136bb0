"""The inner loops that all formats share: conversion to grey, resizing, and copying of bits.

Viper keeps the first two arguments in registers, so the busiest come first: the code is smaller and faster.
"""

from inkdot._platform import micropython, ptr8, ptr32


@micropython.viper
def look_up(count: int, row: ptr8, table: ptr8) -> int:
    while count:
        count -= 1
        row[count] = table[row[count]]
    return 0


@micropython.viper
def from_indices(count: int, bits: int, grey: ptr8, raw: ptr8, palette: ptr8) -> int:
    """Convert indices of 1, 2, 4 or 8 bits, the left one in the high bits, to grey through `palette`."""
    while count > 0:
        count -= 1
        at = count * bits
        grey[count] = palette[(raw[at >> 3] << (at & 7) & 255) >> (8 - bits)]
    return 0


@micropython.viper
def from_colours(count: int, at: int, grey: ptr8, raw: ptr8, step: int, gap: int) -> int:
    """Convert a pixel every `step` bytes to BT.601 luma. Green is `at`, between red and blue.

    Blue is `gap` bytes after it: a negative gap reads BGR, and 0 reads grey.
    """
    at += count * step
    while count > 0:
        count -= 1
        at -= step
        grey[count] = (raw[at - gap] * 19595 + raw[at] * 38470 + raw[at + gap] * 7471 + 32768) >> 16
    return 0


@micropython.viper
def resize(old: int, new: int, source: ptr8, result: ptr8) -> int:
    """Resize a row by area averaging. An old pixel is `new` units wide, and a new one `old` units."""
    at = 0
    left = new
    x = 0
    while x < new:
        if left == 0:
            at += 1
            left = new
        if left >= old:
            result[x] = source[at]
            left -= old
        else:
            total = source[at] * left + (old >> 1)
            needed = old - left
            at += 1
            while needed > new:
                total += source[at] * new
                needed -= new
                at += 1
            result[x] = (total + source[at] * needed) // old
            left = new - needed
        x += 1
    return 0


@micropython.viper
def accumulate(sums: ptr32, row: ptr8, weight: int, count: int) -> int:
    """Add a weighted row to `sums`.

    `count` is fourth to keep it out of a register, where viper before 1.28 may spoil a word's index.
    """
    while count:
        count -= 1
        sums[count] += row[count] * weight
    return 0


@micropython.viper
def average(sums: ptr32, row: ptr8, weight: int, count: int) -> int:
    """Divide `sums` by `weight` into `row`, and clear them."""
    while count:
        count -= 1
        row[count] = (sums[count] + (weight >> 1)) // weight
        sums[count] = 0
    return 0


@micropython.viper
def copy_bits(at: int, count: int, row: ptr8, packed: ptr8) -> int:
    """Copy `count` bits, at least one, to bit `at` of `row`, and keep the bits on either side."""
    shift = at & 7
    last = at + count - 1
    kept = 127 >> (last & 7)
    last >>= 3
    at >>= 3
    after = row[last] & kept
    window = row[at] >> (8 - shift)
    taken = 0
    while at <= last:
        window = (window & 255) << 8
        if taken << 3 < count:
            window = packed[taken] | window
        taken += 1
        row[at] = (window >> shift) & 255
        at += 1
    row[last] = row[last] & (255 - kept) | after
    return 0
