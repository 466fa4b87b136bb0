"""The `<rect data-code>` elements of a template, and where they lie.

Each is drawn alone and measured, so that units, styles and transforms mean just what they do in the picture.
"""

from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from inkdot_host.codes import kind_of_code
from inkdot_host.errors import OptionError, PictureError
from inkdot_host.picture._load._svg import SVG, Svg, bare
from inkdot_host.picture._load._template._isolation import add_style, isolated
from inkdot_host.picture._plan import Box, whole

_PROBE_SIDE = 1000  # pixels; their partial cover gives the edges more finely
_PROBE_STYLE = "fill:url(#inkdot-ramp);fill-opacity:1;opacity:1;stroke:none"


class CodeRect(NamedTuple):
    kind: str
    pattern: str
    box: Box  # in the drawing's pixels
    turn: int  # degrees clockwise


def take_code_rects(svg: Svg, name: str) -> list[CodeRect]:
    """Those that show. They are hidden in the drawing, as codes take their places."""
    rects = []
    for element in svg.root.iter():
        if "data-code" not in element.attrib:
            continue
        what = f"{name}: the code {element.get('id') or element.get('data-value', '')!r:.60}"
        if bare(element.tag) != "rect" or "data-value" not in element.attrib:
            raise PictureError(f"{what} is no <rect> with a data-value; make it one")
        try:
            kind = kind_of_code(element.attrib["data-code"])
        except OptionError as error:
            raise PictureError(f"{name}: {error}") from None
        if place := _measure(_probe(svg, element), what):
            rects.append(CodeRect(kind, element.attrib["data-value"], *place))
        add_style(element, "display:none")
    return rects


def _probe(svg: Svg, element: Element) -> Svg:
    """The drawing with only that element, which goes from black on its own left to white on its right."""
    probe, [rect] = isolated(svg, lambda each: each is element)
    add_style(rect, _PROBE_STYLE)
    rect.attrib.update(rx="0", ry="0")
    ramp = SubElement(probe.root, SVG + "linearGradient", id="inkdot-ramp")
    for offset, colour in enumerate(("black", "white")):
        SubElement(ramp, SVG + "stop", {"offset": str(offset), "stop-color": colour})
    return probe._replace(has_text=False)


def _measure(probe: Svg, what: str) -> tuple[Box, int] | None:
    size = whole(*(side * _PROBE_SIDE / max(probe.size) for side in probe.size))
    drawn = probe.render(size).convert("LA")
    if not (bounds := drawn.getbbox()):
        return None
    grey, alpha = (np.asarray(layer, float) for layer in drawn.crop(bounds).split())
    spans, slopes = [], []
    for axis in 0, 1:
        cover = alpha.sum(axis)
        places, length = np.arange(len(cover)) + 0.5, cover.sum() / cover.max()
        if len(cover) - length > 2.1:
            raise PictureError(
                f"{what} is slanted, cloned or covered; draw one rect, and turn it by quarter turns"
            )
        middle, scale = np.average(places, weights=cover), probe.size[axis] / size[axis]
        spans.append([float(bounds[axis] + middle + side * length / 2) * scale for side in (-1, 1)])
        slopes.append((grey * alpha).sum(axis) @ (places - middle) / length)
    (left, right), (top, bottom), (across, down) = *spans, slopes
    turn = (0 if across > 0 else 180) if abs(across) >= abs(down) else (90 if down > 0 else 270)
    return (left, top, right, bottom), turn
