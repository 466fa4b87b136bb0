"""A fetching board's battery and button."""

import sys
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from inkdot.network.button import WakeButton
from inkdot_host.hardware import load_board
from inkdot_host.sim._rig import Rig
from tests.network.boards import until
from tests.network.sleepers import FetchBoard, Web, answer, display, file, shows
from tests.support.battery import divider

pytestmark = pytest.mark.filterwarnings("ignore:to a board, 127.0.0.1 is itself")

# A pin whose handler the test can call, and the `esp32` module, which reports what may wake the chip.
BUTTON = """
from inkdot.network import button
class Pin:
    IN, PULL_UP, IRQ_FALLING = 0, 1, 2
    def __init__(self, number, mode, pull): self.number = number
    level = 1
    def __call__(self): return Pin.level
    def irq(self, handler, trigger): Pin.press = [handler]
class esp32:
    WAKEUP_ALL_LOW = 0
    def wake_on_ext0(pin, level): machine.wakes_on(pin.number, level)
sys.modules["esp32"] = esp32
def with_own_pin(self, config, init=button.WakeButton.__init__):
    real, machine.Pin = machine.Pin, Pin
    init(self, config)
    machine.Pin = real
button.WakeButton.__init__ = with_own_pin
"""
PRESSED_IN = """
def pressed(*arguments, real={0}):
    result = real(*arguments)
    Pin.level = 0
    Pin.press[0](None)
    Pin.level = 1
    return result
{0} = pressed
"""


@pytest.fixture
def web():
    with Web() as server:
        yield server


@pytest.fixture
def pico(tmp_path):
    (tmp_path / "mine.toml").write_text('base = "pico-epaper-2.13"\n[pins]\nwake = 15')
    return tmp_path / "mine.toml"


def test_trmnl_hears_the_voltage_and_the_button_may_end_the_deep_sleep(tmp_path, web):
    web.pages = {"/api/setup": answer(b"{}"), "/api/display": display(), "/a.bmp": answer(file(0, "BMP"))}
    board, armed = FetchBoard(tmp_path, board="lilygo-t5-2.13", trmnl=web.url, prelude=BUTTON), []
    board._calls |= {"ADC": divider(board.rig, 4.05, 35, 2), "wakes_on": lambda *how: armed.append(how)}
    with board:
        assert board.wake() == 120 and shows(board, 0)
    assert dict(web.requests)["/api/display"]["Battery-Voltage"] == "4.050" and armed == [(39, 0)]


def test_a_press_ends_a_pico_s_sleep(tmp_path, web, pico):
    web.pages["/"] = answer(file(0))
    prelude = BUTTON + PRESSED_IN.format("machine.lightsleep")
    with FetchBoard(tmp_path / "board", "rp2", pico, fetch=web.url, prelude=prelude) as board:
        assert board.wake() == 900
        web.pages["/"] = answer(file(1))
        board.wake()
        assert shows(board, 1) and board.slept_ms == 300_000  # the model's first nap is a third


def test_a_press_ends_the_wait_for_a_host(tmp_path, web, pico):
    web.pages["/"] = answer(file(0))
    prelude = BUTTON + PRESSED_IN.format("_usb.UsbSerial.has_input")
    with FetchBoard(
        tmp_path / "board", "rp2", pico, usb_window_ms=10**7, fetch=web.url, prelude=prelude
    ) as board:
        until(lambda: board.check_alive() or len(web.requests) > 1)
        assert not board.slept_ms


@pytest.mark.parametrize(
    ("mcu", "functions", "level", "called"),
    [
        ("esp32s3", "ext0 ext1 gpio", 1, ["ext0"]),
        ("esp32c6", "ext1 gpio", 1, ["ext1"]),
        ("esp32c3", "gpio", 1, ["gpio"]),
        ("esp32c3", "ext0 ext1", 1, []),  # before MicroPython 1.27, where these do nothing
        ("esp32s3", "ext0 ext1 gpio", 0, []),  # held down
    ],
)
def test_each_chip_s_way_to_wake(monkeypatch, mcu, functions, level, called):
    calls = []
    names = {f"wake_on_{name}": lambda *_, name=name: calls.append(name) for name in functions.split()}
    monkeypatch.setitem(sys.modules, "esp32", SimpleNamespace(WAKEUP_ALL_LOW=False, **names))
    config = load_board("trmnl-og").config | {"mcu": mcu}
    with Rig(config) as rig:
        rig.machine.Pin = Mock(return_value=Mock(return_value=level))
        WakeButton(config).enable_wake()
    assert calls == called


@pytest.mark.parametrize("level", [0, 1])
def test_a_glitch_is_no_press(level):
    config, pin = load_board("lilygo-t5-2.13").config, Mock(return_value=level)
    with Rig(config) as rig:
        rig.machine.Pin = Mock(return_value=pin)
        button = WakeButton(config)
    pin.irq.call_args.kwargs["handler"](pin)
    assert button.pressed == (level == 0)
