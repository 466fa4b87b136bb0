"""Drawing on the emulated Pico, through the public call, beside `framebuf` on the same 296x128 buffer."""

from tests.bench.table import print_table
from tests.support.pico import run_on_pico

SETUP = """
import array, framebuf, gc, time
from inkdot import transform
from inkdot.canvas import XOR, Canvas, grey

canvas = Canvas(296, 128)
frame = framebuf.FrameBuffer(canvas.buffer, 296, 128, framebuf.MONO_HLSB)
sprite = Canvas(64, 64)
sprite.circle(32, 32, 30, grey(100), True)
frame_sprite = framebuf.FrameBuffer(sprite.buffer, 64, 64, framebuf.MONO_HLSB)
glyph = Canvas(8, 8)
frame_glyph = framebuf.FrameBuffer(glyph.buffer, 8, 8, framebuf.MONO_HLSB)
star = array.array("h", (50, 0, 80, 95, 0, 35, 100, 35, 20, 95))

def cycles(work, repeats):
    work()
    gc.collect()
    start = time.ticks_us()
    for _ in range(repeats):
        work()
    return time.ticks_diff(time.ticks_us(), start) * 125 // repeats

idle = cycles(lambda: None, 50)

def report(work):
    once = cycles(work, 1)
    print((once if once > 100000 else cycles(work, 10)) - idle)
"""

# The work, our call, framebuf's ("" if it is the same, None if it has none), and the target.
CASES = [
    ("Line, 296 px", "line(0, 0, 295, 127, 1)", "", 2),
    ("Filled circle, r = 60", "circle(148, 64, 60, 1, True)", "ellipse(148, 64, 60, 60, 1, True)", 5),
    ("Filled rectangle, 100x50", "fill_rect(3, 5, 100, 50, 1)", "", 8),
    ("Filled rectangle, 290x120", "fill_rect(3, 5, 290, 120, 1)", "", 8),
    ("Blit, 64x64, unaligned", "blit(sprite, 3, 5)", "blit(frame_sprite, 3, 5)", 10),
    ("The same, transparent", "blit(sprite, 3, 5, 0)", "blit(frame_sprite, 3, 5, 0)", 10),
    ("Scroll left by 1", "scroll(-1, 0)", "", 10),
    ("Scroll right and down by 3", "scroll(3, 3)", "", 10),
    ("Pixel", "pixel(3, 5, 1)", "", None),
    ("Filled rectangle, 16x16", "fill_rect(3, 5, 16, 16, 1)", "", None),
    ("Line, 20 px", "line(3, 5, 22, 12, 1)", "", None),
    ("Line, 296 px, both ends clipped", "line(-20, -9, 315, 135, 1)", "", None),
    ("Circle, r = 60", "circle(148, 64, 60, 1)", "ellipse(148, 64, 60, 60, 1)", None),
    ("Blit, 8x8, transparent", "blit(glyph, 3, 5, 0)", "blit(frame_glyph, 3, 5, 0)", None),
    ("Filled star, 100 px", "poly(9, 9, star, 1, True)", "", None),
    ("Blit, 64x64, masked", "blit(sprite, 3, 5, mask=sprite)", None, None),
    ("Line, 100 px, 5 wide", "line(9, 9, 89, 69, 1, width=5)", None, None),
    ("Arc of 270°, r = 60, 8 wide", "arc(148, 64, 60, 135, 45, 1, width=8)", None, None),
    ("Cubic Bézier, 296 px", "bezier(0, 0, (0, 127, 90, -60, 200, 190, 295, 0), 1)", None, None),
]
TRANSFORMS = {"Scale 64x64 to 96x96": "scale(sprite, 96, 96)", "Rotate 64x64 by 30°": "rotate(sprite, 30)"}

MEMORY = """
import gc
from inkdot import _port

def report():
    global used
    gc.collect()
    before, used = used, gc.mem_alloc()
    print(used - before)

gc.collect()
used = gc.mem_alloc()
from inkdot.canvas import Canvas
canvas = Canvas(8, 8)
report()
canvas.line(0, 0, 1, 1, 1), canvas.blit((b"1", 8, 1), 0, 0)
report()
canvas.circle(1, 1, 1, 1)
report()
canvas.line(-1, 0, 9, 9, 1, width=2), canvas.line(0, 0, 9, 9, 1, dash=(1, 1)), canvas.scroll(1, 1)
canvas.arc(1, 1, 1, 0, 90, 1), canvas.poly(0, 0, (0, 0, 5, 5), 1, True), canvas.bezier(0, 0, (1,) * 6, 1)
report()
from inkdot import bands, transform
report()
strips = bands.render(800, 480, lambda canvas: canvas.fill(1))
next(strips)
report()
"""
MEMORY_STEPS = (
    "`Canvas`",
    "Lines and blit",
    "Circles and ellipses",
    "The other methods but text",
    "Bands and transforms",
    "800x480 in bands: buffer and state",
)


def measure(calls, *, thumb=True):
    source = SETUP + "".join(f"report(lambda: {call})\n" for call in calls)
    return dict(zip(calls, map(int, run_on_pico(source, thumb=thumb).stdout.split()), strict=True))


def main():
    cases = [
        (name, f"canvas.{ours}", None if theirs is None else f"frame.{theirs or ours}", target)
        for name, ours, theirs, target in CASES
    ]
    cases += [(name, f"transform.{call}", None, None) for name, call in TRANSFORMS.items()]
    cycles = measure([call for case in cases for call in case[1:3] if call])
    viper = measure([case[1] for case in cases], thumb=False)
    rows = []
    for name, ours, theirs, target in cases:
        baseline = (f"{cycles[theirs]:,}", f"{cycles[theirs] / cycles[ours]:.1f}") if theirs else ("", "")
        rows.append((name, f"{cycles[ours]:,}", *baseline, target or "", f"{viper[ours]:,}"))
    header = ("Work", "Cycles", "`framebuf`", "Times its speed", "Target", "Cycles without Thumb")
    print_table("Drawing, in cycles a call", header, rows)

    sizes = [f"{int(size):,}" for size in run_on_pico(MEMORY).stdout.split()]
    print_table(
        "Heap that drawing adds, compiled", ("First use of", "Bytes"), zip(MEMORY_STEPS, sizes, strict=True)
    )
