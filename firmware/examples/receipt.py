"""A receipt on a thermal printer. It is drawn in bands, so any length takes the same few kilobytes."""

import inkdot
from inkdot import bands, text
from inkdot.canvas import Canvas

ITEMS = (("Café crème", 380), ("Smørrebrød with herring and pickled onion", 950), ("Crêpe", 420))
BLACK, WHITE = 0, 1

printer = inkdot.open_display()
names_width = printer.width * 2 // 3


def price(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02} €"


def draw(canvas: Canvas) -> None:
    canvas.fill(WHITE)
    canvas.round_rect(0, 0, canvas.width, 56, 12, BLACK, True)
    canvas.text("RECEIPT", canvas.width // 2, 10, WHITE, scale=4, align="center")
    y = 72
    for name, cents in ITEMS:
        canvas.text(price(cents), canvas.width, y, BLACK, scale=2, align="right")
        y = canvas.text(name, 0, y, BLACK, scale=2, width=names_width, spacing=4)
    canvas.line(0, y + 6, canvas.width, y + 6, BLACK, width=2, dash=(8, 6))
    canvas.text("Total", 0, y + 16, BLACK, scale=3)
    canvas.text(price(sum(cents for _, cents in ITEMS)), canvas.width, y + 16, BLACK, scale=3, align="right")


items_height = sum(text.measure(name, scale=2, width=names_width, spacing=4)[1] + 4 for name, _ in ITEMS)
bands.show(printer, draw, height=72 + items_height + 46)
