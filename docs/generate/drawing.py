"""The pictures of docs/firmware-drawing.md, each made by running the call that stands beside it there."""

import re
from pathlib import Path

from PIL import Image

from inkdot import transform
from inkdot.canvas import XOR, Canvas, grey, pattern

DOCS = Path(__file__).resolve().parents[1]
ROW = re.compile(r"^\| `(.+?)` \|.*\]\((images/drawing-[\w-]+\.png)\) \|$", re.MULTILINE)
ZOOM = 2


def sprite():
    canvas = Canvas(32, 24)
    canvas.rect(0, 0, 32, 24, 1)
    canvas.text("Ink", 3, 2)
    canvas.poly(0, 0, (4, 20, 26, 20, 26, 6), grey(128), True)
    return canvas


def pictures():
    """Each picture's path, and the picture."""
    for calls, path in ROW.findall((DOCS / "firmware-drawing.md").read_text(encoding="utf-8")):
        names = {"XOR": XOR, "grey": grey, "pattern": pattern, "transform": transform}
        names |= {"sprite": sprite(), "c": Canvas(64, 40)}
        exec(f"c = {calls}" if calls.startswith("transform.") else calls, names)
        canvas = names["c"]
        image = Image.frombytes("1", (canvas.width, canvas.height), canvas.buffer)
        yield DOCS / path, image.resize((ZOOM * canvas.width, ZOOM * canvas.height))


if __name__ == "__main__":
    for path, image in pictures():
        image.save(path, optimize=True)
