"""Codes with 32-bit viper."""

import pytest

from inkdot import codes
from inkdot.canvas import Canvas
from tests.codes.support import random_qr_cases
from tests.support.pico import run_on_pico

pytestmark = pytest.mark.rp2040


def test_codes_are_drawn_as_under_cpython():
    calls = [f"codes.qr({text!r}, {ecc!r})" for text, ecc in random_qr_cases([1, 3, 7], 5)]
    calls += ["codes.qr('Grüße')", "codes.code128('a\\t12')", "codes.ean13('400638133393')"]
    script, expected = "from inkdot import codes\nfrom inkdot.canvas import Canvas\n", []
    for call in calls:
        script += f"canvas = Canvas(128, 64)\ncodes.draw(canvas, {call})\nprint(canvas.buffer.hex())\n"
        canvas = Canvas(128, 64)
        codes.draw(canvas, eval(call, {"codes": codes}))
        expected.append(canvas.buffer.hex())
    assert run_on_pico(script).stdout.split() == expected
