"""The value of `--page`: one page, or a list of pages and ranges such as 1,3,7-."""

import re
import sys
from collections.abc import Iterable
from itertools import groupby
from typing import Any

Pages = int | tuple[range, ...] | str | None  # as checked options hold it; the only word is "all"
OPEN_END = sys.maxsize  # the stop of a range that runs to the last page


def read_pages(value: Any) -> int | tuple[range, ...]:
    """One page as its number, and several as ranges."""
    parts = value.split(",") if isinstance(value, str) else value
    is_list = isinstance(parts, Iterable) and not isinstance(parts, range | bytes)
    spans = tuple(map(_span, parts if is_list else [parts]))
    if not (spans and all(span and min(span[0], span[-1]) >= 1 for span in spans)):
        raise ValueError
    return spans[0][0] if len(spans) == len(spans[0]) == 1 else spans


def _span(part: Any) -> range:
    if isinstance(part, range):
        return part
    if isinstance(part, str):
        if not (match := re.fullmatch(r"\s*\+?(\d+)\s*(?:([-–])\s*(\d*)\s*)?", part)):
            raise ValueError
        first, dash, last = match.groups()
        return range(int(first), OPEN_END if dash and not last else int(last or first) + 1)
    if isinstance(part, bool) or part != int(part):
        raise ValueError
    return range(int(part), int(part) + 1)


def format_pages(numbers: Iterable[int], chosen: Pages) -> str:
    """The `--page` for these last pages of those `chosen`. It is open if that choice was."""
    runs = [[page for _, page in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0])]
    spans = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    if chosen in (None, "all") or (isinstance(chosen, tuple) and chosen[-1].stop == OPEN_END):
        spans[-1] = f"{runs[-1][0]}-"
    return ",".join(spans)
