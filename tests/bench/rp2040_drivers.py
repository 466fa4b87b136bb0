"""What each call of a display costs on the emulated Pico, and the drivers' share of the heap."""

import random

from inkdot_host.hardware import load_board
from tests.bench.table import print_table
from tests.support.pico import CYCLES_PER_US, run_on_pico

# Board and rotation
CASES = (
    ("pico-ssd1309-spi", 0),
    ("pico-oled-1.3", 90),
    ("pico-sharp-2.7", 0),
    ("pico-epaper-2.13", 90),
    ("pico-epaper-7.5", 0),
    ("pico-epaper-7.5", 90),
    ("pico-epaper-7.5", 180),
)

START = f"""
import framebuf, gc, time
NOISE = {[random.Random(seed).randbytes(1024) for seed in range(2)]}

def used():
    gc.collect()
    return gc.mem_alloc()

def timed(work):
    gc.collect()
    start = time.ticks_us()
    work()
    return time.ticks_diff(time.ticks_us(), start)

"""

SCRIPT = """
def send():
    for first in range(0, display.height, rows):
        display.write(noise[: min(rows, display.height - first) * row_bytes])
    display.finish()

noise = memoryview(NOISE[0])
before = used()
import inkdot
display = inkdot.open_display()
display.drive = lambda: None  # the panel's own seconds are not the driver's
row_bytes = (display.width + 7) // 8
rows = min(1024 // row_bytes, display.height)
display.begin()
send()
heap = used() - before
noise = memoryview(NOISE[1])
display.begin()
ours = timed(send)

source = framebuf.FrameBuffer(bytearray(noise), 128, 64, framebuf.MONO_HLSB)
target = framebuf.FrameBuffer(bytearray(1024), 128, 64, framebuf.MONO_VLSB)
print(row_bytes * display.height, ours, timed(lambda: target.blit(source, 0, 0)), heap)
"""

# A whole program on a board that has just started. MicroPython's own start is not counted.
FIRST_PICTURE = """
import time
start = time.ticks_ms()
import inkdot
from inkdot.canvas import Canvas
display = inkdot.open_display()
display.drive = lambda: None
canvas = Canvas(display.width, display.height)
canvas.rect(0, 0, display.width, display.height, 1)
canvas.text("Hello", 4, 4)
display.show(canvas)
print(time.ticks_diff(time.ticks_ms(), start))
"""

# Each call is made twice with other dots, and the second is timed.
CALLS = """
import asyncio, inkdot
from inkdot import bands
from inkdot.canvas import Canvas

display = inkdot.open_display()
display.drive = lambda: None
width, height = display.width, display.height
size = (width + 7) // 8 * height
wholes = [Canvas(width, height, bytearray((noise * (size // 1024 + 1))[:size])) for noise in NOISE]
labels = [Canvas(16, 16, bytearray(noise[:32])) for noise in NOISE]
foreign = [framebuf.FrameBuffer(bytearray(noise[:32]), 16, 16, framebuf.MONO_VLSB) for noise in NOISE]
screen = inkdot.framebuffer(display)

def stream(canvas):
    display.begin(0, 0, canvas.width, canvas.height)
    display.write(canvas.buffer)
    display.finish()

def dot(turn):
    wholes[1].pixel(40, 20, turn)
    display.show(wholes[1])

def on_screen(turn):
    screen.buffer[:] = wholes[turn].buffer
    screen.show()

for name, call in (
    ("`show`, every pixel new", lambda turn: display.show(wholes[turn])),
    ("`show`, nothing new", lambda turn: display.show(wholes[1])),
    ("`show`, one pixel new", dot),
    ("`show` of a 16x16 region", lambda turn: display.show(wholes[turn], (8, 8, 16, 16))),
    ("`show` of 16x16, with `at`", lambda turn: display.show(labels[turn], at=(35, 21))),
    ("The same from a `FrameBuffer`", lambda turn: display.show(foreign[turn], at=(3, 5))),
    ("`begin`, `write`, `finish`: 16x16", lambda turn: stream(labels[turn])),
    ("The same, a whole picture", lambda turn: stream(wholes[turn])),
    ("`bands.show`, one fill", lambda turn: bands.show(display, lambda band: band.fill(turn))),
    ("`show_async`, every pixel new", lambda turn: asyncio.run(display.show_async(wholes[turn]))),
    ("`framebuffer().show`, every pixel new", on_screen),
    ("The same, one pixel new", lambda turn: screen.pixel(40, 20, turn) or screen.show()),
    ("`framebuffer().invert`", screen.invert),
    ("`framebuffer().rotate`", lambda turn: screen.rotate(1 - turn)),
    ("`contrast`", display.contrast if display.has_contrast else None),
    ("`assume`", lambda turn: display.assume(wholes[turn])),
    ("`abort`", lambda turn: display.abort()),
    ("`sleep`", lambda turn: turn and display.sleep()),
):
    if call:
        call(0)
    print(name, "|", "%.2f" % (timed(lambda: call(1)) / 1000) if call else "")
"""

# The baseline makes the transfers of micropython-lib's ssd1306: six commands of a window, and the buffer.
MENU = """
import inkdot, machine
from inkdot.canvas import Canvas

class Baseline(framebuf.FrameBuffer):
    def __init__(self, i2c):
        self.i2c, self.pages, self.pair = i2c, bytearray(1024), bytearray(b"\\x80\\0")
        super().__init__(self.pages, 128, 64, framebuf.MONO_VLSB)

    def show(self):
        for code in (0x21, 0, 127, 0x22, 0, 7):
            self.pair[1] = code
            self.i2c.writeto(0x3C, self.pair)
        self.i2c.writevto(0x3C, (b"@", self.pages))

def moves(surface, show, cursors):
    for cursor in cursors:
        surface.fill(0)
        for row, item in enumerate(("Start", "Settings", "Brightness", "Network", "About")):
            surface.text(item, 12, 2 + 12 * row, 1)
        surface.text(">", 0, 2 + 12 * cursor, 1)
        show()

display, canvas = inkdot.open_display(), Canvas(128, 64)
baseline = Baseline(machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5), freq=400_000))
screen = inkdot.framebuffer(display)
print(timed(lambda: moves(baseline, baseline.show, (0,))))
for surface, show in (canvas, lambda: display.show(canvas)), (screen, screen.show):
    moves(surface, show, (0,))
    print(timed(lambda: moves(surface, show, (1, 2, 3, 4, 0))) // 5)
"""
CALL_BOARDS = ("pico-ssd1309-spi", "pico-epaper-2.13")


def calls(name):
    output = run_on_pico(START + CALLS, config=load_board(name).config, bus_time=True).stdout
    return dict(line.split(" | ") for line in output.splitlines())


def menu():
    output = run_on_pico(START + MENU, config=load_board("pico-ssd1306").config, bus_time=True).stdout
    times = [int(microseconds) for microseconds in output.split()]
    ways = ("micropython-lib's way", "`Canvas` and `show`", "`inkdot.framebuffer()`")
    return [
        (way, f"{1e6 / time:.0f}", f"{times[0] / time:.1f}") for way, time in zip(ways, times, strict=True)
    ]


def measure(name, rotate, thumb):
    config = load_board(name).config
    config["display"]["rotate"] = rotate
    size, ours, blit, heap = map(
        int, run_on_pico(START + SCRIPT, config=config, thumb=thumb, bus_time=False).stdout.split()
    )
    return round(ours * CYCLES_PER_US / size), round(blit * CYCLES_PER_US / 1024), heap


def first_picture(name):
    return int(run_on_pico(FIRST_PICTURE, config=load_board(name).config).stdout)


def main():
    title = "From a program's first line to its first picture, without an e-paper's refresh"
    print_table(title, ("Board", "ms"), [(name, first_picture(name)) for name in CALL_BOARDS])
    title = "A menu's cursor on a 400 kHz OLED, with the whole menu drawn each time"
    print_table(title, ("Way", "Moves a second", "Times the baseline"), menu())
    oled, epaper = map(calls, CALL_BOARDS)
    title = "Calls in ms, with the bus's time, and without that of an e-paper's refresh"
    print_table(title, ("Call", *CALL_BOARDS), [(call, oled[call], epaper[call]) for call in oled])

    def rows():
        for name, rotate in CASES:
            cycles, blit, heap = measure(name, rotate, thumb=True)
            yield name, rotate, cycles, blit, f"{heap / 1024:.1f}"
        cycles, blit, heap = measure("pico-ssd1309-spi", 0, thumb=False)
        yield "pico-ssd1309-spi, with viper as on an ESP32", 0, cycles, blit, f"{heap / 1024:.1f}"

    print_table(
        "Drivers: write() and finish() of a whole picture, 1 kB at a time, in cycles a byte, bus time aside",
        ("Board", "Rotation", "inkdot", "framebuf.blit", "Heap with code, kB"),
        rows(),
    )
