"""A game for a 128x64 OLED: press the button, between its pin and ground, to jump over the cacti."""

import random
import time
from array import array

from machine import Pin

import inkdot
from inkdot.canvas import Canvas, pattern
from inkdot.fonts import bold16, tiny

BUTTON_PIN = 15
GROUND, FRAME_MS = 56, 33
# A sheet of 8x8 sprites, one below the other: two steps of the runner, and a cactus.
SHEET = (bytes.fromhex("0e0b8ecefc782830" + "0e0b8ecefc784864" + "181899db7e181818"), 8, 24)
EARTH = pattern(b"\x80\x00\x08\x00" * 2)

display = inkdot.open_display()
canvas = Canvas(display.width, display.height)
button = Pin(BUTTON_PIN, Pin.IN, Pin.PULL_UP)
stars = array("h", [random.randrange(side) for _ in range(20) for side in (128, 30)])

while True:
    height = speed = score = 0
    cactus = 128
    while abs(cactus - 20) > 6 or height > 6:
        start = time.ticks_ms()
        if not height and not button.value():
            speed = 7
        height, speed = max(0, height + speed), speed - 1
        cactus -= 2 + score // 5
        if cactus < -8:
            cactus, score = random.randrange(128, 180), score + 1

        canvas.fill(0)
        canvas.points(0, 8, stars, 1)
        canvas.hline(0, GROUND, 128, 1)
        canvas.fill_rect(0, GROUND + 2, 128, 6, EARTH)
        canvas.blit(SHEET, 20, GROUND - 8 - height, area=(0, cactus & 8, 8, 8))
        canvas.blit(SHEET, cactus, GROUND - 8, paper=None, area=(0, 16, 8, 8))
        canvas.text(f"Score {score}", 128, 0, font=tiny, align="right")
        display.show(canvas)
        time.sleep_ms(max(0, FRAME_MS - time.ticks_diff(time.ticks_ms(), start)))

    canvas.text("Game over", 0, 20, font=bold16, width=128, align="center", paper=0)
    display.show(canvas)
    time.sleep(1)
    while button.value():
        time.sleep_ms(10)
