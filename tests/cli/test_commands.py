"""The command line, as its users meet it."""

import errno
import io
import os
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest
import serial
from PIL import Image
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

import inkdot_host
from inkdot_host.cli import COMMANDS
from inkdot_host.cli import _terminal as _output
from inkdot_host.link import _line as line
from inkdot_host.options import Options
from tests.support.command import HOST, host, host_sim
from tests.support.link import noise, same
from tests.support.paths import PHOTOS

PHOTO = PHOTOS / "astronaut.jpg"


def refused(outcome, code, *words):
    assert (outcome.code, outcome.out) == (code, "")
    assert outcome.err.count("\n") == 1
    assert all(word in outcome.err for word in words), outcome.err


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(name):
    assert host(name, "--help").out.startswith("Usage:")
    assert f"\n  {name} " in host("--help").out


@pytest.mark.parametrize(
    ("name", "words"),
    [("send", "Picture files"), ("convert", "Picture files, folders"), ("compare", "A picture file")],
)
def test_help_says_whether_a_command_takes_several_pictures(name, words):
    assert words in host(name, "--help").out


def test_version_and_completion():
    assert host("--version").out == f"inkdot {inkdot_host.__version__}\n"
    asking = {"_HOST_COMPLETE": "complete_bash", "COMP_WORDS": "host fl", "COMP_CWORD": "1"}
    assert subprocess.run([HOST], env=os.environ | asking, capture_output=True).stdout.split() == [b"flash"]


def test_every_option_has_a_flag():
    flags = set(host("send", "--help").out.split())
    assert {"--" + name.replace("_", "-") for name in Options.__dataclass_fields__} <= flags


def test_help_and_send_import_nothing_heavy(tmp_path):
    def imported(*arguments):
        command = [sys.executable, "-X", "importtime", HOST, *arguments]
        listing = subprocess.run(command, capture_output=True, text=True, check=True).stderr
        return {row.rpartition("|")[2].strip() for row in listing.splitlines()}

    assert not imported("--help") & {"PIL", "numpy", "numba", "rich", "serial"}
    with host_sim("--save", tmp_path / "glass.png") as port:
        assert imported("send", PHOTO, "--port", port) & {"PIL", "numpy", "numba", "rich"} == {"PIL"}


@pytest.mark.parametrize("board", ["pico-ssd1306", "esp32-ssd1306", "pico-epaper-2.13"])
def test_glass_equals_convert_through_a_pseudo_terminal(board, tmp_path):
    glass, wanted = tmp_path / "glass.png", tmp_path / "wanted.pbm"
    with host_sim("--board", board, "--save", glass) as port:
        for flags in ([], ["--on-device", "--invert"], ["--method", "bayer4", "--rotate", "90"]):
            assert host("send", PHOTO, "--port", port, *flags) == (0, "", "")
            assert host("convert", PHOTO, "-o", wanted, "--board", board, *flags) == (0, "", "")
            assert same(Image.open(glass), Image.open(wanted))


def test_send_takes_several_pictures_and_stdin(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(inkdot_host.encode(noise((128, 64))))))
    assert host("send", PHOTO, "-", "--port", "sim", "--save", tmp_path / "glass.png").code == 0
    assert same(Image.open(tmp_path / "glass.png"), noise((128, 64)))


def test_terminal_shows_the_glass_dot_for_dot(tmp_path, monkeypatch):
    noise((128, 64)).save(tmp_path / "noise.png")
    monkeypatch.setenv("COLUMNS", "128")
    rows = host("send", tmp_path / "noise.png", "--port", "sim").out.splitlines()
    dots = [255 * (glyph in lit) for row in rows for lit in ("▀█", "▄█") for glyph in row]
    assert bytes(dots) == noise((128, 64)).convert("L").tobytes()
    monkeypatch.setenv("COLUMNS", "80")
    rows = host("send", tmp_path / "noise.png", "--port", "sim").out.splitlines()
    assert (len(rows), len(rows[0])) == (16, 64)
    assert sum((ord(glyph) - 0x2800).bit_count() for row in rows for glyph in row) == dots.count(255)


def test_info_boards_and_clear(tmp_path):
    assert "MicroPython (simulated)" in host("info", "--port", "sim").out
    assert "epaper, 296x128" in host("info", "--port", "sim", "--board", "badger2040").out
    listed = [row.split()[0] for row in host("boards").out.splitlines()[1:]]
    assert listed == list(inkdot_host.board_names())
    assert (
        host("clear", "-p", "sim", "-b", "badger2040", "--sleep", "--save", tmp_path / "glass.png").code == 0
    )
    assert Image.open(tmp_path / "glass.png").getextrema() == (255, 255)


def test_progress_bar_appears_only_on_a_long_job(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    now = time.monotonic()
    monkeypatch.setattr(_output, "time", SimpleNamespace(monotonic=lambda: now))
    with _output.progress_bar("[red]photo.jpg") as progress:
        progress(1, 10)
        assert terminal.getvalue() == ""
        now += 1
        progress(5, 10)
    assert "[red]photo.jpg" in terminal.getvalue()
    assert "50%" in terminal.getvalue()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--size", "128"], "128x64"),
        (["--size", "0x5"], "above 0"),
        (["--crop", "1,2,x,4"], "x, y, width and height"),
        (["--method", "floyd"], "floyd-steinberg"),
        (["--fit", "squeeze"], "contain"),
    ],
)
def test_wrong_usage_exits_with_2(flags, words, tmp_path):
    refused(host("convert", PHOTO, "-o", tmp_path / "out.png", *flags), 2, words)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("content", [b"", b"words", PHOTO.read_bytes()[:3000]])
def test_bad_picture_is_one_line_and_damages_nothing(content, tmp_path):
    (tmp_path / "bad.jpg").write_bytes(content)
    (tmp_path / "out.png").write_bytes(b"precious")
    refused(host("convert", tmp_path / "bad.jpg", "-o", tmp_path / "out.png"), 1, "bad.jpg")
    assert (tmp_path / "out.png").read_bytes() == b"precious"
    assert len(list(tmp_path.iterdir())) == 2


def test_file_name_cannot_steer_the_terminal():
    outcome = host("send", "\x1b[2Jone\ntwo.png", "--port", "sim")
    refused(outcome, 1, "two.png")
    assert "\x1b" not in outcome.err


def test_port_that_is_missing_or_no_port(tmp_path):
    refused(host("send", PHOTO, "--port", tmp_path / "ttyACM0"), 1, "no port", "host ports")
    (tmp_path / "notes.txt").write_text("mine")
    refused(
        host("send", PHOTO, "--port", tmp_path / "notes.txt"),
        1,
        "not a serial port" if os.name == "posix" else "cannot open",
    )
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_port_in_use():
    with host_sim() as port, serial.Serial(port, exclusive=True):
        refused(host("info", "--port", port), 1, "in use", "Thonny")


def test_port_forbidden(monkeypatch):
    def forbid(self):
        raise serial.SerialException(errno.EACCES, "could not open port")

    monkeypatch.setattr(serial.Serial, "open", forbid)
    refused(host("info", "--port", "/dev/ttyACM0"), 1, "permission", "dialout")


def test_the_only_board_is_found_and_several_are_named(monkeypatch):
    def plug(*devices):
        ports = [ListPortInfo(path, skip_link_detection=True) for path, _ in devices]
        for port, (_, vendor) in zip(ports, devices, strict=True):
            port.vid = vendor
        monkeypatch.setattr(list_ports, "comports", lambda: ports)

    plug(("/dev/ttyS0", None))
    refused(host("info"), 1, "no board found", "--port sim")
    plug(("/dev/a", 0x2E8A), ("/dev/b", 0x10C4))
    refused(host("info"), 1, "/dev/a, /dev/b")
    assert "Raspberry Pi" in host("ports").out
    with host_sim() as port:
        plug((port, 0x2E8A), ("/dev/modem", 0x1234))
        assert port in host("info").out


@pytest.mark.parametrize("system", ["posix", "nt"])
def test_opening_and_closing_never_sets_rts_without_dtr(system, monkeypatch):
    class Port:
        dtr = rts = True
        is_open = False

        def open(self):
            self.is_open = True

        def close(self):
            self.is_open = False

        def __setattr__(self, name, value):
            vars(self)[name] = value
            if self.is_open:
                states.append((self.dtr, self.rts))

    states = []
    monkeypatch.setattr(line, "os", SimpleNamespace(name=system))
    monkeypatch.setattr(serial, "serial_for_url", lambda *_, **__: Port())
    port = line.open_serial("COM3")
    assert states[-1] == (True, True)
    line.close_serial(port)
    assert states[-1] == (False, False)
    assert (False, True) not in states
