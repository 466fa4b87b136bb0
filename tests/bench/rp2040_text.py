"""Text and picture files on the emulated Pico."""

import numpy as np
from PIL import Image

from inkdot_host import convert_font
from inkdot_host.export import encode
from tests.bench.table import print_table
from tests.reference.picture_files import bmp
from tests.support.paths import PHOTOS
from tests.support.pico import run_on_pico

SCRIPT = """
import framebuf, gc, time
from inkdot import pictures, text
from inkdot.canvas import Canvas
import converted, large

LINE = "The quick brown fox jumps over a dog"
MEDIUM = LINE[:21]

class cells:
    # a font as font_to_py stores one
    glyphs = {{character: converted.get_ch(character) for character in LINE + "A"}}
    get_ch, height, hmap, reverse = glyphs.get, converted.height, converted.hmap, converted.reverse

def cycles(work):
    return timed(work) - timed(lambda: None)

def timed(work):
    work()
    gc.collect()
    start = time.ticks_us()
    work()
    return time.ticks_diff(time.ticks_us(), start) * 125

canvas = Canvas(296, 128)
frame = framebuf.FrameBuffer(canvas.buffer, 296, 128, framebuf.MONO_HLSB)

def blit_each_glyph(line, x, y):
    for character in line:
        glyph, height, width = cells.get_ch(character)
        frame.blit(framebuf.FrameBuffer(bytearray(glyph), width, height, framebuf.MONO_HLSB), x, y, 0)
        x += width

{calls}
for name in {names}:
    print(cycles(lambda: pictures.draw(canvas, name, 0, 0, 256, 64, method="floyd-steinberg")))
"""

BY_FRAMEBUF = "frame.text({}, 3, 5)"
# Our call, and framebuf's way to the like.
CALLS = {
    "One letter": ("canvas.text('A', 3, 5)", BY_FRAMEBUF.format("'A'")),
    "5 characters": ("canvas.text('12:34', 3, 5)", BY_FRAMEBUF.format("'12:34'")),
    "21 characters": ("canvas.text(MEDIUM, 3, 5)", BY_FRAMEBUF.format("MEDIUM")),
    "36 characters": ("canvas.text(LINE, 3, 5)", BY_FRAMEBUF.format("LINE")),
    "5, aligned right": ("canvas.text('12:34', 90, 5, align='right')", None),
    "36, wrapped and centred": ("canvas.text(LINE, 3, 5, width=128, align='center')", None),
    "36, cut to a bar with `paper`": ("canvas.text(LINE, 3, 5, 0, width=128, height=12, paper=1)", None),
    "5 at scale 4": ("canvas.text('12:34', 3, 5, scale=4)", None),
    "21 at scale 2": ("canvas.text(MEDIUM, 3, 5, scale=2)", None),
    "5, turned by 90": ("canvas.text('12:34', 3, 5, rotate=90)", None),
    "21, turned by 90": ("canvas.text(MEDIUM, 3, 0, rotate=90)", None),
    "One from a 6x10 font module": ("canvas.text('A', 3, 5, font=converted)", "blit_each_glyph('A', 3, 5)"),
    "36 from it": ("canvas.text(LINE, 3, 5, font=converted)", "blit_each_glyph(LINE, 3, 5)"),
    "5 from it at 60 dots high": ("canvas.text('12:34', 3, 5, font=large)", None),
    "36 from a module with only `get_ch`": (
        "canvas.text(LINE, 3, 5, font=cells)",
        "blit_each_glyph(LINE, 3, 5)",
    ),
    "`measure` of 5": ("text.measure('12:34')", None),
    "`measure` of 36 in a font module": ("text.measure(LINE, font=converted)", None),
    "`wrap` of 5": ("text.wrap('12:34', 128)", None),
    "`wrap` of 36 into two lines": ("text.wrap(LINE, 128)", None),
}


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
        f"print(cycles(lambda: {ours}), {f'cycles(lambda: {theirs})' if theirs else 0})"
        for ours, theirs in CALLS.values()
    )
    script = SCRIPT.format(calls="\n".join(calls), names=list(files))
    fonts = {
        "/converted.py": convert_font("built-in"),
        "/large.py": convert_font("built-in", 60, characters="1234:"),
    }
    lines = run_on_pico(script, files=files | fonts).stdout.splitlines()

    rows = [
        (name, *(f"{int(count):,}" if int(count) else "" for count in line.split()))
        for name, line in zip(CALLS, lines, strict=False)
    ]
    print_table("Text, in cycles a call", ("Work", "inkdot", "`framebuf`"), rows)
    rows = [
        (name[1:], int(line) // (256 * int(name[5:-4])))
        for name, line in zip(files, lines[len(CALLS) :], strict=True)
    ]
    print_table("`pictures.draw` into 256x64 with Floyd-Steinberg", ("File", "Cycles a stored pixel"), rows)
