"""A higher baud rate for large pictures, and every way back to 115,200."""

import itertools
import struct

import pytest

import inkdot_host
from inkdot._platform import micropython
from inkdot_host.errors import DeviceError, OptionError
from inkdot_host.link import _line
from tests.support.command import host
from tests.support.link import ESP32_BOOT_TEXT, Killed, frame, noise, same, unframe
from tests.support.paths import PHOTOS
from tests.support.usb_bridge import USUAL, BridgedLine

BOARD, SIZE = "lilygo-t5-2.13", (250, 122)


@pytest.fixture
def line():
    return BridgedLine(BOARD)


def send(line, seed=0, device=None):
    (device or line.host()).send_dots(noise(SIZE, seed), refresh="full")
    assert same(line.board.glass(), noise(SIZE, seed))
    assert (line.baud, line.board_baud, line.dropped) == (USUAL, USUAL, 0)


def test_only_the_rows_go_quickly(line):
    sent = []
    line.before_write = lambda data: sent.append((unframe(data)[0][1], line.baud)) or data
    send(line)
    assert [key for key, _ in itertools.groupby(sent)] == [
        (b"H", USUAL), (b"B", USUAL), (b"Q", USUAL), (b"R", 921_600), (b"Q", 921_600), (b"E", USUAL)
    ]  # fmt: skip
    assert frame(0, b"Q", struct.pack("<I", 921_600)) in line.sent
    assert frame(0, b"q", struct.pack("<I", 921_600)) in line.received


@pytest.mark.parametrize(
    ("board", "size"),
    [("esp32-ssd1306", (128, 64)), ("esp32-printer-58", (384, 100)), ("badger2040", (296, 128))],
)
def test_small_pictures_paper_and_a_pico_keep_the_rate(board, size):
    line = BridgedLine(board)
    line.host().send_dots(noise(size))
    assert b"Q" not in {kind for _, kind, _ in unframe(line.sent)} and not line.link.baud_switch


def test_a_board_that_does_not_offer_it_is_not_asked(line):
    line.link.variable_baud = False
    send(line)
    assert b"Q" not in {kind for _, kind, _ in unframe(line.sent)}


@pytest.mark.parametrize(
    ("highest", "limit", "tried"),
    [
        (921_600, 460_800, [921_600, 460_800]),
        (921_600, USUAL, [921_600, 460_800, 230_400]),
        (500_000, 460_800, [500_000, 460_800]),
        (USUAL, 921_600, []),
    ],
)
def test_a_bad_line_falls_back_and_is_remembered(line, highest, limit, tried):
    line.highest, line.limit = highest, limit
    device = line.host()
    send(line, 1, device)
    assert line.rates[::2] == tried and not line.exposed
    line.rates.clear()
    send(line, 2, device)
    assert line.rates[::2] == [rate for rate in tried if rate <= limit]


def test_a_rate_that_the_port_refuses_is_passed_over(line):
    set_baud = line.set_baud
    line.set_baud = lambda baud: baud < 900_000 and set_baud(baud)
    send(line)
    assert line.rates == [921_600, USUAL, 460_800, USUAL]


def count_writes():
    line, writes = BridgedLine(BOARD), []
    line.before_write = lambda data: writes.append(data) or data
    send(line)
    return len(writes)


@pytest.mark.parametrize("number", [3, 4, 5, 20, -2, -1, 0])
def test_the_board_returns_after_its_host_is_killed(line, number):
    line.kill_at(number if number > 0 else count_writes() + number)
    with pytest.raises(Killed):
        send(line)
    line.idle(0.55)
    assert line.board_baud == USUAL and not line.board._rig.mcu.timers
    send(line, 1)


def test_a_host_that_follows_a_killed_one_at_once_finds_the_board(line):
    line.kill_at(10)
    with pytest.raises(Killed):
        send(line)
    assert line.board_baud == 921_600
    send(line, 1)


@pytest.mark.parametrize("number", [3, 4, 20, -1])
def test_any_one_frame_may_be_lost(line, number):
    line.on_write(number if number > 0 else count_writes() + number, lambda data: b"")
    send(line)
    assert not line.exposed


def test_a_host_that_stalls_writes_nothing_fast_afterwards(line):
    stalls = iter([0] * 9 + [2])
    line.host().send_dots(noise(SIZE), progress=lambda *_: line.idle(next(stalls, 0)))
    assert same(line.board.glass(), noise(SIZE))
    assert line.rates == [921_600, USUAL, 460_800, USUAL] and not line.exposed


def test_a_reset_in_the_middle(line):
    line.on_write(10, lambda data: line.reset(ESP32_BOOT_TEXT, 0.3) or data)
    line.host().send_dots(noise(SIZE))
    assert same(line.board.glass(), noise(SIZE)) and line.baud == line.board_baud == USUAL


def test_ctrl_c_on_the_host_returns_both_ends(line):
    def interrupt(data):
        raise KeyboardInterrupt

    line.on_write(10, interrupt)
    with pytest.raises(KeyboardInterrupt):
        send(line)
    assert line.rates == [921_600, USUAL] and line.baud == USUAL


def test_an_error_on_the_board_is_told_and_returns_both_ends(line):
    def fail(rows):
        raise ValueError("no good")

    line.link.session.device.write = fail
    with pytest.raises(DeviceError, match="no good"):
        send(line)
    assert line.rates == [921_600, USUAL] and line.baud == USUAL


def test_noise_cannot_stop_the_receiver_and_its_end_restores_ctrl_c_and_the_rate(line, monkeypatch):
    keys = []
    monkeypatch.setattr(micropython, "kbd_intr", lambda key: keys.append((key, line.board_baud)))
    line.kill_at(10)
    with pytest.raises(Killed):
        send(line)
    with line.board:
        line.link.close()
    assert keys == [(-1, USUAL), (3, USUAL)] and line.rates == [921_600, USUAL]


@pytest.mark.parametrize(("used", "rates"), [([0], [921_600, USUAL] * 2), ([0, 2], [])])
def test_a_program_s_timers_are_left_alone(line, used, rates):
    ticks = []
    for number in used:
        line.board._rig.machine.Timer(number).init(period=50, callback=lambda _, n=number: ticks.append(n))
    send(line, 1)
    send(line, 2)
    ticks.clear()
    line.idle(0.2)
    assert line.rates == rates and set(ticks) == set(used)


@pytest.mark.parametrize("baud", [0, 9600, 2_000_001])
def test_the_board_refuses_a_rate_out_of_range(line, baud):
    line.host()
    line.write(frame(0, b"Q", struct.pack("<I", baud)))
    line.idle(0.1)
    assert line.received.endswith(frame(0, b"q", struct.pack("<I", USUAL))) and not line.rates


@pytest.mark.parametrize(
    ("maker", "given", "highest"),
    [
        ("WCH bridge", None, 921_600),
        ("Espressif", None, USUAL),
        (None, 460_800, 460_800),
        ("WCH bridge", USUAL, USUAL),
    ],
)
def test_only_a_bridge_is_sped_up_unasked(monkeypatch, maker, given, highest):
    monkeypatch.setattr(_line, "list_ports", lambda: [_line.UsbPort("loop://", "", maker)])
    line = _line.SerialLine("loop://", given)
    assert line.highest_baud() == highest
    assert line.set_baud(921_600) and line._port.baudrate == 921_600 and not line.set_baud(-1)


@pytest.mark.parametrize("command", [("send", PHOTOS / "camera.png"), ("text", "Hello")])
def test_the_flag_is_checked_and_warns_where_it_does_nothing(command):
    assert "a board takes 115200 to 2000000" in host(*command, "--port", "sim", "--baud", "9600").err
    outcome = host(*command, "--port", "sim", "--baud", "460800")
    assert outcome.code == 0 and "--baud has no effect" in outcome.err


def test_the_library_checks_it_too():
    with pytest.raises(OptionError, match="--baud fast"):
        inkdot_host.connect("sim", baud="fast")
