"""A menu of switches, for any display. Two buttons, each between its pin and ground, move and choose."""

import time

from machine import Pin

import inkdot
from inkdot.canvas import Canvas
from inkdot.fonts import bold16, icons16, sans12

NEXT_PIN, CHOOSE_PIN = 14, 15
ITEMS = ("Wi-Fi", "Sound", "Wake me up before sunrise", "Night mode", "24-hour clock")
ROW = 16

display = inkdot.open_display()
canvas = Canvas(display.width, display.height)
switches = [True, False, False, True, True]
cursor, last_press = 0, time.ticks_ms()


def draw() -> None:
    rows = (canvas.height - ROW) // ROW
    first = max(0, cursor - rows + 1)
    canvas.fill(display.paper)
    canvas.text("Settings", 2, 0, display.ink, font=bold16)
    for item in range(first, min(first + rows, len(ITEMS))):
        y = ROW * (item - first + 1)
        ink = display.ink
        if item == cursor:
            canvas.round_rect(0, y, canvas.width, ROW, 3, ink, True)
            ink = display.paper
        canvas.text(ITEMS[item], 4, y + 2, ink, font=sans12, width=canvas.width - 24, height=12)
        if switches[item]:
            canvas.text(icons16.TICK, canvas.width - 2, y, ink, font=icons16, align="right")
    display.show(canvas)  # sends only what changed, and is safe during another show


def pressed(pin: Pin) -> None:
    global cursor, last_press
    if 0 <= time.ticks_diff(time.ticks_ms(), last_press) < 150:  # a contact bounces
        return
    last_press = time.ticks_ms()
    if pin is next_button:
        cursor = (cursor + 1) % len(ITEMS)
    else:
        switches[cursor] = not switches[cursor]
    draw()


draw()
next_button, choose_button = Pin(NEXT_PIN, Pin.IN, Pin.PULL_UP), Pin(CHOOSE_PIN, Pin.IN, Pin.PULL_UP)
next_button.irq(pressed, Pin.IRQ_FALLING)
choose_button.irq(pressed, Pin.IRQ_FALLING)
while True:
    time.sleep(1)
