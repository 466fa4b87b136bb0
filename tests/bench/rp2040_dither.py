"""The halftoners on the emulated Pico, through `row`, on 800-pixel rows of a photograph."""

from PIL import Image

from tests.bench.single_calls import print_calls
from tests.bench.table import print_table
from tests.support.paths import PHOTOS
from tests.support.pico import run_on_pico

WIDTH, ROWS = 800, 16

TIMING = f"""
import gc, time

pixels = memoryview(open("/rows.bin", "rb").read())
greys = [pixels[y * {WIDTH} : (y + 1) * {WIDTH}] for y in range({ROWS})]

def measure(halftoner, count):
    packed = bytearray({WIDTH // 4})
    rows = greys[:count]
    gc.collect()
    start = time.ticks_us()
    for grey in rows:
        halftoner.row(grey, packed)
    print(time.ticks_diff(time.ticks_us(), start) * 125 / count / {WIDTH})
"""

# The heap is read in a fresh boot for each method, from before the first import of the package.
HEAP = f"""
import gc
import inkdot._platform
gc.collect()
before = gc.mem_alloc()
from inkdot.dither import create
halftoner = create({{name!r}}, {WIDTH})
gc.collect()
print(gc.mem_alloc() - before)
"""

# What a user would write without inkdot.
BASELINES = f"""
import array, framebuf, micropython

class PlainFloyd:
    def __init__(self):
        self.frame = framebuf.FrameBuffer(bytearray({WIDTH // 8}), {WIDTH}, 1, framebuf.MONO_HLSB)
        self.below = [0] * {WIDTH + 2}

    def row(self, grey, packed):
        this, self.below = self.below, [0] * {WIDTH + 2}
        for x in range({WIDTH}):
            value = grey[x] + this[x + 1] // 16
            white = value > 127
            self.frame.pixel(x, 0, white)
            error = value - 255 if white else value
            this[x + 2] += 7 * error
            self.below[x] += 3 * error
            self.below[x + 1] += 5 * error
            self.below[x + 2] += error

class TextbookFloyd:
    def __init__(self):
        self.this, self.below = (array.array("i", [0] * {WIDTH + 2}) for _ in range(2))

    @micropython.viper
    def row(self, grey: ptr8, packed: ptr8):
        self.this, self.below = self.below, self.this
        this, below = ptr32(self.this), ptr32(self.below)
        for x in range({WIDTH}):
            error = grey[x] + (this[x + 1] >> 4)
            this[x + 1] = 0
            if error > 127:
                error -= 255
                packed[x >> 3] |= 128 >> (x & 7)
            else:
                packed[x >> 3] &= 255 - (128 >> (x & 7))
            this[x + 2] += 7 * error
            below[x] += 3 * error
            below[x + 1] += 5 * error
            below[x + 2] += error

class TextbookBayer:
    thresholds = bytes((0, 128, 32, 160, 8, 136, 40, 168))

    @micropython.viper
    def row(self, grey: ptr8, packed: ptr8):
        thresholds = ptr8(self.thresholds)
        bits = 0
        for x in range({WIDTH}):
            bits <<= 1
            if grey[x] > thresholds[x & 7]:
                bits |= 1
            if x & 7 == 7:
                packed[x >> 3] = bits

measure(PlainFloyd(), 1)
measure(TextbookFloyd(), 4)
measure(TextbookBayer(), 4)
"""

# The method, its options, and the rows timed.
METHODS = [
    ("floyd-steinberg", {}, ROWS),
    ("floyd-steinberg", {"serpentine": True}, ROWS),
    ("balanced", {}, ROWS),
    ("bayer8", {}, ROWS),
    ("blue-noise", {}, 4),
    ("balanced", {"levels": 4}, 2),
    ("random", {}, 2),
    ("threshold", {}, 4),
    ("ostromoukhov", {}, 4),
    ("atkinson", {}, 2),
    ("jarvis", {}, 2),
]

SETUP = """
from inkdot import dither
from inkdot.dither import create
grey, packed = bytes(range(0, 256, 16)), bytearray(4)
floyd, balanced, bayer, random, jarvis = (
    create(name, 16) for name in ("floyd-steinberg", "balanced", "bayer8", "random", "jarvis")
)
four_levels = create("balanced", 16, levels=4)
balanced_800, jarvis_800 = create("balanced", 800), create("jarvis", 800)
"""
NAMES = "threshold random bayer4 bayer8 bayer16 cluster8 void25 blue-noise floyd-steinberg balanced jarvis"
CALLS = [
    *(f"create({name!r}, 16)" for name in NAMES.split()),
    *(f"create({name!r}, 800)" for name in ("floyd-steinberg", "balanced", "jarvis")),
    "create('balanced', 16, levels=4)",
    "dither.Tile(16, grey, 8)",
    "dither.Ordered(16, '0 2/3 1')",
    "dither.Diffusion(16, '* 1/1 0')",
    *(
        f"{name}.row(grey, packed)"
        for name in ["floyd", "balanced", "four_levels", "bayer", "random", "jarvis"]
    ),
    *(f"{name}.reset()" for name in ("bayer", "balanced", "balanced_800", "jarvis_800")),
]


def main():
    photo = Image.open(PHOTOS / "astronaut.png").convert("L")
    files = {"/rows.bin": photo.crop((0, 200, WIDTH, 200 + ROWS)).tobytes()}
    calls = "from inkdot.dither import create\n" + "".join(
        f"measure(create({name!r}, {WIDTH}, **{options!r}), {count})\n" for name, options, count in METHODS
    )

    def cycles(source, **choices):
        return [float(word) for word in run_on_pico(TIMING + source, files=files, **choices).stdout.split()]

    plain, textbook, bayer = cycles(BASELINES)
    baselines = {
        "floyd-steinberg": f"{plain:,.0f} in plain Python, {textbook:.0f} in textbook viper",
        "bayer8": f"{bayer:.0f} in textbook viper",
    }
    rows = []
    for method, fast, viper in zip(METHODS, cycles(calls), cycles(calls, thumb=False), strict=True):
        name, options, _ = method
        heap = "" if options else f"{int(run_on_pico(HEAP.format(name=name)).stdout):,}"
        label = f"`{name}`" + "".join(f", {key}={value}" for key, value in options.items())
        baseline = "" if options else baselines.get(name, "")
        rows.append((label, f"{fast:.1f}", f"{viper:.1f}", baseline, heap))
    header = ("Method", "Cycles a pixel", "Without Thumb", "Baseline", "Heap with code, bytes")
    print_table(f"Halftoning rows of {WIDTH} pixels", header, rows)
    print_calls("Single calls, on rows of 16 pixels unless 800 is named", SETUP, CALLS)
