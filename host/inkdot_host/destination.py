"""The interface that boards and printers share: a target, a way to send dots, and what is shown."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from numbers import Integral
from typing import Any, Self

from PIL import Image

from inkdot_host import picture
from inkdot_host.batch import Batch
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
        source: picture.Source | Sequence[picture.Source],
        *,
        data: "picture.Data | None" = None,
        join: bool = False,
        copies: int = 1,
        at: tuple[int, int] | None = None,
        refresh: str = "auto",
        progress: Progress | None = None,
        page_progress: Progress | None = None,
        **options: Any,
    ) -> None:
        """Show or print a picture, or a list of them, and return once that is done.

        Paper gets all pages of a document, each `copies` times, and with `join` all as one piece.
        `data` is a CSV file or some dicts, from each row of which the SVG `source` is filled.
        With `at`, its top left corner goes there, it is not enlarged, and the rest of the display stays.
        `page_progress(done, total)` counts the pages, with their copies.
        """
        check_refresh(refresh)
        checked, target = make_options(**options), self.target
        room = target if at is None else self._room_at(at, checked)
        batch = Batch(source, room, checked, data=data, join=join, copies=copies)
        warn(batch.warnings)
        done, is_sending, report = 0, False, page_progress or (lambda done, total: None)
        try:
            report(done, batch.total)
            for job, omissions in self._jobs(batch, at):
                warn(omissions)
                for _ in range(batch.copies):
                    is_sending = True
                    warnings = job(refresh=refresh, progress=progress)
                    done, is_sending = done + 1, False
                    warn(warnings)
                    report(done, batch.total)
        except BaseException as error:
            warn(getattr(error, "__notes__", ()))
            if target.medium.is_paper and not self._is_file:
                held = is_sending and self._holds_broken_job
                warn(batch.how_to_resume(done, held=held, confirmed=not self._doubts))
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

    @property
    def _is_file(self) -> bool:
        return False

    @property
    def _holds_broken_job(self) -> bool:
        """Whether the job that has just failed is whole in the printer, which will still print it."""
        return False

    @abstractmethod
    def _send_dots(self, dots: Image.Image, inks: Inks, refresh: str, progress: Progress | None) -> list[str]:
        """The work of `send_dots`, on checked arguments."""

    def _jobs(
        self, batch: Batch, at: tuple[int, int] | None
    ) -> Iterator[tuple[Callable[..., list[str]], Sequence[str]]]:
        """What sends each piece, and its warnings. The next is made only when this one is done with."""
        if batch.join:
            dots, warnings = batch.joined()
            yield partial(self.send_dots, dots), warnings
            return
        for prepared in batch.prepared(tight=at is not None):
            if at is None:
                job = partial(self._send_prepared, prepared)
            else:
                job = partial(self._send_dots_at, prepared.dots(), (int(at[0]), int(at[1])))
            yield job, prepared.warnings

    def _send_prepared(
        self, prepared: picture.Prepared, refresh: str, progress: Progress | None
    ) -> list[str]:
        return self.send_dots(prepared.dots(), refresh=refresh, progress=progress)

    def _room_at(self, at: Any, options: Options) -> Target:
        """The part of the display to the right of `at` and below it."""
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
        return resized(target, (target.width - x, target.height - y))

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
