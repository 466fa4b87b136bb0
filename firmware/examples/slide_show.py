"""Show each photo in a folder on the board, in turn: JPEG, PNG, BMP, PGM or PBM, of any size.

mpremote mkdir slides + cp holiday.jpg :slides/
"""

import os
import time

import inkdot
from inkdot import pictures
from inkdot.pictures import jpeg, png, progressive  # noqa: F401 (an ESP32 has room for them only now)

FOLDER = "slides"  # or one on a mounted SD card

display = inkdot.open_display()

while True:
    shown = 0
    for name in sorted(os.listdir(FOLDER)):
        try:
            pictures.show(display, FOLDER + "/" + name, tone="board")
        except (pictures.PictureError, OSError) as error:
            print("skipped", name + ":", error)
            continue
        shown += 1
        time.sleep(180 if display.kind == "epaper" else 5)  # e-paper wears with each refresh
    if not shown:
        raise ValueError(f"there are no pictures in {FOLDER}")
