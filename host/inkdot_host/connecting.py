"""Opening the board or the printer that a port names. This is the one place that tells them apart."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from inkdot_host import hardware, link, picture, printing, sim
from inkdot_host.destination import Destination
from inkdot_host.errors import OptionError, warn
from inkdot_host.files import protect_inputs
from inkdot_host.options import flag_of

_Path = str | os.PathLike[str]


def connect(
    port: _Path | None = None,
    *,
    board: "hardware.BoardLike | None" = None,
    pins: Mapping[str, int] | None = None,
    baud: int | None = None,
) -> "link.Device":
    """Open the board on `port`, or the only one plugged in.

    `wifi://NAME` is a paired board. The port `sim` simulates `board`, wired with `pins`. On a real port
    `board` is needed only to use another tone than the one that was flashed. `baud` is the highest
    rate to try for a large picture, on a board behind a serial bridge.
    """
    if baud is not None:
        link.check_baud(baud)
    if pins and port != "sim":
        raise OptionError("a real board's pins are set when it is flashed; give --pin to `host flash`")

    def open_line() -> "link.WifiLine | link.SerialLine":
        if not link.is_wifi(port):
            return link.SerialLine(os.fspath(port or link.find_port()), baud)
        line = link.WifiLine(str(port))
        warn(line.warnings)
        return line

    if port == "sim":
        simulated = sim.SimulatedBoard(board, pins)
        device = link.Device(lambda: sim.SimulatedLine(simulated), simulated.glass)
    else:
        described = None if board is None else hardware.load_board(board)
        device = link.Device(open_line, expected=(described.name, described.target) if described else None)
    if baud is not None and not device.info.variable_baud:
        warn([f"--baud has no effect on {device.info.port}: it is for an ESP32's receiver of 0.3.0 or later"])
    return device


def open_printer(
    port: _Path | None = None, *, printer: _Path | None = None, output: _Path | None = None, **settings: Any
) -> "printing.Printer":
    """Open the printer on `port`, or else gather its bytes for the file `output`.

    `port` is a serial port, a printer's device file, `socket://HOST:9100`, `ble://NAME` or `sim`.
    `printer` is a profile's name or a TOML file, and `settings` override its keys.
    """
    if (port is None) == (output is None):
        raise OptionError("give either --port (a device, socket://HOST:9100, ble://NAME or sim) or -o FILE")
    with protect_inputs((), [output] if output else []):
        profile = hardware.load_profile(printer, settings)
    if output is not None:
        file = printing.FileTransport(output)
        warn(printing.suffix_warnings(output, profile))
        return printing.Printer(file, profile)
    if port == "sim":
        simulated = sim.simulated_printer(profile)
        return printing.Printer(simulated, profile, simulated.paper)
    return printing.Printer(printing.open_transport(os.fspath(port or ""), profile), profile)


def open_destination(
    port: _Path | None,
    *,
    board: "hardware.BoardLike | None" = None,
    pins: Mapping[str, int] | None = None,
    printer: _Path | None = None,
    output: _Path | None = None,
    **settings: Any,
) -> Destination:
    """Open the `printer` if one is named, and else a board."""
    if printer and (board or pins):
        raise OptionError("--printer is for a printer with no board; leave out --board and --pin")
    if printer:
        return open_printer(port, printer=printer, output=output, **settings)
    baud = settings.pop("baud", None)
    if given := [name for name, value in settings.items() if value is not None]:
        raise OptionError(f"{flag_of(min(given))} is a printer's setting; add --printer NAME")
    if output:
        raise OptionError("-o writes a printer's commands; add --printer, or use --port sim --save FILE")
    return connect(port, board=board, pins=pins, baud=baud)


def send(
    source: picture.Source | Sequence[picture.Source],
    port: _Path | None = None,
    *,
    board: "hardware.BoardLike | None" = None,
    baud: int | None = None,
    **options: Any,
) -> None:
    """Connect, show or print, and disconnect. The options are those of `Device.send`."""
    with connect(port, board=board, baud=baud) as device:
        device.send(source, **options)


def print_picture(
    source: picture.Source | Sequence[picture.Source],
    port: _Path | None = None,
    *,
    printer: _Path | None = None,
    output: _Path | None = None,
    **options: Any,
) -> None:
    """Open, print, and close. The options are those of `open_printer` and `Printer.send`."""
    settings = {key: options.pop(key) for key in printing.SETTINGS if key in options}
    with open_printer(port, printer=printer, output=output, **settings) as opened:
        opened.send(source, **options)
