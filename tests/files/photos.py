"""Small PNGs and JPEGs of every kind, and the greys that they should give."""

import functools
import io
import re

import numpy as np
from PIL import Image, ImageOps

from tests.reference.jpeg_writer import jpeg
from tests.reference.png import read_png
from tests.reference.png_writer import chunk, png
from tests.support.paths import PHOTOS

# By colour type: the channels, and the depths
PNG_TYPES = {
    0: (1, (1, 2, 4, 8, 16)),
    2: (3, (8, 16)),
    3: (1, (1, 2, 4, 8)),
    4: (2, (8, 16)),
    6: (4, (8, 16)),
}


@functools.cache
def photo(width, height):
    return Image.open(PHOTOS / "astronaut.png").convert("RGB").resize((width, height))


def saved(image, kind="JPEG", *, orientation=None, **options):
    if orientation:
        options["exif"] = Image.Exif()
        options["exif"][274] = orientation
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def pngs(width, height, **options):
    """Every colour type and depth, with and without a tRNS chunk where it may have one."""
    generator, found = np.random.default_rng([width, height]), {}
    for colour, (channels, depths) in PNG_TYPES.items():
        for depth in depths:
            samples = generator.integers(1 << depth, size=(height, width, channels))
            palette, transparent = b"", samples[0, 0].astype(">u2").tobytes()
            samples[-1, -1] = samples[0, 0] ^ np.eye(channels, dtype=int)[-1]  # one bit from the key
            if colour == 3:
                palette, transparent = chunk(b"PLTE", generator.bytes(3 << depth)), generator.bytes(depth)
            found[f"{colour}-{depth}.png"] = png(samples, colour, depth, extra=palette, **options)
            if colour < 4:
                extra = palette + chunk(b"tRNS", transparent)
                found[f"{colour}-{depth}-clear.png"] = png(samples, colour, depth, extra=extra, **options)
    return found


def png_greys(data, background=1):
    if data[24:26] in (b"\x10\4", b"\x10\6"):  # of 16-bit grey and alpha, Pillow too takes the high bytes
        image = Image.open(io.BytesIO(data)).convert("RGBA")
        ground = Image.new("RGBA", image.size, "white" if background else "black")
        return np.asarray(Image.alpha_composite(ground, image).convert("L"))
    luma, alpha = read_png(data)
    return np.round(255 * (luma * alpha + background * (1 - alpha)))


def without_huffman_tables(data):
    while match := re.search(b"\xff\xc4(..)", data, re.DOTALL):
        data = data[: match.start()] + data[match.start(1) + int.from_bytes(match[1], "big") :]
    return data


def jpegs(width, height):
    colour = photo(width, height)
    grey, flat = colour.convert("L"), Image.new("RGB", colour.size, "teal")
    noise = Image.fromarray(np.random.default_rng(0).integers(2, size=(height, width)).astype(np.uint8) * 255)
    chroma, together = [(1, 1), (1, 1)], [[0, 1, 2]]
    return {
        "420.jpg": saved(colour),
        "422.jpg": saved(colour, subsampling=1, optimize=True, restart_marker_blocks=3),
        "444.jpg": saved(colour, subsampling=0, quality=98),
        "coarse.jpg": saved(grey, quality=2),
        "noise.jpg": saved(noise, quality=100),
        "video-frame.jpg": without_huffman_tables(saved(colour, subsampling=1)),
        "440.jpg": jpeg(width, height, [(1, 2), *chroma], together),
        "410.jpg": jpeg(width, height, [(4, 2), *chroma], together, interval=1),
        "311.jpg": jpeg(width, height, [(3, 1), *chroma], together),
        "grey-2x2.jpg": jpeg(width, height, [(2, 2)], [[0]], interval=2),
        "luma-second.jpg": jpeg(width, height, [(2, 2), *chroma], [[1], [0], [2]]),
        "two-scans.jpg": jpeg(width, height, [(2, 2), (2, 1), (1, 1)], [[0, 1], [2]], interval=5),
        "progressive.jpg": saved(colour, progressive=True),
        "progressive-restarts.jpg": saved(colour, progressive=True, subsampling=1, restart_marker_blocks=2),
        "progressive-noise.jpg": saved(noise, progressive=True, quality=100),
        "progressive-apart.jpg": jpeg(width, height, [(2, 2), *chroma], [[0], [1, 2]], progressive=True),
        "progressive-flat.jpg": saved(flat, progressive=True),
    }


def luma(data, reduction=1):
    """As libjpeg gives it, upright."""
    image = Image.open(io.BytesIO(data))
    image.draft("L", (image.width // reduction, image.height // reduction))
    return np.asarray(ImageOps.exif_transpose(image))


def vectors():
    """For `mismatches`, on any port: a name, a file, the greys that it gives, and the error allowed."""
    found = [(name, data, png_greys(data), 1) for name, data in pngs(9, 5).items()]
    woven = pngs(9, 5, interlaced=True, split=7)
    found += [
        ("interlaced " + name, woven[name], png_greys(woven[name]), 1) for name in ("3-2.png", "6-16.png")
    ]
    files = jpegs(19, 17) | {"turned.jpg": saved(photo(19, 17), orientation=6)}
    found += [(name, data, luma(data), 2) for name, data in files.items()]
    return found + [(f"1/{n}", files["420.jpg"], luma(files["420.jpg"], n), 2) for n in (2, 4, 8)]


def requests(cases):
    """What `samples.READER` is to read for these cases."""
    return [(data, greys.shape[::-1]) for _, data, greys, _ in cases]


def mismatches(cases, lines):
    """What is wrong in the lines that `samples.READER` printed, by name."""
    wrong = {}
    for (name, _, greys, allowed), line in zip(cases, lines, strict=True):
        if not line[0].isdigit():
            wrong[name] = line
        elif (error := abs(greys_of(line, greys.shape) - greys).max()) > allowed:
            wrong[name] = f"off by {error}"
    return wrong


def greys_of(line, shape):
    return np.frombuffer(bytes.fromhex(line.split()[1]), np.uint8).reshape(shape).astype(int)
