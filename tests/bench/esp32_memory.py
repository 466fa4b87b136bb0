"""What each import takes on an emulated ESP32. It needs the variables of `make test-esp32`."""

from tests.bench.table import print_table
from tests.support.esp32 import run_on_esp32

IMPORTS = (
    "canvas", "transform", "dither", "pictures", "pictures.png", "pictures.jpeg", "pictures.progressive",
    "pictures.pnm", "codes", "drivers.uc8179", "drivers.printer", "receiver",
)  # fmt: skip
# The heap is made to grow first, or that large step would count against some import.
SCRIPT = f"""
import esp32, gc

def taken():
    gc.collect()
    return -sum(block[1] for block in esp32.idf_heap_info(esp32.HEAP_EXEC)), gc.mem_alloc()

room = [None] * 14000
room.clear()  # which leaves it where it is
for name in {IMPORTS}:
    before = taken()
    __import__("inkdot." + name)
    print(*[now - then for now, then in zip(taken(), before)])
"""


def main():
    sizes = [
        [f"{int(size) / 1000:.1f}" for size in line.split()] for line in run_on_esp32(SCRIPT).splitlines()
    ]
    rows = [(f"`inkdot.{name}`", *pair) for name, pair in zip(IMPORTS, sizes, strict=True)]
    print_table("What each import adds to those above it, in kB", ("Import", "Executable RAM", "Heap"), rows)
