"""A board's file system, through mpremote."""

import ast
import io
import re
import struct
import time
from base64 import b64encode
from collections.abc import Collection, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, Self

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from inkdot_host.errors import FlashError, PortError
from inkdot_host.hardware import MCUS
from inkdot_host.install._esptool import chip_named
from inkdot_host.install._images import OLDEST
from inkdot_host.install._network import Settings, url_of
from inkdot_host.install._stores import DRAFT, FOLDER, digest
from inkdot_host.link import close_serial, link_timeout, open_serial

_CHUNK = 1536
_ROOMY_BYTES = 1 << 20
_RESET_SECONDS, _BOOT_SECONDS = 0.1, 2
_LOOK_UP_HANGS = "can hang if its network goes away while it looks up a name"
_PICO_W_FAULTS = {
    (1, 24): "wakes every 64 ms, which drains its battery",
    (1, 25): "wakes every 64 ms, and must keep its radio on for 35 s after a fetch, which drains its battery",
    (1, 26): _LOOK_UP_HANGS,
    (1, 27): _LOOK_UP_HANGS,
}
# Windows' prefix for COM10 and up. pyserial adds it, and mpremote would read it as a regular expression.
_DEVICES = "\\\\.\\"

# Runs on the board. Names and data reach it only as literals made by repr().
_HELPERS = f"""
import os, hashlib, binascii
os.chdir('/')
draft = '{DRAFT}'
def digest(path):
    try:
        if os.stat(path)[0] & 0x4000:
            return '{FOLDER}'
    except OSError:
        return None
    total = hashlib.sha256()
    with open(path, 'rb') as file:
        while block := file.read(512):
            total.update(block)
    return binascii.hexlify(total.digest()[:8]).decode()
def walk(folder):
    for name, kind, *_ in os.ilistdir(folder):
        if kind & 0x4000:
            yield from walk(folder + '/' + name)
        yield folder + '/' + name
def make_way(path):
    parts = path.split('/')
    for end in range(1, len(parts)):
        if not digest('/'.join(parts[:end])):
            os.mkdir('/'.join(parts[:end]))
def radio():
    try:
        import network
        return network.WLAN(network.STA_IF)
    except (ImportError, AttributeError):
        return None
def leave(wlan):
    if hasattr(wlan, 'deinit') and it.version[:2] == (1, 25):  # which may crash: see `Radio.leave`
        return wlan.disconnect()
    if wlan:
        wlan.active(False)
    if hasattr(wlan, 'deinit'):
        wlan.deinit()
def put(text):
    out.write(binascii.a2b_base64(text))
"""


class NoMicroPython(FlashError):
    """Nothing answers on the port, or something else does."""


def check_chip(chip: str, mcu: str) -> None:
    """Refuse a board of another chip than its file names."""
    # A Pico 2 has the pins of a Pico, but each kind of ESP32 has its own.
    if chip != mcu and not chip[:3] == mcu[:3] == "rp2":
        cure = "choose another from `host boards`, or write one with its mcu and pins"
        raise FlashError(
            f"the board is an {chip}, but the board file is for an {mcu}; "
            + (cure if chip in MCUS else "inkdot does not know this chip's pins, so install it with mip")
        )


class BoardStore:
    """Within `with`, a Store on the board. Leaving restarts the board, so that its main.py runs."""

    def __init__(self, port: str, mcu: str = "", *, any_version: bool = False) -> None:
        """`mcu` is the chip to expect, if that is known. `any_version` admits one too old for inkdot."""
        self._port = port
        self._mcu = mcu
        self._any_version = any_version
        # Only an ESP32's boot loader is on its serial port.
        self._cure = (
            f"{'plug it in with BOOTSEL held, and ' * mcu.startswith('rp2')}run `host flash --micropython`"
        )
        self._patience = link_timeout()
        self.mpy = 0  # the board's `sys.implementation._mpy`
        self.version = (0, 0)  # of its MicroPython
        self.machine = ""  # its build's words for the board
        self.chip: str | None = None

    def __enter__(self) -> Self:
        try:
            self._transport = SerialTransport(self._port.removeprefix(_DEVICES), timeout=self._patience)
        except (TransportError, ValueError, re.error):
            raise self._why_closed() from None
        try:
            self._break_in()
            self._identify()
            self._run(_HELPERS)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        if self._transport.in_raw_repl:
            with suppress(OSError):
                self._transport.serial.write(b"\x03\x02\x04")  # drop any input, leave the raw REPL, restart
                self._transport.read_until(1, b"soft reboot", timeout_overall=self._patience)
        close_serial(self._transport.serial)

    @property
    def transport(self) -> Any:
        """mpremote's `SerialTransport`, in the raw REPL."""
        return self._transport

    def check_suits(self, mcu: str, settings: Settings | None) -> list[str]:
        """Refuse a board of another chip, or with no radio for those settings. Returns warnings."""
        if self.chip:
            check_chip(self.chip, mcu)
        if settings and not self.has_radio:
            raise FlashError(
                f"the board on {self._port} has no Wi-Fi; a Pico W gets its own build by --micropython"
            )
        if settings and url_of(settings) and mcu.startswith("rp2") and self.version in _PICO_W_FAULTS:
            return [
                f"on MicroPython 1.{self.version[1]} a fetching Pico W {_PICO_W_FAULTS[self.version]}; "
                "add --micropython to install 1.28"
            ]
        return []

    @property
    def is_small(self) -> bool:
        """Whether its file system is as small as a Pico W's."""
        block_size, _, blocks, *_ = self._ask("os.statvfs('/')")
        return bool(block_size * blocks < _ROOMY_BYTES)

    @property
    def has_radio(self) -> bool:
        return bool(self._ask("bool(radio())"))

    def evaluate(self, expression: str, definitions: str) -> Any:
        """The value of an expression on the board, which must be a literal."""
        self._run(definitions)
        return self._ask(expression)

    def enter_boot_loader(self) -> None:
        """Restart a Pico as a drive. Its port goes away."""
        with self._explaining():
            self._transport.exec_raw_no_follow("import machine; machine.bootloader()")
        self._transport.in_raw_repl = False

    def make_folders(self, path: str) -> None:
        """Those up to the path's last slash."""
        self._run(f"make_way({path!r})")

    def walk_all(self) -> list[str]:
        """Every file and folder in the board's own flash, and none of a card that boot.py has mounted."""
        names = self._ask("[name for name in os.listdir() if os.statvfs(name)[:3] == os.statvfs('/')[:3]]")
        return [path for name in names for path in (*self.walk(name), name)]

    def digests(self, paths: Collection[str]) -> dict[str, str]:
        paths = list(paths)
        found = []
        for start in range(0, len(paths), 20):
            found += self._ask(f"[digest(path) for path in {paths[start : start + 20]!r}]")
        return {path: one for path, one in zip(paths, found, strict=True) if one}

    def walk(self, folder: str) -> list[str]:
        return list(self._ask(f"list(walk({folder!r})) if digest({folder!r}) == {FOLDER!r} else []"))

    def read(self, path: str) -> bytes:
        with self._explaining():
            return bytes(self._transport.fs_readfile(path, chunk_size=_CHUNK))

    def write(self, path: str, data: bytes) -> None:
        steps = [f"put({b64encode(data[at : at + _CHUNK])!r})" for at in range(0, len(data) or 1, _CHUNK)]
        steps[0] = f"make_way(draft); make_way({path!r}); out = open(draft, 'wb'); {steps[0]}"
        for step in steps:
            self._run(step)
        # The raw REPL has no checksum of its own.
        if self._ask("out.close() or digest(draft)") != digest(data):
            raise FlashError(f"{path} was damaged on its way to {self._port}; run `host flash` again")
        self._run(f"os.rename(draft, {path!r})")

    def rename(self, path: str, new_path: str) -> None:
        self._run(f"os.rename({path!r}, {new_path!r})")

    def remove(self, path: str) -> None:
        self._run(f"os.remove({path!r})")

    def remove_if_empty(self, folder: str) -> None:
        self._run(f"os.listdir({folder!r}) or os.rmdir({folder!r})")

    def leave_network(self) -> None:
        # It would stay joined through a soft reset, and a Pico W on 1.24 through `active(False)` too.
        self._run("leave(radio())")

    def _why_closed(self) -> PortError:
        try:
            close_serial(open_serial(self._port))
        except PortError as error:
            missing = "no port" in str(error)
            hint = (
                " (a new Pico has none: plug it in with BOOTSEL held, and run `host flash --micropython`)"
                if missing
                else ""
            )
            return PortError(f"{error}{hint}")
        return PortError(f"cannot open {self._port}; try again")

    def _break_in(self) -> None:
        # More than once, because opening the port may have reset an ESP32, which is deaf while it boots.
        for attempt in range(3):
            self._transport.serial.timeout = self._patience / 3
            with suppress(OSError, ValueError):  # not every port has the lines for it
                if attempt == 1 and not self._mcu.startswith("rp2"):
                    self._reset_esp32()
            with suppress(TransportError, OSError), redirect_stdout(io.StringIO()):
                self._transport.enter_raw_repl(timeout_overall=self._patience / 3)
                self._transport.serial.timeout = self._patience
                return
        raise NoMicroPython(
            f"no MicroPython answers on {self._port}; if the board is asleep, press its reset button, "
            f"or else {self._cure}"
        )

    def _reset_esp32(self) -> None:
        """End a deep sleep, in which a USB bridge stays up. Its RTS without DTR holds the chip's EN low."""
        port = self._transport.serial
        port.dtr = False
        port.rts = True
        time.sleep(_RESET_SECONDS)
        port.rts = False  # and DTR stays off, as it would choose the boot loader
        for _ in range(round(_BOOT_SECONDS / _RESET_SECONDS)):  # before its program can sleep again
            time.sleep(_RESET_SECONDS)
            port.write(b"\x03")
        port.dtr = True  # without which a board with USB of its own sends nothing

    def _identify(self) -> None:
        self._run("from sys import implementation as it")
        name, self.version, self.machine, self.mpy = self._ask(
            "(it.name, it.version[:2], getattr(it, '_machine', ''), getattr(it, '_mpy', 0))"
        )
        runs = f"the board on {self._port} runs {name} {self.version[0]}.{self.version[1]}"
        if name != "micropython":
            raise NoMicroPython(f"{runs}; to replace that, {self._cure}")
        if self.version < OLDEST and not self._any_version:
            raise FlashError(
                f"{runs}, and inkdot needs {OLDEST[0]}.{OLDEST[1]} or later; "
                "`host flash --micropython` updates it, and keeps its files"
            )
        self.machine = self.machine or self._ask("__import__('os').uname().machine")  # before 1.19
        self.chip = chip_named(self.machine)

    def _ask(self, expression: str) -> Any:
        answer = self._run(f"print(repr({expression}))")
        try:
            return ast.literal_eval(answer.decode().strip())
        except (ValueError, SyntaxError):
            raise FlashError(f"something else prints on {self._port}; check the board's boot.py") from None

    def _run(self, code: str) -> bytes:
        with self._explaining():
            output, complaint = self._transport.exec_raw(code, timeout=2 * self._patience)
            if complaint:
                raise TransportExecError(output, complaint.decode(errors="replace"))
        return bytes(output)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            with redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
                yield
        except TransportExecError as error:
            said = str(error).strip().splitlines()[-1]
            if re.search(r"ENOSPC|OSError: 28", said):
                said = "its flash is full; remove some files"
            raise FlashError(f"the board on {self._port} refused a file: {said}") from None
        except (TransportError, OSError, struct.error):
            raise FlashError(f"the board on {self._port} stopped answering; run `host flash` again") from None
