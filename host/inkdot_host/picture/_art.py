"""Telling pixel art and fine line art from other pictures."""

from PIL import Image, ImageChops

from inkdot_host.picture._colour import Layers
from inkdot_host.picture._grid import Edges, Grid, above, grids, pixel_grid, transposed, two_tones

# A few rectangles lie on some grid by chance.
_LEAST_LINES = 6
_MOST_CELLS = 400
# At one pixel a cell: the most greys, and the longest side of an icon and of a scene.
_MOST_GREYS, _ICON_SIDE, _SCENE_SIDE = 32, 64, 320


def enlarged_grid(layers: Layers, *, lossy: bool) -> Grid | None:
    """The coarsest grid whose cells hold all that the picture shows."""
    grey = _opaque(layers)
    noise = 48 if lossy else 12
    # Smoothing spreads an edge out, but leaves it where it crosses the middle grey.
    for edged in grey, above(grey, sum(two_tones(grey)) / 2):
        across = Edges(edged, noise)
        if not _is_ruled(across):
            continue
        down = Edges(transposed(edged), noise)
        busier = max(across, down, key=lambda edges: len(edges.places))
        lines = sum(at - 1 not in busier.places for at in busier.places)
        if not _is_ruled(down) or not _LEAST_LINES <= lines <= _MOST_CELLS:
            continue
        spacing = (busier.places[-1] - busier.places[0]) / (lines - 1)
        for grid in grids(across, down, 1.2 * spacing, spacing / 4):
            if grid.explains(grey, 64 if lossy else 32):
                return grid
    return None


def own_grid(layers: Layers) -> Grid | None:
    """Its pixels are its cells if it has a few flat greys, and is tiny or has lines of one pixel."""
    grey = _opaque(layers)
    greys = sum(map(bool, grey.histogram()))
    if greys > (_MOST_GREYS if max(grey.size) <= _SCENE_SIDE else 2) or greys < 2:
        return None
    if layers.alpha and any(layers.alpha.histogram()[1:255]):
        return None
    if max(grey.size) <= _ICON_SIDE or _is_fine(grey) or _is_fine(transposed(grey)):
        return pixel_grid(grey.size)
    return None


def _opaque(layers: Layers) -> Image.Image:
    """On a grey from which both black and white stand out."""
    grey, alpha = layers.grey, layers.alpha
    return Image.composite(grey, Image.new("L", grey.size, 140), alpha) if alpha else grey


def _is_ruled(edges: Edges) -> bool:
    """A photograph or a line of text has an edge in nearly every column."""
    return len(edges.places) < 2 or len(edges.places) < 0.8 * (edges.places[-1] - edges.places[0])


def _is_fine(grey: Image.Image) -> bool:
    changes = above(ImageChops.difference(grey, ImageChops.offset(grey, 1, 0)), 0)
    twice = ImageChops.darker(changes, ImageChops.offset(changes, 1, 0))
    return twice.histogram()[255] > 0.15 * changes.histogram()[255]
