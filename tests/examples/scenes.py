"""Running an example as `host run` does, and the run of each whose last picture is in the manual."""

import math
import shutil
import tempfile
from datetime import datetime
from functools import cache
from pathlib import Path

from PIL import Image, ImageOps

from inkdot_host import run_program
from tests.support.paths import FIRMWARE, PHOTOS

EXAMPLES = FIRMWARE / "examples"
_CAMERA = Image.open(PHOTOS / "camera-256.png").convert("L")

SCENES = {
    "weather": {"board": "pico-epaper-2.9", "duration": 10},
    "clock": {"board": "pico-epaper-2.13", "duration": "1m30", "start": datetime(2025, 3, 14, 9, 40)},
    "menu": {"board": "pico-ssd1306", "duration": 2, "presses": [(14, 1), (15, 1.5)]},
    "game": {"board": "pico-ssd1306", "duration": 1.8, "presses": [(15, 1.62)]},
    "receipt": {"board": "pico-printer-58", "duration": "1m"},
    "sensor_chart": {
        "board": "pico-ssd1306",
        "duration": 45,
        "volts": {26: [(1.65 + 0.8 * math.sin(n / 5) + 0.3 * math.sin(n * 1.3), n) for n in range(45)]},
    },
    "slide_show": {
        "board": "pico-ssd1306",
        "duration": 3,
        "files": {"slides/camera.png": (PHOTOS / "camera-256.png").read_bytes()},
    },
    "guest_wifi": {"board": "pico-epaper-2.13", "duration": 10},
    "camera_to_printer": {
        "board": "pico-printer-58",
        "duration": "1m",
        "files": {"frames.raw": ImageOps.fit(_CAMERA, (160, 120), centering=(0, 0)).tobytes()},
    },
}


def put(folder, files):
    for name, data in files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        Path(folder, name).write_bytes(data)


def run_example(name, **changes):
    """Run it as in its scene, but for `changes`."""
    options = SCENES[name] | changes
    with tempfile.TemporaryDirectory() as folder:
        put(folder, options.pop("files", {}))
        return run_program(shutil.copy(EXAMPLES / f"{name}.py", folder), **options)


@cache
def scene_glass(name):
    return run_example(name).glass()


def manual_picture(name):
    glass = scene_glass(name).convert("L")
    zoom = min(3, 600 // glass.width)
    return ImageOps.expand(
        glass.resize((glass.width * zoom, glass.height * zoom), Image.Resampling.NEAREST), 6, 170
    )
