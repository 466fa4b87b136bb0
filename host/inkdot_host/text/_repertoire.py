"""Choosing which of a font's characters to convert, and naming them."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping

from inkdot.text import BUILT_IN_FONT
from inkdot_host.errors import FontError, OptionError
from inkdot_host.text._characters import name_characters, replace_surrogates
from inkdot_host.text._typeface import Typeface

_LATIN_1 = "".join(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)]))

_DEFAULT = _LATIN_1 + BUILT_IN_FONT.EXTRAS.replace("\ufffd", "\N{MINUS SIGN}")
_RANGE = re.compile(r"U\+([0-9A-F]{2,6})(?:(?:-|\.\.)(?:U\+)?([0-9A-F]{2,6}))?(?![0-9A-F]),?", re.IGNORECASE)
_CONSTANT = re.compile("[A-Z][A-Z0-9_]*")


def select_characters(typeface: Typeface, characters: Iterable[str] | None) -> tuple[str, list[str]]:
    """The characters to convert in order, with the space and `?`; and warnings about those left out."""
    text, warnings = replace_surrogates(_DEFAULT if characters is None else "".join(characters), "")
    text, ranges = _split_ranges(text)
    # Composing turns the sign for ohm into an omega, which the board would not find under the sign.
    wanted = set(unicodedata.normalize("NFC", text)) | {
        c for c in text if not unicodedata.is_normalized("NFC", c)
    }
    wanted |= {chr(span[0]) for span in ranges if len(span) == 1}
    spans = {
        span: {chr(code) for code in typeface.glyph_names if code in span} for span in ranges if span[1:]
    }
    wanted = wanted.union(*spans.values()) - set("\t\n\r")
    if not wanted and not spans:
        raise OptionError("there are no characters to convert; name at least one")
    controls = [c for c in wanted if unicodedata.category(c) == "Cc"]  # where icon fonts keep glyphs too
    missing = sorted(typeface.missing(wanted) + [c for c in controls if not typeface.has(c)])
    empty = [f"U+{span[0]:04X}-{span[-1]:04X}" for span, found in spans.items() if not found]
    if wanted.difference(missing) <= set(" \xa0\xad") and (missing or empty):
        raise FontError(f"{typeface.name} has none of the characters wanted; --list shows those that it has")
    if missing and characters is not None:
        warnings.append(f"{typeface.name} has no {name_characters(missing)}, which the module leaves out")
    if empty:
        warnings.append(f"{typeface.name} has nothing in {', '.join(empty)}")
    return "".join(sorted(wanted.difference(missing) | set(" ?"))), warnings


def _split_ranges(text: str) -> tuple[str, list[range]]:
    """The text without its code points and ranges, such as U+F000-F0FF, and those."""
    ranges = []
    for match in _RANGE.finditer(text):
        first, last = int(match[1], 16), int(match[2] or match[1], 16)
        if not first <= last <= sys.maxunicode or 0xD800 <= first == last <= 0xDFFF:
            raise OptionError(f"{match[0].rstrip(',')} names no characters; write a range as U+F000-F0FF")
        ranges.append(range(first, last + 1))
    return _RANGE.sub("\n", text), ranges


def constants(typeface: Typeface, characters: str, names: bool | Mapping[str, str]) -> dict[str, str]:
    """The characters by the names of their constants: those given, or the font's own names in capitals."""
    if isinstance(names, Mapping):
        for name, character in names.items():
            if not _CONSTANT.fullmatch(name):
                raise OptionError(f"{name!r} cannot name a constant; use capitals, digits and _, as in RAIN")
            if len(character) != 1 or character not in characters:
                raise OptionError(f"{name} is {character!r}, which is not one of the characters converted")
        return dict(names)
    found: dict[str, str] = {}
    for character in characters if names else "":
        if character not in " ?" and (own := typeface.glyph_names.get(ord(character))):
            name = re.sub("[^A-Z0-9]+", "_", own.upper()).strip("_")
            name = name if _CONSTANT.fullmatch(name) else f"GLYPH_{name}"
            found[f"{name}_{ord(character):04X}" if name in found else name] = character
    return found
