"""Installing MicroPython itself. What a board holds is saved first, and its files are put back."""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import TypeVar

from inkdot import archives
from inkdot_host.errors import FlashError, OptionError, PortError
from inkdot_host.files import saved_path, write_private
from inkdot_host.install._boot_drive import BootDrive, boot_drives
from inkdot_host.install._contents import PACKAGE
from inkdot_host.install._download import VERSION, download
from inkdot_host.install._esptool import Esp32
from inkdot_host.install._images import Image
from inkdot_host.install._remote import BoardStore, NoMicroPython, check_chip
from inkdot_host.install._stores import FOLDER, digest
from inkdot_host.install._sync import read_record, save_files
from inkdot_host.link import link_timeout, list_ports

T = TypeVar("T")

_PICOS = {"rp2040": "RPI_PICO", "rp2350": "RPI_PICO2"}
_PICO_W_BLOCKS, _BLOCK = 110, 4096  # what it has room for beside inkdot
_POLL_SECONDS = 0.2
# The header of a littlefs or FAT file system, within its block
_FILE_SYSTEM = re.compile(rb"(?s).{8}littlefs|.{54}FAT1[26] ")
# A Pico W's GP25 connects ADC3 to a third of VSYS. On other boards the reading does not follow that pin.
_IS_PICO_W = """
import machine, time
def vsys(level):
    machine.Pin(25, machine.Pin.OUT, value=level)
    time.sleep_ms(10)
    return machine.ADC(machine.Pin(29)).read_u16()
def is_pico_w():
    return vsys(1) > 12000 and vsys(0) < 4080
"""


@dataclass(frozen=True, kw_only=True)
class _Running:
    """A board on which MicroPython answers."""

    chip: str
    version: tuple[int, int]
    machine: str
    is_pico_w: bool
    has_radio: bool


@dataclass(kw_only=True)
class Installer:
    """Installs `image`, or else the stock one, on a board whose file names that `mcu`, or "" for none."""

    mcu: str
    image: Image | None
    tell: Callable[[str], None]
    progress: Callable[[int, int], None]
    warnings: list[str] = field(default_factory=list)

    def install(self, board: BootDrive | str) -> str:
        """Returns the port on which MicroPython then answers."""
        if isinstance(board, BootDrive):
            return self._on_boot_drive(board)
        try:
            running = _identify(board, self.mcu)
        except NoMicroPython:
            if self.mcu.startswith("rp2"):
                raise
            self._check_board_is_named()
            return self._on_esp32(board, None)
        self.mcu = self.mcu or running.chip
        check_chip(running.chip, self.mcu)
        if not self.image and running.version >= VERSION and running.has_radio >= running.is_pico_w:
            self.tell(f"the board has MicroPython {running.version[0]}.{running.version[1]}, which stays")
            return board
        return (self._on_pico if running.chip in _PICOS else self._on_esp32)(board, running)

    def _on_boot_drive(self, drive: BootDrive) -> str:
        """The drive cannot tell a Pico from a Pico W. The plain image can, and spares the files of both."""
        self._check_board_is_named()
        check_chip(drive.chip, self.mcu)
        image = self._image(_PICOS[drive.chip], drive.chip)
        wireless = self.image or self._image(_PICOS[drive.chip] + "_W", drive.chip)  # before any change
        port = self._copy(image, drive)
        running = _identify(port, self.mcu)
        if running.is_pico_w and not running.has_radio:
            if not self.image:
                return self._on_pico(port, running, wireless)
            self.warnings.append(
                f"{image.name} leaves this Pico W without Wi-Fi; leave the file out to have it"
            )
        return port

    def _on_pico(self, port: str, running: _Running, image: Image | None = None) -> str:
        image = image or self._image(_PICOS[running.chip] + "_W" * running.is_pico_w, running.chip)
        if running.is_pico_w and not image.is_for_pico_w:
            raise FlashError(
                f"{image.name} is not for a Pico W; leave the file out, and its own is downloaded"
            )
        known = boot_drives()
        with BoardStore(port, self.mcu, any_version=True) as store:
            files = _users_files(store)
            shrinks = running.chip == "rp2040" and image.is_for_pico_w and not running.has_radio
            if shrinks and sum(-(-len(data) // _BLOCK) for data in files.values()) > _PICO_W_BLOCKS:
                raise FlashError("the board's files would not fit beside a Pico W's MicroPython; remove some")
            saved = self._save(files)
            store.enter_boot_loader()
        self.tell("waiting for the Pico's boot drive; on Linux with no desktop, mount it at /mnt now")
        with self._naming(saved):
            # To run this again would not help a Pico W, which would get the plain image and come here again.
            drive = _wait_for(
                lambda: next((found for found in boot_drives() if found not in known), None),
                f"no boot drive has appeared; mount it, copy {image.name} to it, "
                "and run `host flash` without --micropython",
            )
            return self._put_back(files, self._copy(image, drive))

    def _copy(self, image: Image, drive: BootDrive) -> str:
        self.tell(f"copying {image.name} to {drive.path}")
        known = _usb_ports()
        drive.write(image)
        return self._started(lambda: min(_usb_ports() - known, default=None))

    def _on_esp32(self, port: str, running: _Running | None) -> str:
        files = {}
        if running:
            with BoardStore(port, self.mcu, any_version=True) as store:
                files = _users_files(store)
        others = (ports := _usb_ports()) - {port}
        esp32 = Esp32(port, self.progress)
        try:
            check_chip(esp32.chip, self.mcu)
            image = self._image(_esp32_build(esp32, running.machine if running else ""), esp32.chip)
            if esp32.flash_bytes <= image.address + len(image.data):
                raise FlashError(f"the board's flash is too small for {image.name}, or does not answer")
            self._back_up(esp32, port, has_files=bool(running))
            saved = self._save(files)
        except BaseException:
            esp32.restart()
            raise
        self.tell(f"writing {image.name}")
        with self._naming(saved):
            esp32.write(image)
            time.sleep(min(3, link_timeout()))  # Ctrl-C must not reach it while it makes its file system
            # A chip with USB of its own may come back under another name.
            port = self._started(lambda: min(_usb_ports() - others, default=None) if port in ports else port)
            return self._put_back(files, port)

    def _back_up(self, esp32: Esp32, port: str, *, has_files: bool) -> None:
        self.tell("reading the board's flash, to save it")
        flash = esp32.read()
        if len(flash) != esp32.flash_bytes:
            raise FlashError(f"only part of the flash on {port} could be read; run this again")
        formatted = any(_FILE_SYSTEM.match(flash, start) for start in range(0, len(flash), _BLOCK))
        if not has_files and formatted and b"MicroPython v" in flash:
            raise FlashError(
                f"the board on {port} has MicroPython and files, but does not answer; press its reset button "
                f"and run this again, or give up the files with `esptool --port {port} erase-flash`"
            )
        write_private(saved := saved_path(time.strftime(f"%Y-%m-%d-{esp32.chip}"), ".bin"), flash)
        self.tell(f'saved the old flash; to restore it, run `esptool --port {port} write-flash 0 "{saved}"`')

    def _save(self, files: dict[str, bytes]) -> str | None:
        """Returns the zip file that holds them, if there are any."""
        if not files:
            return None
        self.tell(f"saved the board's files in {(saved := save_files(files))}; they go back on it afterwards")
        return saved

    @contextmanager
    def _naming(self, saved: str | None) -> Iterator[None]:
        """If this is cut short, say where the files are: the next `flash` knows nothing of them."""
        try:
            yield
        except BaseException:
            if saved:
                self.tell(
                    "the board may now lack its files, and flashing again does not bring them back; "
                    f"once MicroPython answers, unpack {saved} and run `mpremote cp -r . :` in that folder"
                )
            raise

    def _put_back(self, files: dict[str, bytes], port: str) -> str:
        if files:
            with BoardStore(port, self.mcu) as store:
                present = store.digests(files)
                for path, data in files.items():
                    if path.endswith("/"):
                        store.make_folders(path)
                    elif present.get(path) != digest(data):
                        store.write(path, data)
        return port

    def _started(self, find: Callable[[], str | None]) -> str:
        def answering() -> str | None:
            with suppress(PortError, NoMicroPython):  # a new port is not ready at once
                if port := find():
                    with BoardStore(port, self.mcu):
                        return port
            return None

        cure = "plug the board in again, and run `host flash` without --micropython"
        return _wait_for(answering, f"MicroPython is written, but does not answer; {cure}")

    def _check_board_is_named(self) -> None:
        if not self.mcu:
            raise OptionError("a board without MicroPython needs --board; choose one from `host boards`")

    def _image(self, build: str, chip: str) -> Image:
        image = self.image or download(build, self.tell, self.progress)
        image.check_suits(chip)
        return image


def _identify(port: str, mcu: str) -> _Running:
    with BoardStore(port, mcu, any_version=True) as store:
        chip, has_radio = store.chip or "unknown chip", store.has_radio
        return _Running(
            chip=chip,
            version=store.version,
            machine=store.machine,
            has_radio=has_radio,
            is_pico_w=chip in _PICOS and (has_radio or store.evaluate("is_pico_w()", _IS_PICO_W)),
        )


def _users_files(store: BoardStore) -> dict[str, bytes]:
    """All but the modules that `flash` wrote, and writes anew. As in a zip, a folder ends in "/"."""
    files, recorded = {}, read_record(store) or {}
    for path, found in store.digests(store.walk_all()).items():
        is_module = path.startswith(PACKAGE + "/") and path.endswith((".py", ".mpy", archives.SUFFIX))
        if is_module and found in recorded.get(path, ()):
            continue
        if found == FOLDER:
            files[path + "/"] = b""
        elif digest(files.setdefault(path, store.read(path))) != found:  # the raw REPL has no checksum
            raise FlashError(f"{path} was damaged on its way from the board; run this again")
    return files


def _esp32_build(esp32: Esp32, machine: str) -> str:
    """The build for that chip. Only a MicroPython that uses it tells of PSRAM outside the chip's package."""
    build = "_".join(filter(None, ("ESP32_GENERIC", esp32.chip.removeprefix("esp32").upper())))
    variants = {
        "esp32": {
            "UNICORE": "Single Core" in esp32.features,
            "D2WD": esp32.flash_bytes == 2 << 20,
            "SPIRAM": "PSRAM" in esp32.features or "SPIRAM" in machine,
        },
        "esp32s3": {"SPIRAM_OCT": bool(re.search("PSRAM (8|16)MB", esp32.features)) or "Octal" in machine},
    }
    return next((f"{build}-{name}" for name, suits in variants.get(esp32.chip, {}).items() if suits), build)


def _usb_ports() -> set[str]:
    return {port.path for port in list_ports() if port.maker}


def _wait_for(find: Callable[[], T | None], failure: str) -> T:
    deadline = time.monotonic() + 5 * link_timeout()
    while (found := find()) is None:
        if time.monotonic() > deadline:
            raise FlashError(failure)
        time.sleep(_POLL_SECONDS)
    return found
