"""A printer on one of this computer's ports, as the library's users see it."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import TYPE_CHECKING, Any, Self

import inkdot.errors
from inkdot.drivers import printer as driver
from inkdot_host import picture
from inkdot_host.errors import DeviceError, InkdotError, OptionError, PortError
from inkdot_host.files import check_writable, sparing, write_file
from inkdot_host.hardware import DEFAULT_PROFILE, SETTINGS, Profile, load_profile
from inkdot_host.options import make_options
from inkdot_host.printing._ports import Port, open_port
from inkdot_host.target import Target

if TYPE_CHECKING:
    from PIL import Image

_Path = str | os.PathLike[str]
_PROGRESS_ROWS = 24
_DEVICE_FOLDERS = ("/dev", "/dev/usb", "/dev/serial/by-id", "/dev/serial/by-path")
_PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".pbm", ".pgm", ".pdf")


class Printer:
    """Get one from `open_printer`."""

    def __init__(self, port: Port, profile: Profile, output: _Path | None = None) -> None:
        self._port, self._output = port, output
        self._closed = False
        self.target = Target(width=profile.settings["width"], kind="printer", tone=profile.tone)
        settings = dict(profile.settings)
        if output is not None:
            settings |= {"pacing": "none", "status": False}
        elif not port.is_serial and (settings["pacing"] == "busy" or not profile.pacing_chosen):
            settings["pacing"] = "none"  # USB and TCP hold the sender back by themselves
        self._driver = driver.Printer(
            port,
            baud=profile.baud if port.is_serial and settings["pacing"] != "none" else None,
            busy=port.busy if settings["pacing"] == "busy" else None,
            clock=port,
            fresh=output is not None,
            **settings,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *rest: object) -> None:
        if error:
            self._output = None  # so that no partial file is left
        self.close()

    def close(self) -> None:
        """Release the port, or write the file. A second call does nothing."""
        if self._closed:
            return
        self._closed = True
        self._port.close()
        output, self._output = self._output, None
        if output == "-":
            sys.stdout.buffer.write(self._port.collected)
            sys.stdout.buffer.flush()
        elif output is not None:
            write_file(output, bytes(self._port.collected))

    def send(
        self, source: "picture.Source", *, progress: Callable[[int, int], None] | None = None, **options: Any
    ) -> None:
        """Print a picture, and return once that is done. `progress(done, total)` counts rows."""
        if self._closed:
            raise PortError(f"{self._port.name} has been closed; open the printer again")
        for page, chosen in picture.pages(source, make_options(**options)):
            with _sparing(self._output, source, options.get("matrix")):
                dots = picture.render(page, self.target, chosen)
            self._print(dots, progress)

    def _print(self, dots: "Image.Image", progress: Callable[[int, int], None] | None) -> None:
        rows, stride = memoryview(dots.tobytes()), (dots.width + 7) // 8
        with self._job(dots.height):
            for top in range(0, dots.height, _PROGRESS_ROWS):
                bottom = min(top + _PROGRESS_ROWS, dots.height)
                self._driver.write(rows[top * stride : bottom * stride])
                if progress:
                    progress(bottom, dots.height)

    def glass(self) -> "Image.Image":
        """All the paper that a simulated printer has printed."""
        from inkdot_host.printing._simulated import SimulatedPort

        if not isinstance(self._port, SimulatedPort):
            raise OptionError("real paper cannot be read back; open the port `sim` for that")
        self._port.model.finish()
        return self._port.model.glass()

    @contextmanager
    def _job(self, height: int) -> Iterator[None]:
        try:
            self._driver.begin(height=height)
            yield
            self._driver.finish()
        except inkdot.errors.DeviceError as error:
            raise DeviceError(str(error)) from None
        finally:
            with suppress(InkdotError):
                self._driver.abort()


def open_printer(
    port: _Path | None = None, *, printer: _Path | None = None, output: _Path | None = None, **settings: Any
) -> Printer:
    """Open the printer on `port`, or else gather its bytes for the file `output`.

    `port` is a serial port, a printer's device file, `socket://HOST:9100` or `sim`. `printer` is a profile's
    name or a TOML file, and `settings` override its keys.
    """
    if (port is None) == (output is None):
        raise OptionError("give either --port (a device, socket://HOST:9100 or sim) or -o FILE")
    if unknown := settings.keys() - SETTINGS:
        raise OptionError(f"there is no printer setting {min(unknown)}; choose from {', '.join(SETTINGS)}")
    with _sparing(output):
        profile = load_profile(printer or DEFAULT_PROFILE, settings)
    if output is not None:
        _check_output(output)
        return Printer(Port(os.fspath(output)), profile, output)
    assert port is not None
    if port == "sim":
        from inkdot_host.printing._simulated import SimulatedPort

        return Printer(SimulatedPort(profile), profile)
    watch_cts = profile.settings["pacing"] == "busy" and profile.settings["busy_level"] == 1
    return Printer(open_port(os.fspath(port), profile.baud, watch_cts=watch_cts), profile)


def _sparing(output: _Path | None, *inputs: object) -> AbstractContextManager[None]:
    return sparing(inputs, [output] if output and output != "-" else [])


def _check_output(output: _Path) -> None:
    if output == "-":
        if sys.stdout.isatty():
            raise OptionError("-o - writes raw printer commands; pipe them to a program or a file")
        return
    # A file sent to a serial port would have its LFs rewritten, and would not be paced.
    folder = os.path.dirname(os.path.abspath(output))
    if folder in _DEVICE_FOLDERS and os.path.basename(output) not in ("null", "stdout"):
        raise OptionError(f"-o {output}: that is the place of a device; print to one with --port")
    if os.fspath(output).lower().endswith(_PICTURE_SUFFIXES):
        raise OptionError(
            f"-o writes printer commands, not a picture; name it .bin, or use --port sim --save {output}"
        )
    check_writable(output)


def print_picture(
    source: "picture.Source",
    port: _Path | None = None,
    *,
    printer: _Path | None = None,
    output: _Path | None = None,
    **options: Any,
) -> None:
    """Open, print one picture, and close. The options are those of `open_printer` and `Printer.send`."""
    settings = {key: options.pop(key) for key in SETTINGS if key in options}
    with open_printer(port, printer=printer, output=output, **settings) as opened:
        opened.send(source, **options)
