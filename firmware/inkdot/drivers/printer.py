"""Thermal printers: ESC/POS receipt printers, and the panel printers with a TTL serial port."""

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers import _escpos as escpos
from inkdot.drivers import can_pull
from inkdot.drivers._pacer import DIALECTS, PACINGS, Pacer
from inkdot.drivers.device import Device, check_refresh
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from inkdot.drivers.display import Bytes

__all__ = ("CHOICES", "Printer", "check_settings", "from_config")

CHOICES = {"command": escpos.COMMANDS, "pacing": PACINGS, "cut": escpos.CUTS, "dialect": DIALECTS}
_RANGES = {
    "width": (8, escpos.MAX_DOTS),
    "band_height": (1, escpos.MAX_DOTS),
    "feed": (0, 100),
    "density": (0, 31),
    "busy_level": (0, 1),
    "buffer": (32, 65536),
    "row_us": (100, 200_000),
    "timeout": (1, 600),
}

_DC2_DOTS = const(384)
_DENSITY_BREAK = const(0x40)  # 500 us, as in Adafruit's drivers
_BETWEEN_BANDS = const(14)  # bytes of a status query and the next header
_LINE_ROWS = const(30)
_FED_ROW_US = const(3000)
_CUT_US = const(500_000)
_ABORT_TIMEOUT_US = const(2_000_000)


def check_settings(**settings: "Any") -> None:
    """Raises a ValueError that starts with the name of the setting that is wrong."""
    for name, value in settings.items():
        if name in CHOICES and value not in CHOICES[name]:
            raise ValueError(f"{name} must be one of {', '.join(CHOICES[name])}")
        if name in _RANGES and not (name == "density" and value is None):
            least, most = _RANGES[name]
            if type(value) is not int or not least <= value <= most:
                raise ValueError(f"{name} must be a whole number from {least} to {most}")
    if settings["command"] == "dc2" and settings["width"] > _DC2_DOTS:
        raise ValueError(f"command dc2 prints at most {_DC2_DOTS} dots across")
    if (heat := settings["heat"]) is not None:
        if len(heat) != 3 or not all(type(n) is int and 0 <= n <= 255 for n in heat) or heat[1] < 3:
            raise ValueError("heat must be three numbers up to 255, the second at least 3, as in 11, 120, 40")
        if escpos.has_real_time(bytes(heat)):
            raise ValueError("heat would read as a real-time command; change its 16 to 15 or 17")


class Printer(Device):
    """A printer on a `machine.UART` set to `baud`. `busy` is the input `Pin` wired to its DTR."""

    kind = "printer"
    height = 0
    ink = 0
    paper = 1
    align = (8, 1)

    def __init__(
        self,
        uart: "Any",
        *,
        baud: "int | None",
        width: int = 384,
        command: str = "raster",
        band_height: int = 24,
        pacing: str = "time",
        feed: int = 4,
        cut: str = "none",
        heat: "Sequence[int] | None" = None,
        density: "int | None" = None,
        dialect: str = "escpos",
        status: bool = True,
        busy: "Any" = None,
        busy_level: int = 1,
        buffer: int = 256,
        row_us: int = 30_000,
        timeout: int = 10,
        clock: "Any" = timing,  # with the functions of `inkdot.timing`
        fresh: bool = False,  # nothing can have come before, as in a new file
    ) -> None:
        super().__init__()
        check_settings(
            width=width,
            command=command,
            band_height=band_height,
            pacing=pacing,
            feed=feed,
            cut=cut,
            heat=heat,
            density=density,
            dialect=dialect,
            busy_level=busy_level,
            buffer=buffer,
            row_us=row_us,
            timeout=timeout,
        )
        if pacing == "busy" and busy is None:
            raise ValueError("pacing by the busy pin needs that pin")
        self.width = width
        self._command, self._band_height, self._pacing = command, band_height, pacing
        self._buffer, self._row_us, self._timeout = buffer, row_us, timeout
        self._feed, self._cut = feed, escpos.CUTS[cut]
        self._line_us = _LINE_ROWS * min(row_us, _FED_ROW_US)
        self._buffered = command in ("columns", "graphics")  # no row prints until the whole band is there
        self._busy = None if busy is None else lambda: busy() == busy_level
        self._enables_busy = busy is not None and dialect == "panel"
        self._setup = escpos.RESET + (escpos.ENABLE_BUSY_PIN if self._enables_busy else b"")
        if heat is not None:
            self._setup += escpos.HEAT + bytes(heat)
        if density is not None:
            self._setup += escpos.DENSITY + bytes((_DENSITY_BREAK | density,))

        self._pacer = Pacer(uart, clock, baud, pacing, dialect if status else None, self._on_wait)
        self._stride = stride = (width + 7) >> 3
        self._max_rows = max(band_height, escpos.STRIPE_ROWS)
        if not self._buffered:
            fitting = (buffer - _BETWEEN_BANDS) // (stride + _BETWEEN_BANDS // band_height + 1)
            self._pacer.lead = max(0, fitting - 2) * row_us
        self._pacer.max_backlog = (buffer // stride + 1 + self._max_rows) * row_us + feed * self._line_us
        self._fresh = fresh
        self.confirmed = False  # the printer reported the end of the last job, so it is between commands
        self._encoder: escpos.Encoder | None = None  # while a job is open
        self._rows_left: int | None = None
        self._printed = False

    def begin(
        self,
        x: int = 0,
        y: int = 0,
        width: "int | None" = None,
        height: "int | None" = None,
        *,
        refresh: str = "auto",
        levels: int = 2,
    ) -> None:
        """Start a job, `x` dots from the left edge. With no `height` it runs until `finish`."""
        if width is None and isinstance(x, int):
            width = self.width - x
        if (
            not (isinstance(x, int) and isinstance(width, int))
            or x % 8
            or not 0 <= x < x + width <= self.width
        ):
            raise ValueError(f"x must be a multiple of 8, and x + width at most {self.width}")
        if y or not (height is None or (isinstance(height, int) and height > 0)):
            raise ValueError("on paper y must be 0, and height above 0 or None")
        if levels != 2:
            raise ValueError("levels must be 2")
        check_refresh(refresh)
        # Always whole lines, so that after a reset the pace of a command left open is known.
        encoder = escpos.Encoder(self._command, self._band_height, self.width, x, width)
        self._open_update()
        try:
            self._rows_left, self._printed = height, False
            self._set_up()
            self._encoder = encoder
        except BaseException:
            self.abort()
            raise

    def _set_up(self) -> None:
        in_sync, self.confirmed = self.confirmed or self._fresh, False
        pacer = self._pacer
        pacer.timeout_us = self._timeout * 1_000_000
        pacer.busy = None if self._enables_busy else self._busy
        if not in_sync:
            self._recover()
        pacer.probe()  # before the reset, which drops the stray text of a printer that cannot be asked
        pacer.timed = self._pacing == "time"
        pacer.send(self._setup)
        pacer.busy = self._busy

    def write(self, rows: "Bytes") -> None:
        """Take the next packed rows. They are sent as each band fills."""
        encoder, left = self._job(), self._rows_left
        count, excess = divmod(len(rows), encoder.row_bytes)
        try:
            if excess or (left is not None and count > left):
                limit = "" if left is None else f", {left} more at most"
                raise ValueError(f"give whole rows of {encoder.row_bytes} bytes{limit}")
            if left is not None:
                self._rows_left = left - count
            start = 0
            while start < len(rows):
                start = encoder.add_rows(rows, start)
                if encoder.rows == encoder.height:
                    self._print_band(encoder)
                    # Where bytes cannot be lost, a longer lead hides a network's delay.
                    self._pacer.query((96 if self._pacing == "none" else 24) // encoder.height or 1)
        except BaseException as error:
            self._fail(error)
            raise

    def _finish_update(self) -> None:
        """Print the rest, feed and cut, and return once the paper has stopped."""
        encoder, pacer = self._job(), self._pacer
        try:
            if self._rows_left:
                raise ValueError(f"the job takes {self._rows_left} more rows")
            self._print_band(encoder)
            self._eject()
            # A printer that cannot answer may have run out of paper, and lost part of a command, unnoticed.
            self.confirmed = pacer.finish(estimate=self._pacing != "none")
        except BaseException as error:
            self._fail(error)
            raise
        self._encoder = None
        self._updating = False

    def check_paper(self) -> None:
        """After a job that is not `confirmed`: raise if the printer has since said that it has no paper."""
        self._pacer.check_paper()

    def _abort_update(self) -> None:
        """Give up an unfinished job, if there is one, and feed out what it printed."""
        encoder, self._encoder = self._encoder, None
        self._updating = False
        if not encoder:
            return
        pacer = self._pacer
        pacer.timeout_us = min(pacer.timeout_us, _ABORT_TIMEOUT_US)
        try:
            self._send_nuls(pacer.bytes_due)
            if self._buffered:  # drop a band that is stored, and wait out one that may be printing
                pacer.backlog += encoder.height * self._row_us
                pacer.send(self._setup)
            self._eject()
            pacer.drain(estimate=False)
        except DeviceError:
            pass  # the next job starts with `_recover`

    def _job(self) -> escpos.Encoder:
        if not self._encoder:
            raise ValueError("call begin() first")
        return self._encoder

    def _fail(self, error: BaseException) -> None:
        if isinstance(error, DeviceError):  # it takes nothing now
            self._encoder = None
        self.abort()

    def _on_wait(self) -> None:
        if self.on_wait:
            self.on_wait()

    def _recover(self) -> None:
        """Complete any command that a reset or a killed program cut off, or ours would be printed as dots."""
        pacer = self._pacer
        pacer.timed = self._pacing != "none"  # an XOFF may have come before we listened
        if pacer.timed:
            rows = self._buffer // self._stride + 1 + self._buffered * self._max_rows
            pacer.drain(estimate=False)
            pacer.pause(rows * self._row_us + self._feed * self._line_us)
        self._send_nuls(self._max_rows * self._stride)

    def _send_nuls(self, count: int) -> None:
        """Send NULs, which are white within a picture command and nothing outside one."""
        if self._pacer.unsent:
            self._pacer.send(self._pacer.unsent, self._row_us)
        blank = bytes(self._stride)
        for start in range(0, count, self._stride):
            self._pacer.stream(blank[: count - start], self._stride, self._row_us)

    def _print_band(self, encoder: escpos.Encoder) -> None:
        pacer = self._pacer
        for header, data, trailer, rows in encoder.commands():
            pacer.bytes_due = len(data)
            self._printed = True
            pacer.send(header)
            pacer.stream(data, encoder.stride, 0 if trailer else self._row_us)
            if trailer:
                pacer.send(trailer, rows * self._row_us)

    def _eject(self) -> None:
        if self._printed:
            self._printed = False
            self._pacer.stream(escpos.FEED_LINE * self._feed, 1, self._line_us)
            if self._cut:
                self._pacer.send(self._cut, _CUT_US)


def from_config(config: "dict[str, Any]", machine: "Any") -> Printer:
    """The printer of a board file, on its UART and pins."""
    bus, pins, settings = config["bus"], config["pins"], dict(config["printer"])
    settings.pop("profile", None)
    role = {"busy": "busy", "xonxoff": "rx"}.get(settings.get("pacing", ""), "tx")
    if role not in pins:
        raise DeviceError(f"this pacing needs pins.{role}; add it to the board file, and run `host flash`")
    wires = {role: machine.Pin(pins[role]) for role in ("tx", "rx") if role in pins}
    uart = machine.UART(bus["id"], baudrate=bus["clock"], **wires)
    if "rx" not in pins:
        settings["status"] = False
    if "busy" in pins:
        # A loose wire then reads as busy, which is an error; as ready, it would silently lose bytes.
        pull = machine.Pin.PULL_UP if settings.get("busy_level", 1) else machine.Pin.PULL_DOWN
        settings["busy"] = machine.Pin(
            pins["busy"], machine.Pin.IN, pull if can_pull(config, "busy") else None
        )
    return Printer(uart, baud=bus["clock"], **settings)
