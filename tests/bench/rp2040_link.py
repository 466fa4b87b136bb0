"""The receiver on an emulated Pico, fed by the real host code."""

import re
from random import Random

from PIL import Image, ImageDraw

import inkdot_host
from inkdot_host.install._contents import board_files
from inkdot_host.link._device import Device
from inkdot_host.options import Options
from inkdot_host.picture import Stabiliser, prepare
from tests.bench.table import print_table
from tests.support.emulator import CYCLES_PER_US, Emulator
from tests.support.link import TappedLine, noise, same, unframe
from tests.support.paths import PHOTOS
from tests.support.pico import firmware_files, run_on_pico

HERTZ = CYCLES_PER_US * 10**6

BARE_LOOP = """
import sys
block = bytearray(1000)
sys.stdout.write("ready")
while True:
    for _ in range(48):
        sys.stdin.buffer.readinto(block)
    sys.stdout.write("done")
"""

# Says when e-paper has all its bytes, so that the seconds of its refresh can be left out.
MARKING = """
from inkdot.receiver import Receiver
receiver = Receiver()
display = receiver.session.device
if display.kind == "epaper":
    refresh = display.drive
    display.drive = lambda: print("refresh") or refresh()
receiver.run()
"""

# Says what is live just after the 1st, 2nd, 4th, 8th... write to the driver, with the inflater still at
# work. The script exists before the empty heap is weighed, and its own names are ones that ROM has already.
WEIGHING = """
import gc
def write(data):
    global count
    send(data)
    count += 1
    if not count & (count - 1):
        gc.collect()
        print("size", gc.mem_alloc() - start, "bytes")
count = start = send = value = Receiver = 0
gc.collect()
start = gc.mem_alloc()
from inkdot.receiver import Receiver
value = Receiver()
send, value.session.device.write = value.session.device.write, write
value.run()
"""

# Times the receiver's work on FRAMES once they are read, and then two parts of that work by themselves.
PROFILING = """
import gc, time
from inkdot.receiver.frames import decode
from inkdot.receiver.link import serial_link
from inkdot.receiver.session import Session
link = serial_link(Session(), len, usb=True)
display = link.session.device
def timed(work, *arguments):
    start = time.ticks_us()
    result = work(*arguments)
    return result, time.ticks_diff(time.ticks_us(), start)
def serve(frame):
    parts, pauses = [frame[3:], frame[1:3], frame[:1]], []
    def readinto(wanted):
        pauses.append(time.ticks_us())
        count = len(wanted) if parts else 0
        if count:
            wanted[:] = parts.pop()
        pauses.append(time.ticks_us())
        return count
    link.read_from(readinto)
    return sum([time.ticks_diff(pauses[at + 1], pauses[at]) for at in (1, 3, 5)])
def drive(rows):
    display.begin()
    display.write(rows)
    display.finish()
for _ in range(2):
    serve(FRAMES[0])
    gc.collect()
    served = sum([serve(frame) for frame in FRAMES[1:]])
assert link.session.shown == 2
decoded = sum([timed(decode, memoryview(bytearray(frame[3:])))[1] for frame in FRAMES[1:]])
print(served, decoded, timed(drive, bytes(1024))[1])
"""


class EmulatedLine:
    name = "the emulator"

    def __init__(self, board, main=None, **options):
        board = inkdot_host.load_board(board)
        files = firmware_files(board.config) | {"/main.py": main or board_files(board)["main.py"]}
        self.pico = Emulator(files, config=board.config, **options)
        self.pico.wait_for_usb()
        self.now = self.pico.now
        self.sent = self.received = b""

    def write(self, data):
        self.sent += data
        self.pico.write(data)

    def read(self, timeout):
        data = self.pico.read(1, timeout)
        data += self.pico.read(self.pico.in_waiting, 0)
        self.received += data
        if b"refresh" in data:
            self.marked = self.now()
        return data

    def close(self):
        pass


def bare_cycles():
    pico = Emulator({"/main.py": BARE_LOOP})
    pico.wait_for_usb()
    pico.run(0.5)
    started = pico.now()
    pico.write(b"x" * 48_000)
    assert pico.read_until(b"done", 5).endswith(b"done")
    return (pico.now() - started) * HERTZ / 48_000


def receive_cycles(board, picture=None):
    """From a frame's first byte until the bus has all of it. The bus itself takes no time."""
    line = EmulatedLine(board, MARKING, bus_time=False)
    device = Device(lambda: line)
    picture = picture or noise((device.target.width, device.target.height))
    device.clear()
    started = line.now()
    line.marked = None
    device.send(picture, refresh="full")
    assert same(line.pico.glass(), picture)
    return ((line.marked or line.now()) - started) * HERTZ / len(picture.tobytes())


def profile(board, bare):
    """Milliseconds for each part of a whole 128x64 frame, the bus's own time included."""
    line = TappedLine(board)
    line.host().send(noise((128, 64)))
    frames = [b"#" + frame for frame in bytes(line.sent).split(b"#")[1:]]
    config = inkdot_host.load_board(board).config
    output = run_on_pico(f"FRAMES = {frames!r}\n{PROFILING}", config=config, bus_time=True).stdout
    served, decoded, driven = (int(microseconds) / 1000 for microseconds in output.split())
    per_byte = bare / HERTZ * 1000
    bus = 1024 * (9 if config["bus"]["type"] == "i2c" else 8) / config["bus"]["clock"] * 1000
    return {
        "`readinto` of the picture's 1,024 bytes": 1024 * per_byte,
        "`readinto` of escapes, headers, Begin and End": (len(b"".join(frames[1:])) - 1024) * per_byte,
        "Unescaping and CRC": decoded,
        "Checking and answering three messages": served - decoded - driven,
        "The driver: rows into pages, and commands": driven - bus,
        "The bus, during which MicroPython waits": bus,
    }


def heap(**options):
    """With specks at the top, which fill the first deflated messages to their limit, and white below."""
    picture = Image.new("L", (800, 480), 255)
    specks = Image.frombytes("L", (800, 48), Random(0).randbytes(800 * 48))
    picture.paste(specks.point(lambda grey: 0 if grey < 16 else 255))
    line = EmulatedLine("pico-epaper-7.5", WEIGHING, bus_time=False)
    device = Device(lambda: line)
    device.send(picture, **options)
    first = next(payload for _, kind, payload in unframe(line.sent) if kind == b"Z")
    assert len(first) > 950
    return max(int(size) for size in re.findall(rb"size (\d+) bytes", line.received))


def ball(step):
    frame = Image.open(PHOTOS / "camera.png").resize((128, 64))
    x, y = 4 + step * 3, 8 + abs(step * 5 % 60 - 30)
    ImageDraw.Draw(frame).ellipse((x, y, x + 23, y + 23), fill=230, outline=0)
    return frame


def pan(step):
    return Image.open(PHOTOS / "coffee.png").crop((step * 8, 80, step * 8 + 512, 336)).resize((128, 64))


SCENES = {"a ball over a photo": ball, "a panning photo": pan, "noise": lambda step: noise((128, 64), step)}


def frame_rates(board):
    line = EmulatedLine(board, bus_time=True)
    device = Device(lambda: line)
    for scene in SCENES.values():
        steady = Stabiliser()
        prepared = [prepare(scene(step), device.target, Options(), live=True) for step in range(21)]
        frames = [steady.dots(frame, frame.grey) for frame in prepared]
        device.send_dots(frames[0])
        started = line.now()
        for frame in frames[1:]:
            device.send_dots(frame)
        assert same(line.pico.glass(), frames[-1])
        yield 20 / (line.now() - started)


def main():
    bare = bare_cycles()
    photo = inkdot_host.convert(PHOTOS / "camera.png", board="pico-epaper-7.5")
    rows = [
        (what, f"{cycles:,.0f}", f"{bare:,.0f}", f"{cycles / bare:.2f}")
        for what, cycles in (
            ("Incompressible, 800x480", receive_cycles("pico-epaper-7.5")),
            ("Incompressible, 296x128, turned", receive_cycles("pico-epaper-2.9")),
            ("Incompressible, 128x64 OLED", receive_cycles("pico-ssd1309-spi")),
            ("A dithered photo, 800x480", receive_cycles("pico-epaper-7.5", photo)),
        )
    ]
    header = ("Frame", "inkdot", "Bare `readinto` loop", "Ratio")
    print_table("Receiving a frame and handing it to the bus, in cycles a byte", header, rows)

    ways = {
        "Packed rows": {},
        "Grey rows, Floyd-Steinberg": {"on_device": True, "method": "floyd-steinberg"},
        "Grey rows, `balanced`": {"on_device": True},
    }
    rows = [(way, f"{heap(**options):,}") for way, options in ways.items()]
    print_table("Heap while streaming 800x480, code included", ("Transfer", "Bytes"), rows)

    limit = 400_000 / 9 / 1024  # whole frames a second: nine clocks a byte
    rows = [
        (scene, f"{spi:.0f}", f"{i2c:.1f}", f"{i2c / limit:.0%}")
        for scene, spi, i2c in zip(
            SCENES, frame_rates("pico-ssd1309-spi"), frame_rates("pico-ssd1306"), strict=True
        )
    ]
    header = ("Animation", "SPI", "I2C at 400 kHz", f"Of the bus's {limit:.1f}")
    print_table("Frames a second at 128x64", header, rows)

    spi, i2c = profile("pico-ssd1309-spi", bare), profile("pico-ssd1306", bare)
    rows = [(part, f"{spi[part]:.2f}", f"{i2c[part]:.2f}") for part in spi]
    print_table("Where a whole 128x64 frame's time goes, in ms", ("Part", "SPI", "I2C at 400 kHz"), rows)
