"""Stock MicroPython on an ESP32 or ESP32-C3, in Espressif's QEMU.

ESP32_QEMU names the emulator (qemu-system-xtensa, or qemu-system-riscv32 for a C3), and MICROPYTHON_BIN
an image from micropython.org. The emulator has no display, USB or true timing, and is given no network.
"""

import functools
import os
import re
import select
import socket
import subprocess
import tempfile
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.support.crosscompile import compile_module, firmware_files
from tests.support.system import littlefs

_DISK_START, _FLASH_BYTES = 0x200000, 0x400000
_SLIP_END = b"\xc0"
_ENDED = "the script has ended"
_MAIN = f"""
try:
    import _script
except BaseException as error:
    import sys
    sys.print_exception(error)
print("{_ENDED}")
"""
# Each read of the emulated flash is very slow, so this makes them few. It costs 12 kB of heap.
_LARGE_READS = """
import flashbdev, vfs
vfs.umount("/")
vfs.mount(vfs.VfsLfs2(flashbdev.bdev, readsize=1024), "/")
"""


class Chip(NamedTuple):
    machine: str
    architecture: str
    offset: int  # of the image in flash
    download_strap: int  # the levels of the pins that choose the boot loader
    options: list[str]  # for QEMU


# By the chip's number in an image's header. On a busy computer the ESP32's watchdog would bite, and the
# C3's timers need counted time.
_CHIPS = {
    0: Chip(
        "esp32",
        "xtensawin",
        0x1000,
        0x0F,
        ["-global", "driver=timer.esp32.timg,property=wdt_disable,value=true"],
    ),
    5: Chip("esp32c3", "rv32imc", 0, 0x02, ["-icount", "3"]),
}


@functools.cache
def _setup():
    qemu, image = os.environ.get("ESP32_QEMU"), os.environ.get("MICROPYTHON_BIN")
    if not (qemu and image):
        pytest.skip(
            "set ESP32_QEMU to Espressif's QEMU, and MICROPYTHON_BIN to an image from micropython.org"
        )
    data = Path(image).read_bytes()
    assert data[0] == 0xE9 and data[12] in _CHIPS, f"{image} is no image for an ESP32 or an ESP32-C3"
    return qemu, data, _CHIPS[data[12]]


def chip():
    return _setup()[2]


def installed(config=None, *, compiled=True, quick=True):
    """The firmware's files, as `host flash` or as mip would leave them."""
    files = firmware_files(config, compiled=compiled, arch=chip().architecture)
    files |= {"/boot.py": _LARGE_READS} if quick else {}
    return {path: data for path, data in files.items() if "_thumb." not in path}


def _flash(files):
    """The emulated flash is slow to write, so the files are there from the start."""
    _, image, _ = _setup()
    size = _FLASH_BYTES - _DISK_START
    disk = littlefs().LittleFS(
        littlefs().UserContext(size), block_size=4096, block_count=size // 4096, disk_version=0x00020000
    )
    for path, content in files.items():
        disk.makedirs(path.rpartition("/")[0], exist_ok=True)
        with disk.open(path, "wb") as file:
            file.write(content.encode() if isinstance(content, str) else bytes(content))
    disk.unmount()
    return (b"\xff" * chip().offset + image).ljust(_DISK_START, b"\xff") + disk.context.buffer


@contextmanager
def _running(files, *serials):
    with tempfile.TemporaryDirectory() as folder:
        (flash := Path(folder, "flash.bin")).write_bytes(_flash(files))
        with _qemu(flash, *serials) as qemu:
            yield qemu


@contextmanager
def _qemu(flash, *serials, downloading=False):
    command = [
        _setup()[0],
        "-machine",
        chip().machine,
        "-display",
        "none",
        "-monitor",
        "none",
        "-nic",
        "none",
    ]
    command += ["-drive", f"file={flash.name},if=mtd,format=raw", *chip().options]
    if downloading:
        command += [
            "-global",
            f"driver={chip().machine}.gpio,property=strap_mode,value={chip().download_strap}",
        ]
    command += [word for serial in serials for word in ("-serial", serial)]
    with subprocess.Popen(command, cwd=flash.parent, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as qemu:
        try:
            yield qemu
        finally:
            qemu.kill()


def run_on_esp32(source, *, files=None, compiled=True, quick=True, timeout=900):
    """What `source` prints, with the firmware installed. An exception on the board fails the test."""
    script = {"/_script.mpy": compile_module(source, "script.py", chip().architecture)}
    script["/main.py"] = 'print("the script begins")' + _MAIN
    lines = []
    with _running(installed(compiled=compiled, quick=quick) | script | (files or {}), "stdio") as qemu:
        watchdog = threading.Timer(timeout, qemu.kill)
        watchdog.start()
        for line in qemu.stdout:
            lines.append(line.decode(errors="replace").rstrip())
            if re.search(f"{_ENDED}|Guru Meditation|abort\\(\\)", lines[-1]):
                break
        watchdog.cancel()
    said = "\n".join(lines).rpartition("the script begins\n")[2]
    assert said.endswith(_ENDED) and "Traceback" not in said, said[-2000:]
    return said.removesuffix(_ENDED)


@contextmanager
def served_esp32(files, printer=None):
    """Gives the board's port, on loopback, once it has started. A `printer` model listens on UART 1."""
    with ExitStack() as stack:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            address = probe.getsockname()
        serials = ["tcp:{}:{},server=on,wait=on,nodelay=on".format(*address)]
        if printer:
            server = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
            serials.append("tcp:{}:{}".format(*server.getsockname()))
            threading.Thread(target=_print, args=(server, printer), daemon=True).start()
        qemu = stack.enter_context(_running(files, *serials))
        while (console := socket.socket()).connect_ex(address):
            console.close()
            assert qemu.poll() is None, "QEMU did not start"
            time.sleep(0.1)
        console.settimeout(300)
        heard = b""
        with console:
            while b">>> " not in heard and b"inkdot is waiting" not in heard:
                heard += (news := console.recv(4096))
                assert news, heard
        yield "socket://{}:{}".format(*address)


@contextmanager
def bridged_esp32(flash):
    """Gives the port of a board with that file for its flash, behind a stand-in for a USB bridge.

    RTS and DTR do not cross TCP. So a client that speaks esptool's protocol finds the chip restarted into its
    boot loader, and any other finds it restarted as usual.
    """
    with socket.create_server(("127.0.0.1", 0)) as server:
        bridge = threading.Thread(target=_bridge, args=(server, flash), daemon=True)
        bridge.start()
        try:
            yield "socket://{}:{}".format(*server.getsockname())
        finally:
            server.shutdown(socket.SHUT_RDWR)
            bridge.join()


def _bridge(server, flash):
    mode = None
    with ExitStack() as board, suppress(OSError):
        while True:
            with server.accept()[0] as client, suppress(ConnectionError):
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                if (first := client.recv(1, socket.MSG_PEEK)) and (first == _SLIP_END) != mode:
                    mode = first == _SLIP_END
                    board.close()
                    qemu = board.enter_context(_qemu(flash, "stdio", downloading=mode))
                while first:
                    ready, _, _ = select.select([client, qemu.stdout], [], [])
                    if qemu.stdout in ready:
                        said = os.read(qemu.stdout.fileno(), 65536)
                        if not mode and b"invalid header" in said:  # far faster than a UART could
                            said = said[:100]
                            time.sleep(0.5)
                        client.sendall(said)
                    if client in ready:
                        os.write(qemu.stdin.fileno(), first := client.recv(4096))


def _print(server, printer):
    with suppress(OSError), server.accept()[0] as wire:
        while data := wire.recv(4096):
            printer.uart_write(data)
            printer.clock.advance(10**9)  # the emulator's timing says nothing, so the paper keeps up
            wire.sendall(printer.uart_read())
