"""Print each frame of a grey camera on a thermal printer.

Stock MicroPython has no camera driver, so `capture` reads a recording: replace it with your driver's call.

ffmpeg -i clip.mp4 -r 1 -s 160x120 -pix_fmt gray -f rawvideo frames.raw
"""

import io

import inkdot
from inkdot import pictures

WIDTH, HEIGHT = 160, 120
# With this before it, a frame is a PGM file, which `pictures` can enlarge and halftone.
HEADER = f"P5 {WIDTH} {HEIGHT} 255\n".encode()

printer = inkdot.open_display()
lighter = pictures.gamma_table(1, 2)  # thermal dots spread, which darkens every grey

with open("frames.raw", "rb") as recording:

    def capture() -> bytes:
        pixels: bytes = recording.read(WIDTH * HEIGHT)
        return pixels

    while frame := capture():
        pictures.show(printer, io.BytesIO(HEADER + frame), tone=lighter)
