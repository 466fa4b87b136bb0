"""XBM as people have it: C source, edited by hand or written for an Arduino."""

import re
from itertools import pairwise

from PIL import Image

from inkdot_host.limits import check_size

_COMMENT = re.compile(r"/\*.*?(\*/|\Z)|//[^\n]*", re.DOTALL)
_SIDE = re.compile(r"(?:#\s*define\s+\w*?(width|height)\s|(width|height)\s*=)[\s(]*(\d+)", re.IGNORECASE)
_ARRAY = re.compile(r"\][^;{}\[\]]*\{")
_NUMBER = re.compile(r"(0x[0-9a-f]+|0?b[01]+|\d+)u?", re.IGNORECASE)


def is_xbm(head: bytes) -> bool:
    code = _code(head)
    array = _ARRAY.search(code)
    return array is not None and len(_sides(code[: array.start()])) == 2


def bitmaps(data: bytes, name: str) -> list[Image.Image]:
    """Every array in the file, at the size last stated before it. A set bit is white."""
    code = _code(data)
    sides: dict[str, int] = {}
    found = []
    for start, end in pairwise([0, *(array.end() for array in _ARRAY.finditer(code))]):
        before = code[start:end].rpartition("}")[2]
        stated = _sides(before)
        sides |= stated
        size = sides["width"], sides["height"]
        check_size(size, name)
        # X10 has 16 bits to a number.
        width = 2 if re.search(r"\b(short|uint16_t)\b[^;]*$", before) else 1
        stride = -(-size[0] // (8 * width)) * width
        words = code[end:].partition("}")[0].replace(",", " ").split()
        spare = len(words) * width - stride * size[1]
        # An array with no size of its own is a further frame if it fits, and else some other table.
        if spare == 0 or (stated and spare > 0):
            bits = b"".join(_number(word).to_bytes(width, "little") for word in words)
            found.append(Image.frombytes("1", size, bits, "raw", "1;R", stride))
        elif stated:
            raise ValueError(
                f"{size[0]}x{size[1]} takes {stride * size[1] // width} numbers, not {len(words)}"
            )
    return found


def _code(data: bytes) -> str:
    # Without their zero bytes, UTF-16 and UTF-32 read as ASCII.
    return _COMMENT.sub(" ", data.replace(b"\0", b"").decode("latin-1").replace("\r", "\n"))


def _sides(code: str) -> dict[str, int]:
    return {(defined or assigned).lower(): int(value) for defined, assigned, value in _SIDE.findall(code)}


def _number(word: str) -> int:
    if not (match := _NUMBER.fullmatch(word)):
        raise ValueError(f"{word[:20]!r} is not a number")
    digits = match[1].lower()
    if digits.startswith("b"):  # Arduino's B0101
        return int(digits[1:], 2)
    return int(digits, 8 if re.fullmatch(r"0\d+", digits) else 0)
