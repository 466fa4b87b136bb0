"""What each import takes on an emulated ESP32. It needs the variables of `make test-esp32`."""

from tests.bench.table import print_table
from tests.support.esp32 import run_on_esp32

# Each group has a boot of its own, so that the heap never grows, which would count as executable RAM.
GROUPS = (
    ("canvas", "transform"),
    ("dither", "pictures", "pictures.png"),
    ("dither", "pictures", "pictures.jpeg", "pictures.progressive", "pictures.pnm"),
    ("codes",),
    ("drivers.uc8179", "drivers.printer"),
)
SCRIPT = """
import esp32, gc

def taken():
    gc.collect()
    return -sum(block[1] for block in esp32.idf_heap_info(esp32.HEAP_EXEC)), gc.mem_alloc()

for name in {}:
    before = taken()
    __import__("inkdot." + name)
    print(name, *[now - then for now, then in zip(taken(), before)])
"""


def main():
    lines = [line.split() for group in GROUPS for line in run_on_esp32(SCRIPT.format(group)).splitlines()]
    sizes = {name: [f"{int(size) / 1000:.1f}" for size in pair] for name, *pair in lines}
    rows = [(f"`inkdot.{name}`", *pair) for name, pair in sizes.items()]
    print_table("What each import adds, in kB", ("Import", "Executable RAM", "Heap"), rows)
