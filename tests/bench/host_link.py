"""What the link costs: bytes for typical updates, and throughput on a simulated ESP32 line."""

import os
import tempfile
from dataclasses import replace

from PIL import Image, ImageDraw

import inkdot_host
from inkdot.canvas import Canvas
from inkdot_host.sim._line import UART
from tests.bench.table import print_table
from tests.support.link import TappedLine, frame, noise, same
from tests.support.micropython import run_micropython
from tests.support.paths import PHOTOS
from tests.support.usb_bridge import BridgedLine

SIZE = (296, 128)
LINES = (
    "Kitchen 21.4 C, 48% humidity",
    "Bus 12 to town: 4 and 19 min",
    "Bins go out on Thursday",
    "Rain from 15:00, wind 20 km/h",
    "Battery 87%, last sync 09:41",
    "Dentist tomorrow at half past",
    "Milk, eggs, coffee and bread",
)

# A panel that takes no heap of its own, behind the real receiver and driver.
GROWTH = """
import gc, sys
class Wire:
    OUT = IN = PULL_UP = level = 0
    def __init__(self, *pins, **settings): pass
    def init(self, *mode, **settings): pass
    def write(self, data): pass
    def __call__(self, level=None):
        self.level ^= 1
        return self.level
class machine:
    Pin = SPI = Wire
sys.modules["machine"] = machine
from inkdot import timing, configuration
timing.sleep_ms = lambda duration: None
configuration.read = lambda: CONFIG
from inkdot.receiver.link import serial_link
from inkdot.receiver.session import Session
link = serial_link(Session(), lambda data: None, usb=True)
for count in range(1, 1001):
    for name in ("packed", "grey")[: 1 + (count % 50 == 1)]:
        with open(name, "rb") as stream:
            link.read_from(stream.readinto)
    if count in (100, 1000):
        gc.collect()
        print(link.session.shown, gc.mem_alloc())
"""


def cost(line, picture):
    """The bytes that one run of `host send` writes, its greeting included."""
    line.sent.clear()
    with line.host() as device:
        device.send(picture)
    assert same(line.board.glass(), picture)
    return len(line.sent)


def text_screen(lines):
    canvas = Canvas(*SIZE)
    canvas.fill(1)
    for row, words in enumerate(LINES[:lines]):
        canvas.text(words, 4, 4 + 16 * row, 0)
    return Image.frombytes("1", SIZE, bytes(canvas.buffer))


def digit_costs(font_size):
    line = TappedLine("pico-epaper-2.9")
    for minute in range(11):
        face = Image.new("1", SIZE, 1)
        ImageDraw.Draw(face).text((20, 10), f"12:3{minute % 10}", font_size=font_size, fill=0)
        spent = cost(line, face)
        if minute:
            yield spent


def throughput(frame_time):
    """Payload over the line's capacity until the last row is confirmed: from the greeting, and once awake."""
    line = TappedLine("esp32-epaper-7.5", replace(UART, frame_time=frame_time))
    started, times = line.now(), {}
    line.host().send(noise((800, 480)), progress=lambda done, total: times.setdefault(done, line.now()))
    assert same(line.board.glass(), noise((800, 480)))
    shares = [f"{48_000 / (times[48_000] - start) / 11_520:.1%}" for start in (started, times[0])]
    return *shares, line.dropped


def bridge_seconds(dots, baud, limit, latency_ms):
    """From Hello until the board has the last row and is back at 115200. The refresh is left out."""
    wire = replace(UART, latency=latency_ms * 10**6, frame_time=2 * 10**6)
    line, times = BridgedLine("esp32-epaper-7.5", wire), []
    line.highest, line.limit = baud, limit
    line.before_write = lambda data: times.append(line.now()) or data
    line.host().send_dots(dots, refresh="full")
    assert same(line.board.glass(), dots) and not line.dropped
    return f"{times[-1] - times[0]:.2f}"


def bridge_table():
    photo = inkdot_host.convert(PHOTOS / "astronaut.jpg", board="esp32-epaper-7.5", fit="cover")
    cases = {
        "A photograph at 115200": (photo, 115_200, 115_200),
        "At 921600": (photo, 921_600, 921_600),
        "If 921600 fails, and 460800 works": (photo, 921_600, 460_800),
        "Noise, the worst case, at 115200": (noise((800, 480)), 115_200, 115_200),
        "Noise at 921600": (noise((800, 480)), 921_600, 921_600),
    }
    rows = [(name, *(bridge_seconds(*case, ms) for ms in (1, 2, 8))) for name, case in cases.items()]
    header = ("800x480", "1 ms each way", "2 ms", "8 ms")
    print_table("Seconds through a USB bridge of that latency, with 2 ms of work on each frame", header, rows)


def growth():
    config = inkdot_host.load_board("pico-epaper-7.5").config
    with tempfile.TemporaryDirectory() as folder:
        for name in ("packed", "grey"):
            line = TappedLine("pico-epaper-7.5")
            line.host().send(PHOTOS / "coffee.png", on_device=name == "grey")
            with open(os.path.join(folder, name), "wb") as stream:
                stream.write(line.sent + frame(0, b"H", b"\x01next"))
        output = run_micropython(f"CONFIG = {config!r}\n{GROWTH}", cwd=folder, heap="256k")
    return [row.split() for row in output.decode().splitlines()]


def main():
    with tempfile.TemporaryDirectory() as os.environ["INKDOT_CACHE"]:
        rows = []
        for lines in (3, 4, 7):
            spent = cost(TappedLine("pico-epaper-2.9"), text_screen(lines))
            rows.append((f"A screen with {lines} lines of text", f"{spent} ({spent / 4736:.1%})"))
        for size in (32, 48, 64, 96):
            costs = list(digit_costs(size))
            rows.append((f"One clock digit in a {size} px font", f"{min(costs)} to {max(costs)}"))
        print_table("Bytes from the host at 296x128 (4,736 raw)", ("Update", "Bytes"), rows)

        rows = []
        for milliseconds in (0, 2, 5):
            rows.append((f"{milliseconds} ms", *throughput(milliseconds * 10**6)))
        header = ("Work on each frame", "Whole transfer", "Once the panel is awake", "Dropped")
        print_table("Payload over line rate: 115200 baud, a 260-byte buffer, 2 ms each way", header, rows)

        bridge_table()
        print_table("Live heap on the unix port, at 800x480", ("Pictures shown", "Bytes"), growth())
