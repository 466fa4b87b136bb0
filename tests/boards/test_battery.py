"""`[battery]` and `wake`: in board files, in `inkdot.battery()` and in `host info`."""

import sys
from types import SimpleNamespace

import pytest

import inkdot
from inkdot_host.cli import _info
from inkdot_host.errors import BoardError
from inkdot_host.hardware import load_board
from inkdot_host.sim._rig import Rig
from tests.support.battery import divider
from tests.support.link import TappedLine

PICO = 'base = "pico-epaper-2.13"\n[battery]\npin = 29\nmultiplier = 3\n'


@pytest.fixture
def load(tmp_path):
    def load(text, pins=None):
        (tmp_path / "mine.toml").write_text(text)
        return load_board(tmp_path / "mine.toml", pins).config

    return load


@pytest.mark.parametrize(
    ("name", "pin", "ratio", "enable"),
    [
        ("trmnl-og", 3, 2, None),
        ("trmnl-diy-kit", 1, 2, 6),
        ("reterminal-e1001", 1, 2, 21),
        ("heltec-e290", 7, 4.9 * 1.03, 46),
        ("lilygo-t5-2.13", 35, 2, None),
    ],
)
def test_a_shipped_board_measures_its_battery_and_switches_the_divider_off(name, pin, ratio, enable):
    with Rig(load_board(name).config) as rig:
        rig.machine.ADC = divider(rig, 3.9, pin, ratio, enable)
        assert inkdot.battery() == pytest.approx(3.9, abs=0.01)
        assert enable is None or rig.mcu.read_pin(enable) == 0


def test_a_board_without_one_gives_none_and_loads_nothing(monkeypatch):
    monkeypatch.delitem(sys.modules, "inkdot._battery", raising=False)
    line = TappedLine("xiao-epaper-7.5")
    with line.board:
        assert inkdot.battery() is None
    assert line.host().info.battery is None and "inkdot._battery" not in sys.modules


def test_a_pico_w_is_measured_only_while_its_radio_is_off(load, monkeypatch):
    radio = SimpleNamespace(active=lambda: is_on)
    monkeypatch.setitem(sys.modules, "network", SimpleNamespace(STA_IF=0, AP_IF=1, WLAN=lambda _: radio))
    with Rig(load(PICO + "enable = 25")) as rig:
        for is_on, volts, told in ((False, 4.1, 4.1), (True, 3.5, 4.1), (False, 3.5, 3.5)):
            rig.machine.ADC = divider(rig, volts, 29, 3, 25)
            assert inkdot.battery() == pytest.approx(told, abs=0.01), is_on


def test_host_info_tells_it(monkeypatch, capsys):
    line = TappedLine("trmnl-og")
    line.board._rig.machine.ADC = divider(line.board._rig, 3.86, 3, 2)
    monkeypatch.setattr("inkdot_host.connect", lambda *_, **__: line.host())
    _info.command()
    assert "battery  3.86 V\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "pins", "battery", "wake"),
    [
        ("", None, {"pin": 3, "per_mille": 2000}, 2),
        ("[battery]\nmultiplier = 2.04", None, {"pin": 3, "per_mille": 2040}, 2),
        ("battery = false\n[pins]\nwake = false", None, None, None),
        ("[pins]\nbusy = 3", None, None, 2),
        ("[pins]\nreset = 2", None, {"pin": 3, "per_mille": 2000}, None),
        ("", {"busy": 3, "reset": 2}, None, None),
        ("", {"wake": 1}, {"pin": 3, "per_mille": 2000}, 1),
        ('mcu = "esp32s3"', None, None, None),
    ],
)
def test_a_base_s_battery_and_button_give_way_to_other_wiring(load, text, pins, battery, wake):
    config = load(f'base = "trmnl-og"\n{text}', pins)
    assert (config.get("battery"), config["pins"].get("wake")) == (battery, wake)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[battery]\npin = 9", "battery.pin is 9; give 0, 1, 2, 3 or 4"),
        ("[battery]\npin = 4", "battery.pin is 4, and so is pins.busy"),
        ("[battery]\nenable = 3", "battery.enable is 3, and so is battery.pin"),
        ("[battery]\nenable = 12", "needs for the flash memory"),
        ("[battery]\nmultiplier = 0.5", "give a number from 1 to 100"),
        ("[battery]\nmultiplier = nan", "give a number from 1 to 100"),
        ("[battery]\nmultiplyer = 2", "did you mean multiplier"),
        ("battery = 3", "give a table"),
        ("[pins]\nwake = 9", "pins.wake is 9, which cannot wake the esp32c3; choose from 0, 1, 2, 3, 4, 5"),
    ],
)
def test_mistakes(load, text, words):
    with pytest.raises(BoardError, match=words):
        load(f'base = "trmnl-og"\n{text}')
