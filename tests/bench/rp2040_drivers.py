"""What a whole picture costs in each driver on the emulated Pico, and the drivers' share of the heap."""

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

SCRIPT = """
import framebuf, gc, os, time

def used():
    gc.collect()
    return gc.mem_alloc()

def timed(work):
    gc.collect()
    start = time.ticks_us()
    work()
    return time.ticks_diff(time.ticks_us(), start)

def send():
    for first in range(0, display.height, rows):
        display.write(noise[: min(rows, display.height - first) * row_bytes])
    display.finish()

noise = memoryview(os.urandom(1024))
before = used()
import inkdot
display = inkdot.open_display()
display.drive = lambda: None  # the panel's own seconds are not the driver's
row_bytes = (display.width + 7) // 8
rows = min(1024 // row_bytes, display.height)
display.begin()
send()
heap = used() - before
noise = memoryview(os.urandom(1024))
display.begin()
ours = timed(send)

source = framebuf.FrameBuffer(bytearray(noise), 128, 64, framebuf.MONO_HLSB)
target = framebuf.FrameBuffer(bytearray(1024), 128, 64, framebuf.MONO_VLSB)
print(row_bytes * display.height, ours, timed(lambda: target.blit(source, 0, 0)), heap)
"""


def measure(name, rotate, thumb):
    config = load_board(name).config
    config["display"]["rotate"] = rotate
    size, ours, blit, heap = map(
        int, run_on_pico(SCRIPT, config=config, thumb=thumb, bus_time=False).stdout.split()
    )
    return round(ours * CYCLES_PER_US / size), round(blit * CYCLES_PER_US / 1024), heap


def main():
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
