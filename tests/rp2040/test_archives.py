"""The library as a Pico W gets it: only what its chip loads, in archives."""

import pytest

import inkdot_host
from inkdot_host.install._contents import board_files
from tests.support.crosscompile import PICO_MPY, compile_module
from tests.support.emulator import Emulator
from tests.support.link import same
from tests.support.pico import _execute

pytestmark = [pytest.mark.rp2040, pytest.mark.usefixtures("cached_compiler")]
PROGRAM = """
import gc, time
started = time.ticks_ms()
import inkdot
from inkdot.canvas import Canvas
from inkdot.fonts import sans16
display = inkdot.open_display()
gc.collect()
print(time.ticks_diff(time.ticks_ms(), started), "ms", gc.mem_alloc(), "bytes")
canvas = Canvas(128, 64)
canvas.text("Archived", 2, 2, 1, font=sans16)
canvas.circle(100, 40, 20, 1)
canvas.line(0, 63, 70, 30, 1)
display.show(canvas)
"""


def test_a_program_draws_the_same_from_archives():
    board, shown = inkdot_host.load_board("pico-ssd1306"), []
    for is_small in (False, True):
        files = {f"/{path}": data for path, data in board_files(board, PICO_MPY, is_small=is_small).items()}
        del files["/main.py"]
        pico = Emulator(files | {"/a.mpy": compile_module(PROGRAM, "a.py")}, config=board.config)
        print(_execute(pico, "import a", 60))
        shown.append(pico.glass())
    assert shown[0].getbbox() and same(*shown)
