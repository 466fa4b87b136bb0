"""A chart of the voltage on GPIO 26. It is drawn in bands, so even 800x480 needs no frame buffer."""

import time

from machine import ADC

import inkdot
from inkdot import bands
from inkdot.canvas import Canvas, grey

FULL_SCALE = 3300  # millivolts
TOP = 12  # rows for the caption

display = inkdot.open_display()
ink, paper = display.ink, display.paper
step = 1 + display.width // 64
sensor = ADC(26)
readings: "list[int]" = []


def draw(canvas: Canvas) -> None:
    canvas.fill(paper)
    canvas.text("GPIO 26", 0, 0, ink)
    canvas.text(f"{readings[-1]} mV", canvas.width, 0, ink, align="right")
    bottom = canvas.height - 1
    heights = [bottom - reading * (bottom - TOP) // FULL_SCALE for reading in readings]
    for index in range(1, len(heights)):
        left, right = (index - 1) * step, index * step
        before, now = heights[index - 1], heights[index]
        area = (left, bottom, left, before, right, now, right, bottom)
        canvas.poly(0, 0, area, grey(32 if ink else 223), True)
        canvas.line(left, before, right, now, ink)
    canvas.rect(0, TOP, canvas.width, canvas.height - TOP, ink)


while True:
    readings.append(sensor.read_u16() * FULL_SCALE // 65535)
    del readings[: max(0, len(readings) - display.width // step - 1)]
    bands.show(display, draw)
    time.sleep(180 if display.kind == "epaper" else 1)  # e-paper wears with each refresh
