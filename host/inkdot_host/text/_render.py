"""Words, wrapped and sized to fit a panel or a roll of paper."""

import bisect
import itertools
import os
import re
import unicodedata
import warnings

from PIL import Image

from inkdot_host.errors import FontError, OptionError
from inkdot_host.limits import MAX_PAPER_ROWS, MAX_PIXELS
from inkdot_host.target import Target
from inkdot_host.text import _installed
from inkdot_host.text._layout import Block, Breaks, lay_out
from inkdot_host.text._typeface import LARGEST, Typeface, is_visible, listed

_SHARES = {"left": 0, "center": 0.5, "centre": 0.5, "right": 1}
_LINE_END = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_TERMINAL_CODE = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\([0-B])")  # colours, in a program's output
_MOST_CHARACTERS = 1_000_000
_READING_SIZE = 24  # 3 mm on thermal paper


def set_text(
    text: str,
    target: Target,
    *,
    font: str | os.PathLike[str] | None,
    font_size: int | None,
    align: str | None,
    margin: int | None,
    rotate: int,
    invert: bool,
) -> Image.Image:
    """The work of `inkdot_host.render_text`."""
    text = _clean(text)
    align = align and align.strip().lower()
    if align is not None and align not in _SHARES:
        raise OptionError(f"unknown alignment {align!r}; choose left, center or right")
    if rotate % 90:
        raise OptionError(f"text turns by 90, 180 or 270 degrees, not {rotate}")
    if font_size is not None and not 1 <= font_size <= LARGEST:
        raise OptionError(f"the font size must be from 1 to {LARGEST} dots, not {font_size}")

    width, height = (target.height, target.width) if rotate % 180 else (target.width, target.height)
    shorter = min(filter(None, (width, height)), default=MAX_PAPER_ROWS)
    if margin is None:
        margin = shorter // 32 if width and height else 4
    if not 0 <= 2 * margin < shorter:
        raise OptionError(f"a margin of {margin} must be 0 or more, and leave room for the text")
    room = (width and width - 2 * margin, height and height - 2 * margin)
    try:
        block = _choose(text, font, font_size, *room)
        width, height = width or block.width + 2 * margin, height or block.height + 2 * margin
        if max(width, height) > MAX_PAPER_ROWS or width * height > MAX_PIXELS:
            raise OptionError(f"the text would take {width}x{height} dots, which is too large; use less")
        share = _SHARES[align or ("center" if room[1] else "left")]
        ink = block.draw(share)
    except OSError as error:
        raise FontError(f"cannot draw with {font or 'the default font'}: {error}; choose another") from None

    lit = (target.kind == "oled") != invert
    image = Image.new("1", (width, height), 0 if lit else 255)
    corner = margin + int((width - 2 * margin - block.width) * share), (height - block.height) // 2
    image.paste(255 if lit else 0, corner, ink)
    return image.rotate(-rotate, expand=True)


def _clean(text: str) -> str:
    """Composed characters and plain line ends, with no control characters and no blank border."""
    if len(text) > _MOST_CHARACTERS:
        raise OptionError(f"the text has more than {_MOST_CHARACTERS:,} characters; shorten it")
    text = unicodedata.normalize("NFC", _TERMINAL_CODE.sub("", text).encode(errors="replace").decode())
    unseen = {
        ord(c): None for c in set(text) if unicodedata.category(c) == "Cc" or c in "\ufeff\xad\u200b\ufe0f"
    }
    lines = (line.expandtabs().translate(unseen).rstrip() for line in _LINE_END.split(text))
    text = "\n".join(lines).strip("\n")
    if not any(map(is_visible, text)):
        raise OptionError("there is no text to show; give some words")
    return text


def _choose(
    text: str, font: str | os.PathLike[str] | None, size: int | None, width: int | None, height: int | None
) -> Block:
    typefaces = _default_typefaces(text, size) if font is None else [_installed.find(font)]
    ways: list[Breaks] = ["anywhere"]
    if height and not size:
        ways.insert(0, "between words")
    for breaks, typeface in itertools.product(ways, typefaces):
        if block := _fit(text, typeface, size, width, height, breaks):
            if lacking := typeface.lacking(text):
                warnings.warn(f"{typeface.name} has no {listed(lacking)}; choose another font", stacklevel=3)
            return block
    place = (
        f"{width}x{height} dots" if width and height else "10 m of paper" if width or height else "the limits"
    )
    if size:
        raise OptionError(
            f"the text does not fit {place} at size {size}; shorten it, or choose a smaller size"
        )
    raise OptionError(f"the text does not fit {place} at a legible size; shorten it")


def _default_typefaces(text: str, size: int | None) -> list[Typeface]:
    """Of the fonts that come in that size, those that lack the fewest characters."""
    characters = set(text)
    usual = [face for face in _installed.defaults() if not (size and face.strike and size % face.strike)]
    fewest = min(len(face.lacking(characters)) for face in usual)
    best = [face for face in usual if len(face.lacking(characters)) == fewest]
    for face in _installed.others() if fewest else ():
        try:
            count = len(face.lacking(characters))
        except OSError:  # a damaged font that the user did not ask for
            continue
        if count < fewest:
            fewest, best = count, [face]
        if not fewest:
            break
    return best


def _fit(
    text: str, typeface: Typeface, size: int | None, width: int | None, height: int | None, breaks: Breaks
) -> Block | None:
    def attempt(breaks: Breaks, size: int) -> Block | None:
        return lay_out(
            text,
            typeface,
            size,
            width or MAX_PAPER_ROWS,
            height or MAX_PAPER_ROWS,
            breaks if width else "nowhere",
        )

    def largest(sizes: range, breaks: Breaks) -> Block | None:
        best = None
        while sizes:
            middle = len(sizes) // 2
            block = attempt(breaks, sizes[middle])
            best, sizes = (block, sizes[middle + 1 :]) if block else (best, sizes[:middle])
        return best

    if size:
        return attempt(breaks, size)
    sizes = typeface.sizes()
    if height:
        return largest(sizes[: bisect.bisect(sizes, 2 * height)], breaks)
    # Any size fits on paper. Short lines grow to its width, and running text keeps a reading size.
    small = max(1, bisect.bisect(sizes, _READING_SIZE))
    large = sizes[small : bisect.bisect(sizes, (width or 0) // 4)]
    return largest(large, "nowhere") or attempt(breaks, sizes[small - 1])
