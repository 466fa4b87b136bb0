"""The pictures of docs/fonts.md."""

import importlib
import re
from pathlib import Path

from PIL import Image

from inkdot import text
from inkdot.canvas import Canvas
from inkdot.fonts import digits48, icons16, icons32, tiny
from inkdot.text._font import EXTRAS
from inkdot_host import load_board
from inkdot_host.sim._rig import Rig

DOCS = Path(__file__).resolve().parents[1]
WIDTH, MARGIN = 400, 4
SENTENCE = "Quick zephyrs blow, vexing daft Jim: −5 °C"
ASCII = "".join(map(chr, range(0x21, 0x7F)))
OTHERS = "".join(map(chr, range(0xA1, 0x100))) + EXTRAS


def save(name, image, zoom=2):
    image = image.resize((image.width * zoom, image.height * zoom), Image.Resampling.NEAREST)
    image.save(DOCS / "images" / f"fonts-{name}.png", optimize=True)


def on_white(canvas):
    return Image.frombytes("1", (canvas.width, canvas.height), bytes(canvas.buffer), "raw", "1;I")


def first_listing():
    listing = re.search(r"```python\n(.*?)```", (DOCS / "fonts.md").read_text("utf-8"), re.DOTALL)[1]
    with Rig(load_board("pico-epaper-2.13").config) as rig:
        exec(listing, {})
    return rig.glass()


def specimen(font, words):
    options = {"font": font, "width": WIDTH - 2 * MARGIN, "spacing": 2}
    canvas = Canvas(WIDTH, text.measure(words, **options)[1] + 2 * MARGIN)
    canvas.text(words, MARGIN, MARGIN, **options)
    return on_white(canvas)


def icon_sheet(columns=5, width=88, height=50):
    names = sorted((name for name in vars(icons16) if name[0].isupper()), key=vars(icons16).get)
    canvas = Canvas(columns * width, -(-len(names) // columns) * height + MARGIN)
    for number, name in enumerate(names):
        x, y = number % columns * width + width // 2, number // columns * height + MARGIN
        canvas.text(getattr(icons32, name), x - 28, y, font=icons32)
        canvas.text(getattr(icons16, name), x + 12, y + 16, font=icons16)
        canvas.text(name, x, y + 33, font=tiny, align="center")
    return on_white(canvas)


save("example", first_listing())
for name in ("tiny", "sans12", "sans16", "bold16", "bold24"):
    save(name, specimen(importlib.import_module(f"inkdot.fonts.{name}"), f"{SENTENCE}\n{ASCII}\n{OTHERS}"))
save("digits48", specimen(digits48, "0123456789 %\n+−-:.,/ °C °F ?"))
save("icons", icon_sheet())
