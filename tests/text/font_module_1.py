# built_in_Regular, 10 dots high, converted by inkdot. The font's own licence applies.
from struct import unpack_from

# The first character stands in for any that is not here.
_CHARACTERS = (
    '? -.Hi\xe9'
)
# For each character: where its rows start, and its width.
_INDEX = (
    b"\x00\x00\x00\x00\x06\x00\x0a\x00\x00\x00\x06\x00\x14\x00\x00\x00\x06\x00\x1e\x00\x00\x00\x06\x00"
    b"\x28\x00\x00\x00\x06\x00\x32\x00\x00\x00\x06\x00\x3c\x00\x00\x00\x06\x00"
)
_ROWS = memoryview(
    b"\x00\x70\x88\x10\x20\x20\x00\x20\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00"
    b"\xf8\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x60\x60\x00\x00\x00\x88\x88\x88\xf8\x88\x88\x88"
    b"\x00\x00\x00\x20\x00\x60\x20\x20\x20\x70\x00\x00\x10\x20\x00\x70\x88\xf8\x80\x70\x00\x00"
)


def get_ch(character):
    start, width = unpack_from("<IH", _INDEX, 6 * max(0, _CHARACTERS.find(character)))
    return _ROWS[start : start + (width + 7) // 8 * 10], 10, width


def height():
    return 10


def baseline():
    return 8


def max_width():
    return 6


def hmap():
    return True


def reverse():
    return False


def monospaced():
    return True


def min_ch():
    return 32


def max_ch():
    return 233
