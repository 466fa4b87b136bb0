"""The `[tone]` table of a board file or printer profile. Needs no Pillow."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from inkdot_host.errors import BoardError
from inkdot_host.target import Tone

_KEYS = ("gamma", "curve", "dot_size")


def parse_tone(table: Mapping[str, Any], where: str) -> Tone:
    """Check a `[tone]` table. `where` names its file in messages."""
    if not isinstance(table, Mapping):
        raise BoardError(f"{where}: tone must be a table; write it under [tone]")
    values = {str(key).lower(): value for key, value in table.items()}
    if len(values) < len(table):
        raise BoardError(f"{where}: [tone] has one key twice, in different letter case; keep one")
    for key in values:
        if key not in _KEYS:
            raise BoardError(f"{where}: unknown key tone.{key}; the keys are {', '.join(_KEYS)}")
    gamma, dot_size = values.get("gamma", 1), values.get("dot_size", 0)
    if not _within(gamma, 0.1, 10):
        raise BoardError(f"{where}: tone.gamma is {gamma!r}; give a number from 0.1 to 10")
    if not (_within(dot_size, 1, 1.415) or _within(dot_size, 0, 0)):
        raise BoardError(f"{where}: tone.dot_size is {dot_size!r}; give 1 to 1.41, or 0 for no dot gain")
    return Tone(gamma=gamma, curve=_curve(values.get("curve", ()), where), dot_size=dot_size)


def _within(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high


def _is_point(point: object) -> bool:
    return (
        isinstance(point, list | tuple)
        and len(point) == 2
        and all(isinstance(grey, int) and _within(grey, 0, 255) for grey in point)
    )


def _curve(points: object, where: str) -> tuple[tuple[int, int], ...]:
    if not isinstance(points, list | tuple) or not all(map(_is_point, points)):
        raise BoardError(
            f"{where}: tone.curve must hold [wanted, sent] pairs of whole numbers from 0 to 255, "
            "such as [[0, 0], [128, 170], [255, 255]]"
        )
    for before, after in pairwise(points):
        if after[0] <= before[0] or after[1] < before[1]:
            raise BoardError(
                f"{where}: tone.curve goes backwards from {list(before)} to {list(after)}; "
                "list the points from dark to light"
            )
    return tuple((wanted, sent) for wanted, sent in points)
