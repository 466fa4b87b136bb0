"""The share of words that Tesseract reads from reduced dashboards."""

import os
import re
import shutil
import subprocess

from PIL import Image, ImageOps

from inkdot_host import convert
from tests.bench.table import print_table
from tests.support.artwork import THEMES, dashboard
from tests.support.pictures import encoded

_SIZES = (400, 240), (480, 288), (640, 384)
_SEEDS = range(3)


def _reduced(picture, size):
    return picture.convert("L").resize(size, Image.Resampling.LANCZOS)


_METHODS = {
    "`auto`": lambda picture, size: convert(picture, size=size),
    "Pillow's dither": lambda picture, size: _reduced(picture, size).convert("1"),
    "Threshold at 128": lambda picture, size: _reduced(picture, size).convert("1", dither=Image.Dither.NONE),
}


def _read(dots, theme):
    """Tesseract is made for dark letters that are some 30 pixels high."""
    page = dots.convert("L").resize((3 * dots.width, 3 * dots.height), Image.Resampling.BICUBIC)
    done = subprocess.run(
        ["tesseract", "stdin", "stdout", "--psm", "11"],
        input=encoded(ImageOps.invert(page) if theme == "dark" else page, "PPM"),
        capture_output=True,
        check=True,
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
    )
    return set(re.findall("[a-z]+", done.stdout.decode().lower()))


def _share_read(method, theme):
    found = []
    for seed in _SEEDS:
        picture, words = dashboard(theme, seed)
        for size in _SIZES:
            read = _read(method(picture, size), theme)
            found += [word.lower() in read for word in words]
    return sum(found) / len(found)


def main():
    if not shutil.which("tesseract"):
        print("The legibility benchmark is skipped: it needs Tesseract, and `tesseract` is not on the PATH.")
        return
    rows = []
    for name, method in _METHODS.items():
        shares = [_share_read(method, theme) for theme in THEMES]
        rows.append([name, *(f"{share:.0%}" for share in (*shares, sum(shares) / len(shares)))])
    title = "Words that Tesseract reads from 800x480 dashboards, reduced to 400, 480 and 640 wide"
    print_table(title, ["Method", "Light", "Dark", "Both"], rows)
