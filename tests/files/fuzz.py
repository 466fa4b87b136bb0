"""Seeded damage to the project's own sample files, read under CPython and under MicroPython.

    python -m tests.files.fuzz [COUNT [SEED]]

CPython checks the bounds that viper does not, and takes the same path through each kernel. So a file
must give the same rows on both, or a PictureError on both; any other exception, or a hang, is a failure.
"""

import random
import struct
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

from tests.files.photos import jpegs, photo, pngs, saved
from tests.files.samples import files
from tests.reference.png_writer import SIGNATURE, chunk
from tests.support.micropython import run_micropython
from tests.support.paths import FIRMWARE

BATCH = 10_000
SIZES = [(0, 0), (0, 0), (1, 1), (3, 2), (5, 5), (13, 7)]  # 0 keeps the picture's own

READER = """
import io, struct
from binascii import crc32
from inkdot.pictures import Picture, PictureError
with open("files", "rb") as files:
    while header := files.read(6):
        length, width, height = struct.unpack("<IBB", header)
        try:
            checksum = 0
            for row in Picture(io.BytesIO(files.read(length))).rows(width or None, height or None):
                checksum = crc32(row, checksum)
            print(checksum)
        except PictureError:
            print("refused")
"""


def originals():
    """The sound files, by format."""
    others = [item for size in ((9, 3), (2, 5)) for item in files(*size).items()]
    return [
        [*pngs(5, 4).values(), *pngs(5, 4, interlaced=True).values()],
        [*jpegs(17, 9).values(), *(saved(photo(9, 8), orientation=n, optimize=True) for n in (3, 6))],
        [data for name, data in others if name.endswith(".bmp")],
        [data for name, data in others if not name.endswith(".bmp")],
    ]


def damaged(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        # Headers matter most: those at the start, and in a JPEG those after a marker.
        start = max(0, data.find(b"\xff", chance.randrange(len(data) + 1))) if chance.random() < 0.3 else 0
        at = start + chance.randrange(min(len(data), 16 if start else chance.choice([36, 9999, 9999])) or 1)
        flipped = bytes(byte ^ 1 << chance.randrange(8) for byte in data[at : at + 1])
        new = chance.choice([b"", b"\0", b"\xff", b"9", b"#", b" ", flipped, flipped, chance.randbytes(1)])
        data[at : at + chance.choice([len(new)] * 9 + [0, 1, 9999])] = new
    return bytes(data)


def damaged_within(data, chance):
    """A PNG with right checksums round the damage, so that it gets past them."""
    chunks, at = [], len(SIGNATURE)
    while at < len(data):
        length, kind = struct.unpack_from(">I4s", data, at)
        chunks.append([kind, data[at + 8 : at + 8 + length]])
        at += length + 12
    chosen = chance.choice([*chunks[:-1], chunks[-2]])
    if chosen[0] == b"IDAT" and chance.random() < 0.5:
        chosen[1] = zlib.compress(damaged(zlib.decompress(chosen[1]), chance))
    else:
        chosen[1] = damaged(chosen[1], chance)
    return SIGNATURE + b"".join(chunk(*parts) for parts in chunks)


def fuzz(count, seed):
    """Returns how many of the files were still read."""
    chance, formats, cases = random.Random(seed), originals(), []
    for _ in range(count):
        data = chance.choice(chance.choices(formats, (3, 4, 1, 1))[0])
        within = data.startswith(SIGNATURE) and chance.random() < 0.85
        cases.append(((damaged_within if within else damaged)(data, chance), chance.choice(SIZES)))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "files").write_bytes(
            b"".join(struct.pack("<IBB", len(data), *size) + data for data, size in cases)
        )
        script = f"import sys; sys.path.insert(0, {str(FIRMWARE)!r})" + READER
        done = subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, timeout=900)
        checked = done.stdout.split()
        assert not done.returncode, f"{done.stderr.decode()}on {cases[len(checked)]}"
        unchecked = run_micropython(READER, heap="32m", cwd=folder).split()
    for case, one, other in zip(cases, checked, unchecked, strict=True):
        assert one == other, f"CPython says {one} and MicroPython {other} on {case}"
    return count - checked.count(b"refused")


def main(count=100_000, seed=0):
    read = sum(fuzz(min(BATCH, count - first), f"{seed} {first}") for first in range(0, count, BATCH))
    print(f"{count:,} damaged files: {read:,} read alike and {count - read:,} refused, on both Pythons")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
