"""The interface that boards and printers share: a target, a way to send dots, and what is shown."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from numbers import Integral
from typing import Any, Self

from PIL import Image

from inkdot_host import picture
from inkdot_host.errors import OptionError, warn
from inkdot_host.inks import BLACK_AND_WHITE, Inks
from inkdot_host.options import Options, make_options
from inkdot_host.target import Target, check_refresh, resized

Progress = Callable[[int, int], None]  # takes what is done, and the total
Glass = Callable[[], Image.Image]  # reads a simulator's display or paper


class Destination(ABC):
    """Somewhere that dots go. Use it in `with`, or `close` it."""

    def __init__(self, glass: Glass | None = None) -> None:
        self._glass = glass
        self._doubts: set[str] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @property
    @abstractmethod
    def target(self) -> Target:
        """Its size, kind and tone."""

    @abstractmethod
    def close(self) -> None:
        """Release the port. A second call does nothing."""

    def send(
        self,
        source: picture.Source,
        *,
        at: tuple[int, int] | None = None,
        refresh: str = "auto",
        progress: Progress | None = None,
        **options: Any,
    ) -> None:
        """Show or print a picture, and return once that is done. Paper gets all pages of a document.

        With `at`, its top left corner goes there, it is not enlarged, and the rest of the display stays.
        """
        check_refresh(refresh)
        checked, paper = make_options(**options), self.target.medium.is_paper
        if at is not None:
            self._send_at(source, checked, at, refresh, progress)
            return
        for done, (page, chosen) in enumerate(picture.pages(source, checked, whole_document=paper)):
            prepared = picture.prepare(page, self.target, chosen)
            warn(prepared.warnings)
            try:
                warn(self._send_prepared(prepared, refresh, progress))
            except BaseException as error:
                warn(getattr(error, "__notes__", ()))
                if done and paper:
                    warn([f"stopped at page {chosen.page}; --page chooses the pages that are left"])
                raise

    def send_dots(
        self, dots: Image.Image, *, refresh: str = "auto", progress: Progress | None = None
    ) -> list[str]:
        """Show or print dots as they are, at the target's size. Returns what the device warned of."""
        check_refresh(refresh)
        self._check_size(dots)
        for inks in self.target.inks:
            if inks.mode == dots.mode and inks.can_draw(dots):
                return self._send_dots(dots, inks, refresh, progress)
        levels = " or ".join(str(inks.levels) for inks in self.target.inks)
        raise OptionError(f"this device shows {levels} levels, and these dots have others; halftone to those")

    def glass(self) -> Image.Image:
        """What a simulated display shows, or all that a simulated printer has printed."""
        if not self._glass:
            raise OptionError("a real display or paper cannot be read back; use the port `sim` for that")
        return self.target.tagged(self._glass())

    @abstractmethod
    def _send_dots(self, dots: Image.Image, inks: Inks, refresh: str, progress: Progress | None) -> list[str]:
        """The work of `send_dots`, on checked arguments."""

    def _send_prepared(
        self, prepared: picture.Prepared, refresh: str, progress: Progress | None
    ) -> list[str]:
        return self.send_dots(prepared.dots(), refresh=refresh, progress=progress)

    def _send_at(
        self, source: picture.Source, options: Options, at: Any, refresh: str, progress: Progress | None
    ) -> None:
        target = self.target
        if target.medium.is_paper or not (target.width and target.height):
            raise OptionError("--at needs a display, as paper has no picture to keep; leave it out")
        if options.levels != BLACK_AND_WHITE.levels:
            raise OptionError(
                "--at is for black and white, as greys take a whole picture; leave --levels out"
            )
        if not (isinstance(at, tuple | list) and len(at) == 2 and all(isinstance(n, Integral) for n in at)):
            raise OptionError(f"at={at!r}: give two whole numbers, as in (8, 16)")
        x, y = map(int, at)
        if not (0 <= x < target.width and 0 <= y < target.height):
            raise OptionError(f"--at {x},{y} is outside the display, which is {target.size_text}")
        room = resized(target, (target.width - x, target.height - y))
        for page, chosen in picture.pages(picture.rereadable(source), options):
            prepared = picture.prepare(
                page, resized(target, picture.placement(page, room, chosen).tight), chosen
            )
            warn(prepared.warnings)
            warn(self._send_dots_at(prepared.dots(), (x, y), refresh, progress))

    def _send_dots_at(
        self, dots: Image.Image, at: tuple[int, int], refresh: str, progress: Progress | None
    ) -> list[str]:
        """Show dots in one place of a display, and leave the rest."""
        raise OptionError("--at needs a board with a display; leave it out")

    def _warn_unconfirmed(self, doubt: str) -> list[str]:
        """The warning that a job was not confirmed, the first time only."""
        warnings = [] if doubt in self._doubts else [doubt]
        self._doubts.add(doubt)
        return warnings

    def _check_size(self, image: Image.Image) -> None:
        target = self.target
        if not isinstance(image, Image.Image) or image.size != (
            target.width,
            target.height or image.height or 1,
        ):
            raise OptionError(f"give a Pillow image that is {target.size_text}, or let `send` fit it")
