"""Opening the board, printer or file that a command's flags name."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._files import PictureFile, check_documents
from inkdot_host.cli._terminal import batch_progress_bar, draw, progress_bar, warn_unused
from inkdot_host.errors import OptionError, warn

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.destination import Destination
    from inkdot_host.target import Target

_Destination = TypeVar("_Destination", bound="Destination")


@contextmanager
def opened(
    opener: Callable[..., _Destination],
    port: str | None,
    save: str | None,
    refresh: str = "auto",
    *,
    pin: list[str] | None = None,
    **chosen: Any,
) -> Iterator[_Destination]:
    """What `opener` makes of the flags. A simulator ends by saving or drawing what it shows."""
    view = glass_viewer(port, save)
    with opener(port, **chosen | ({"pins": flags.parse_pins(pin)} if pin else {})) as destination:
        if chosen.get("output"):
            warn_unused("in a file", baud=chosen.get("baud"), pacing=chosen.get("pacing"))
        warn_of_refresh(destination, refresh)
        yield destination
        if port == "sim":
            view(destination.glass())


def send_pictures(destination: "Destination", paths: list[str], data: str | None, **options: Any) -> None:
    """Show or print the pictures, with one progress bar for all."""
    unchosen = destination.target.medium.is_paper and options.get("page") is None and not data
    sources = check_documents(paths) if unchosen else paths
    with batch_progress_bar(paths[0] if len(paths) == 1 else f"{len(paths)} files") as (progress, pages):
        destination.send(sources, data=data, progress=progress, page_progress=pages, **options)


def warn_of_refresh(destination: "Destination", refresh: str) -> None:
    if refresh != "auto" and refresh not in destination.target.medium.refreshes:
        warn_unused("on this device, which is no e-paper", refresh=refresh)


def glass_viewer(port: str | None, save: str | None) -> Callable[["Image.Image"], None]:
    """What takes a simulator's glass or paper: the file of `--save`, or else the terminal."""
    if save is not None and port != "sim":
        raise OptionError("--save needs --port sim, as a display cannot be read back; try `host convert`")
    return draw if save is None else PictureFile(save).write


@dataclass(frozen=True, kw_only=True)
class DestinationFlags:
    """Where a command sends dots that it draws itself. Making one refuses contradictory flags."""

    port: flags.Port = None
    board: flags.Board = None
    pin: flags.Pins = None
    save: flags.Save = None
    refresh: flags.Refresh = "auto"
    printer: flags.Printer = None
    output: Annotated[str | None, flags.output("Write a file instead, or - for stdout.")] = None
    size: flags.Size = None
    file_format: flags.Format = None
    layout: flags.Layout = None
    library: flags.Library = None
    name: flags.Name = None
    settings: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.output and self.port:
            raise OptionError("give either --port or -o, not both")
        if self.size and (self.board or self.printer or not self.output):
            raise OptionError("--size goes with -o alone, as a board or printer has a size of its own")
        if (self.file_format or self.layout or self.library or self.name) and (
            self.printer or not self.output
        ):
            raise OptionError(
                "--format, --layout, --library and --name describe a picture file; give -o, and no --printer"
            )
        glass_viewer(self.port, self.save)  # to refuse a wrong --save before any words are typed

    def deliver(self, label: str, draw: Callable[["Target"], "Image.Image"]) -> None:
        """Have `draw` make the dots for whatever is there, and send them unchanged."""
        from inkdot_host.connecting import open_destination
        from inkdot_host.hardware import resolve_target

        if self.output and not (self.printer or self.settings):
            refresh = None if self.refresh == "auto" else self.refresh
            warn_unused("without a board on --port", pin=self.pin or None, refresh=refresh)
            file = PictureFile(
                self.output, format=self.file_format, layout=self.layout, library=self.library, name=self.name
            )
            file.write(draw(resolve_target(self.board, flags.parse_size(self.size))))
            return
        chosen = {"board": self.board, "printer": self.printer, "output": self.output, **self.settings}
        with (
            opened(
                open_destination, self.port, self.save, self.refresh, pin=self.pin, **chosen
            ) as destination,
            progress_bar(label) as progress,
        ):
            warn(destination.send_dots(draw(destination.target), refresh=self.refresh, progress=progress))


def destination_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command those flags, which reach it as `destination`."""
    fields = list(inspect.signature(DestinationFlags).parameters.values())
    return flags.printer_flags()(flags.grouped("destination", fields, DestinationFlags)(command))
