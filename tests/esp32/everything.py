"""A program that fills the heap first, and then needs every part of the firmware's native code."""

from binascii import crc32

from inkdot import bands, dither, pictures, text, transform
from inkdot.canvas import XOR, Canvas, grey, pattern
from inkdot.fonts import sans12

front, back = Canvas(800, 480), Canvas(800, 240)
sprite = Canvas(32, 24)

sprite.fill(grey(90))
sprite.circle(16, 12, 9, 1, True)
front.pixel(3, 4, 1)
front.hline(0, 9, 700, 1)
front.vline(9, 0, 400, 1)
front.rect(20, 20, 300, 200, 1)
front.fill_rect(30, 30, 100, 50, grey(128))
front.round_rect(40, 100, 200, 90, 12, XOR, True)
front.line(0, 0, 799, 479, 1)
front.line(0, 470, 790, 3, grey(200), dash=(5, 3))
front.line(5, 400, 600, 300, XOR, width=7)
front.dda_line(1, 2, 90, 40, 1, symmetric=True)
front.circle(400, 240, 100, 1)
front.circle(400, 240, 600, XOR, True)
front.ellipse(500, 100, 80, 30, XOR, True)
front.arc(600, 300, 50, 30, 250, XOR, width=9)
front.poly(100, 300, (18, 0, 29, 34, 0, 13, 36, 13, 7, 34), XOR, True)
front.polyline(9, 9, (0, 0, 50, 40, 900, 10), 1)
front.bezier(300, 400, (0, 0, 95, -42, -40, -42, 55, 0), XOR)
front.blit(sprite, 701, 33, ink=XOR, paper=None)
front.text("inkdot 21.5 °C", 10, 440, XOR)
front.text("large", 400, 400, XOR, scale=3)
front.polyline(9, 9, (0, 0, 50, 40, 90, 10), pattern(b"a hatch!"), width=3)
front.points(9, 9, (1, 2, 3, 4), XOR)
front.blit(sprite, 601, 33, mask=sprite, area=(2, 2, 20, 20))
front.text("in a box, and cut", 300, 20, font=sans12, width=60, height=12, paper=0, rotate=90)
front.scroll(3, 2, 0)
back.blit(front, 5, 5)
for number, changed in enumerate(
    (
        transform.flip_x(sprite),
        transform.scale(sprite, 50, 40),
        transform.shear_x(sprite, 9),
        transform.rotate(sprite, 20),
        transform.distort(sprite, (-10, -2, 42, -2, 33, 25, -1, 25), 64, 48),
    )
):
    back.blit(changed, 70 * number, 100)
for row, method in enumerate(("floyd-steinberg", "bayer8", "balanced")):
    packed = bytearray(100)
    dither.create(method, 800).row(bytes(x & 255 for x in range(800)), packed)
    back.blit((packed, 800, 1), 0, row)
pictures.draw(back, "photo.bmp", 100, 170, 96, 64)
banded = [crc32(rows) for rows in bands.render(64, 32, lambda band: band.circle(30, 15, 14, 1))]
print(crc32(front.buffer), crc32(back.buffer), banded, text.measure("inkdot"))
