"""A clock. Each minute only the digits are refreshed, so e-paper does not flash.

Set the board's time first, with `mpremote rtc --set`.
"""

import time

import inkdot
from inkdot import text
from inkdot.canvas import Canvas

display = inkdot.open_display()
canvas = Canvas(display.width, display.height)
ink, paper = (1, 0) if display.kind == "oled" else (0, 1)

width, height = text.measure("00:00")
scale = max(1, min(canvas.width // width, (canvas.height - 14) // height))
digits = (0, (canvas.height - 14 - height * scale) // 2, canvas.width, height * scale)
middle = canvas.width // 2
date_shown = ""

while True:
    year, month, day, hour, minute = time.localtime()[:5]
    date = f"{year}-{month:02}-{day:02}"
    canvas.fill(paper)
    canvas.text(f"{hour:02}:{minute:02}", middle, digits[1], ink, scale=scale, align="center")
    canvas.text(date, middle, canvas.height - 12, ink, align="center")
    if date == date_shown:
        display.show(canvas, digits, refresh="partial")
    else:
        display.show(canvas, refresh="full")
        date_shown = date
    time.sleep(60 - time.localtime()[5])
