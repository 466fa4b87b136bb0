"""The pictures of docs/firmware-text.md and docs/text-and-export.md."""

import io
import re
from pathlib import Path

from PIL import Image

from inkdot import pictures
from inkdot.canvas import Canvas
from inkdot.text._font import EXTRAS
from inkdot_host import load_board, render_text
from inkdot_host.sim._rig import Rig

DOCS = Path(__file__).resolve().parents[1]
GAP = 6


def image_of(canvas):
    return Image.frombytes("1", (canvas.width, canvas.height), bytes(canvas.buffer))


def write(name, images, zoom):
    size = sum(image.width + GAP for image in images) + GAP, max(image.height for image in images) + 2 * GAP
    sheet, x = Image.new("L", size, 170), GAP
    for image in images:
        sheet.paste(image, (x, GAP))
        x += image.width + GAP
    sheet = sheet.resize((sheet.width * zoom, sheet.height * zoom), Image.Resampling.NEAREST)
    sheet.save(DOCS / "images" / f"text-{name}.png", optimize=True)


def first_listing():
    listing = re.search(r"```python\n(.*?)```", (DOCS / "firmware-text.md").read_text("utf-8"), re.DOTALL)[1]
    with Rig(load_board("pico-ssd1306").config) as rig:
        exec(listing, {})
    return rig.glass()


def glyphs():
    canvas = Canvas(32 * 8 + 2, 7 * 12 + 2)
    for number, character in enumerate([*map(chr, [*range(32, 127), 32, *range(160, 256)]), *EXTRAS]):
        canvas.text(character, number % 32 * 8 + 2, number // 32 * 12 + 2)
    return image_of(canvas)


def halftoned(method):
    file, canvas = io.BytesIO(), Canvas(128, 128)
    Image.open(DOCS / "photos" / "camera-256.png").save(file, "BMP")
    pictures.draw(canvas, file, 0, 0, 128, 128, method=method)
    canvas.fill_rect(0, 117, 6 * len(method) + 3, 11, 0)
    canvas.text(method, 2, 118)
    return image_of(canvas)


write("example", [first_listing()], 3)
write("font", [glyphs()], 3)
write("pictures", [halftoned(method) for method in ("balanced", "atkinson", "bayer8")], 2)
STORY = "It was the best of times, it was the worst of times, it was the age of wisdom"
fitted = [
    render_text("Back in five minutes", board="pico-ssd1306"),
    render_text(STORY, board="pico-epaper-2.13", font="serif", align="left"),
]
write("host", fitted, 2)
