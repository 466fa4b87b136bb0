"""200 icons in one `host convert`, against a command for each."""

import os
import subprocess
import tempfile
from pathlib import Path

from tests.bench.table import print_table
from tests.support.command import HOST
from tests.support.icons import raster_icon, svg_icon

ICONS, SAMPLE = 200, 10  # of the single commands, only a sample is run
KINDS = {
    "PNG, 64x64": lambda seed, folder: raster_icon(seed).save(folder / f"icon{seed}.png"),
    "SVG": lambda seed, folder: (folder / f"icon{seed}.svg").write_text(svg_icon(seed)),
}


def seconds(source, output, flags):
    """The processor's time, which other work on the computer disturbs less than the clock's."""
    before = sum(os.times()[2:4])
    subprocess.run([HOST, "convert", source, "--size", "32x32", *flags, "-o", output], check=True)
    return sum(os.times()[2:4]) - before


def row(kind, method):
    with tempfile.TemporaryDirectory() as name:
        folder, flags = Path(name), ["--method", method]
        for seed in range(ICONS):
            KINDS[kind](seed, folder)
        sample = sorted(folder.iterdir())[:: ICONS // SAMPLE]
        together = seconds(folder, folder / "icons.h", flags)
        apart = sum(seconds(icon, folder / "icon.h", flags) for icon in sample) * ICONS / SAMPLE
    return kind, f"`{method}`", f"{together:.1f}", f"{apart:.0f}", f"1/{apart / together:.0f}"


def main():
    header = ["Icons", "Method", "One command", f"{ICONS} commands", "Ratio"]
    rows = (row(kind, method) for kind in KINDS for method in ("auto", "threshold"))
    print_table(f"{ICONS} icons as a header of 32x32 each, in seconds", header, rows)
