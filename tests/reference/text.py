"""Text layout from its definition. A font is a function from a character to a boolean array."""

import re

import numpy as np


def line_width(font, line):
    return sum(font(character).shape[1] for character in line)


def wrap(font, paragraph, width):
    """Each line is the longest run of whole words that fits, or else the longest run of characters."""
    lines = []
    rest = paragraph.rstrip(" ")
    while rest:
        ends = [
            word.end() for word in re.finditer("[^ ]+", rest) if line_width(font, rest[: word.end()]) <= width
        ]
        if not ends and rest[0] == " ":
            rest = rest.lstrip(" ")
            continue
        ends = ends or [n for n in range(1, len(rest) + 1) if n == 1 or line_width(font, rest[:n]) <= width]
        lines.append(rest[: ends[-1]])
        rest = rest[ends[-1] :].lstrip(" ")
    return lines or [""]


def lines_of(font, string, width, scale):
    paragraphs = string.replace("\r", "").replace("\t", " " * 4).split("\n")
    if width is None:
        return paragraphs
    return [line for paragraph in paragraphs for line in wrap(font, paragraph, width // scale)]


def coverage(shape, font, string, x, y, *, scale=1, align="left", width=None, spacing=0):
    """How many times each pixel is drawn."""
    counts = np.zeros(shape, int)
    for line in lines_of(font, string, width, scale):
        spare = (width or 0) - line_width(font, line) * scale
        pen = x + {"left": 0, "center": spare // 2, "right": spare}[align]
        for character in line:
            glyph = font(character).repeat(scale, 0).repeat(scale, 1)
            rows, columns = np.nonzero(glyph) + np.array([[y], [pen]])
            inside = (rows >= 0) & (rows < shape[0]) & (columns >= 0) & (columns < shape[1])
            counts[rows[inside], columns[inside]] += 1
            pen += glyph.shape[1]
        y += font(" ").shape[0] * scale + spacing
    return counts
