"""Drawing on the emulated Pico, through the public call, beside `framebuf` on the same 296x128 buffer."""

from tests.bench.table import print_table
from tests.support.pico import run_on_pico

SETUP = """
import array, framebuf, gc, math, random, time
from inkdot import bands, transform
from inkdot.canvas import XOR, Canvas, grey, pattern

def frame_of(canvas):
    return framebuf.FrameBuffer(canvas.buffer, canvas.width, canvas.height, framebuf.MONO_HLSB)

def ball(side):
    sprite = Canvas(side, side)
    sprite.circle(side // 2, side // 2, side // 2 - 1, grey(180), True)
    return sprite

canvas, oled = Canvas(296, 128), Canvas(128, 64)
frame, oled_frame = frame_of(canvas), frame_of(oled)
ball8, ball16, ball32, ball64 = ball(8), ball(16), ball(32), ball(64)
frame8, frame16, frame64 = frame_of(ball8), frame_of(ball16), frame_of(ball64)
tuple8 = (bytes(ball8.buffer), 8, 8)
hatch = pattern(b"\\x88\\x44\\x22\\x11" * 2)
triangle = array.array("h", (0, 0, 11, 5, 0, 11))
star = array.array("h", (50, 0, 80, 95, 0, 35, 100, 35, 20, 95))
small_star = array.array("h", (15, 0, 24, 28, 0, 10, 30, 10, 6, 28))

# Three waves across the display, with up to 6 pixels of noise either way.
random.seed(1)
chart = []
for i in range(128):
    chart += [20 + 2 * i, 64 + round(45 * math.sin(i * 3 * math.pi / 64)) + random.randint(-6, 6)]
chart_array = array.array("h", chart)
stars = [random.randrange(side) for _ in range(200) for side in (296, 128)]
stars_array = array.array("h", stars)

def chart_by_lines(screen, coords):
    for i in range(2, len(coords), 2):
        screen.line(coords[i - 2], coords[i - 1], coords[i], coords[i + 1], 1)

def stars_by_pixels(screen, coords):
    for i in range(0, len(coords), 2):
        screen.pixel(coords[i], coords[i + 1], 1)

def dashboard(screen, icon):
    screen.fill(0)
    screen.rect(0, 0, 296, 128, 1)
    screen.fill_rect(0, 0, 296, 14, 1)
    for x, label in (8, "21.5 C"), (80, "48 % RH"), (152, "1013 hPa"), (224, "12:34"):
        screen.text(label, x, 20, 1)
        screen.blit(icon, x, 36, 0)
        if screen is frame:
            screen.ellipse(x + 36, 44, 8, 8, 1)
        else:
            screen.circle(x + 36, 44, 8, 1)
    for x in range(8, 248, 10):
        screen.line(x, 90 + x % 7, x + 10, 90 + (x + 10) % 7, 1)
        screen.pixel(x, 120, 1)
    screen.poly(258, 90, small_star, 1, True)

def game(screen, sprite, side):
    screen.fill(0)
    for y in range(48, 64, side):
        for x in range(-3, 128, side):
            screen.blit(sprite, x, y)
    for i in range(20):
        screen.blit(sprite, i * 37 % 120, i * 11 % 40, 0)
    screen.text("SCORE 1200", 0, 0, 1)

def menu(screen):
    screen.fill(0)
    screen.text("Settings", 2, 1, 1)
    screen.hline(0, 11, 128, 1)
    screen.fill_rect(0, 23, 123, 10, 1)
    y = 13
    for item in "Brightness", "Wi-Fi network", "Time and date", "Sound", "About":
        screen.text(item, 2, y, y != 23)
        y += 10
    screen.rect(124, 13, 4, 51, 1)
    screen.fill_rect(125, 23, 2, 10, 1)

def cycles(work, repeats):
    gc.collect()
    start = time.ticks_us()
    for _ in range(repeats):
        work()
    return time.ticks_diff(time.ticks_us(), start) * 125 // repeats

idle = {repeats: cycles(lambda: None, repeats) for repeats in (1, 8)}

def report(work):
    work()
    once = cycles(work, 1)
    print(once - idle[1] if once > 30000 else cycles(work, 8) - idle[8])
"""

# The work, our call, and framebuf's ("" if it is the same, None if it has none).
METHODS = [
    ("Set a pixel", "pixel(3, 5, 1)", ""),
    ("Read a pixel", "pixel(3, 5)", ""),
    ("`fill`", "fill(1)", ""),
    ("`clip`", "clip()", None),
    ("`visible`", "visible()", None),
    ("`hline` of 20", "hline(3, 5, 20, 1)", ""),
    ("`hline` of 290", "hline(3, 5, 290, 1)", ""),
    ("`vline` of 20", "vline(3, 5, 20, 1)", ""),
    ("`vline` of 120", "vline(3, 5, 120, 1)", ""),
    ("`fill_rect`, 4x4", "fill_rect(3, 5, 4, 4, 1)", ""),
    ("`fill_rect`, 100x50", "fill_rect(3, 5, 100, 50, 1)", ""),
    ("The same in a pattern", "fill_rect(3, 5, 100, 50, hatch)", None),
    ("`rect`, 8x8", "rect(3, 5, 8, 8, 1)", ""),
    ("`rect`, 290x120", "rect(3, 5, 290, 120, 1)", ""),
    ("The same, 3 thick", "rect(3, 5, 290, 120, 1, thickness=3)", None),
    ("`round_rect`, 40x12", "round_rect(3, 5, 40, 12, 3, 1)", None),
    ("`round_rect`, 290x120, 3 thick", "round_rect(3, 5, 290, 120, 12, 1, thickness=3)", None),
    ("Line of 20", "line(3, 5, 22, 12, 1)", ""),
    ("Line of 296", "line(0, 0, 295, 127, 1)", ""),
    ("The same, both ends clipped", "line(-20, -9, 315, 135, 1)", ""),
    ("Dashed line of 120", "line(3, 5, 122, 40, 1, dash=(4, 2))", None),
    ("Needle, 28 long and 3 wide", "line(64, 40, 84, 20, 1, width=3)", None),
    ("Line of 100, 5 wide", "line(9, 9, 89, 69, 1, width=5)", None),
    ("`dda_line` of 20", "dda_line(3, 5, 22, 12, 1)", "line(3, 5, 22, 12, 1)"),
    ("Symmetric `dda_line` of 120", "dda_line(3, 5, 122, 40, 1, symmetric=True)", None),
    ("Circle, r = 4", "circle(148, 64, 4, 1)", "ellipse(148, 64, 4, 4, 1)"),
    ("Filled circle, r = 4", "circle(148, 64, 4, 1, True)", "ellipse(148, 64, 4, 4, 1, True)"),
    ("Circle, r = 60", "circle(148, 64, 60, 1)", "ellipse(148, 64, 60, 60, 1)"),
    ("The same, clipped", "circle(148, 40, 60, 1)", "ellipse(148, 40, 60, 60, 1)"),
    ("Circle, r = 60, 4 wide", "circle(148, 64, 60, 1, width=4)", None),
    ("Filled circle, r = 60", "circle(148, 64, 60, 1, True)", "ellipse(148, 64, 60, 60, 1, True)"),
    ("Ellipse, 20 by 10", "ellipse(148, 64, 20, 10, 1)", ""),
    ("Half of it, filled", "ellipse(148, 64, 20, 10, 1, True, 3)", ""),
    ("A quarter of it", "ellipse(148, 64, 20, 10, 1, False, 1)", ""),
    ("Ellipse, 140 by 60", "ellipse(148, 64, 140, 60, 1)", ""),
    ("Arc of 270°, r = 28", "arc(148, 64, 28, 135, 45, 1)", None),
    ("The same, 4 wide", "arc(148, 64, 28, 135, 45, 1, width=4)", None),
    ("Arc of 270°, r = 60, 8 wide", "arc(148, 64, 60, 135, 45, 1, width=8)", None),
    ("Triangle of 12", "poly(9, 9, triangle, 1)", ""),
    ("The same, filled", "poly(9, 9, triangle, 1, True)", ""),
    ("The same, filled in `XOR`", "poly(9, 9, triangle, XOR, True)", None),
    ("Star of 100, filled", "poly(9, 9, star, 1, True)", ""),
    ("Its outline, 3 wide", "poly(9, 9, star, 1, width=3)", None),
    ("Quadratic Bézier of 30", "bezier(0, 0, (0, 20, 15, 0, 30, 20), 1)", None),
    ("Cubic Bézier of 296", "bezier(0, 0, (0, 127, 90, -60, 200, 190, 295, 0), 1)", None),
    ("Sprite, 8x8", "blit(ball8, 3, 5, 0)", "blit(frame8, 3, 5, 0)"),
    ("The same, from a tuple", "blit(tuple8, 3, 5, 0)", "blit(frame8, 3, 5, 0)"),
    ("The same, from a `FrameBuffer`", "blit(frame8, 3, 5, 0)", ""),
    ("The same, from a sheet", "blit(ball64, 3, 5, 0, area=(16, 8, 8, 8))", "blit(frame8, 3, 5, 0)"),
    ("The same, with a mask", "blit(ball8, 3, 5, mask=ball8)", None),
    ("Sprite, 64x64", "blit(ball64, 3, 5)", "blit(frame64, 3, 5)"),
    ("The same, from a `FrameBuffer` too", "blit(frame64, 3, 5)", ""),
    ("The same, with a mask too", "blit(ball64, 3, 5, mask=ball64)", None),
    ("Scroll left by 1", "scroll(-1, 0)", ""),
    ("Scroll right and down by 3", "scroll(3, 3)", ""),
]
OTHERS = [
    ("Scroll 8x8 down by 1", "ball8.scroll(0, 1)", "frame8.scroll(0, 1)"),
    ("A new 32x32 canvas", "Canvas(32, 32)", "framebuf.FrameBuffer(bytearray(128), 32, 32, 3)"),
    ("`grey`", "grey(100)", None),
    ("`pattern`", "pattern(b'12345678')", None),
    (
        "200 `points` in an array",
        "canvas.points(0, 0, stars_array, 1)",
        "stars_by_pixels(frame, stars_array)",
    ),
    ("200 `points` in a list", "canvas.points(0, 0, stars, 1)", "stars_by_pixels(frame, stars)"),
    (
        "Chart of 128 in an array",
        "canvas.polyline(0, 0, chart_array, 1)",
        "chart_by_lines(frame, chart_array)",
    ),
    ("Chart of 128 in a list", "canvas.polyline(0, 0, chart, 1)", "chart_by_lines(frame, chart)"),
    ("Chart of 128, 2 wide", "canvas.polyline(0, 0, chart, 1, width=2)", None),
    ("32x32, `flip_x`", "transform.flip_x(ball32)", None),
    ("32x32, `flip_y`", "transform.flip_y(ball32)", None),
    ("32x32, turned by 90°", "transform.rotate(ball32, 90)", None),
    ("32x32, scaled to 64x64", "transform.scale(ball32, 64, 64)", None),
    ("32x32, `shear_x`", "transform.shear_x(ball32, 10)", None),
    ("32x32, `shear_y`", "transform.shear_y(ball32, 10)", None),
    ("32x32, `distort`", "transform.distort(ball32, (-4, 0, 36, 0, 32, 32, 0, 32), 32, 32)", None),
    ("296x128, turned by 90°", "transform.rotate(canvas, 90)", None),
    ("64x64, scaled to 96x96", "transform.scale(ball64, 96, 96)", None),
    ("64x64, rotated by 30°", "transform.rotate(ball64, 30)", None),
    ("296x128 in 8 empty bands", "sum(1 for _ in bands.render(296, 128, id, rows=16))", None),
    ("Dashboard of 64 small calls", "dashboard(canvas, ball16)", "dashboard(frame, frame16)"),
    ("Game with 8x8 tiles and sprites", "game(oled, ball8, 8)", "game(oled_frame, frame8, 8)"),
    ("Game with 16x16 ones", "game(oled, ball16, 16)", "game(oled_frame, frame16, 16)"),
    ("Menu", "menu(oled)", "menu(oled_frame)"),
]
CASES = [
    (name, f"canvas.{ours}", None if theirs is None else f"frame.{theirs or ours}")
    for name, ours, theirs in METHODS
] + OTHERS

IMPORTS = """
import gc, time
from inkdot import _platform

def report():
    global used, start
    ms = time.ticks_diff(time.ticks_ms(), start)
    gc.collect()
    before, used = used, gc.mem_alloc()
    print(used - before, ms)
    start = time.ticks_ms()

gc.collect()
used, start = gc.mem_alloc(), time.ticks_ms()
"""
# Each adds to those before it.
IMPORT_STEPS = {
    "`inkdot.canvas`, with plain text": "from inkdot.canvas import Canvas; canvas = Canvas(8, 8)",
    "Text in a font, aligned, enlarged or turned": "canvas.text('a', 0, 0, scale=2)",
    "Text that wraps or is cut": "canvas.text('a b', 0, 0, width=6)",
    "Circles, ellipses and rounded rectangles": "canvas.circle(1, 1, 1, 1)",
    "Polygons and polylines": "canvas.poly(0, 0, (1,) * 6, 1, True)",
    "Thick lines and arcs": "canvas.line(-1, 0, 9, 9, 1, width=2), canvas.arc(1, 1, 1, 0, 90, 1)",
    "Béziers, scrolling and masks": "canvas.bezier(0, 0, (1,) * 6, 1), canvas.scroll(1, 1, 0)",
    "Bands and transforms": "from inkdot import bands, transform",
    "800x480 in bands: buffer and state": "strips = bands.render(800, 480, id); next(strips)",
}


def measure(calls, *, thumb=True):
    calls = list(dict.fromkeys(calls))
    source = SETUP + "".join(f"report(lambda: {call})\n" for call in calls)
    return dict(zip(calls, map(int, run_on_pico(source, thumb=thumb).stdout.split()), strict=True))


def main():
    cycles = measure(call for case in CASES for call in case[1:] if call)
    viper = measure((case[1] for case in CASES), thumb=False)
    rows = []
    for name, ours, theirs in CASES:
        baseline = (f"{cycles[theirs]:,}", f"{cycles[theirs] / cycles[ours]:.2f}") if theirs else ("", "")
        rows.append((name, f"{cycles[ours]:,}", *baseline, f"{viper[ours]:,}"))
    header = ("Work", "Cycles", "`framebuf`", "Times its speed", "Cycles without Thumb")
    print_table("Drawing, in cycles a call", header, rows)

    print_loading()


def print_loading():
    source = IMPORTS + "".join(f"{step}\nreport()\n" for step in IMPORT_STEPS.values())
    figures = [[f"{int(n):,}" for n in line.split()] for line in run_on_pico(source).stdout.splitlines()]
    rows = [(step, *pair) for step, pair in zip(IMPORT_STEPS, figures, strict=True)]
    print_table("What drawing takes to load, compiled", ("Of", "Heap, bytes", "ms"), rows)
