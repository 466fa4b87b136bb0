"""`--micropython` on a Pico, whose boot drive is a folder."""

import os
import re
import shutil
import sys
import threading
import zipfile
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

import inkdot_host
from inkdot_host.cli import _flash
from inkdot_host.errors import FlashError, OptionError
from inkdot_host.files import config_folder
from inkdot_host.install import _boot_drive, _micropython, _reaching
from inkdot_host.install._stores import Folder
from tests.install.boards import pretend_board, tree
from tests.install.images import BANNER, RP2350, esp32_bin, uf2
from tests.support.command import host

MINE = {"boot.py": b"# mine", "data/log.bin": bytes(range(256)) * 20}
BOARD = "--board", "pico-ssd1306"
HARDWARE = """
levels = {{}}
class Pin(Anything):
    def __call__(self, *arguments, value=None):
        levels[arguments and arguments[0]] = value
        return Anything()
class Machine(Anything):
    def read_u16(self):
        return {vsys}
    def bootloader(self):
        open('/BOOTSEL', 'w').close()
sys.modules['machine'] = Machine()
sys.modules['machine'].Pin = Pin()
if {has_radio}:
    sys.modules['network'] = Anything()
replacements[b"it.version[:2]"] = b"(1, {version})"
replacements[b"getattr(it, '_machine', '')"] = b"'Raspberry Pi Pico with {chip}'"
"""
VSYS = {"pico": "33000", "w": "33000 if levels[25] else 300", "clone": "0"}


class Pico:
    """A boot drive, or MicroPython on a port. The plain and the wireless build have a file system each."""

    def __init__(self, folder, kind, chip):
        self.drive, self._folder, self._kind, self._chip = folder / "media/RPI-RP2", folder, kind, chip
        self.port, self.images, self.stop, self._running = None, [], threading.Event(), ExitStack()
        self.disk = folder / "plain"

    def hold_bootsel(self):
        self.port = None
        self._running.close()
        self.drive.mkdir(parents=True)
        name = "RPI-RP2" if self._chip == "RP2040" else self._chip
        (self.drive / "INFO_UF2.TXT").write_text(
            f"UF2 Bootloader v3.0\nModel: Raspberry Pi\nBoard-ID: {name}\n"
        )

    def start(self, has_radio=False, version=28):
        self.disk = self._folder / ("wireless" if has_radio else "plain")
        self.disk.mkdir(exist_ok=True)
        (self.disk / "main.py").touch()
        setup = HARDWARE.format(vsys=VSYS[self._kind], has_radio=has_radio, version=version, chip=self._chip)
        self.port = self._running.enter_context(pretend_board(self.disk, setup=setup))

    def run(self):
        with self._running:
            while not self.stop.wait(0.02):
                if (file := self.drive / "micropython.uf2").exists() and file.stat().st_size == len(uf2()):
                    self.images.append("wireless" if b"CYW43" in file.read_bytes() else "plain")
                    shutil.rmtree(self.drive)
                    self.start(self.images[-1] == "wireless")
                if (self.disk / "BOOTSEL").exists():
                    (self.disk / "BOOTSEL").unlink()
                    self.hold_bootsel()


@pytest.fixture
def plug_in(site, tmp_path, monkeypatch):
    picos = []

    def list_ports():
        return [SimpleNamespace(path=port, maker="Raspberry Pi") for pico, _ in picos if (port := pico.port)]

    def plug_in(kind="pico", chip="RP2040", files=None, **running):
        pico = Pico(tmp_path, kind, chip)
        pico.start(**running) if running else pico.hold_bootsel()
        for path, data in (files or {}).items():
            Folder(pico.disk).write(path, data)
        picos.append((pico, threading.Thread(target=pico.run)))
        picos[-1][1].start()
        return pico

    monkeypatch.setattr(_boot_drive, "PLACES", [f"{tmp_path}/media/*"])
    for module in (_micropython, _reaching, sys.modules["inkdot_host.link._line"]):
        monkeypatch.setattr(module, "list_ports", list_ports)
    yield plug_in
    for pico, thread in picos:
        pico.stop.set()
        thread.join()


@pytest.mark.usefixtures("cached_compiler")
def test_a_new_pico_gets_micropython_inkdot_and_a_picture(plug_in):
    pico = plug_in()
    outcome = host("flash", *BOARD, "--micropython")
    assert (outcome.code, pico.images) == (0, ["plain"]), outcome.err
    assert "the board answers" in outcome.out and "inkdot works" in outcome.err


@pytest.mark.parametrize(
    ("kind", "chip", "images", "build"),
    [
        ("w", "RP2040", ["plain", "wireless"], "RPI_PICO_W-"),
        ("w", "RP2350", ["plain", "wireless"], "RPI_PICO2_W-"),
        ("clone", "RP2040", ["plain"], "RPI_PICO-"),
    ],
)
def test_only_a_pico_w_gets_the_wireless_build_and_it_keeps_its_files(
    plug_in, site, quickly, kind, chip, images, build
):
    pico = plug_in(kind, chip, MINE)
    outcome = host("flash", *BOARD, "--micropython", "--port", pico.drive, *quickly)
    assert (outcome.code, pico.images) == (0, images), outcome.err
    assert any(name.startswith(build) for name in site.asked)
    assert MINE.items() <= tree(pico.disk).items() and "inkdot.json" in tree(pico.disk)


def test_an_old_micropython_is_refused_until_it_is_updated_with_its_files(plug_in, quickly):
    pico = plug_in(files=MINE, version=20)
    assert "`host flash --micropython` updates it" in host("flash", *BOARD).err
    assert host("flash", *BOARD, "--micropython", *quickly).code == 0
    (saved,) = (config_folder() / "saved").iterdir()
    with zipfile.ZipFile(saved) as archive:
        assert all(archive.read(path) == data for path, data in MINE.items())
    assert "has MicroPython 1.28, which stays" in host("flash", "--micropython", *quickly).err
    assert pico.images == ["plain"] and MINE.items() <= tree(pico.disk).items()


def test_a_module_of_the_users_among_inkdots_is_saved_and_inkdots_own_are_not(plug_in, quickly):
    pico = plug_in("w", version=28)
    assert host("flash", *BOARD, *quickly).code == 0
    Folder(pico.disk).write("lib/inkdot/fonts/mine.mpy", b"M")
    assert host("flash", "--micropython", *quickly).code == 0 and pico.images == ["wireless"]
    with zipfile.ZipFile(min((config_folder() / "saved").iterdir(), key=os.path.getmtime)) as archive:
        assert [name for name in archive.namelist() if name.endswith(".mpy")] == ["lib/inkdot/fonts/mine.mpy"]


def test_a_pico_w_whose_drive_is_not_mounted_again_is_told_its_image(plug_in, quickly, monkeypatch):
    monkeypatch.setattr(_boot_drive, "PLACES", [])
    monkeypatch.setattr(_micropython, "link_timeout", lambda: 0.4)
    pico = plug_in("w")
    said = host("flash", *BOARD, "--micropython", "--port", pico.drive, *quickly).err
    assert pico.images == ["plain"] and "mount it at /mnt now" in said
    assert re.search(r"mount it, copy \S+RPI_PICO_W-\S+ to it, and run `host flash` without", said)


def test_files_that_a_pico_w_has_no_room_for_stop_the_change(plug_in, quickly):
    pico = plug_in("w", files={f"{number}.txt": b"x" for number in range(120)}, version=28)
    assert "would not fit" in host("flash", *BOARD, "--micropython", *quickly).err
    assert pico.images == [] and pico.port


def test_a_file_is_used_with_no_download(plug_in, site, quickly, tmp_path):
    (file := tmp_path / "mine.uf2").write_bytes(uf2())
    pico = plug_in("w")
    outcome = host("flash", "--micropython", file, *BOARD, *quickly)
    assert (outcome.code, pico.images, site.asked) == (0, ["plain"], []), outcome.err
    assert "leaves this Pico W without Wi-Fi" in outcome.err
    assert "is not for a Pico W" in host("flash", "--micropython", file, *BOARD, *quickly).err


@pytest.mark.parametrize(
    ("image", "flags", "words"),
    [
        (uf2(family=RP2350), BOARD, "is for an rp2350, but the board is an rp2040"),
        (esp32_bin(), BOARD, "is for an esp32"),
        (uf2(BANNER)[:1024], BOARD, "cut short"),
        (uf2(), ("--board", "esp32-ssd1306"), "the board file is for an esp32"),
        (uf2(), (*BOARD, "--pin", "sda=99"), "99"),
        (uf2(), (*BOARD, "--program", "nothing.py"), "cannot read nothing.py"),
        (uf2(), (), "needs --board"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_request_changes_nothing(plug_in, tmp_path, image, flags, words):
    (file := tmp_path / "image").write_bytes(image)
    pico = plug_in()
    outcome = host("flash", "--micropython", file, "--port", pico.drive, *flags)
    assert outcome.code and words in outcome.err
    assert pico.images == [] and list(tree(pico.drive)) == ["INFO_UF2.TXT"]


@pytest.mark.parametrize("only", ["PICO-", "PICO_W-"])
def test_a_cut_download_changes_nothing(plug_in, site, only):
    site.fault, site.only = "cut", only
    pico = plug_in("w")
    assert "broke off" in host("flash", *BOARD, "--micropython").err
    assert pico.images == [] and list(tree(pico.drive)) == ["INFO_UF2.TXT"]


def test_a_plain_flash_names_the_flag_or_asks(plug_in, site, quickly):
    pico = plug_in()
    assert "is a Pico in its boot loader; add --micropython" in host("flash", *BOARD).err
    with pytest.raises(FlashError, match="add --micropython"):
        inkdot_host.flash("pico-ssd1306", micropython=lambda reason: False)
    assert pico.images == site.asked == []
    inkdot_host.flash("pico-ssd1306", micropython=lambda reason: "boot loader" in reason, program=quickly[1])
    assert pico.images == ["plain"]


@pytest.mark.parametrize(
    ("value", "words"), [(None, "add --micropython"), (0, "add --m"), ([], "True or False")]
)
def test_only_true_or_an_image_asks_for_it(plug_in, site, value, words):
    pico = plug_in()
    with pytest.raises((FlashError, OptionError), match=words):
        inkdot_host.flash("pico-ssd1306", micropython=value)
    assert pico.images == site.asked == []


@pytest.mark.parametrize(("typed", "agrees"), [("y\n", True), (" Yes\n", True), ("\n", False), ("", False)])
def test_only_a_yes_accepts_the_offer(monkeypatch, typed, agrees):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(readline=lambda: typed))
    assert _flash._offer("no MicroPython answers") is agrees


def test_two_drives_need_a_choice_and_other_drives_do_not_count(plug_in, tmp_path):
    pico = plug_in()
    Folder(tmp_path).write("media/FEATHERBOOT/INFO_UF2.TXT", b"Board-ID: SAMD21G18A-Feather-v0\n")
    assert _boot_drive.boot_drives() == [_boot_drive.BootDrive(pico.drive, "rp2040")]
    shutil.copytree(pico.drive, tmp_path / "media/RPI-RP21")
    assert "several boot drives" in host("flash", *BOARD, "--micropython").err


@pytest.mark.parametrize(
    ("flags", "words"), [(("a.uf2",), "needs a flag"), (("--micropython", "--to", "a"), "not for --to")]
)
def test_wrong_usage(flags, words):
    outcome = host("flash", *BOARD, *flags)
    assert outcome.code == 2 and words in outcome.err
