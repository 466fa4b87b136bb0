"""From a file in flash to an 800x480 e-paper panel on the emulated Pico: time and peak heap."""

import io

import numpy as np
from PIL import Image, ImageOps

from inkdot_host.hardware import load_board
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
