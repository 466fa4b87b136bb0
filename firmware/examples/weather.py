"""A weather dashboard, for e-paper of 296x128. Put your own readings in place of these."""

import inkdot
from inkdot.canvas import Canvas, grey
from inkdot.fonts import bold16, digits48, icons16, icons32, sans12, tiny

DAYS = (("Sat", icons32.RAIN, 9, 4), ("Sun", icons32.PARTLY_CLOUDY, 12, 3), ("Mon", icons32.SNOW, 1, -5))
HOURS = (4, 4, 3, 5, 8, 11, 12, 11, 9, 7, 6, 5, 5)  # degrees, every second hour

display = inkdot.open_display()
ink, paper = display.ink, display.paper
canvas = Canvas(display.width, display.height)
canvas.fill(paper)

canvas.fill_rect(0, 0, 296, 20, ink)
canvas.text("Tromsø, Friday 14 March", 6, 2, paper, font=bold16, width=240, height=16)
canvas.text(icons16.WIFI_3 + " " + icons16.BATTERY_3, 290, 2, paper, font=icons16, align="right")

canvas.text(icons32.DRIZZLE, 8, 32, ink, font=icons32)
canvas.text("11°", 48, 24, ink, font=digits48)
canvas.text("Light rain until 16:00, then clearing", 8, 76, ink, font=sans12, width=136, height=24)

for column, (day, icon, high, low) in enumerate(DAYS):
    x = 176 + 48 * column
    y = canvas.text(day, x, 26, ink, font=bold16, align="center")
    y = canvas.text(icon, x, y + 2, ink, font=icons32, align="center")
    canvas.text(f"{high}° / {low}°", x, y + 4, ink, font=sans12, align="center")

curve = [n for hour, degrees in enumerate(HOURS) for n in (hour * 280 // 12, -2 * degrees)]
canvas.poly(8, 124, curve + [280, -5, 0, -5], grey(200), True)
canvas.polyline(8, 124, curve, ink, width=2)
for hour in 0, 6, 12, 18:
    canvas.text(f"{hour:02}:00", 8 + hour * 280 // 24, 121, ink, font=tiny)

display.show(canvas)
display.sleep()
