"""Drawing some elements of an SVG without the rest, to measure them where they lie."""

from collections.abc import Callable
from copy import deepcopy
from xml.etree.ElementTree import Element

from inkdot_host.picture._load._svg import Svg, bare


def add_style(element: Element, style: str) -> None:
    element.set("style", ";".join(filter(None, (element.get("style"), style))))


def isolated(svg: Svg, is_shown: Callable[[Element], bool]) -> tuple[Svg, list[Element]]:
    """A copy in which only the chosen elements show, and their copies."""
    root = deepcopy(svg.root)
    chosen = [copy for own, copy in zip(svg.root.iter(), root.iter(), strict=True) if is_shown(own)]
    clips = [element for element in root.iter() if bare(element.tag) in ("clipPath", "mask")]
    shown = {part for element in chosen + clips for part in element.iter()}
    for element in root.iter():
        add_style(element, "visibility:visible" if element in shown else "visibility:hidden")
    add_style(root, "background-color:transparent")
    return svg._replace(root=root), chosen
