"""Finding the bar codes and matrix codes in a picture. Nothing is decoded."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from PIL import Image, ImageChops

from inkdot_host.picture._cells._bars import LEAST_EDGES, read_bars
from inkdot_host.picture._cells._grid import column_means, row_means, two_tones
from inkdot_host.picture._cells._matrices import read_matrix
from inkdot_host.picture._cells._symbols import Block, Code
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._geometry import cut, rim
from inkdot_host.picture._local import at_least
from inkdot_host.picture._tone import percentile, stretch

_LEAST_CONTRAST = 40
_LEAST_MATRIX_EDGES = 8
# A page of small print is not searched to its last letter, least of all on the less likely ground.
_MOST_BLOCKS = 250, 60


class Page(NamedTuple):
    """A picture as ink on a ground."""

    codes: list[Code]
    marks: Image.Image  # all that is not ground, however pale
    ground: int  # 255, or 0 under light ink


def find_codes(layers: Layers) -> Page | None:
    """Dark ones on a light ground, or else light ones on a dark ground."""
    for ground, most_blocks in zip(_grounds(layers), _MOST_BLOCKS, strict=False):
        grey = layers.grey
        if layers.alpha:
            grey = Image.composite(grey, Image.new("L", grey.size, ground), layers.alpha)
        if not _is_printed(grey.histogram()):
            continue
        depth = ImageChops.invert(grey) if ground else grey
        paper, ink = two_tones(depth)
        if ink - paper < _LEAST_CONTRAST:
            continue
        depth = depth.point(stretch(paper, ink))
        if codes := list(_search(depth.copy(), most_blocks)):
            return Page(codes, at_least(depth, 65), ground)
        # A code on its own may have a second, paler ink.
        if sum(depth.histogram()[64:128]) > 0.1 * depth.width * depth.height:
            depth = depth.point(stretch(0, 128))
            if codes := [code for code in _search(depth.copy(), 1) if len(code.axes) == 2]:
                return Page(codes, at_least(depth, 128), ground)
    return None


def _grounds(layers: Layers) -> tuple[int, ...]:
    """The likelier comes first, as the gaps in a bar code could pass for its bars."""
    if layers.alpha:
        return 255, 0
    middle = sum(two_tones(layers.grey)) / 2
    if not any(rim(layers.grey)[int(middle) + 1 :]):
        return 0, 255
    return (255, 0) if cut(layers.grey, (0, 0, 1, 1)).tobytes()[0] < middle else (255,)


def _is_printed(counts: list[int]) -> bool:
    """Unlike a photograph, much of it is the darkest ink, the lightest paper, or one flat ground."""
    low, high = percentile(counts, 0.02), percentile(counts, 0.98)
    near = (high - low) // 8
    between = sum(counts[low + near + 1 : high - near])
    return between < 0.78 * sum(counts) or max(counts) > 0.25 * sum(counts)


def _search(depth: Image.Image, most_blocks: int) -> Iterator[Code]:
    """Cut the page into ever smaller blocks, until each has no code left in it. Those found are erased."""
    ink = at_least(depth, 128)
    blocks: list[Block] = [(0, 0, *ink.size)]
    for _ in range(most_blocks):
        if not blocks:
            return
        # A code is thicker than a line of print.
        blocks.sort(key=lambda block: min(block[2] - block[0], block[3] - block[1]))
        left, top, right, bottom = blocks.pop()
        if not (inked := cut(ink, (left, top, right, bottom)).getbbox()):
            continue
        block = left + inked[0], top + inked[1], left + inked[2], top + inked[3]
        mask = cut(ink, block)
        if not _is_busy(mask):
            continue
        if code := read_matrix(depth, mask, block) or read_bars(depth, block):
            yield code
            left, top, right, bottom = map(round, code.with_margin(1))
            for layer in ink, depth:
                layer.paste(0, (left, top, right, bottom))
            blocks.append(block)
        else:
            blocks += _parts(mask, block)


def _is_busy(mask: Image.Image) -> bool:
    """Whether any row or column crosses enough edges for a code."""
    across = max(row_means(ImageChops.difference(mask, ImageChops.offset(mask, 1, 0)))) + 0.5
    down = max(column_means(ImageChops.difference(mask, ImageChops.offset(mask, 0, 1)))) + 0.5
    edges = across * mask.width / 255, down * mask.height / 255
    return max(edges) >= LEAST_EDGES or min(edges) >= _LEAST_MATRIX_EDGES


def _parts(mask: Image.Image, block: Block) -> list[Block]:
    """Cut at the widest blank gaps. Where there are none, a frame or a rule is in the way: cut that out."""
    means = column_means(mask), row_means(mask)
    fullest = max(216, *map(max, means)) - 2
    # A rule is straight, and the edge of a shadow is not.
    steps = (sorted(pair) for line in means for pair in zip(line, line[3:], strict=False))
    ruled = any(high >= fullest and high - low > 16 for low, high in steps)
    for low, high in [(0, 0), (fullest, 255)] if ruled else [(0, 0)]:
        pattern = re.compile(b"[%s-%s]+" % (re.escape(bytes([low])), re.escape(bytes([high]))))
        gaps = [[gap.span() for gap in pattern.finditer(line)] for line in means]
        widest = [max((end - start for start, end in each), default=0) for each in gaps]
        if any(widest):
            axis = int(widest[1] >= widest[0])
            cuts = [
                at for start, end in gaps[axis] if end - start > 0.6 * widest[axis] for at in (start, end)
            ]
            ends = [block[axis] + at for at in (0, *cuts, mask.size[axis])]
            spans = [(start, end) for start, end in zip(ends[::2], ends[1::2], strict=True) if start < end]
            return [(block[0], a, block[2], b) if axis else (a, block[1], b, block[3]) for a, b in spans]
    return _inside_frame(mask, block)


def _inside_frame(mask: Image.Image, block: Block) -> list[Block]:
    """A frame that is dashed or rounded fills no row, but there are blank ones within it."""
    for inset in (min(mask.size) // share for share in (32, 16, 8) if min(mask.size) >= 64):
        inner = cut(mask, (inset, inset, mask.width - inset, mask.height - inset))
        if 0 in column_means(inner) or 0 in row_means(inner):
            return [(block[0] + inset, block[1] + inset, block[2] - inset, block[3] - inset)]
    return []
