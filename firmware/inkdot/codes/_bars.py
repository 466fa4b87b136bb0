"""Code 128 (ISO/IEC 15417) and EAN-13 (ISO/IEC 15420), encoded as widths of bars and spaces in turn."""

from inkdot._platform import const
from inkdot.codes._code import Code, as_bytes

# Six widths for each of Code 128's symbols.
_SYMBOLS = (
    b"212222 222122 222221 121223 121322 131222 122213 122312 132212 221213 221312 231212 112232 122132 "
    b"122231 113222 123122 123221 223211 221132 221231 213212 223112 312131 311222 321122 321221 312212 "
    b"322112 322211 212123 212321 232121 111323 131123 131321 112313 132113 132311 211313 231113 231311 "
    b"112133 112331 132131 113123 113321 133121 313121 211331 231131 213113 213311 213131 311123 311321 "
    b"331121 312113 312311 332111 314111 221411 431111 111224 111422 121124 121421 141122 141221 112214 "
    b"112412 122114 122411 142112 142211 241211 221114 413111 241112 134111 111242 121142 121241 114212 "
    b"124112 124211 411212 421112 421211 212141 214121 412121 111143 111341 131141 114113 114311 411113 "
    b"411311 113141 114131 311141 411131 211412 211214 211232"
)
_STOP = b"2331112"
_ZERO = const(48)  # in ASCII
_A = const(0)  # capitals and control characters
_B = const(1)  # capitals and small letters
_C = const(2)  # pairs of digits
_SHIFT = const(98)  # takes the next symbol from the other of A and B
_SWITCH_TO_A = const(101)  # B and C count down from it
_START_IN_A = const(103)  # B and C count up from it
_INFINITE_COST = const(1 << 24)

# EAN's digits with odd parity. With even parity, each is reversed.
_DIGITS = b"3211 2221 2122 1411 1132 1231 1114 1312 1213 3112"
# The first digit has no bars. It sets which of the next six have even parity, the first in bit 5.
_PARITIES = b"\x00\x0b\x0d\x0e\x13\x19\x1c\x15\x16\x1a"


def code128(data: "str | bytes") -> Code:
    """A Code 128 bar code of ASCII text, in the fewest symbols that the three code sets allow."""
    data = as_bytes(data)
    if max(data) > 127:
        raise ValueError("Code 128 holds only ASCII; use a QR code for other characters")
    symbols = _shortest_symbols(data)
    symbols.append((symbols[0] + sum(place * symbol for place, symbol in enumerate(symbols))) % 103)
    return _bars(b"".join(_SYMBOLS[7 * symbol : 7 * symbol + 6] for symbol in symbols) + _STOP, 10)


def ean13(digits: "str | int") -> Code:
    """An EAN-13 of twelve digits, or thirteen with the check digit. Spaces and hyphens are ignored."""
    text = str(digits).replace(" ", "").replace("-", "")
    if len(text) not in (12, 13) or any(not "0" <= character <= "9" for character in text):
        raise ValueError(f"EAN-13 holds 12 digits, or 13 with the check digit, not {digits!r}")
    values = [int(character) for character in text]
    check = -sum(values[place] * (3 if place & 1 else 1) for place in range(12)) % 10
    if values[12:] not in ([], [check]):
        raise ValueError(f"the check digit of {text} should be {check}; look for a mistyped digit")
    patterns = [_DIGITS[5 * value : 5 * value + 4] for value in values[1:12] + [check]]
    for place in range(6):
        if _PARITIES[values[0]] & (32 >> place):
            patterns[place] = bytes(reversed(patterns[place]))
    code = _bars(b"111" + b"".join(patterns[:6]) + b"11111" + b"".join(patterns[6:]) + b"111", 11)
    code.digits = text[:12] + str(check)
    return code


def _bars(widths: bytes, margin: int) -> Code:
    code = Code(sum(widths) - _ZERO * len(widths), 1, margin)
    buffer, x, dark = code.buffer, 0, True
    for digit in widths:
        end = x + digit - _ZERO
        if dark:
            for dot in range(x, end):
                buffer[dot >> 3] |= 128 >> (dot & 7)
        x, dark = end, not dark
    return code


def _encode_at(data: bytes, at: int, code_set: int) -> "tuple[list[int], int]":
    """The symbols for the data at `at` (none if the code set lacks them), and where the rest starts."""
    if code_set == _C:
        pair = data[at : at + 2]
        return [int(pair.decode())] if len(pair) == 2 and pair.isdigit() else [], at + 2
    byte = data[at]
    symbol = byte + 64 if byte < 32 else byte - 32
    foreign = byte >= 96 if code_set == _A else byte < 32
    return [_SHIFT, symbol] if foreign else [symbol], at + 1


def _shortest_symbols(data: bytes) -> "list[int]":
    # From the end backwards: how many symbols the rest takes, if its first one is of each set.
    costs = [[0, 0, 0]] * (len(data) + 1)
    for at in range(len(data) - 1, -1, -1):
        costs[at] = [_INFINITE_COST] * 3
        for code_set in _A, _B, _C:
            symbols, rest = _encode_at(data, at, code_set)
            if symbols:
                costs[at][code_set] = len(symbols) + min(costs[rest][code_set], 1 + min(costs[rest]))

    symbols, at, code_set = [], 0, _B
    while at < len(data):
        least = min(costs[at])
        if not symbols:
            code_set = _B if costs[at][_B] == least else costs[at].index(least)
            symbols.append(_START_IN_A + code_set)
        elif costs[at][code_set] > 1 + least:
            code_set = costs[at].index(least)
            symbols.append(_SWITCH_TO_A - code_set)
        more, at = _encode_at(data, at, code_set)
        symbols += more
    return symbols
