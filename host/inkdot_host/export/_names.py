"""The identifiers of pictures in generated code, and their clashes."""

import re
import unicodedata
import zlib

from inkdot_host._source_code import LONGEST_STEM, identifier
from inkdot_host.errors import OptionError


class Namespace:
    """The names that are taken, in one file or one folder, each with the picture that took it."""

    def __init__(self) -> None:
        self._owners: dict[str, str] = {}

    def claim(self, owner: str, *names: str) -> None:
        for name in names:
            if name in self._owners:
                raise OptionError(f"{self._owners[name]} and {owner} would both be {name}; rename one")
            self._owners[name] = owner


def distinct(name: str) -> str:
    """A stem that stands for all the letters of the name."""
    letters = unicodedata.normalize("NFKD", name)
    drops = any(not c.isascii() and unicodedata.category(c)[0] in "LNSC" for c in letters)
    return identifier(name, None) + (_checksum(name) if drops else "")


def include_guard(name: str) -> str:
    """Names that differ only in an accent or a sign share their symbols, which the compiler should report."""
    stem = distinct(name)
    has_signs = stem == identifier(name) and re.search(r"[^\w .-]", name, re.ASCII)
    return f"INKDOT_{stem}{_checksum(name) if has_signs else ''}_H"


def clash_warnings(name: str, format: str) -> list[str]:
    """A warning if the C identifiers lose part of the name, and so may be another picture's too."""
    short, stem = identifier(name), distinct(name)
    if format not in ("h", "xbm") or stem == short:
        return []
    kept = "the ASCII letters" if short == identifier(name, None) else f"the first {LONGEST_STEM} characters"
    cure = f"use {stem}_bits, or choose one with --name" if format == "h" else "choose one with --name"
    cause = f"{short}_bits keeps only {kept} of the name {name!r:.80}, and may clash with another picture's"
    return [f"{cause}; {cure}"]


def _checksum(name: str) -> str:
    return f"_{zlib.crc32(unicodedata.normalize('NFC', name).encode(errors='replace')):08x}"
