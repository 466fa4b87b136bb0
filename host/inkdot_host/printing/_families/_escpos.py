"""ESC/POS: the firmware's own driver, run on this computer."""

import inspect
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

import inkdot.errors
from inkdot.drivers import printer as driver
from inkdot_host.errors import NO_ANSWER, DeviceError, InkdotError
from inkdot_host.printing._profile import Profile
from inkdot_host.table import Table

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.destination import Progress
    from inkdot_host.printing._transports import Transport

_PROGRESS_ROWS = 24
# The driver's own defaults. Its bands of 24 rows avoid every height at which some printer is known to fail,
# and its 256 bytes and 30 ms a row are what Adafruit's drivers assume of the CSN-A2.
_DRIVER = {
    name: parameter.default
    for name, parameter in inspect.signature(driver.Printer).parameters.items()
    if name not in ("uart", "baud", "busy", "clock", "fresh")
}
# Widths are from escpos-printer-db. The row times are cautious guesses.
_RECEIPT = _DRIVER | {"width": 576, "buffer": 4096, "row_us": 4000, "cut": "partial"}


class EscPos(Profile):
    """Its `settings` are the keyword arguments of the firmware's `Printer`."""

    DEFAULTS = {
        "generic-58": _DRIVER | {"baud": 9600},
        "generic-80": _RECEIPT | {"baud": 19200},
        "csn-a2": _DRIVER | {"baud": 19200, "dialect": "panel"},
        "tm-t20": _RECEIPT | {"baud": 38400, "row_us": 2000},
        "tm-t88": _RECEIPT | {"baud": 38400, "row_us": 2000, "width": 512},
    }
    runs_on_board = True

    def read_settings(self, table: Table) -> dict[str, Any]:
        defaults = self.DEFAULTS[self.name]
        given = {key: _normalised(key, value) for key, value in table.values.items() if key != "profile"}
        settings = {**defaults, **given}
        if "feed" not in given and "none" not in (defaults["cut"], settings["cut"]):
            settings["feed"] = 0  # the cut feeds by itself
        table.integer("baud", 1200, 1_000_000, defaults["baud"])
        table.boolean("status", True)
        try:
            driver.check_settings(**settings)
        except ValueError as error:
            raise table.error(*str(error).split(" ", 1)) from None
        self._pacing_chosen = "pacing" in given  # so that it holds for USB and networks too
        return {key: value for key, value in settings.items() if value is not None}

    def flow_control(self) -> dict[str, bool]:
        # Looking at CTS through a USB adapter is slow, so its chip is told to obey that line as well.
        return {"rtscts": self.settings["pacing"] == "busy" and self.settings["busy_level"] == 1}

    def sender(self, transport: "Transport") -> "_DriverSender":
        settings = dict(self.settings)
        if transport.is_file:
            settings |= {"pacing": "none", "status": False}
        elif not transport.is_serial and (settings["pacing"] == "busy" or not self._pacing_chosen):
            settings["pacing"] = "none"  # USB and TCP hold the sender back by themselves
        baud = self.baud if transport.is_serial and settings["pacing"] != "none" else None
        busy = transport.busy if settings["pacing"] == "busy" else None
        return _DriverSender(
            driver.Printer(
                transport, baud=baud, busy=busy, clock=transport, fresh=transport.is_file, **settings
            )
        )


FAMILY = EscPos


def _normalised(key: str, value: Any) -> Any:
    if key == "cut" and isinstance(value, bool):
        return "partial" if value else "none"
    if key in driver.CHOICES:
        return str(value).strip().lower()
    if key == "heat":
        return list(value) if isinstance(value, list | tuple) else [value]
    return value


class _DriverSender:
    holds_job = False

    def __init__(self, printer: driver.Printer) -> None:
        self._driver = printer
        self.doubt = ""

    def print(self, dots: "Image.Image", progress: "Progress | None") -> list[str]:
        rows, stride = memoryview(dots.tobytes()), (dots.width + 7) // 8
        try:
            with _host_errors():
                self._driver.begin(height=dots.height)
                for top in range(0, dots.height, _PROGRESS_ROWS):
                    bottom = min(top + _PROGRESS_ROWS, dots.height)
                    self._driver.write(rows[top * stride : bottom * stride])
                    if progress:
                        progress(bottom, dots.height)
                self._driver.finish()
        finally:
            with suppress(InkdotError):
                self._driver.abort()
        self.doubt = "" if self._driver.confirmed else NO_ANSWER
        return []

    def check(self) -> None:
        with _host_errors():
            self._driver.check_paper()


@contextmanager
def _host_errors() -> Iterator[None]:
    try:
        yield
    except inkdot.errors.DeviceError as error:
        raise DeviceError(str(error)) from None
