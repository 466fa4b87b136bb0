"""Cutting away a picture's empty margins."""

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.limits import Size
from inkdot_host.picture._cells import find_codes
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._geometry import cut
from inkdot_host.picture._load import Picture
from inkdot_host.picture._local import at_least
from inkdot_host.picture._plan import Box, union, whole

# The longer side at which a drawing is searched.
_SEARCH_SIDE = 2000
# How far from the ground's grey a mark begins: in a drawn picture, in a JPEG of one, and in a scan.
_CLEAN, _LOSSY, _GRAINY = 5, 21, 37
# As shares of the longer side: the largest speck of dust, and the shadow along a scan's edge.
_SPECK, _BLURRED_SPECK, _SHADOW = 1 / 500, 1 / 200, 1 / 70


def content(picture: Picture, crop: Box) -> Box:
    """The part of `crop` that holds marks, with the quiet zones of its codes. With no marks, it is all."""
    left, top, right, bottom = crop
    scale = _SEARCH_SIDE / max(right - left, bottom - top) if picture.draw else 1
    layers = part(picture, crop).read(whole((right - left) * scale, (bottom - top) * scale))
    if not (box := _marked(layers, lossy=picture.lossy, dusty=not picture.draw)):
        return crop
    if page := find_codes(layers):
        for code in page.codes:
            box = union(box, code.with_margin(code.symbol.quiet))
        box = max(0, box[0]), max(0, box[1]), min(layers.grey.width, box[2]), min(layers.grey.height, box[3])
    across, down = (right - left) / layers.grey.width, (bottom - top) / layers.grey.height
    return left + box[0] * across, top + box[1] * down, left + box[2] * across, top + box[3] * down


def part(picture: Picture, box: Box) -> Picture:
    """The box as a picture of its own. That of a drawing is drawn alone, at just the size that is asked."""
    width, height = box[2] - box[0], box[3] - box[1]

    if not (whole_draw := picture.draw):
        layers = picture.read(None).map(lambda layer: cut(layer, box))
        return picture._replace(size=layers.grey.size, read=lambda _: layers)

    def draw(shown: Size | None, inner: Box = (0, 0, width, height)) -> Layers:
        within = box[0] + inner[0], box[1] + inner[1], box[0] + inner[2], box[1] + inner[3]
        return whole_draw(shown or whole(width, height), within)

    return picture._replace(size=(width, height), read=draw, draw=draw)


def _marked(layers: Layers, *, lossy: bool, dusty: bool) -> Box | None:
    grey, alpha = layers.grey, layers.alpha
    if alpha and _rim(alpha)[0]:
        return at_least(alpha, _CLEAN).getbbox()
    rim = _rim(grey)
    ground = max(range(256), key=lambda value: rim[value] + _near(rim, value, 2))
    if _near(rim, ground, 1) < 0.8 * _near(rim, ground, _GRAINY):
        return _marked_in_scan(grey)
    # A flat grey along one side only may be a scanner's shadow.
    if _near(rim, ground, 1) < 0.4 and (box := _marked_in_scan(grey)):
        return box
    away = ImageChops.difference(grey, Image.new("L", grey.size, ground))
    marks = at_least(away, _LOSSY if lossy else _CLEAN)
    return (dusty and _without_specks(marks, _SPECK).getbbox()) or marks.getbbox()


def _marked_in_scan(grey: Image.Image) -> Box | None:
    inset = round(max(grey.size) * _SHADOW)
    inner = cut(grey, (inset, inset, grey.width - inset, grey.height - inset)).filter(ImageFilter.BoxBlur(1))
    rim = _rim(inner)
    ground = max(range(256), key=lambda value: _near(rim, value, 2) + _near(rim, value, _GRAINY // 2))
    if 70 < ground < 170 or _near(rim, ground, _GRAINY) < 0.6:  # A photograph, which has no margin.
        return None
    paper = Image.new("L", inner.size, ground)
    away = ImageChops.subtract(paper, inner) if ground > 127 else ImageChops.subtract(inner, paper)
    if not (box := _without_specks(at_least(away, _GRAINY), _BLURRED_SPECK).getbbox()):
        return None
    # A mark that reaches the shadow may run on through it, so that side stays whole.
    left, top = (start and start + inset for start in box[:2])
    right, bottom = (end + inset * (1 + (end == side)) for end, side in zip(box[2:], inner.size, strict=True))
    return left, top, right, bottom


def _rim(layer: Image.Image) -> list[float]:
    """The share of each grey among the outermost pixels."""
    width, height = layer.size
    sides = (0, 0, width, 1), (0, height - 1, width, height), (0, 0, 1, height), (width - 1, 0, width, height)
    counts = zip(*(cut(layer, side).histogram() for side in sides), strict=True)
    return [sum(count) / (2 * (width + height)) for count in counts]


def _near(shares: list[float], grey: int, reach: int) -> float:
    return sum(shares[max(0, grey - reach) : grey + reach + 1])


def _without_specks(marks: Image.Image, share: float) -> Image.Image:
    """A speck is tiny and has nothing near it."""
    speck = int(max(marks.size) * share)
    if not speck:
        return marks
    block = 4 * speck
    # A speck covers a sixteenth of a block. This sums the cover of each block and its neighbours.
    around = marks.reduce(block).filter(ImageFilter.Kernel((3, 3), [1] * 9, 1))
    kept = at_least(around, 255 // 16 + 2).filter(ImageFilter.MaxFilter(3))
    box = 0, 0, marks.width / block, marks.height / block
    return ImageChops.darker(marks, kept.resize(marks.size, Image.Resampling.NEAREST, box))
