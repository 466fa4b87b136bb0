"""A code that puts a guest's phone on your Wi-Fi. E-paper goes on showing it with the power off."""

import inkdot
from inkdot import codes
from inkdot.canvas import Canvas

NETWORK = "Guests"
PASSWORD = "open sesame"


def escaped(text: str) -> str:
    return "".join("\\" + character if character in '\\;,:"' else character for character in text)


display = inkdot.open_display()
canvas = Canvas(display.width, display.height or display.width // 2)  # paper has no height of its own
ink, paper = display.ink, display.paper
canvas.fill(paper)

code = codes.qr(f"WIFI:T:WPA;S:{escaped(NETWORK)};P:{escaped(PASSWORD)};;", "L")
side = min(canvas.width, canvas.height)
codes.draw(canvas, code, 0, 0, side, side)

room = canvas.width - side - 4
if room >= 48:
    scale = max(1, room // 72)
    words = f"Wi-Fi\n{NETWORK}\n{PASSWORD}"
    canvas.text(words, side + 4, max(0, side // 2 - 18 * scale), ink, scale=scale, width=room)
display.show(canvas)
