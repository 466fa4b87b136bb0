"""XBM as people have it: C source, edited by hand or written for an Arduino. Our own C files too."""

import re
from itertools import pairwise

from PIL import Image, ImageChops

from inkdot_host.inks import even_greys
from inkdot_host.limits import Size, check_size

_COMMENT = re.compile(r"/\*.*?(\*/|\Z)|//[^\n]*", re.DOTALL)
_SIDE = re.compile(r"(?:#\s*define\s+\w*?(width|height)\s|(width|height)\s*=)[\s(]*(\d+)", re.IGNORECASE)
_ARRAY = re.compile(r"\][^;{}\[\]]*\{")
_NUMBER = re.compile(r"(0x[0-9a-f]+|0?b[01]+|\d+)u?", re.IGNORECASE)
# The comment that opens one of our headers, and says how its array is packed.
_OURS = re.compile(
    r"/\* \w+, written by inkdot\.\s+(Pages|Rows)\b(?:.*?(\d) bits a pixel)?(?:.*?in bit (\d))?"
    r".*?(\d+) is (white|black)",
    re.DOTALL,
)
_PACKING = re.compile(r"@(Pages|Rows),(\d),(\d),(\d+),(white|black)@")  # what is left of it in the code
_BITS = re.compile(r"_bits\s*\[[^{]*\{$")


def is_xbm(head: bytes) -> bool:
    code = _code(head)
    array = _ARRAY.search(code)
    return array is not None and len(_sides(code[: array.start()])) == 2


def bitmaps(data: bytes, name: str, ink: str) -> list[Image.Image]:
    """Every array in the file, at the size last stated before it. An XBM's set bits have the colour `ink`."""
    code = _code(data)
    sides: dict[str, int] = {}
    found, ours = [], None
    for start, end in pairwise([0, *(array.end() for array in _ARRAY.finditer(code))]):
        before = code[start:end].rpartition("}")[2]
        stated = _sides(before)
        sides |= stated
        size = sides["width"], sides["height"]
        check_size(size, name)
        # X10 has 16 bits to a number.
        width = 2 if re.search(r"\b(short|uint16_t)\b[^;]*$", before) else 1
        ours = _PACKING.search(before) or (None if stated else ours)
        if ours and not (stated or _BITS.search(before)):  # our tables of frames, delays and pictures
            continue
        stride, rows = -(-size[0] * int(ours[2] if ours else 1) // (8 * width)) * width, size[1]
        if ours and ours[1] == "Pages":
            stride, rows = size[0], -(-size[1] // 8)
        words = code[end:].partition("}")[0].replace(",", " ").split()
        spare = len(words) * width - stride * rows
        # An array with no size of its own is a further frame if it fits, and else some other table.
        if spare == 0 or (stated and spare > 0):
            bits = b"".join(_number(word).to_bytes(width, "little") for word in words)
            if ours:
                found.append(_from_header(bits[: stride * rows], size, ours))
            else:
                found.append(_rows(bits, size, ink, is_left_low=True, stride=stride))
        elif stated:
            raise ValueError(f"{size[0]}x{size[1]} takes {stride * rows // width} numbers, not {len(words)}")
    return found


def _from_header(data: bytes, size: Size, packing: re.Match[str]) -> Image.Image:
    layout, bits, left_bit, highest, colour = packing.groups()
    if layout == "Pages":
        columns = b"".join(data[x :: size[0]] for x in range(size[0]))
        return Image.frombytes("1", size[::-1], columns, "raw", "1;R").transpose(Image.Transpose.TRANSPOSE)
    if bits == "1":
        return _rows(data, size, colour, is_left_low=left_bit == "0")
    image = Image.frombytes("P", size, data, "raw", "P" if bits == "8" else f"P;{bits}")
    image.putpalette([grey for grey in even_greys(int(highest) + 1).greys for _ in "RGB"])
    return image.convert("L")


def _rows(data: bytes, size: Size, ink: str, *, is_left_low: bool, stride: int = 0) -> Image.Image:
    image = Image.frombytes("1", size, data, "raw", "1;R" if is_left_low else "1", stride)
    return image if ink == "white" else ImageChops.invert(image)


def _code(data: bytes) -> str:
    # Without their zero bytes, UTF-16 and UTF-32 read as ASCII.
    return _COMMENT.sub(_without_comment, data.replace(b"\0", b"").decode("latin-1").replace("\r", "\n"))


def _without_comment(comment: re.Match[str]) -> str:
    ours = _OURS.match(comment[0])
    return f"@{ours[1]},{ours[2] or 1},{ours[3] or 7},{ours[4]},{ours[5]}@" if ours else " "


def _sides(code: str) -> dict[str, int]:
    return {(defined or assigned).lower(): int(value) for defined, assigned, value in _SIDE.findall(code)}


def _number(word: str) -> int:
    if not (match := _NUMBER.fullmatch(word)):
        raise ValueError(f"{word[:20]!r} is not a number")
    digits = match[1].lower()
    if digits.startswith("b"):  # Arduino's B0101
        return int(digits[1:], 2)
    return int(digits, 8 if re.fullmatch(r"0\d+", digits) else 0)
