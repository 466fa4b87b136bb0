"""Text and picture files on the emulated Pico."""

import numpy as np
from PIL import Image

from inkdot_host import convert_font
from inkdot_host.export import encode
from tests.bench.table import print_table
from tests.reference.picture_files import bmp
from tests.support.paths import PHOTOS
from tests.support.pico import run_on_pico

LINE = "The quick brown fox jumps over a dog"

SCRIPT = """
import framebuf, gc, time
from inkdot import pictures
from inkdot.canvas import Canvas
import converted

def cycles(work):
    work()
    gc.collect()
    start = time.ticks_us()
    work()
    return time.ticks_diff(time.ticks_us(), start) * 125

canvas = Canvas(296, 128)
frame = framebuf.FrameBuffer(canvas.buffer, 296, 128, framebuf.MONO_HLSB)

def blit_each_glyph(line, x, y):
    for character in line:
        glyph, height, width = converted.get_ch(character)
        frame.blit(framebuf.FrameBuffer(bytearray(glyph), width, height, framebuf.MONO_HLSB), x, y, 0)
        x += width

{calls}
for name in {names}:
    print(cycles(lambda: pictures.draw(canvas, name, 0, 0, 256, 64, method="floyd-steinberg")))
"""

# The text, our options, and the baseline.
TEXT = {
    "36 characters": (LINE, "", "frame.text"),
    "21 characters": (LINE[:21], "", "frame.text"),
    "5 characters": ("12:34", "", "frame.text"),
    "36 characters, wrapped and centred": (LINE, "width=128, align='center'", "frame.text"),
    "36 characters from a 6x10 font module": (LINE, "font=converted", "blit_each_glyph"),
}
BASELINES = {"frame.text": "`framebuf.text`", "blit_each_glyph": "`get_ch`, then `framebuf.blit`"}


def main():
    photo = Image.open(PHOTOS / "astronaut.png").convert("RGB").resize((256, 128))
    half = photo.crop((0, 0, 256, 64))
    files = {
        "/256x64.pbm": encode(half.convert("1"), "pbm"),
        "/256x64.pgm": encode(half.convert("L"), "pgm"),
        "/256x64.bmp": bmp(np.asarray(half), 24),
        "/256x128.pgm": encode(photo.convert("L"), "pgm"),
    }
    calls = (
        f"print(cycles(lambda: canvas.text({line!r}, 3, 5, {options})), "
        f"cycles(lambda: {base}({line!r}, 3, 5)))"
        for line, options, base in TEXT.values()
    )
    script = SCRIPT.format(calls="\n".join(calls), names=list(files))
    lines = run_on_pico(script, files=files | {"/converted.py": convert_font("built-in")}).stdout.splitlines()

    rows = [
        (name, *(f"{int(count) // len(text):,}" for count in line.split()), BASELINES[baseline])
        for (name, (text, _, baseline)), line in zip(TEXT.items(), lines, strict=False)
    ]
    print_table("Text, in cycles a character", ("Work", "`canvas.text`", "Baseline", "Baseline's way"), rows)
    rows = [
        (name[1:], int(line) // (256 * int(name[5:-4])))
        for name, line in zip(files, lines[len(TEXT) :], strict=True)
    ]
    print_table("`pictures.draw` into 256x64 with Floyd-Steinberg", ("File", "Cycles a stored pixel"), rows)
