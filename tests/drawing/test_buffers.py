"""No kernel is given anything but a buffer. `tests/rp2040` runs the same script on a Pico."""

from tests.support.buffers import EXPECTED, SCRIPT
from tests.support.micropython import copy_firmware, run_micropython
from tests.support.twice import on_both_pythons


@on_both_pythons
def test_what_is_no_buffer_is_a_value_error(run):
    assert run(SCRIPT) == EXPECTED


def test_so_it_is_on_a_port_without_native_code(tmp_path):
    copy_firmware(tmp_path, "plain")
    assert run_micropython(SCRIPT, folders=[tmp_path]).decode().splitlines() == EXPECTED
