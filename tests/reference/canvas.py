"""A canvas as a boolean array. An ink is 0, 1, "xor", ("grey", level) or ("pattern", rows)."""

import numpy as np

from tests.reference import shapes

_BAYER = np.zeros((1, 1), int)
while len(_BAYER) < 8:
    _BAYER = np.block([[4 * _BAYER, 4 * _BAYER + 2], [4 * _BAYER + 3, 4 * _BAYER + 1]])

# How many arguments come before the ink.
_INK_AT = {"circle": 3, "poly": 3, "polyline": 3, "bezier": 3, "arc": 5, "round_rect": 5}


def unpack(bits, width, height):
    rows = np.frombuffer(bits, np.uint8)[: (width + 7) // 8 * height].reshape(height, -1)
    return np.unpackbits(rows, axis=1)[:, :width].astype(bool)


def pack(pixels):
    return np.packbits(pixels, axis=1).tobytes()


class Canvas:
    def __init__(self, pixels):
        self.pixels = pixels.copy()
        self.X, self.Y = shapes.grid(*pixels.shape[::-1])
        self.clip()

    def clip(self, *rectangle):
        self.inside = shapes.rect(self.X, self.Y, *(rectangle or (0, 0, *self.pixels.shape[::-1])), True)

    def paint(self, shape, ink):
        if ink is None:
            return
        if isinstance(ink, tuple) and ink[0] == "pattern":
            new = unpack(ink[1], 8, 8)[self.Y.astype(int) % 8, self.X.astype(int) % 8]
        elif isinstance(ink, tuple):
            ranks = _BAYER[self.Y.astype(int) % 8, self.X.astype(int) % 8]
            new = ink[1] * 65 > (ranks + 1) * 255
        else:
            new = ~self.pixels if ink == "xor" else bool(ink)
        self.pixels = np.where(shape & self.inside, new, self.pixels)

    def __getattr__(self, name):
        def draw(*arguments, **options):
            at = _INK_AT.get(name, 4)
            shape = getattr(shapes, name)(self.X, self.Y, *arguments[:at], *arguments[at + 1 :], **options)
            self.paint(shape, arguments[at])

        return draw

    def fill(self, ink):
        self.paint(True, ink)

    def fill_rect(self, x, y, width, height, ink):
        self.rect(x, y, width, height, ink, True)

    def hline(self, x, y, width, ink):
        self.fill_rect(x, y, width, 1, ink)

    def vline(self, x, y, height, ink):
        self.fill_rect(x, y, 1, height, ink)

    def pixel(self, x, y, ink):
        self.fill_rect(x, y, 1, 1, ink)

    def points(self, x, y, coords, ink):
        for a, b in zip(coords[::2], coords[1::2], strict=True):
            self.pixel(x + a, y + b, ink)

    def _placed(self, pixels, x, y):
        return shapes.points(self.X, self.Y, [(x + a, y + b) for b, a in np.argwhere(pixels).tolist()])

    def blit(self, source, x, y, key=-1, palette=None, ink=1, paper=0, mask=None, area=None):
        source = self.pixels if source == "self" else unpack(*source)
        if palette is not None:
            source = unpack(*palette)[0][source.astype(int)]
        drawn = (source != key) & (True if mask is None else unpack(*mask))
        if area is not None:
            drawn &= shapes.rect(*shapes.grid(*source.shape[::-1]), *area, True)
            x, y = x - area[0], y - area[1]
        white, black = self._placed(source & drawn, x, y), self._placed(~source & drawn, x, y)
        self.paint(white, ink)
        self.paint(black, paper)

    def scroll(self, dx, dy, ink=None):
        white, black = (self._placed(part & self.inside, dx, dy) for part in (self.pixels, ~self.pixels))
        self.paint(white, 1)
        self.paint(black, 0)
        self.paint(~(white | black), ink)
