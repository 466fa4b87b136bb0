"""A change of baud rate on stock MicroPython. The emulator has no wire, so the UART's divider is read."""

import re
import struct
import time

import pytest
import serial

from tests.support.esp32 import chip, installed, served_esp32
from tests.support.link import frame

pytestmark = pytest.mark.esp32

# A device whose `sleep` prints the divider. A busy emulator needs a slow clock, and slow ticks: its timer
# stops for good if it is late once. The halftoners would only take time to load.
MAIN = """
print("inkdot is waiting")
import machine, sys, time
sys.modules["inkdot.dither"] = sys
from inkdot import timing
from inkdot.receiver import Receiver
from inkdot.receiver.baud import BaudSwitch
BaudSwitch.tick_hz = 1
timing.ticks_ms = lambda: time.ticks_ms() // 30

class Device:
    width, height, kind, levels, align, known, updates = 8, 8, "oled", 2, (1, 1), True, 0
    def sleep(self):
        register = machine.mem32[{address}]
        print("divider", 16 * (register & 0xFFFFF) + (register >> 20 & 15), "sixteenths")

Receiver(Device()).run()
"""


def test_stdin_survives_each_change_and_silence_restores_the_rate_and_ctrl_c():
    is_classic = chip().machine == "esp32"
    main = MAIN.format(address=0x3FF40014 if is_classic else 0x60000014)
    # Each file slows the emulator's start.
    files = {
        path: data for path, data in installed().items() if re.search("receiver|^/boot|inkdot/[^/]*$", path)
    }
    numbers = iter(range(9))

    def say(data, answer):
        port.write(data)
        heard = port.read_until(answer)
        assert heard.endswith(answer), heard
        return heard

    def divider():
        return int(re.search(rb"divider (\d+)", say(frame(next(numbers), b"S"), b"sixteenths"))[1])

    def change(baud):
        say(frame(0, b"Q", struct.pack("<I", baud)), frame(0, b"q", struct.pack("<I", baud)))

    with (
        served_esp32(files | {"/main.py": main}) as url,
        serial.serial_for_url(url, timeout=400) as port,
    ):
        say(frame(0, b"H", b"\x01abcd"), b'"variable_baud": true')
        usual = divider()
        for way_back in (lambda: change(115_200), lambda: time.sleep(25)):
            change(921_600)
            raised = divider()
            assert raised == pytest.approx(16 * 80e6 / 921_600 if is_classic else usual / 8, rel=0.01)
            port.write(b"\x03")
            assert divider() == raised
            way_back()
            assert divider() == usual
        say(b"\x03", b"KeyboardInterrupt")
