"""Seeded texts, and codes as other libraries make and read them."""

import random
import string

import segno
import zxingcpp
from PIL import Image, ImageOps

ALPHABETS = {
    "numeric": string.digits,
    "alphanumeric": string.ascii_uppercase + " $%*+-./:",
    "byte": string.ascii_lowercase + "?&=_",
}
MODES = {"numeric": (1, 10, 3), "alphanumeric": (2, 11, 2), "byte": (4, 8, 1)}  # indicator, bits, characters


def capacity(version, ecc, mode):
    """From segno's tables."""
    indicator, bits, characters = MODES[mode]
    count_bits = segno.consts.CHAR_COUNT_INDICATOR_LENGTH[indicator][segno.encoder.version_range(version)]
    room = segno.consts.SYMBOL_CAPACITY[version][segno.consts.ERROR_MAPPING[ecc]] - 4 - count_bits
    return room * characters // bits


def seeded_text(mode, length, seed):
    return "".join(random.Random(seed).choices(ALPHABETS[mode], k=length))


def packed(matrix):
    side = len(matrix)
    return Image.frombytes("L", (side, side), b"".join(matrix)).point([0] + [255] * 255, "1").tobytes()


def scan(image, surround=0):
    """What zxing-cpp reads, in a dark surround unless told otherwise, as a camera sees some pixels a dot."""
    image = ImageOps.expand(image.convert("L"), 8, surround)
    image = image.resize((image.width * 3, image.height * 3), Image.Resampling.NEAREST)
    return zxingcpp.read_barcodes(image, try_invert=False)


def says(image):
    return [found.bytes for found in scan(image)]


def image_of(canvas):
    return Image.frombytes("1", (canvas.width, canvas.height), bytes(canvas.buffer))


def random_qr_cases(versions, seed):
    """A text and a level for each version."""
    chance = random.Random(seed)
    for version in versions:
        ecc, mode = chance.choice("LMQH"), chance.choice(list(MODES))
        least = capacity(version - 1, ecc, mode) + 1 if version > 1 else 1
        yield seeded_text(mode, chance.randint(least, capacity(version, ecc, mode)), version), ecc
