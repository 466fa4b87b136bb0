"""A batch: the pages of some sources in order, checked before the first is made, and made one at a time."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, cast

from PIL import Image

from inkdot_host import picture
from inkdot_host.errors import OptionError
from inkdot_host.limits import check_paper
from inkdot_host.options import Option, Options, check_switch, format_pages
from inkdot_host.target import Target, resized

_COPIES = Option("", kind=int, limits=(1, 100_000))


def as_list(source: picture.Source | Sequence[picture.Source]) -> list[picture.Source]:
    return list(source) if isinstance(source, list | tuple) else [cast(picture.Source, source)]


def filled(sources: Iterable[Any], data: "picture.Data") -> picture.Source:
    """The only one of the sources, as a template that is filled from `data`."""
    if len(sources := list(sources)) != 1:
        raise OptionError(f"--data fills one SVG, and {len(sources)} pictures are given; give just that")
    return picture.fill_template(sources[0], data)


class Batch:
    """The arguments are those of `Destination.send`."""

    def __init__(
        self,
        source: picture.Source | Sequence[picture.Source],
        target: Target,
        options: Options,
        *,
        data: "picture.Data | None" = None,
        join: bool = False,
        copies: Any = 1,
    ) -> None:
        self._target, self._options = target, options
        self.join, self.copies = check_switch("join", join), int(_COPIES.check("copies", copies))
        self._check_medium()
        if not (sources := as_list(source)):
            raise OptionError("the list of pictures is empty; give at least one")
        self._sources = (
            [picture.rereadable(each) for each in sources] if data is None else [filled(sources, data)]
        )
        self._pages = [
            (index, number)
            for index, each in enumerate(self._sources)
            for number in picture.page_numbers(each, options.page, whole_document=target.medium.is_paper)
        ]
        self.total = self.copies * (1 if self.join else len(self._pages))
        self.warnings = [] if data is None else picture.check_codes(self._chosen(), target)

    def prepared(self, *, tight: bool = False) -> Iterator[picture.Prepared]:
        """Each page once. A `tight` one has no margins, and is not enlarged."""
        for source, options in self._chosen():
            size = picture.placement(source, self._target, options).tight if tight else None
            yield picture.prepare(source, resized(self._target, size), options)

    def joined(self) -> tuple[Image.Image, list[str]]:
        """All as one piece, in which each page has the dots that it would have alone; and the warnings."""
        rows, height, warnings = bytearray(), 0, list[str]()
        for page in self.prepared():
            dots = page.dots()
            check_paper(height := height + dots.height, self._target.longest, "the joined pictures")
            rows += dots.tobytes()
            warnings += page.warnings
        return Image.frombytes(dots.mode, (dots.width, height), rows), warnings

    def how_to_resume(self, done: int, *, held: bool, confirmed: bool) -> list[str]:
        """The warning after a break. So many were `done`, and the next may be `held` by the printer."""
        if self.total == 1 or not 0 < done + held < self.total:
            return []
        count = f"{done} of {self.total} {'printed' if confirmed else 'sent, unconfirmed'}"
        count += ", and the printer holds the next" if held else ""
        position, copies = divmod(done + held, self.copies)
        if self.join or len(self._pages) == 1:
            return [f"{count}; go on with --copies {self.copies - copies}"]
        index, number = self._pages[position]
        steps = [self._name(index)] if len(self._sources) > 1 else []
        if number and (not steps or (position and self._pages[position - 1][0] == index)):
            left = (each for own, each in self._pages[position:] if own == index and each)
            steps.append(f"--page {format_pages(left, self._options.page)}")
        again = f", whose first has {copies} of its copies already" if copies else ""
        later = ", and then the pictures after it" if index + 1 < len(self._sources) else ""
        return [f"{count}; go on with {' '.join(steps)}{again}{later}"]

    def _check_medium(self) -> None:
        if not self._target.medium.is_paper and (self.join or self.copies > 1):
            flag = "--join" if self.join else "--copies"
            raise OptionError(f"{flag} is for paper, and this is a display; leave it out")
        if self.join and self._target.height:
            raise OptionError("--join makes a piece of any length, and --label sets one; leave either out")
        if self.join and self._options.on_device:
            raise OptionError("--join halftones each part on this computer; leave out --on-device")

    def _chosen(self) -> Iterator[tuple[picture.Source, Options]]:
        return ((self._sources[index], replace(self._options, page=number)) for index, number in self._pages)

    def _name(self, index: int) -> str:
        source = self._sources[index]
        return os.fspath(source) if isinstance(source, str | os.PathLike) else f"picture {index + 1}"
