"""QR codes and bar codes on the emulated Pico."""

from tests.bench.single_calls import print_calls
from tests.bench.table import print_table
from tests.support.pico import run_on_pico

CODES = {
    "QR version 3, 42 bytes": "codes.qr('WIFI:T:WPA;S:Guests;P:open sesame, do it;;')",
    "The same with `mask=0`": "codes.qr('WIFI:T:WPA;S:Guests;P:open sesame, do it;;', mask=0)",
    "QR version 10, 213 bytes": "codes.qr('abc' * 71)",
    "Code 128, 12 characters": "codes.code128('Box 12345678')",
    "EAN-13": "codes.ean13('400638133393')",
}

SCRIPT = """
import gc, time
from inkdot.canvas import Canvas
canvas = Canvas(296, 128)

def cost(work):
    gc.collect()
    before = gc.mem_alloc()
    start = time.ticks_us()
    result = work()
    print(time.ticks_diff(time.ticks_us(), start), gc.mem_alloc() - before, end=" ")
    return result

gc.collect()
before = gc.mem_alloc()
from inkdot import codes
gc.collect()
print(gc.mem_alloc() - before)
for make in {makers}:
    code = cost(make)
    cost(lambda: codes.draw(canvas, code))
    print()
"""

SETUP = """
from inkdot import codes
from inkdot.canvas import Canvas
canvas = Canvas(296, 128)
small, large, bars = codes.qr("a"), codes.qr("abc" * 71, mask=0), codes.code128("a")
ean = codes.ean13("400638133393")
"""
CALLS = (
    "codes.qr('a')",
    "codes.qr('1234567890' * 4, 'L', mask=0)",
    "codes.code128('a')",
    "codes.code128('Parcel 0123456789 ' * 3)",
    "codes.measure(small)",
    "codes.measure(bars, 2)",
    "small.dark(3, 4)",
    "codes.draw(canvas, small, scale=1)",
    "codes.draw(canvas, small)",
    "codes.draw(canvas, large, scale=1)",
    "codes.draw(canvas, bars, scale=1)",
    "codes.draw(canvas, ean)",
)


def main():
    makers = ", ".join(f"lambda: {call}" for call in CODES.values())
    imported, *lines = run_on_pico(SCRIPT.format(makers=f"({makers})")).stdout.splitlines()
    rows = []
    for name, line in zip(CODES, lines, strict=True):
        encoding, heap, drawing, _ = map(int, line.split())
        rows.append((name, f"{encoding / 1000:.1f}", f"{drawing / 1000:.1f}", f"{heap:,}"))
    header = "Code", "Encoding, ms", "Drawing on 296x128, ms", "Bytes allocated in encoding, garbage included"
    print_table(f"Codes (the import takes {int(imported):,} bytes)", header, rows)
    print_calls("Single calls", SETUP, CALLS)
