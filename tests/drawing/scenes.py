"""Seeded random drawing calls, and what the references make of them."""

import functools
import random
from array import array
from pathlib import Path

import numpy as np

from tests.reference import transforms
from tests.reference.canvas import Canvas, pack, unpack

LIMIT = 1 << 29
WIDTHS = (1, 7, 8, 9, 122, 17, 33, 40)
SHAPES = (
    *("pixel", "fill", "hline", "vline", "fill_rect", "rect", "round_rect", "circle", "ellipse", "arc"),
    *("line", "dashed", "thick", "dda_line", "poly", "polyline", "bezier", "blit", "points"),
    *(
        "wide_rect",
        "wide_round_rect",
        "wide_circle",
        "wide_ellipse",
        "wide_poly",
        "wide_polyline",
        "wide_bezier",
    ),
)
MOVES = ("scroll", "blit_self")  # these read the canvas, so bands cannot do them
TRANSFORMS = ("flip_x", "flip_y", "scale", "distort", "shear_x", "shear_y", "rotate")


class Dice(random.Random):
    """With `far`, shapes reach to the limit of the coordinates, yet mostly still cross the canvas."""

    def __init__(self, seed, far=False):
        super().__init__(seed)
        self.far = far
        self.width, self.height = self.choice(WIDTHS), self.randint(1, 20)

    def picture(self, width, height):
        return pack(unpack(self.randbytes((width + 7) // 8 * height), width, height)), width, height

    def ink(self):
        tiled = self.choice([("grey", self.randrange(256)), ("pattern", self.randbytes(8))])
        return self.choice([0, 1, "xor", "xor", "xor", tiled])

    def flag(self):
        return self.random() < 0.5

    def size(self, usual):
        if self.far and self.random() < 0.8:
            return self.choice([LIMIT, LIMIT - 1, 511, 512, self.randrange(1 << self.randint(6, 29))])
        return self.choice([self.randint(-1, 4), self.randint(0, usual), self.randint(0, usual)])

    def near(self):
        spill = self.choice([0, 0, 2, 12])
        return tuple(self.randint(-spill, side - 1 + spill) for side in (self.width, self.height))

    def away(self, point, *offsets):
        return tuple(max(-LIMIT, min(LIMIT, p + offset)) for p, offset in zip(point, offsets, strict=True))

    def ends(self):
        if not self.far:
            return (*self.near(), *self.near())
        dx, dy = (self.size(30) * self.choice([1, -1]) for _ in "xy")
        start = self.away(self.near(), -dx, -dy) if self.random() < 0.8 else self.near()
        return (*start, *self.away(self.near(), dx, dy))

    def box(self):
        width, height = self.size(self.width), self.size(self.height)
        return (*self.away(self.near(), *(-side * self.flag() for side in (width, height))), width, height)

    def centre(self, a, b):
        if not self.far:
            return self.near()
        angle = self.choice([self.uniform(0, 7), self.randrange(8) * np.pi / 4])
        return self.away(self.near(), round(a * np.cos(angle)), round(b * np.sin(angle)))

    def wide(self, kind):
        """The same call with a width. A far curve's reference would take minutes, so that stays near."""
        far, self.far = self.far, self.far and kind != "bezier"
        _, arguments, _ = self.call(kind)
        self.far = far
        width = self.choice([self.randint(2, 5), self.size(9)])
        return kind, arguments, {"thickness" if "rect" in kind else "width": width}

    def call(self, kind):
        if kind.startswith("wide_"):
            return self.wide(kind.removeprefix("wide_"))
        ink, (x, y), a, b = self.ink(), self.near(), self.size(25), self.size(15)
        dash = (self.size(6) % LIMIT + 1, abs(self.size(6)))
        match kind:
            case "clip":
                return kind, self.box() if self.random() < 0.9 else (), {}
            case "pixel":
                return kind, (*self.ends()[:2], ink), {}
            case "fill":
                return kind, (ink,), {}
            case "hline" | "vline":
                x, y, width, height = self.box()
                return kind, (x, y, width if kind == "hline" else height, ink), {}
            case "fill_rect":
                return kind, (*self.box(), ink), {}
            case "rect":
                return kind, (*self.box(), ink, self.flag()), {}
            case "round_rect" if self.far and self.flag():
                a = abs(a) // 3
                corner = self.away(self.centre(a, a), -a, -a)
                return kind, (*corner, 2 * a + self.randint(1, 9), 2 * a + 5, a, ink, self.flag()), {}
            case "round_rect":
                return kind, (*self.box(), self.randint(-1, 9), ink, self.flag()), {}
            case "circle":
                return kind, (*self.centre(a, a), a, ink, self.flag()), {}
            case "ellipse":
                return kind, (*self.centre(a, b), a, b, ink, self.flag(), min(self.randrange(32), 15)), {}
            case "arc":
                angles = [self.choice([self.randint(-400, 400), 45 * self.randint(0, 8)]) for _ in "ab"]
                return kind, (*self.centre(a, a), a, *angles, ink, self.flag()), {"width": self.size(5)}
            case "line":
                return kind, (*self.ends(), ink), {}
            case "dashed":
                return "line", (*self.ends(), ink), {"dash": dash}
            case "thick":
                return "line", (*self.ends(), ink), {"width": self.size(9), "dash": self.choice([None, dash])}
            case "dda_line":
                return kind, (*self.ends(), ink), {"symmetric": self.flag()}
            case "poly" | "bezier":
                count = self.randint(3, 4) if kind == "bezier" else self.randint(1, 8)
                coords = [n for _ in range(4) for n in self.ends()][: 2 * count]
                if kind == "bezier" and self.far:
                    coords[:2] = self.near()
                x, y = (0, 0) if self.far else (self.randint(-3, 3), self.randint(-3, 3))
                return kind, (x, y, coords, ink, self.flag())[: 4 if kind == "bezier" else 5], {}
            case "polyline" | "points":  # up to a few times what the kernel gathers, often all visible
                points = [self.ends()[:2] for _ in range(self.choice([0, 1, 2, 3, 5, 8, 28, 29, 60]))]
                if not self.far and self.flag():
                    points = [(x % self.width, y % self.height) for x, y in points]
                x, y = (0, 0) if self.far else (self.randint(-3, 3), self.randint(-3, 3))
                coords = [n for u, v in points for n in (u - x, v - y)]
                return kind, (x, y, coords if self.far or self.flag() else array("h", coords), ink), {}
            case "scroll":
                moves = (self.choice([0, 1, -1]) * self.size(12) for _ in "xy")
                return kind, (*moves, self.choice([None, ink])), {}
        return self.blit(kind == "blit_self")

    def blit(self, onto_itself):
        size = (self.width, self.height) if onto_itself else (self.randint(1, 40), self.randint(1, 12))
        place = self.away(self.ends()[:2], *(-self.randrange(side) for side in size))
        if onto_itself and self.flag():
            place = (self.randint(-9, 9), 0)
        options = {name: self.choice([None, self.ink()]) for name in ("ink", "paper") if self.flag()}
        if not onto_itself and self.random() < 0.3:
            options["mask"] = self.picture(*size)
        if self.random() < 0.3:
            corner = [self.randint(-2, side) for side in size]
            options["area"] = (*self.away(corner, -self.far * self.size(2), 0), self.size(40), self.size(12))
            place = self.away(self.near(), min(0, options["area"][0]), 0)
        key = self.choice([-1, -1, -1, 0, 1])
        palette = self.picture(2, 1) if self.random() < 0.2 else None
        return "blit", ("self" if onto_itself else self.picture(*size), *place, key, palette), options

    def transform(self, kind):
        size = (self.randint(1, 30), self.randint(1, 12))
        options = {"background": self.randrange(2)}
        match kind:
            case "scale":
                return kind, size, {}
            case "distort":
                return kind, ((*self.ends(), *self.ends()), *size), options
            case "shear_x" | "shear_y":
                return kind, (self.randint(-30, 30),), options
            case "rotate":
                degrees = self.choice([self.randint(-400, 400), 45 * self.randint(-8, 8)])
                return kind, (degrees,), options | {"size": (self.randint(1, 50), self.randint(1, 50))}
        return kind, (), {}


def expected(picture, calls):
    name, arguments, options = calls[0]
    if name in TRANSFORMS:
        return pack(getattr(transforms, name)(unpack(*picture), *arguments, **options))
    canvas = Canvas(unpack(*picture))
    for name, arguments, options in calls:
        getattr(canvas, name)(*arguments, **options)
    return pack(canvas.pixels)


@functools.cache
def scene(kind, seed, far=False):
    """A picture of noise, calls to make on it, and the right result."""
    dice = Dice(f"{kind} {seed}", far)
    picture = dice.picture(dice.width, dice.height)
    if kind in TRANSFORMS:
        calls = [dice.transform(kind)]
    elif kind == "mixed":
        calls = [dice.call(dice.choice((*SHAPES[2:], "clip"))) for _ in range(8)]
    else:
        calls = [dice.call("clip")] * (dice.random() < 0.3) + [dice.call(kind)]
    return picture, calls, expected(picture, calls)


def script(cases):
    """MicroPython source that prints, in hexadecimal, the result of each (picture, calls[, rows])."""
    player = Path(__file__).with_name("player.py").read_text()
    player += "from array import array\n"
    return player + "".join(f"print(play(*eval({repr(case)!r})).hex())\n" for case in cases)
