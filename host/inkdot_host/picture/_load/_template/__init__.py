"""Mail merge: an SVG template that is filled from each row of a table, as a document with a page for each."""

from inkdot_host.picture._load._sources import Source
from inkdot_host.picture._load._template._rows import Data
from inkdot_host.picture._load._vector import Drawings

__all__ = ["Data", "fill_template"]


def fill_template(source: Source, data: Data) -> Drawings:
    """A source whose pages are the rows of `data`. Each is drawn only when it is asked for."""
    from inkdot_host.picture._load._template._filling import fill  # which imports NumPy and the SVG reader

    return fill(source, data)
