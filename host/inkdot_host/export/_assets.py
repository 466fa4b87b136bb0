"""The members of a set: pictures and animations, with their names."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias, cast

from PIL import Image

from inkdot_host.errors import OptionError
from inkdot_host.export._formats import Encoding
from inkdot_host.export._packing import Bitmap, check_dots, pack

_Dots: TypeAlias = Image.Image | Iterable[Image.Image]
NamedDots: TypeAlias = Iterable[tuple[str, _Dots]] | Mapping[str, _Dots]

_USUAL_DELAY_MS = 100


class Asset(NamedTuple):
    """A picture, which has one frame and no delays, or an animation."""

    name: str
    frames: list[Image.Image]
    delays: list[int] | None  # in ms

    @property
    def source(self) -> str | None:
        """The path of the file that it was made of."""
        return self.frames[0].info.get("source")

    @property
    def label(self) -> str:
        """What a message calls it."""
        return self.source or self.name

    def stills(self) -> "list[Asset]":
        """Each frame as a numbered picture."""
        if not self.delays:
            return [self]
        return [Asset(f"{self.name}_{n}", [frame], None) for n, frame in enumerate(self.frames, 1)]

    def packed(self, encoding: Encoding) -> list[Bitmap]:
        bitmaps = [pack(frame, encoding) for frame in self.frames]
        if len({(each.width, each.height, each.packing) for each in bitmaps}) > 1:
            raise OptionError(f"the frames of {self.label} differ in size or greys; give a size and levels")
        return bitmaps


def assets(pictures: NamedDots) -> Iterator[Asset]:
    """The assets of what a user gave, one at a time."""
    is_empty = True
    for pair in pictures.items() if isinstance(pictures, Mapping) else pictures:
        if not (isinstance(pair, tuple) and len(pair) == 2 and isinstance(pair[0], str | os.PathLike)):
            raise OptionError("give each picture with its name, as a pair or in a dictionary")
        name, dots = os.fspath(pair[0]), cast(Any, pair[1])
        is_animation = isinstance(dots, Iterable) and not isinstance(dots, str | bytes)
        if not (frames := list[Any](dots if is_animation else [dots])):
            raise OptionError(f"the animation {name} has no frames; give at least one")
        for frame in frames:
            check_dots(frame)
        delays = [round(frame.info.get("duration", _USUAL_DELAY_MS)) for frame in frames]
        is_empty = False
        yield Asset(name, frames, delays if is_animation else None)
    if is_empty:
        raise OptionError("there are no pictures to write; give at least one")
