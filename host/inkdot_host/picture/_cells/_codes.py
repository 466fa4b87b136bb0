"""The class "code": each is redrawn at a whole number of dots for each module, and has to decode again."""

from collections.abc import Iterator

import numpy as np
from PIL import Image, ImageChops

from inkdot_host.picture._cells._grid import OUTWARD, Array, flat, sides, union
from inkdot_host.picture._cells._reading import Code, read_codes
from inkdot_host.picture._cells._survey import Cells, opaque
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._geometry import cut, cut_padded, orient
from inkdot_host.picture._tone import stretch
from inkdot_host.target import Target

_THRESHOLD = [0] * 128 + [255] * 128
_Layout = tuple[Cells, Array]  # and the window of the page that it shows
_Drawing = tuple[Image.Image, Array]  # black on white, and the place of its corner


def draw_codes(survey: Layers, plain: Cells, name: str, target: Target) -> Cells | None:
    """The picture with its codes to lie over it. None if it has none that decodes."""
    plan, page = plain.plan, orient(opaque(survey), plain.plan, plain.options)
    page = cut(page, flat(np.reshape(plan.window, (2, 2)) * page.size / plan.shaped))
    if not (codes := read_codes(page, page.width / plan.placed[0])):
        return None
    framed = _framed(codes[0], page, plain, name, target) if len(codes) == 1 else None
    for cells, window in filter(None, (framed, (plain, np.array([(0, 0), page.size])))):
        stamps, failed = _stamps(codes, page, window, cells)
        if not failed:
            break
    warnings = (f"{name}: {why}, so it will not scan; try --trim, --rotate auto or --crop" for why in failed)
    return cells._replace(codes=stamps, warnings=(*cells.warnings, *dict.fromkeys(warnings)))


def _framed(code: Code, page: Image.Image, plain: Cells, name: str, target: Target) -> _Layout | None:
    """The layout in which a code's modules set the scale, where it is the picture's subject."""
    room, axes = np.array([target.width or np.inf, target.height or np.inf]), code.axes
    content = union(code.box, code.marks(page).getbbox() or code.box)
    alone = sides(union(content, code.with_margin(1))).prod() <= 1.02 * sides(code.with_margin(1)).prod()
    pitch = np.where(axes, code.pitch, code.pitch[::-1])
    wanted = union(code.with_margin(code.quiet), (0, 0, *page.size))
    natural = (room * pitch / sides(wanted)).min()
    cramped = natural < 1 or (np.abs(code.box - [(0, 0), page.size]) < pitch * axes).any()
    # Words beside a code keep their size, unless it lacks dots or a border, or they are the caption of bars.
    least_share = 0.35 if cramped or alone else 1 if axes.all() else 0.6
    is_subject = sides(code.box).prod() >= least_share * sides(content).prod()
    if not is_subject or plain.options.fit != "contain" or (code.modules.size > room).any():
        return None
    # A display has so few dots that a matrix code alone gives up half of its border for larger modules.
    quiet = code.with_margin(code.quiet / (2 if alone and axes.all() and not target.medium.is_paper else 1))
    needed = union(content, quiet)
    scale = max(1, min(round(natural), int((room * pitch / sides(needed))[axes].min() + 0.01))) / pitch
    shortened = room / np.minimum(sides(wanted), 1.1 * sides(content))
    scale = np.where(axes, scale, np.minimum(scale, shortened))
    size = np.minimum(room, sides(wanted) * scale).round().clip(1).astype(int)
    window = _placed(size / scale, _placed(size / scale, wanted, needed), quiet)
    tones = sorted((code.ink, (code.ink + 3 * code.paper) / 4 if alone else code.paper))  # without grain
    grey = cut_padded(page, flat(window), code.paper).point(stretch(*tones))
    cuts = (sides(union(window, content)) > sides(window) + 2 * pitch).any()
    warnings = (f"{name}: some of what is beside {code.name} is cut off, so that it fits",) if cuts else ()
    return plain.showing(Layers(grey), size.tolist(), name, target)._replace(warnings=warnings), window


def _stamps(codes: list[Code], page: Image.Image, window: Array, on: Cells) -> tuple[Image.Image, list[str]]:
    """The codes and their quiet zones in mode "LA", and why any of them failed."""
    stamps, failed, scale = Image.new("LA", on.plan.placed), [], on.plan.placed / sides(window)
    taken = [code.with_margin(code.quiet) for code in codes]
    for n, code in enumerate(codes):
        clearing = _clearing(code, page, taken[:n] + taken[n + 1 :])
        old, room = (((box - window[0]) * scale).clip(0, stamps.size) for box in (code.box, clearing))
        # What a scanner takes in. Past the ends of bars it needs little.
        around = np.where(code.axes, sides(old) / 2, 2 * (code.pitch * scale)[code.axes].min()) + 16
        view = (old + OUTWARD * around).round().clip(0, stamps.size).astype(int)
        before = _resampled(code, page, view / scale + window[0], sides(view))
        for drawn, corner in _drawings(code, page, before, old - view[0], room - view[0]):
            dots = before.point(_THRESHOLD)
            dots.paste(drawn.convert("1"), corner.tolist())
            if code.is_in(dots):
                break
        else:  # It is left to be halftoned as a named method would.
            drawn, corner = cut(before, flat(old - view[0])), (old[0] - view[0]).round().astype(int)
            needs = "needs " + " by ".join(str(side) for side in code.modules.size if side > 1)
            why = f"{needs} dots and has fewer" if (sides(old) < code.modules.size).any() else "is unclear"
            failed.append(f"{code.name} {why}")
        drawn = ImageChops.invert(drawn) if (code.ink > code.paper) != on.options.invert else drawn
        stamps.paste(drawn.convert("LA"), (corner + view[0]).tolist())
        taken[n] = union(taken[n], (corner + view[0] + [(0, 0), drawn.size]) / scale + window[0])
    return stamps, failed


def _drawings(
    code: Code, page: Image.Image, grey: Image.Image, old: Array, room: Array
) -> Iterator[_Drawing]:
    """The ways to draw a code within `room`, the best first: decorated, as modules, and by a threshold."""
    axes, modules = code.axes, np.array(code.modules.size)
    natural = (sides(old) / modules)[axes].min()
    # Modules grow only if each side keeps its quiet zone, or as much of one as it had, or if they must.
    quiet = np.minimum(np.abs(room - old) / natural + 0.5, code.quiet) * axes
    growing = int((sides(room) / (modules + quiet.sum(axis=0)))[axes].min() + 0.01)
    staying = int(((sides(old) + 1) / modules)[axes].min())
    if dots := min(max(1, round(natural)), max(growing, staying, int(all((sides(room) >= modules)[axes])))):
        new = _placed(dots * modules, old, room - OUTWARD * dots * quiet if dots > staying else old)
        new = np.floor(np.where(axes, new + 0.49, old + np.array([[0.01], [0.99]]))).astype(int)
        # The paper covers its quiet zone, and where it used to be.
        margins = np.maximum(dots * code.quiet, (old - new) * OUTWARD + 2).clip(max=(room - new) * OUTWARD)
        covered = new + OUTWARD * axes * margins.clip(0).round().astype(int)
        looks = [code.modules.resize(sides(new).clip(1).tolist(), Image.Resampling.NEAREST)]
        if dots >= 4 and axes.all() and _is_decorated(code, page):  # With fewer, it would spoil the code.
            looks.insert(0, _resampled(code, page, code.box, sides(new)).point(stretch(80, 208)))
        yield from ((cut_padded(look, flat(covered - new[0]), 255), covered[0]) for look in looks)
    covered = room.clip(old - 2 * natural, old + 2 * natural).round().astype(int)
    yield cut(grey, flat(covered)).point(_THRESHOLD), covered[0]


def _is_decorated(code: Code, page: Image.Image) -> bool:
    """Whether the picture departs from square modules, as a logo or round dots do."""
    modules = np.asarray(code.modules, int)[:, None, :, None]
    seen = np.asarray(_resampled(code, page, code.box, 8 * np.array(code.modules.size)))
    inner = seen.reshape(len(modules), 8, -1, 8)[:, 1:-1, :, 1:-1]
    return bool(code.pitch.min() >= 4 and (np.abs(inner - modules) > 200).mean() > 0.002)


def _resampled(code: Code, page: Image.Image, box: Array, size: Array) -> Image.Image:
    """A box that may reach past the page, with the code's ink made black and its paper white."""
    part = cut_padded(page, flat(np.floor(box) + np.array([[0], [1]])), code.paper)
    part = part.resize(size.clip(1).tolist(), Image.Resampling.LANCZOS, flat(box - np.floor(box[0])))
    return part.point(stretch(code.ink, code.paper))


def _clearing(code: Code, page: Image.Image, others: list[Array]) -> Array:
    """The blank paper around a code, as far as it could need. Each side moves out until it meets a mark."""
    clearing = code.with_margin(2 * code.quiet + max(code.modules.size) / 4).round()
    marks = code.marks(cut_padded(page, flat(clearing), code.paper))
    for box, value in *((other, 255) for other in others), (code.with_margin(0.75), 0):
        marks.paste(value, (box - clearing[0]).round().astype(int).ravel().tolist())
    places = np.array(np.divmod(np.flatnonzero(np.asarray(marks) > 0), marks.width)[::-1])
    places = places + clearing[0, :, None] + 0.5
    beyond = (places - code.box[..., None]) * OUTWARD[..., None]  # by end, axis and mark
    beyond[:, ~code.axes] = -np.inf
    distances = beyond.max(axis=(0, 1))
    while np.isfinite(distances).any():
        nearest = distances.argmin()
        end, axis = divmod(beyond[..., nearest].argmax(), 2)
        clearing[end, axis] = places[axis, nearest] + 0.5 - end
        distances[beyond[end, axis] >= beyond[end, axis, nearest]] = np.inf
    return clearing


def _placed(size: Array, start: Array, other: Array) -> Array:
    """A box of this size, moved from the middle of `start` until it holds the other or lies within it."""
    play, middle = np.abs(sides(other) - size) / 2, other.mean(axis=0)
    return np.array(start.mean(axis=0).clip(middle - play, middle + play) + OUTWARD * size / 2)
