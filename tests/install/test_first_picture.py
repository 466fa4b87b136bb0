"""After flashing: the first picture, or hints at where the display is."""

import pytest
from PIL import Image

import inkdot_host
from inkdot_host.hardware import board_names
from inkdot_host.install import _first_picture
from inkdot_host.install._hints import find_hint
from inkdot_host.install._remote import BoardStore
from tests.install.boards import pretend_board
from tests.support.command import host, host_sim
from tests.support.link import same

# `held` has the pins that something outside drives or pulls, and `oled` its SDA, SCL and address.
MACHINE = """
held, oled = {held}, {oled}
class Pin(Anything):
    IN, OUT, PULL_UP, PULL_DOWN = range(4)
    def __init__(self, number, mode=0, pull=None, value=None):
        assert number not in (23, 24, 25, 29)
        self.number, self.pull = number, pull
    def value(self):
        return held.get(self.number, int(self.pull == Pin.PULL_UP))
class I2C:
    def __init__(self, *number, sda, scl, freq):
        assert number or held.get(sda.number) and held.get(scl.number), 'a probe drove an unknown pin'
        self.pins = sda.number, scl.number
    def writeto(self, address, data):
        if self.pins + (address,) != oled:
            raise OSError(19)
    writevto = writeto
    def scan(self):
        return []
sys.modules['machine'] = machine = Anything()
machine.Pin, machine.I2C, machine.SoftI2C = Pin, I2C, I2C
"""


def wired(folder, held, oled=None):
    (folder / "main.py").touch()
    return pretend_board(folder, setup=MACHINE.format(held=held, oled=oled))


@pytest.mark.parametrize("name", [name for name in board_names() if "printer" not in name])
def test_the_picture_has_words_in_a_frame_on_the_usual_ground(name):
    target = inkdot_host.load_board(name).target
    picture = _first_picture.first_picture(target)
    ground, (width, height) = bool(target.medium.background), picture.size
    assert (width, height) == (target.width, target.height)
    assert [bool(picture.getpixel(at)) for at in ((0, 0), (width - 1, height - 1), (2, 2))] == [
        not ground
    ] * 2 + [ground]
    assert len(picture.crop((1, 1, width - 1, height - 1)).getcolors()) == 2


@pytest.mark.parametrize("name", ["pico-ssd1306", "pico-epaper-2.13"])
def test_the_display_shows_it(name, tmp_path):
    board = inkdot_host.load_board(name)
    with host_sim("--board", name, "--save", tmp_path / "glass.png") as port:
        assert _first_picture.check_board(port, board.config, None, must_join=False) == (None, [])
        assert host("info", "--port", port).code == 0  # by which time it is saved
    with Image.open(tmp_path / "glass.png") as glass:
        assert same(glass.convert("1"), _first_picture.first_picture(board.target))


def test_a_printer_and_a_fetching_board_get_none():
    display, printer = (inkdot_host.load_board(name).config for name in ("pico-ssd1306", "pico-printer-58"))
    assert _first_picture.gets_picture(display, {"listen": 1})
    assert not _first_picture.gets_picture(printer, None)
    assert not _first_picture.gets_picture(display, {"fetch": "http://127.0.0.1:1"})


@pytest.mark.parametrize(
    ("board", "held", "oled", "words"),
    [
        ("pico-ssd1306", {4: 1, 5: 1}, (5, 4, 0x3C), "flash with --pin sda=5 --pin scl=4"),
        ("pico-ssd1306", {4: 1, 5: 1}, (4, 5, 0x3D), "so put `bus.address = 0x3d` in a board file"),
        ("pico-ssd1306", {0: 1, 1: 1, 9: 1, 24: 1}, (0, 1, 0x3D), "--pin sda=0 --pin scl=1 and put"),
        ("pico-ssd1306", {2: 1, 3: 1}, (2, 3, 0x76), None),
        ("pico-epaper-2.13", {}, None, "nothing drives BUSY on GPIO 13"),
        ("pico-epaper-2.13", {13: 1}, None, "rests high after a reset, as on a UC81xx"),
        ("pico-epaper-7.5", {13: 0}, None, "rests low after a reset, as on an SSD16xx"),
        ("pico-epaper-7.5", {13: 1}, None, None),
    ],
)
def test_hints(tmp_path, board, held, oled, words):
    with wired(tmp_path, held, oled) as port, BoardStore(port) as store:
        hint = find_hint(store, inkdot_host.load_board(board).config)
    assert words in hint if words else hint is None


@pytest.mark.usefixtures("cached_compiler")
def test_a_hint_is_told_and_not_acted_on(tmp_path, monkeypatch):
    wiring = tmp_path, {2: 1, 3: 1}, (2, 3, 0x3C)
    with wired(*wiring) as port, wired(*wiring) as at_prompt:
        # Ctrl-C does not stop the receiver of a pretend board, so its twin is probed.
        monkeypatch.setattr(_first_picture, "BoardStore", lambda _, mcu: BoardStore(at_prompt, mcu))
        outcome = host("flash", "--board", "pico-ssd1306", "--port", port)
    assert (
        outcome.code == 1 and "no display answers" in outcome.err and "--pin sda=2 --pin scl=3" in outcome.err
    )
    assert '"sda": 4' in (tmp_path / "inkdot.json").read_text()
