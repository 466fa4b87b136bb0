"""Drivers on stock firmware in the emulated Pico: its real SPI, I2C and timer, and 32-bit kernels."""

import pytest
from PIL import Image

from tests.drivers.support import config_of, fragmenting, kinds, noise, pasted, shows
from tests.support.pico import run_on_pico

pytestmark = pytest.mark.rp2040

SCRIPT = """
import inkdot

class Picture:
    def __init__(self, path):
        self.width, self.height, self.buffer = display.width, display.height, open(path, "rb").read()

display = inkdot.open_display()
display.show(Picture("/first"))
display.show(Picture("/second"), (3, 5, 10, 9))
"""


def show_twice(config, size, then="", **options):
    first, second = noise(size), noise(size, 1)
    files = {"/first": first.tobytes(), "/second": second.tobytes()}
    pico = run_on_pico(SCRIPT + then, config=config, files=files, **options).pico
    assert shows(pico, pasted(first, second.crop((3, 5, 13, 14)), 3, 5))
    return pico


@pytest.mark.parametrize("thumb", (True, False), ids=("thumb", "viper"))
def test_spi_epaper_full_then_partial(thumb):
    pico = show_twice(config_of("pico-epaper-2.13"), (250, 122), thumb=thumb)
    assert kinds(pico) == ["full", "partial"]
    assert not pico.model.high_voltage


def test_ten_wakes_of_a_clock():
    """Each wake opens the display anew, so it starts with a reset, and knows only what the file says."""
    script = """
import inkdot

def face(minute):
    return bytes((minute,)) * 64 + b"\\xff" * 3840, 250, 122

for minute in range(10):
    display = inkdot.open_display()
    try:
        with open("/partials") as file:
            display.assume(face(minute - 1), int(file.read()))
    except OSError:
        pass
    display.show(face(minute))
    with open("/partials", "w") as file:
        file.write(str(display.partials))
    display.sleep()
"""
    config = config_of("pico-epaper-2.13")
    pico = run_on_pico(script, config=config, bus_time=False, facts={"full_ms": 100}).pico
    assert kinds(pico) == (["full"] + ["partial"] * 5 + ["full"] + ["partial"] * 3)
    assert shows(pico, Image.frombytes("1", (250, 122), b"\x09" * 64 + b"\xff" * 3840))


def test_800x480_on_its_side_in_a_fragmented_64_kb_heap():
    picture = noise((480, 800))
    shrink = """
import gc
gc.collect()
ballast = []
while gc.mem_free() > 62_000:
    ballast.append(bytearray(4000))
"""
    script = """
import inkdot
display, file, rows = inkdot.open_display(), open("/picture", "rb"), bytearray(16 * 60)
display.begin()
while file.readinto(rows):
    display.write(rows)
display.finish()
"""
    config, files = config_of("pico-epaper-7.5", rotate=90), {"/picture": picture.tobytes()}
    result = run_on_pico(shrink + fragmenting(4096) + script, config=config, files=files, bus_time=False)
    assert shows(result, picture)


def test_an_oled_on_a_slow_i2c_bus():
    config = config_of("pico-ssd1306")
    config["bus"]["clock"] = 100_000
    show_twice(config, (128, 64))


def test_sharp_toggles_vcom_while_the_board_waits_for_stdin():
    wait = (
        "import select, sys\npoll = select.poll()\npoll.register(sys.stdin, select.POLLIN)\npoll.poll(3000)"
    )
    pico = show_twice(config_of("pico-sharp-2.7", rotate=180), (400, 240), wait, thumb=False)
    assert len(pico.model.vcom_toggles) >= 5
