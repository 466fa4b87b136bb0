"""A PNG decoder from the specification, to check what Pillow's leaves to its callers."""

import struct
import zlib

import numpy as np

_CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}
_ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))


def read_png(data):
    """Luma and opacity, both from 0 to 1."""
    chunks, at = {}, 8
    while at < len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        chunks[kind] = chunks.get(kind, b"") + data[at + 8 : at + 8 + length]
        at += length + 12
    width, height, depth, colour, _, _, interlaced = struct.unpack(">IIBBBBB", chunks[b"IHDR"])
    stream = iter(zlib.decompress(chunks[b"IDAT"]))
    samples = np.zeros((height, width, _CHANNELS[colour]), int)
    for x, y, dx, dy in _ADAM7 if interlaced else [(0, 0, 1, 1)]:
        _read_pass(stream, samples[y::dy, x::dx], depth)

    key = chunks.get(b"tRNS", b"")
    if colour == 3:
        values = np.frombuffer(chunks[b"PLTE"], np.uint8).reshape(-1, 3)[samples[..., 0]] / 255
        alpha = np.frombuffer(key.ljust(256, b"\xff"), np.uint8)[samples[..., 0]] / 255
    else:
        values = samples / (2**depth - 1)
        alpha = values[..., -1] if colour & 4 else np.ones((height, width))
        if key:
            alpha = (samples != np.frombuffer(key, ">u2")).any(axis=2) * 1.0
    return values[..., :3] @ (0.299, 0.587, 0.114) if colour & 2 else values[..., 0], alpha


def _read_pass(stream, samples, depth):
    _, width, channels = samples.shape
    back = max(1, channels * depth // 8)
    above = [0] * (back + (width * channels * depth + 7) // 8)
    for row in samples if width else ():
        kind, line = next(stream), [0] * back
        for i in range(back, len(above)):
            a, b, c = line[i - back], above[i], above[i - back]
            paeth = min((a, b, c), key=lambda value: abs(a + b - c - value)) if kind == 4 else 0
            line.append((next(stream) + (0, a, b, (a + b) // 2, paeth)[kind]) % 256)
        bits = np.unpackbits(np.array(line[back:], np.uint8))[: width * channels * depth]
        row[:] = bits.reshape(width, channels, depth) @ (1 << np.arange(depth)[::-1])
        above = line
