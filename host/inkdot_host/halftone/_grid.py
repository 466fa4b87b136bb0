"""The array types of the engines, and tables of numbers written as text."""

import re

import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]
Dots = NDArray[np.bool_]  # True is white
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def words(text: str) -> list[list[str]]:
    """Rows end at a slash, a semicolon, a closing bracket or a new line; spaces or commas part the cells."""
    rows = (re.findall(r"[^\s,\[{]+", row) for row in re.split(r"[/;\]}\n]", re.sub("#.*", "", text)))
    return [row for row in rows if row]


def table(text: str) -> Integers:
    """A table of ours. A dot is a cell that is not there, and reads as -1."""
    return np.array([[-1 if word == "." else int(word) for word in row] for row in words(text)], np.int64)
