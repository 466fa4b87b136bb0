"""A PNG writer from the specification, for the kinds of file that Pillow does not write."""

import itertools
import struct
import zlib

import numpy as np

from tests.reference.png import _ADAM7

SIGNATURE = b"\x89PNG\r\n\x1a\n"


def chunk(kind, data=b""):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(samples, colour, depth, *, extra=b"", interlaced=False, split=1 << 30):
    """`samples` has rows, columns and channels. Rows take the five filters in turn.

    `extra` holds the chunks before the data. That is cut every `split` bytes, with empty chunks between.
    """
    height, width, _ = samples.shape
    filters = itertools.cycle((4, 3, 2, 1, 0))
    passes = [samples[y::dy, x::dx] for x, y, dx, dy in _ADAM7] if interlaced else [samples]
    data = zlib.compress(b"".join(_filtered(part, depth, filters) for part in passes if part.size))
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, colour, 0, 0, interlaced))
    pieces = (chunk(b"IDAT", data[at : at + split]) for at in range(0, len(data), split))
    return SIGNATURE + header + extra + chunk(b"IDAT").join(pieces) + chunk(b"IEND")


def _filtered(samples, depth, filters):
    bits = samples[..., None] >> np.arange(depth)[::-1] & 1
    rows = np.packbits(bits.reshape(len(samples), -1), axis=1).astype(int)
    back = max(1, samples.shape[2] * depth // 8)
    padded = np.pad(rows, ((1, 0), (back, 0)))
    a, b, c = near = np.array([padded[1:, :-back], padded[:-1, back:], padded[:-1, :-back]])
    guesses = 0 * a, a, b, (a + b) // 2, np.choose(abs(a + b - c - near).argmin(axis=0), near)
    return b"".join(
        bytes([kind, *(rows[y] - guesses[kind][y]) % 256])
        for y, kind in zip(range(len(rows)), filters, strict=False)
    )
