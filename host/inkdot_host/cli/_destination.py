"""Where a picture that a command draws itself goes: to a board, to a printer or to a file."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, Any

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._device import check_refresh, glass_viewer, opened
from inkdot_host.cli._output import progress_bar, unused
from inkdot_host.cli._paths import PictureFile
from inkdot_host.cli._printer import Printer, check_either, opened_printer
from inkdot_host.errors import OptionError

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.target import Target


@dataclass(frozen=True, kw_only=True)
class Destination:
    """Its fields are flags. Making one refuses those that contradict each other."""

    port: flags.Port = None
    board: flags.Board = None
    pin: flags.Pins = None
    save: flags.Save = None
    refresh: flags.Refresh = "auto"
    printer: Printer = None
    output: Annotated[str | None, flags.output("Write a file instead, or - for stdout.")] = None
    size: flags.Size = None
    file_format: flags.Format = None
    layout: flags.Layout = None
    name: flags.Name = None
    settings: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.output and self.port:
            raise OptionError("give either --port or -o, not both")
        check_either(self.board or self.pin, self.printer, self.settings)
        if self.size and (self.board or self.printer or not self.output):
            raise OptionError("--size goes with -o alone, as a board or printer has a size of its own")
        if (self.file_format or self.layout or self.name) and (self.printer or not self.output):
            raise OptionError(
                "--format, --layout and --name describe a picture file; give -o, and no --printer"
            )
        glass_viewer(self.port, self.save)  # to refuse a wrong --save before any words are typed
        if self.printer or self.output:
            refresh = None if self.refresh == "auto" else self.refresh
            unused("without a board on --port", pin=self.pin or None, refresh=refresh)

    def deliver(self, label: str, draw: Callable[["Target"], "Image.Image"]) -> None:
        """Have `draw` make the dots for whatever is there, and send them unchanged."""
        if self.printer:
            connection = opened_printer(self.port, self.printer, self.output, self.save, self.settings)
            with connection as paper, progress_bar(label) as progress:
                paper.send(draw(paper.target), method="threshold", progress=progress)
        elif self.output:
            from inkdot_host.hardware import resolve_target

            file = PictureFile(self.output, format=self.file_format, layout=self.layout, name=self.name)
            file.write(draw(resolve_target(self.board, flags.parse_size(self.size))))
        else:
            with (
                opened(self.port, self.board, self.pin, self.save) as device,
                progress_bar(label) as progress,
            ):
                check_refresh(device, self.refresh)
                device.send(draw(device.target), method="threshold", refresh=self.refresh, progress=progress)


def destination_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command those flags, which reach it as `destination`."""
    fields = list(inspect.signature(Destination).parameters.values())
    return flags.printer_flags()(flags.grouped("destination", fields, Destination)(command))
