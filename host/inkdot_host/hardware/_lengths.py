"""Lengths on paper, as people type them, in dots."""

import re
from fractions import Fraction

_LENGTH = re.compile(
    r'\s*([0-9]{1,6}(?:[.,][0-9]{1,4})?|\.[0-9]{1,4})\s*(mm|cm|in|inch|inches|"|″|dots?)?\s*'
)
_MILLIMETRES = {"mm": 1, "cm": 10}


def parse_size(text: str, dpi: int) -> tuple[int, int] | None:
    """`4x6in`, `100 x 150 mm` or `4"x6"`. None if it is no size, or has no unit."""
    sides = [_LENGTH.fullmatch(side) for side in re.split("[x×*]", text.lower())]
    if len(sides) != 2 or not (sides[0] and sides[1] and sides[1][2]):
        return None
    return _dots(sides[0][1], sides[0][2] or sides[1][2], dpi), _dots(sides[1][1], sides[1][2], dpi)


def parse_length(text: str, dpi: int) -> int | None:
    """`3mm` or `0.12in`; a bare number is in millimetres. None if it is no length."""
    match = _LENGTH.fullmatch(text.lower())
    return _dots(match[1], match[2] or "mm", dpi) if match else None


def _dots(number: str, unit: str, dpi: int) -> int:
    amount = Fraction(number.replace(",", "."))
    if unit in _MILLIMETRES:
        # What is sold as 203 dpi is 8 dots to the millimetre.
        return int(amount * _MILLIMETRES[unit] * (8 if dpi == 203 else dpi / Fraction("25.4")))
    return int(amount if unit.startswith("dot") else amount * dpi)
