"""From a file in flash to an 800x480 e-paper panel on the emulated Pico: time and peak heap."""

import io

import numpy as np
from PIL import Image, ImageOps

from inkdot_host.hardware import load_board
from tests.bench.single_calls import print_calls
from tests.bench.table import print_table
from tests.support.paths import PHOTOS
from tests.support.pico import run_on_pico

# The heap is what is live amid the rows, all of inkdot's code and the driver included. The panel's own
# seconds are left out, by stopping the clock once the last row is on the bus. The clock also stops for each
# reading of the heap, and there are only two, as more would spare `show` the collections that it causes.
SCRIPT = """
import gc, time

def used():
    gc.collect()
    return gc.mem_alloc()

before = used()
import inkdot
from inkdot import pictures
from inkdot.pictures import {module}
display = inkdot.open_display()
ready = used()

class Watched:
    kind, width, height, abort = display.kind, display.width, {height}, display.abort
    rows, heaps = 0, []

    def begin(self, *box, **options):
        display.begin(*box, **options)

    def write(self, row):
        display.write(row)
        self.rows += 1
        if self.rows in (4, self.height - 4):
            paused = time.ticks_us()
            self.heaps.append(used())
            self.start += time.ticks_diff(time.ticks_us(), paused)

    def finish(self):
        elapsed, peak = time.ticks_diff(time.ticks_us(), self.start), max(self.heaps)
        print(elapsed, peak - before, peak - ready, self.heaps[1] - self.heaps[0])

watched = Watched()
watched.start = time.ticks_us()
pictures.show(watched, "/picture")
"""

SETUP = """
from inkdot import pictures
from inkdot.canvas import Canvas
from inkdot.pictures import Picture, draw, gamma_table, show

class Nothing:
    kind, width, height = "oled", 128, 64
    def begin(self, *box, **options): pass
    def write(self, row): pass
    def finish(self): pass

def read(name, *size):
    with Picture(name) as picture:
        for row in picture.rows(*size):
            pass

canvas, oled, tone = Canvas(128, 64), Nothing(), bytes(range(256))
"""
SMALL_FILES = {"mono.png": "1", "mono.pbm": "1", "mono.bmp": "1", "grey.png": "L", "grey.pgm": "L"}
SMALL_FILES |= {"colour.bmp": "RGB", "colour.jpg": "RGB"}
CALLS = [
    *(f"draw(canvas, {name!r})" for name in SMALL_FILES),
    *(f"Picture({name!r}).close()" for name in ("mono.png", "grey.pgm", "colour.jpg")),
    "draw(canvas, 'grey.pgm', tone=tone)",
    "draw(canvas, 'grey.pgm', 0, 0, 64, 64)",
    "show(oled, 'mono.png', fit=False)",
    "show(oled, 'grey.pgm')",
    "read('grey.pgm')",
    "read('grey.pgm', 7, 7)",
    "gamma_table(3, 2)",
    "gamma_table(22, 10)",
]


def small_files():
    photo = ImageOps.fit(Image.open(PHOTOS / "coffee.png"), (16, 16))
    for name, mode in SMALL_FILES.items():
        file = io.BytesIO()
        photo.convert(mode).save(file, Image.registered_extensions()[name[-4:]])
        yield f"/{name}", file.getvalue()


def files(height):
    """Each case's module and bytes."""
    photo = ImageOps.fit(Image.open(PHOTOS / "coffee.png").convert("RGB"), (800, 480))
    photo = photo.crop((0, 240 - height // 2, 800, 240 + height // 2))
    # Enlarging smoothed the photo. With a camera's grain, the files are as large as real ones.
    grain = np.random.default_rng(0).normal(0, 2, (height, 800, 1))
    photo = Image.fromarray((np.asarray(photo) + grain).clip(0, 255).astype(np.uint8))

    def saved(image, kind, **options):
        file = io.BytesIO()
        image.save(file, kind, **options)
        return file.getvalue()

    return {
        "1-bit PNG, a dithered photo": ("png", saved(photo.convert("1"), "PNG")),
        "Grey PNG": ("png", saved(photo.convert("L"), "PNG")),
        "Baseline JPEG, 4:2:0, quality 75": ("jpeg", saved(photo, "JPEG")),
        "Progressive JPEG, the same": ("jpeg, progressive", saved(photo, "JPEG", progressive=True)),
    }


def measure(module, data, height):
    config = load_board("pico-epaper-7.5").config
    script = SCRIPT.format(module=module, height=height)
    return map(int, run_on_pico(script, config=config, files={"/picture": data}).stdout.split())


def main(height=480):
    def rows():
        for name, (module, data) in files(height).items():
            microseconds, *heaps = measure(module, data, height)
            yield name, f"{len(data):,}", f"{microseconds / 1e6:.2f}", *(f"{heap:,}" for heap in heaps)

    print_table(
        f"`pictures.show` of an 800x{height} file with `balanced`, up to the panel's refresh",
        ("File", "Bytes", "Seconds", "Heap with code and driver", "Taken by `show`", "Growth, top to bottom"),
        rows(),
    )
    print_calls("Single calls, on pictures of 16x16", SETUP, CALLS, dict(small_files()))
