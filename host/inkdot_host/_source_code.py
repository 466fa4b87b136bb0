"""The parts of generated source code. Of a user's text, only `identifier`'s result ever gets in."""

import re
import unicodedata

LONGEST_STEM = 32  # Pillow reads no XBM whose lines exceed 75 characters


def identifier(text: str | None, longest: int | None = LONGEST_STEM) -> str:
    """The stem of a name. In C each use adds a lower-case suffix, so none is a keyword or a macro."""
    plain = unicodedata.normalize("NFKD", text or "").encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9]+", "_", plain)[:longest].strip("_")
    return stem if stem[:1].isalpha() else f"picture_{stem}".rstrip("_")


def bytes_literal(data: bytes) -> str:
    """A Python expression of any length, in lines of 24 bytes."""
    lines = (data[start : start + 24] for start in range(0, len(data) or 1, 24))
    return "(\n" + "".join('    b"' + "".join(f"\\x{b:02x}" for b in line) + '"\n' for line in lines) + ")"
