"""A receipt on a thermal printer. It is drawn in bands, so any length takes the same few kilobytes."""

import inkdot
from inkdot import bands, codes
from inkdot.canvas import Canvas
from inkdot.fonts import bold16, bold24, sans12

ITEMS = (("Café crème", 380), ("Smørrebrød with herring and pickled onion", 950), ("Crêpe", 420))

printer = inkdot.open_display()
ink, paper = printer.ink, printer.paper
code = codes.qr("https://example.com/receipts/1047")


def price(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02} €"


def draw(canvas: Canvas) -> int:
    right = canvas.width
    canvas.fill(paper)
    canvas.round_rect(0, 0, right, 56, 12, ink, True)
    canvas.text("Harbour Café", right // 2, 4, paper, font=bold24, scale=2, align="center")
    y = 72
    for name, cents in ITEMS:
        canvas.text(price(cents), right, y, ink, font=sans12, scale=2, align="right")
        y = canvas.text(name, 0, y, ink, font=sans12, scale=2, width=right * 2 // 3, spacing=4)
    canvas.line(0, y + 6, right, y + 6, ink, width=2, dash=(8, 6))
    canvas.text("Total", 0, y + 16, ink, font=bold16, scale=2)
    total = price(sum(cents for _, cents in ITEMS))
    y = canvas.text(total, right, y + 16, ink, font=bold16, scale=2, align="right")
    codes.draw(canvas, code, 0, y, right, 160)
    return y + 160  # the paper that it needs


bands.show(printer, draw)
