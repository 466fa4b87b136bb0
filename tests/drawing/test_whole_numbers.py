"""`canvas.circle(64 / 2, 16, 5, 1)` is a newcomer's first mistake: each call must say what is wrong."""

import re

import pytest

from tests.support.micropython import FORMS, copy_firmware, run_micropython

# Each number in angle brackets is spoiled in turn.
CALLS = (
    "Canvas(<8>, <8>)",
    "c.clip(<0>, <0>, <9>, <9>)",
    "c.pixel(<1>, <1>)",
    "c.pixel(<1>, <1>, 1)",
    "c.hline(<1>, <1>, <4>, 1)",
    "c.vline(<1>, <1>, <4>, 1)",
    "c.fill_rect(<1>, <1>, <4>, <4>, 1)",
    "c.rect(<1>, <1>, <4>, <4>, 1, thickness=<2>)",
    "c.round_rect(<1>, <1>, <7>, <7>, <2>, 1, thickness=<2>)",
    "c.line(<1>, <1>, <4>, <4>, 1, width=<2>, dash=(<2>, <2>))",
    "c.dda_line(<1>, <1>, <4>, <4>, 1)",
    "c.circle(<4>, <4>, <3>, 1, width=<1>)",
    "c.ellipse(<4>, <4>, <3>, <2>, 1, False, <3>, width=<2>)",
    "c.arc(<4>, <4>, <3>, <0>, <90>, 1, width=<2>)",
    "c.poly(<0>, <0>, (<0>, <0>, <3>, <3>, <6>, <8>), 1, True)",
    "c.polyline(<0>, <0>, (<0>, <0>, <3>, <3>, <6>, <8>), 1)",
    "c.polyline(<0>, <0>, (<0>, <0>, <3>, <3>, <6>, <8>), XOR)",
    "c.polyline(<0>, <0>, (<0>, <0>, <3>, <3>, <6>, <8>), 1, width=<2>)",
    "c.points(<0>, <0>, (<0>, <0>, <3>, <3>), 1)",
    "c.bezier(<0>, <0>, (<0>, <0>, <3>, <3>, <6>, <8>), 1, width=<2>)",
    "c.blit((b'ab', <8>, <2>), <1>, <1>, area=(<0>, <0>, <4>, <2>))",
    "c.scroll(<1>, <1>)",
    "c.text('a', <1>, <1>)",
    "c.text('a', <1>, <1>, scale=<2>, width=<20>, spacing=<1>)",
    "text.measure('a', scale=<2>, width=<20>, spacing=<1>)",
    "text.wrap('a', <20>, scale=<2>)",
    "transform.scale(c, <4>, <4>)",
    "transform.shear_x(c, <2>)",
    "transform.shear_y(c, <2>)",
    "transform.rotate(c, <30>, size=(<4>, <4>))",
    "transform.distort(c, (<0>, <0>, <4>, <1>, <9>, <9>, <1>, <4>), <4>, <4>)",
    "bands.render(<8>, <8>, print, rows=<2>)",
)
SPOILED = [
    re.sub("[<>]", "", call[: number.start()] + wrong.format(number[1]) + call[number.end() :])
    for call in CALLS
    for number in re.finditer(r"<(\d+)>", call)
    for wrong in ("{}.0", "-{}.5", "'{}'")
]
SCRIPT = f"""
from inkdot import bands, text, transform
from inkdot.canvas import XOR, Canvas
c = Canvas(9, 9)
for call in {SPOILED}:
    try:
        eval(call)
        message = "no error"
    except (ValueError, TypeError) as error:
        message = str(error)
    assert "whole number" in message, (call, message)
"""


def test_on_cpython():
    exec(SCRIPT, {})


@pytest.mark.parametrize("form", FORMS)
def test_on_micropython(form, tmp_path):
    copy_firmware(tmp_path, form)
    run_micropython(SCRIPT, folders=[tmp_path])
