"""Serial ports: finding one, opening it, and saying why that failed."""

import errno
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import serial

from inkdot_host.errors import OptionError, PortError
from inkdot_host.link import _protocol as protocol
from inkdot_host.link._pairings import load_pairings

BAUD = protocol.USUAL_BAUD  # MicroPython's REPL; USB ports ignore it
_BRIDGE_BAUD = 921_600  # the most that every common bridge takes

# USB vendors of the boards themselves, and of the serial bridges on ESP32 boards.
_BRIDGES = {0x10C4: "Silicon Labs bridge", 0x1A86: "WCH bridge", 0x0403: "FTDI bridge"}
_VENDORS = _BRIDGES | {
    0x2E8A: "Raspberry Pi",
    0xF055: "MicroPython",
    0x303A: "Espressif",
    0x239A: "Adafruit",
    0x1B4F: "SparkFun",
    0x2341: "Arduino",
    0x2886: "Seeed",
}


class Line(Protocol):
    """Bytes both ways, and the clock that they travel by."""

    name: str

    def write(self, data: bytes) -> None: ...
    def read(self, timeout: float) -> bytes:
        """Whatever arrives first, or nothing once about `timeout` seconds have passed."""

    def now(self) -> float: ...
    def close(self) -> None: ...


@runtime_checkable
class VariableLine(Line, Protocol):
    """A line whose baud rate can be set."""

    def highest_baud(self) -> int:
        """The first rate to try for a large picture."""

    def set_baud(self, baud: int) -> bool:
        """False if the port does not take that rate."""


@dataclass(frozen=True)
class UsbPort:
    """A serial port as `list_ports` gives it."""

    path: str
    description: str
    maker: str | None  # None where it does not look like a MicroPython board


def list_ports() -> list[UsbPort]:
    """The USB serial ports of this computer."""
    from serial.tools.list_ports import comports

    return [UsbPort(p.device, p.description, _VENDORS.get(p.vid)) for p in sorted(comports()) if p.vid]


def find_port() -> str:
    """The one board that is plugged in."""
    boards = [port.path for port in list_ports() if port.maker]
    if not boards and (paired := load_pairings()[0]):
        raise PortError(
            "no board found on USB; plug one in, or name a paired one with --port "
            + " or ".join(board.port for board in paired)
        )
    if not boards:
        raise PortError(
            "no board found; plug one in with a cable that carries data (a new Pico with BOOTSEL held, for "
            "`host flash --micropython`), or name its port with --port; "
            "`host send --port sim` needs none"
        )
    if len(boards) > 1:
        raise PortError(f"several boards found ({', '.join(boards)}); choose one with --port")
    return boards[0]


def check_baud(baud: int) -> None:
    if not isinstance(baud, int) or not BAUD <= baud <= protocol.MAX_BAUD:
        raise OptionError(
            f"--baud {baud}: a board takes {BAUD} to {protocol.MAX_BAUD}; "
            f"try {_BRIDGE_BAUD}, or for a printer add --printer NAME"
        )


def _is_bridge(name: str) -> bool:
    path = os.path.realpath(name.replace("/dev/tty.", "/dev/cu."))  # macOS has two names, and lists one
    bridges = [port.path for port in list_ports() if port.maker in _BRIDGES.values()]
    return path.lower() in [os.path.realpath(bridge).lower() for bridge in bridges]


def open_serial(name: str, **settings: Any) -> serial.Serial:
    """Open a port or a pySerial URL for our use alone, without resetting an ESP32."""
    try:
        port = serial.serial_for_url(name, do_not_open=True, exclusive=True, **settings)
        if os.name == "nt":
            # Windows moves the two lines apart in time, and RTS without DTR resets an ESP32.
            port.dtr = port.rts = False
            port.open()
            port.dtr = True
            port.rts = True
        else:
            port.open()
    except (OSError, ValueError) as error:
        raise PortError(_why_not(name, error)) from None
    return port


def close_serial(port: serial.Serial) -> None:
    with suppress(OSError, ValueError):  # not every port has these lines, or is still there
        port.rts = False  # before DTR, or an ESP32 is held in reset
        port.dtr = False
    with suppress(OSError):
        port.close()


def _why_not(name: str, error: Exception) -> str:
    if name.lower().startswith("ble:"):
        return (
            f"{name} is a Bluetooth printer, not a board; use `host print`, `text` or `code` with --printer"
        )
    code = getattr(error, "errno", None)
    # On Windows pySerial gives the cause only as text, and a port in use is "access denied".
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO) or "FileNotFoundError" in str(error):
        if _is_on_the_network(name):
            return f"there is no port {name}; for a board on Wi-Fi, give --port wifi://{name}"
        return f"there is no port {name}; plug the board in, and see `host ports`"
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return f"{name} is in use; close the program that has it open (Thonny, mpremote, a serial monitor)"
    if code in (errno.EACCES, errno.EPERM):
        return (
            f"no permission to open {name}; join its group (`sudo usermod -aG dialout $USER`, "
            "or uucp on Arch) and log in again"
        )
    if code == errno.EISDIR or "Could not configure port" in str(error):
        return f"{name} is not a serial port; see `host ports`"
    return f"cannot open {name}: {error}; give a port from `host ports`, or a pySerial URL"


def _is_on_the_network(name: str) -> bool:
    looks_so = re.fullmatch(r"(\d+(\.\d+){3}|[\w-]+\.local)(:\d+)?", name)
    return bool(looks_so) or any(board.name == name.lower() for board in load_pairings()[0])


class SerialLine:
    def __init__(self, name: str, highest_baud: int | None = None) -> None:
        self.name = name
        self._highest_baud = highest_baud
        # One short timeout for good: changing it makes a network port renegotiate.
        write_timeout = None if name.startswith("rfc2217:") else 30  # pySerial has none for those
        self._port = open_serial(name, baudrate=BAUD, timeout=0.02, write_timeout=write_timeout)

    def write(self, data: bytes) -> None:
        with self._watching():
            self._port.write(data)

    def read(self, timeout: float) -> bytes:
        deadline = self.now() + timeout
        with self._watching():
            while not (data := self._port.read(self._port.in_waiting or 1)) and self.now() < deadline:
                pass
        return data

    def now(self) -> float:
        return time.monotonic()

    def highest_baud(self) -> int:
        return self._highest_baud or (_BRIDGE_BAUD if _is_bridge(self.name) else BAUD)

    def set_baud(self, baud: int) -> bool:
        try:
            self._port.baudrate = baud
        except Exception:  # each system's driver has errors of its own
            return False
        return True

    def close(self) -> None:
        close_serial(self._port)

    @contextmanager
    def _watching(self) -> Iterator[None]:
        try:
            yield
        except serial.SerialTimeoutException:
            raise PortError(f"{self.name} takes no more data; reset the board") from None
        except OSError:
            raise PortError(
                f"{self.name} went away; the board was unplugged or reset, or another program has the port"
            ) from None
