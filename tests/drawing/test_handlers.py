"""A timer's or a button's handler that draws on the canvas in the middle of another drawing call."""

import pytest

from inkdot_host.install._compiler import preprocess
from tests.support.micropython import copy_firmware, run_micropython

# MicroPython runs a scheduled function at each branch of bytecode, so the handler can count them.
SCRIPT = """
import micropython
from inkdot.canvas import Canvas, grey

memory = bytearray(9024)
canvas = Canvas(128, 64, memoryview(memory)[4000:5024])
sprite = b"\\xa5" * 32, 16, 16

def draw_around_the_canvas():
    canvas.rect(-3000, -3000, 9000, 9000, 1)

def handler(_):
    global branches
    branches -= 1
    if branches:
        micropython.schedule(handler, 0)
    else:
        draw_around_the_canvas()

for call in (
    lambda: canvas.blit(sprite, 30, 20, paper=None),
    lambda: canvas.line(3, 3, 90, 50, 1),
    lambda: canvas.line(3, 3, 90, 50, grey(128)),
    lambda: canvas.line(-30, 63, 190, 5, 1),
    lambda: canvas.line(3, 3, 90, 50, 1, dash=(2, 2)),
    lambda: canvas.polyline(0, 0, (1, 1, 50, 50, 90, 3, -5, 9), 1),
    lambda: canvas.circle(30, 30, 9, 1),
):
    canvas.fill(0)
    call()
    expected = bytes(memory)
    wrong = []
    for moment in range(1, 80):
        canvas.fill(0)
        branches = moment
        micropython.schedule(handler, 0)
        call()
        assert branches > 0 or moment < 79, "the call has more branches"
        while branches:
            pass
        if memory != expected:
            wrong.append(moment)
    print(wrong)
"""


@pytest.mark.parametrize("architecture", (None, "armv6m", "xtensawin"))
def test_the_kernels_that_trust_their_params_are_not_misled(architecture, tmp_path):
    copy_firmware(tmp_path, "source")
    for path in tmp_path.rglob("*.py") if architecture else ():
        path.write_text(preprocess(path.read_text(encoding="utf-8"), architecture), encoding="utf-8")
    assert run_micropython(SCRIPT, folders=[tmp_path]).split() == [b"[]"] * 7
