"""A program that draws a code of each kind, and what it prints under CPython."""

from inkdot import codes
from inkdot.canvas import Canvas
from tests.codes.support import random_qr_cases


def script_and_output():
    calls = [f"codes.qr({text!r}, {ecc!r})" for text, ecc in random_qr_cases([1, 3, 7], 5)]
    calls += ["codes.qr('Grüße')", "codes.code128('a\\t12')", "codes.ean13('400638133393')"]
    script, expected = "from inkdot import codes\nfrom inkdot.canvas import Canvas\n", []
    for call in calls:
        script += f"canvas = Canvas(128, 64)\ncodes.draw(canvas, {call})\nprint(canvas.buffer.hex())\n"
        canvas = Canvas(128, 64)
        codes.draw(canvas, eval(call, {"codes": codes}))
        expected.append(canvas.buffer.hex())
    return script, expected
