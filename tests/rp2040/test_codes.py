"""Codes with 32-bit viper."""

import pytest

from tests.support.board_codes import script_and_output
from tests.support.pico import run_on_pico

pytestmark = pytest.mark.rp2040


def test_codes_are_drawn_as_under_cpython():
    script, expected = script_and_output()
    assert run_on_pico(script).stdout.split() == expected
