"""Show each PBM, PGM or BMP in a folder on the board, in turn.

host convert photo.jpg --board pico-ssd1306 -o photo.pbm
mpremote mkdir slides + cp photo.pbm :slides/
"""

import os
import time

import inkdot
from inkdot import pictures

FOLDER = "slides"  # or one on a mounted SD card

display = inkdot.open_display()

while True:
    shown = 0
    for name in sorted(os.listdir(FOLDER)):
        try:
            pictures.show(display, FOLDER + "/" + name)
        except (pictures.PictureError, OSError) as error:
            print("skipped", name + ":", error)
            continue
        shown += 1
        time.sleep(180 if display.kind == "epaper" else 5)  # e-paper wears with each refresh
    if not shown:
        raise ValueError(f"there are no pictures in {FOLDER}")
