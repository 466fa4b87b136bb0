"""Why a board cannot join, and how it switches its radio off."""

import pytest

from tests.network.sleepers import FetchBoard, Web, answer, failure, file, shows

pytestmark = pytest.mark.filterwarnings("ignore:to a board, 127.0.0.1 is itself")

# The wait for USB passes on the radio's clock.
ON_1_25 = """
class System:
    platform = "rp2"
    class implementation:
        version = (1, 25, 0)
def serve(usb, display, milliseconds, button):
    type(radio.timing).now += milliseconds
radio.sys, _usb.UsbSerial.serve = System, serve
"""


@pytest.mark.parametrize(
    ("chip", "status", "cause", "not_the_cause"),
    [
        ("esp32", 2, "signal", "DHCP"),
        ("esp32", 1001, "DHCP", "password"),
        ("esp32", 201, "2.4 GHz", "--country"),
        ("rp2", 2, "DHCP", "signal"),
        ("rp2", -2, "--country", "password"),
    ],
)
def test_a_status_is_read_as_its_chip_means_it(tmp_path, chip, status, cause, not_the_cause):
    board = FetchBoard(tmp_path, chip, fetch="http://127.0.0.1:1")
    board.air.change(stuck_at=status)
    with board:
        assert board.wake() == 60
    assert cause in failure(tmp_path) and not_the_cause not in failure(tmp_path)


def test_the_country_is_set_before_the_radio_starts(tmp_path):
    with FetchBoard(tmp_path, "rp2", trmnl="http://127.0.0.1:1", country="de") as board:
        board.wake()
    assert board.air.log().index("country DE") < board.air.log().index("on")


def test_on_micropython_1_25_the_power_goes_only_once_the_timers_of_mdns_have_run_out(tmp_path):
    with Web() as web:
        board = FetchBoard(tmp_path, "rp2", fetch=web.url, prelude=ON_1_25)
        board.air.change(has_mdns_fault=True)
        with board:
            for seed in range(2):
                web.pages["/"] = answer(file(seed))
                assert 860 < board.wake() < 870
                assert shows(board, seed)
    assert "crashed" not in board.air.log()
