"""What each of `inkdot.fonts` takes: its file as `flash` installs it, and its heap on unix MicroPython."""

import tempfile
from pathlib import Path

from inkdot_host.install._compiler import compile_module
from inkdot_host.install._minify import minify
from tests.bench.table import print_table
from tests.support.micropython import run_micropython
from tests.support.paths import FIRMWARE

HEAP = """
import gc
gc.collect()
before = gc.mem_alloc()
import font
gc.collect()
print(gc.mem_alloc() - before)
"""


def row(path):
    source = path.read_bytes()
    compiled = compile_module(f"lib/inkdot/fonts/{path.name}", source, "armv6m")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "font.mpy").write_bytes(compiled)  # bytecode runs on any port
        heap = int(run_micropython(HEAP, folders=[folder]))
    return f"`{path.stem}`", *(f"{size / 1000:.1f}" for size in (len(compiled), len(minify(source)), heap))


def main():
    rows = map(row, sorted(FIRMWARE.glob("inkdot/fonts/[a-z]*.py")))
    print_table("Fonts, in kB", ["Font", "Flash, compiled", "Flash, as minified source", "Heap"], rows)
