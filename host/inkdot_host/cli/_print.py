from typing import Annotated, Any

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._destination import opened, send_pictures
from inkdot_host.cli._files import check_pictures


@flags.picture_flags(without=("on_device", "levels"))
@flags.printer_flags()
def command(
    images: flags.Images,
    printer: flags.Printer = None,
    port: Annotated[
        str | None,
        flags.named(
            "--port",
            "-p",
            metavar="PORT",
            help="A serial port, /dev/usb/lp0, socket://HOST:9100, ble://NAME, or `sim`.",
        ),
    ] = None,
    output: Annotated[str | None, flags.output("Write the commands to a file, or - for stdout.")] = None,
    save: flags.Save = None,
    data: flags.Data = None,
    join: flags.Join = False,
    copies: flags.Copies = 1,
    *,
    settings: dict[str, Any],
    options: dict[str, Any],
) -> None:
    """Print pictures straight to a receipt, label or pocket printer."""
    from inkdot_host import open_printer

    check_pictures(images, None if data else options.get("page"))
    with opened(open_printer, port, save, printer=printer, output=output, **settings) as destination:
        send_pictures(destination, images, data=data, join=join, copies=copies, **options)
