"""Mail merge: an SVG template that is filled from each row of a table, as a document with a page for each."""

from typing import TYPE_CHECKING

from inkdot_host.picture._load._sources import Source
from inkdot_host.picture._load._template._rows import Data
from inkdot_host.picture._load._vector import Drawings

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

__all__ = ["Data", "fill_template", "unfilled"]


def fill_template(source: Source, data: Data) -> Drawings:
    """A source whose pages are the rows of `data`. Each is drawn only when it is asked for."""
    from inkdot_host.picture._load._template._filling import fill  # which imports NumPy and the SVG reader

    return fill(source, data)


def unfilled(root: "Element") -> list[str]:
    """What is left out of a template that is drawn with no rows."""
    from inkdot_host.picture._load._template._placeholders import left_empty  # which imports the SVG reader

    parts = left_empty(root)
    return [f"{' and '.join(parts)} (fill the template with --data)"] if parts else []
