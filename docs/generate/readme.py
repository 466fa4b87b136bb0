"""The README's picture: three photographs, each read back from a simulated panel."""

from pathlib import Path

from PIL import Image

import inkdot_host

DOCS = Path(__file__).resolve().parents[1]
PHOTOS = {"astronaut.jpg": (0, 8, 460, 224), "chelsea.png": None, "coffee.png": (60, 0, 740, 361)}

sheet = Image.new("1", (3 * 250 + 2 * 10, 122), 255)
with inkdot_host.connect("sim", board="pico-epaper-2.13") as device:
    for place, (name, crop) in enumerate(PHOTOS.items()):
        device.send(DOCS / "photos" / name, fit="cover", crop=crop)
        sheet.paste(device.glass(), (260 * place, 0))
sheet.save(DOCS / "images" / "readme.png", optimize=True)
