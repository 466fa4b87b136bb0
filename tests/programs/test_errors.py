"""A program's faults, its wiring, and what is not simulated."""

import re

import pytest

from inkdot_host.errors import ProgramError
from tests.programs.sources import DRIVER, bar

OWN_PINS = """
    from machine import I2C, Pin
    from oled import Oled
    button = Pin(4, Pin.IN, Pin.PULL_UP)
    oled = Oled(I2C(1, sda=Pin(14), scl=Pin(15)))
    while True:
        oled.hline(0, 9, 30 - 20 * button(), 1)
        oled.show()
"""


def places(error):
    return re.findall(r'File ".*?(\w+\.py)", line (\d+)', str(error.value))


def test_a_traceback_has_only_the_programs_own_lines(run):
    files = {"part.py": "import time\n\ntime.sleep('long')"}
    with pytest.raises(ProgramError, match="TypeError") as error:
        run("print('so far')\nimport part", files=files)
    assert places(error) == [("main.py", "2"), ("part.py", "3")]
    assert error.value.run.output == "so far\n"


@pytest.mark.parametrize(
    "start",
    [
        "machine.Timer(period=5, callback=fail)",
        "machine.Pin(2).irq(fail)",
        "async def task(): fail(0)\nkept = asyncio.create_task(task())\nasyncio.run(asyncio.sleep(4))",
    ],
    ids=["timer", "pin", "task"],
)
def test_an_error_in_the_background_ends_the_run(run, start):
    source = f"import asyncio, machine\ndef fail(source): raise KeyError('mine')\n{start}"
    with pytest.raises(ProgramError, match="KeyError: 'mine'") as error:
        run(source, presses=[(2, 1)] * ("Pin" in start))
    assert places(error)[-1] == ("main.py", "2")


def test_a_syntax_error_names_its_line(run):
    with pytest.raises(ProgramError, match="SyntaxError") as error:
        run("x = 1\nif x\n    pass")
    assert places(error) == [("main.py", "2")]


def test_a_models_complaint_points_to_the_line_and_cannot_be_caught(run):
    source = """
        from machine import I2C
        from oled import Oled
        try:
            Oled(I2C(0)).command(0x22, 0, 8)
        except Exception:
            pass
    """
    with pytest.raises(ProgramError, match="\nsimulated SSD1306: pages 0 to 8 are not a window") as error:
        run(source, files={"oled.py": DRIVER})
    assert places(error) == [("main.py", "4"), ("oled.py", "14")]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("import network", "network is not simulated; write a module stand-ins/network.py"),
        ("from rp2 import PIO", "rp2 is not simulated"),
        ("from machine import I2S", "machine.I2S is not on this board, or not simulated; stand-ins/boot.py"),
        ("import esp32", "only an ESP32 has the module esp32; choose a --board with one"),
        ("import ssd1306", "no module named 'ssd1306'; put it in the program's folder"),
        ("machine.I2C(0).readfrom_mem(0x76, 0, 1)", "EIO at 0x76: only the display .* in stand-ins/"),
        ("machine.SPI(0).write(b'1')", "nothing is wired to SPI: .* on I2C at 0x3c; choose another --board"),
        ("@micropython.asm_thumb\ndef f(): nop()\nf()", "assembly is not simulated"),
    ],
)
def test_what_is_not_simulated_says_what_to_do(run, source, message):
    with pytest.raises(ProgramError, match=message):
        run(source)


def test_a_uart_with_nothing_on_it_is_silent_and_gets_a_warning(run):
    with pytest.warns(UserWarning, match="nothing is wired to the UART: .* stand-in"):
        assert run("uart = machine.UART(0)\nprint(uart.write('log'), uart.read())").output == "3 None\n"


def test_an_i2c_display_follows_the_programs_pins(run):
    with pytest.warns(UserWarning, match="unlike pico-ssd1306: --pin sda=14 --pin scl=15"):
        done = run(OWN_PINS, 1, {"oled.py": DRIVER}, presses=[(4, 0.5)])
    assert (bar(done.glass(0.4), 9), bar(done.glass(), 9)) == (10, 30)


def test_it_stays_on_pins_that_were_named(run):
    with pytest.raises(ProgramError, match="EIO at 0x3c"):
        run(OWN_PINS, 1, {"oled.py": DRIVER}, pins={"sda": 0, "scl": 1})


def test_spi_on_other_pins_asks_for_them(run):
    source = "from machine import Pin, SPI\nSPI(0, sck=Pin(2), mosi=Pin(3)).write(b'1')"
    with pytest.raises(ProgramError, match=r"--pin sck=2 --pin mosi=3\n.* not opened .*cs=9, dc=8"):
        run(source, board="pico-epaper-2.13")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"presses": [(3, 1)]}, "GPIO 3 is no input of the program, which has 2"),
        ({"presses": [(2, 9)]}, "the press at 9s is after the run's end"),
        ({"volts": {26: 1}}, "opened no ADC on 26"),
    ],
)
def test_an_input_that_does_nothing_gets_a_warning(run, options, message):
    with pytest.warns(UserWarning, match=message):
        run("machine.Pin(2, machine.Pin.IN)", **options)
