"""Finding codes with zxing-cpp, and taking down their modules as they lie in the picture."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageChops, ImageFilter, ImageOps
from zxingcpp import Barcode, BarcodeFormat, BarcodeFormats, read_barcodes

from inkdot_host.picture._cells._grid import OUTWARD, Array, Ruling, rulings, sides
from inkdot_host.picture._geometry import cut

# The modules of quiet zone that each symbology's standard asks for.
_TWO_WIDTHS = {"Code39": 10, "ITF": 10, "Codabar": 10}
_MATRICES = {"QRCode": 4, "DataMatrix": 2, "Aztec": 2}
_QUIET = _TWO_WIDTHS | _MATRICES | {"Code128": 10, "Code93": 10, "EANUPC": 11, "PDF417": 2}
_NAMES = {"QRCode": "a QR", "DataMatrix": "a Data Matrix", "Aztec": "an Aztec", "PDF417": "a PDF417"}
_FORMATS = BarcodeFormats([BarcodeFormat[name] for name in _QUIET])
# zxing-cpp scans only 512 rows for bars, so long paper is searched in overlapping tiles.
_TILE, _OVERLAP = 4096, 1024
_MOST_ENLARGED, _MOST_SLANT = 2_000_000, 0.035


class Code(NamedTuple):
    """A code that decodes."""

    name: str
    symbology: BarcodeFormats
    quiet: int  # modules
    content: bytes
    box: Array
    modules: Image.Image  # one pixel each, black on white. A bar code has a single row or column
    ink: int  # its greys in the picture
    paper: int

    @property
    def axes(self) -> Array:
        """Whether it has modules across, and down."""
        return np.greater(self.modules.size, 1)

    @property
    def pitch(self) -> Array:
        return np.array(sides(self.box) / self.modules.size)

    def with_margin(self, modules: float) -> Array:
        """Its box, grown on each side but the ends of its bars."""
        return np.array(self.box + OUTWARD * modules * self.pitch * self.axes)

    def marks(self, grey: Image.Image) -> Image.Image:
        """The mask of all that is not this code's paper."""
        return grey.point(lambda value: 255 * (4 * abs(value - self.paper) > abs(self.ink - self.paper)))

    def is_in(self, dots: Image.Image) -> bool:
        """Whether a scanner, which sees each dot as several pixels, reads it there."""
        seen = dots.resize((3 * dots.width, 3 * dots.height), Image.Resampling.NEAREST)
        return any(
            found.bytes == self.content for found in read_barcodes(seen, self.symbology, try_invert=False)
        )


def read_codes(grey: Image.Image, pixels_per_dot: float = 1) -> list[Code]:
    """The codes that decode and lie square to the picture's sides."""
    codes = []
    for x, y in product(*(range(0, max(1, side - _OVERLAP), _TILE - _OVERLAP) for side in grey.size)):
        tile = cut(grey, (x, y, min(x + _TILE, grey.width), min(y + _TILE, grey.height)))
        most = 3 if pixels_per_dot < 2 or max(tile.size) < 400 else 1  # A module needs two pixels.
        zoom = max(1, min(most, int((_MOST_ENLARGED / tile.width / tile.height) ** 0.5)))
        margin = 16 + zoom * min(tile.size) // 16  # A code may come without its quiet zone.
        if zoom > 1:
            resample = Image.Resampling.NEAREST if tile.getcolors(2) else Image.Resampling.BICUBIC
            tile = tile.resize((zoom * tile.width, zoom * tile.height), resample)
        for page, found in _search(tile, margin):
            if code := _measure(page, found, zoom * pixels_per_dot):
                codes.append(code._replace(box=(code.box - margin) / zoom + (x, y)))
    # A code may be found twice, or in part. The largest find stands.
    codes.sort(key=lambda code: sides(code.box).prod())
    boxes = np.array([code.box for code in codes]).reshape(-1, 2, 2)
    overlaps = np.asarray((boxes[:, None, 0] < boxes[:, 1]).all(axis=2))
    return [code for n, code in enumerate(codes) if not (overlaps & overlaps.T)[n, n + 1 :].any()]


def _search(grey: Image.Image, margin: int) -> list[tuple[Array, Barcode]]:
    """Each code, with the page that it lies on. Only what is ink and paper all over gets more tries."""
    small = grey.resize((256, 256), Image.Resampling.NEAREST)
    low, high = map(int, np.percentile(np.asarray(small), (0.1, 99.9)))
    light = small.point(lambda value: 255 * (4 * value > low + 3 * high))
    light = light.crop((ImageChops.invert(light) if light.getpixel((0, 0)) else light).getbbox())
    mixed = sum(30 < share < 190 for share in light.resize((5, 5), Image.Resampling.BOX).tobytes())
    for negative, level in (False, None), (True, None), (False, 0.5), (False, 0.85):
        page = ImageOps.expand(grey, margin, low if negative else high)
        seen = ImageChops.invert(page) if negative else page
        if level:  # Blurring joins round dots, and the higher level takes in a second, paler ink.
            blurred = np.asarray(page.filter(ImageFilter.BoxBlur(min(grey.size) / 200)))
            seen = Image.fromarray(blurred > low + level * (high - low)).convert("L")
        if (found := read_barcodes(seen, _FORMATS)) or mixed < 20 or max(grey.size) >= _TILE:
            break
    return list(product([np.asarray(page)], found))


def _measure(page: Array, found: Barcode, pixels_per_dot: float) -> Code | None:
    at, kind = found.position, found.symbology.name
    corners = np.array([(p.x, p.y) for p in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)])
    spans = np.abs(corners - np.roll(corners, -1, axis=0))
    if (spans.min(axis=1) > _MOST_SLANT * spans.max(axis=1) + 3).any():
        return None
    if sideways := spans[0, 1] > spans[0, 0]:
        page, corners = page.T, corners[:, ::-1]
    box = np.sort(corners.clip(0), axis=0).reshape(2, 2, 2).sum(axis=1) // 2  # Two corners give each side.
    if kind in _MATRICES:
        greys = page[box[0, 1] : box[1, 1] + 1, box[0, 0] : box[1, 0] + 1]
        guesses, negative = _as_it_lies(found, greys)
    else:
        greys, ink, negative, box = _bars(page, box, stacked=kind == "PDF417")
        guesses = [_two_widths(ink[0], pixels_per_dot)] if kind in _TWO_WIDTHS else list(_on_grids(ink))
    tones = sorted(np.percentile(greys, (5, 95)).astype(int).tolist(), reverse=negative)
    name, box = f"{_NAMES.get(kind, 'a bar')} code", box[:, ::-1] if sideways else box
    for guess in guesses:
        modules = Image.fromarray(~(guess.T if sideways else guess)).convert("L")
        code = Code(name, BarcodeFormats([found.symbology]), _QUIET[kind], found.bytes, box, modules, *tones)
        if guess is guesses[-1] or code.is_in(ImageOps.expand(modules, 12, 255)):
            break
    return code


def _as_it_lies(found: Barcode, greys: Array) -> tuple[list[Array], bool]:
    """A matrix code's ink in the turn or mirror that matches the picture, and whether it is light there."""
    upright = np.array(found.to_image(add_quiet_zones=False)) < 128
    turns = [np.rot90(each, turn) for each in (upright, upright.T) for turn in range(4)]
    seen = (np.asarray(Image.fromarray(greys).resize(ink.shape[::-1], Image.Resampling.BOX)) for ink in turns)
    likeness = [(cells - cells.mean())[ink].sum() for cells, ink in zip(seen, turns, strict=True)]
    return [turns[np.abs(likeness).argmax()]], bool(max(likeness, key=abs) > 0)


def _bars(page: Array, box: Array, *, stacked: bool) -> tuple[Array, Array, bool, Array]:
    """The greys and ink of a row of upright bars, or of all stacked rows; whether it is light; its box."""
    (left, top), (right, bottom) = (box + OUTWARD * (2 + sides(box)[0] // 100, 0) + [[0], [1]]).clip(0)
    greys = page[top:bottom, left:right]
    if not stacked:  # zxing-cpp may have read only some rows. The bars go on while rows correlate.
        rows = page[:, left:right].astype(np.float32)
        rows -= rows.mean(axis=1, keepdims=True)
        norms, middle = np.sqrt(np.einsum("ij,ij->i", rows, rows)) + 1, (top + bottom) // 2
        likeness = np.einsum("ij,j->i", rows, rows[middle]) / norms / norms[middle]
        ends = np.flatnonzero(np.append(likeness < 0.8, True))
        top, bottom = ends[ends < top].max(initial=-1) + 1, ends[ends >= bottom].min()
        greys = np.median(page[(top + bottom) // 2 - 1 :, left:right][:3], axis=0, keepdims=True)
    dark = greys < np.percentile(greys, (5, 95)).mean()
    ink = dark != (negative := bool(dark[:, [0, -1]].mean() > 0.5))
    first, last = np.flatnonzero(ink.mean(axis=0) >= ink.mean(axis=0).max() / 2)[[0, -1]] + (0, 1)
    return greys, ink[:, first:last], negative, np.array([(left + first, top), (left + last, bottom)])


def _two_widths(ink: Array, pixels_per_dot: float) -> Array:
    """Wide is two to three times narrow. 2 to 5 becomes 1 to 3 where it would have under a dot a module."""
    widths = np.diff(np.flatnonzero(np.diff(ink, prepend=False, append=False)))
    is_bar = np.arange(len(widths)) % 2 == 0  # Ink may have spread, so bars and gaps are judged apart.
    is_wide = widths > np.where(is_bar, *(np.percentile(widths[n::2], (10, 95)).mean() for n in (0, 1)))
    narrow, wide = widths[~is_wide].mean(), widths[is_wide].sum() / max(1, is_wide.sum())
    halves = wide < 2.75 * narrow and narrow > 1.96 * pixels_per_dot
    counts = (2, 1) if wide < 2.2 * narrow else (5, 2) if halves else (3, 1)
    return np.repeat(is_bar, np.where(is_wide, *counts))[None]


def _on_grids(ink: Array) -> Iterator[Array]:
    """The modules on each grid that the edges keep to, and last on one that is a mere estimate."""
    edges = np.diff(ink, prepend=False).sum(axis=0)
    run = ink.size / edges.sum()
    for across in *rulings(edges, run / 2.8, run / 1.2, 0.2), Ruling(0, run / 2, len(edges)):
        modules = ink[:, across.middles()]
        between = np.diff(modules, axis=0, prepend=False).sum(axis=1)
        for down in rulings(between, max(2, across.pitch), len(ink) / 2.5, 0.3):
            yield modules[down.middles()].repeat(max(1, int(down.pitch / across.pitch + 0.2)), axis=0)
        yield modules[:: max(1, round(across.pitch))]
