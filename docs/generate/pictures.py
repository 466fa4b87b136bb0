"""The pictures of docs/pictures.md and docs/auto.md."""

import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, ImageOps

from inkdot_host import convert, tone_wedge

DOCS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(DOCS.parent))

from tests.support.pictures import mixed, scan  # noqa: E402

PANEL = 250, 122
GEOMETRY = {
    "--fit contain": {},
    "--fit cover": {"fit": "cover"},
    "--fit stretch": {"fit": "stretch"},
    "--crop 130,20,190,190": {"crop": (130, 20, 190, 190)},
    "--rotate 20": {"rotate": 20},
    "--shear 0.4,0": {"shear": (0.4, 0)},
    "--corners 150,0,300,0,512,512,0,512": {"corners": (150, 0, 300, 0, 512, 512, 0, 512)},
    "--pixelate 6": {"pixelate": 6},
}


def drawing():
    image = Image.new("L", (1500, 732), 255)
    draw = ImageDraw.Draw(image)
    for radius in range(60, 340, 55):
        draw.circle((370, 366), radius, outline=0, width=3)
    for step in range(9):
        draw.line((780, 690, 780 + 85 * step, 160 + 7 * step**2), 0, 3)
    draw.text((800, 20), "Figure 7", 0, ImageFont.load_default(100))
    return image


def sheet(tiles, columns, name):
    width, height = tiles[0][1].width + 10, tiles[0][1].height + 24
    page = Image.new("1", (columns * width, -(-len(tiles) // columns) * height), 1)
    for index, (label, tile) in enumerate(tiles):
        x, y = index % columns * width + 4, index // columns * height
        ImageDraw.Draw(page).text((x, y + 3), label, 0, ImageFont.load_default_imagefont())
        page.paste(ImageOps.expand(tile, 1), (x, y + 16))
    page.save(DOCS / "images" / name, optimize=True)


photos = [Image.open(DOCS / "photos" / f"{name}.png") for name in ("chelsea", "camera")]
pairs = []
for source in *photos, mixed(PANEL), scan((750, 366), 42), drawing(), Image.open(DOCS / "photos/coffee.png"):
    pairs.append(("Pillow", ImageOps.fit(source, PANEL, Image.Resampling.LANCZOS).convert("1")))
    pairs.append(("auto", convert(source, size=PANEL, fit="cover")))
sheet(pairs, 4, "auto.png")

astronaut = DOCS / "photos" / "astronaut.jpg"
sheet(
    [(flag, convert(astronaut, size=(220, 140), **how)) for flag, how in GEOMETRY.items()], 4, "geometry.png"
)
wedge = convert(tone_wedge((384, 96)), method="balanced")
ImageOps.expand(wedge, 1).save(DOCS / "images" / "wedge.png", optimize=True)
