"""A clock on batteries: the board sleeps between minutes, and e-paper flashes only to clear its ghosts.

Install it as main.py, and set the time with `mpremote rtc --set`.
"""

import time

import machine

import inkdot
from inkdot.canvas import Canvas
from inkdot.fonts import digits48, sans16

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

display = inkdot.open_display()
canvas = Canvas(display.width, display.height)


def face(minute: int) -> Canvas:
    _, month, day, hours, minutes, _, weekday = time.localtime(minute * 60)[:7]
    x, y = canvas.width // 2, canvas.height // 2 - 32
    canvas.fill(display.paper)
    y = canvas.text(f"{hours:02}:{minutes:02}", x, y, display.ink, font=digits48, align="center")
    date = f"{WEEKDAYS[weekday]} {day} {MONTHS[month - 1]}"
    canvas.text(date, x, y, display.ink, font=sans16, align="center")
    return canvas


now = time.time() // 60
try:
    with open("shown.txt") as file:
        before, partials = map(int, file.read().split())
    display.assume(face(before), partials)
    if now < before:  # a Pico forgets the time in deep sleep
        now = before + 1
except (OSError, ValueError):
    pass  # the first start

display.show(face(now), refresh="partial")
with open("shown.txt", "w") as file:
    file.write(f"{now} {display.partials}")
machine.deepsleep(60_000 - time.time() % 60 * 1000)
