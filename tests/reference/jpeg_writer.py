"""A JPEG writer from T.81, for the layouts that Pillow does not write. Its pictures are noise."""

import struct

import numpy as np

# Codes of one length: 4 bits for a DC size, and for an AC symbol 16, the longest that there can be.
_DC = bytes([0x00, 0, 0, 0, 12, *[0] * 12, *range(12)])
_AC = bytes([0x10, *[0] * 15, 255, *range(255)])


def segment(marker, data):
    return struct.pack(">BBH", 0xFF, marker, len(data) + 2) + data


def jpeg(width, height, sampling, scans, *, interval=0, progressive=False):
    """`sampling` gives each component's blocks across and down; `scans` lists the components of each scan.

    In a progressive file those scans hold the means, and one more for each component holds the rest.
    """
    generator = np.random.default_rng([width, height])
    frame = struct.pack(">BHHB", 8, height, width, len(sampling))
    frame += b"".join(
        bytes([index + 1, across << 4 | down, 0]) for index, (across, down) in enumerate(sampling)
    )
    data = b"\xff\xd8" + segment(0xDB, b"\x10" + generator.integers(1, 9, 64).astype(">u2").tobytes())
    data += (
        segment(0xC2 if progressive else 0xC1, frame)
        + segment(0xC4, _DC + _AC)
        + segment(0xDD, struct.pack(">H", interval))
    )
    bands = [(scan, 0, 0 if progressive else 63) for scan in scans]
    bands += [([index], 1, 63) for index in range(len(sampling)) if progressive]
    for scan, low, high in bands:
        data += segment(
            0xDA, bytes([len(scan), *(n for index in scan for n in (index + 1, 0)), low, high, 0])
        )
        share = sampling[scan[0]] if len(scan) == 1 else (1, 1)
        count = np.prod(-(-np.multiply((width, height), share) // (8 * np.max(sampling, axis=0))))
        blocks = (
            scan if len(scan) == 1 else [index for index in scan for _ in range(np.prod(sampling[index]))]
        )
        for number, first in enumerate(range(0, count, interval or count)):
            if number:
                data += bytes([0xFF, 0xFF, 0xD0 + (number - 1) % 8])
            data += _coded(blocks * int(min(interval or count, count - first)), low, high, generator)
    return data + b"\xff\xd9"


def _coded(blocks, low, high, generator):
    bits, means = "", dict.fromkeys(blocks, 0)
    for component in blocks:
        mean = int(generator.integers(-90, 90))
        if not low:
            bits += _code(0, mean - means[component], 4)
        means[component], last = mean, 0
        if not high:
            continue
        for index in sorted(generator.choice(range(1, 64), generator.integers(8), replace=False).tolist()):
            sixteens, zeros = divmod(index - last - 1, 16)
            bits += _code(15, 0, 16) * sixteens + _code(zeros, int(generator.integers(-20, 20)) or 1, 16)
            last = index
        bits += _code(0, 0, 16) * (last < 63)
    bits += "1" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big").replace(b"\xff", b"\xff\0")


def _code(zeros, value, length):
    size = value.bit_length()
    return f"{zeros << 4 | size:0{length}b}" + (
        f"{value - (value < 0) & (1 << size) - 1:0{size}b}" if size else ""
    )
