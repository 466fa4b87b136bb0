import math

import numpy as np
import pytest

from inkdot import transform
from inkdot.canvas import Canvas
from tests.drawing.player import play
from tests.drawing.scenes import Dice, expected, scene
from tests.reference.canvas import unpack
from tests.support.art import art, from_art

FLAG = from_art("""
    ###
    #..
""")


def count(canvas):
    return int.from_bytes(canvas.buffer).bit_count()


@pytest.mark.parametrize(
    ("name", "arguments", "wanted"),
    [
        ("flip_x", (), "### ..#"),
        ("flip_y", (), "#.. ###"),
        ("rotate", (0,), "### #.."),
        ("rotate", (90,), "## .# .#"),
        ("rotate", (180,), "..# ###"),
        ("rotate", (-90,), "#. #. ##"),
        ("scale", (6, 3), "###### ##.... ##...."),
        ("shear_x", (2,), "###.. ..#.."),
        ("shear_y", (-2,), "..# .#. #.. #.."),
        ("distort", ((-1, 0, 3, 0, 3, 2, -1, 2), 4, 2), ".### .#.."),
    ],
)
def test_small_cases(name, arguments, wanted):
    result = getattr(transform, name)(FLAG, *arguments)
    assert art(result) == wanted
    assert result.buffer is not FLAG.buffer
    assert result.visible() == (0, 0, result.width, result.height)


@pytest.mark.parametrize("degrees", range(0, 360, 15))
def test_rotation_keeps_every_pixel_and_the_opposite_one_restores_the_picture(degrees):
    for degree in range(degrees, degrees + 15):
        dice = Dice(degree)
        size = (dice.choice([1, 2, dice.randint(3, 90)]), dice.choice([1, 2, dice.randint(3, 90)]))
        bits, *_ = picture = dice.picture(*size)
        turned = transform.rotate(picture, degree)
        assert count(turned) == int.from_bytes(bits).bit_count()
        assert transform.rotate(turned, -degree, size=size).buffer == bits
        assert transform.rotate(turned, 360 - degree, size=size).buffer == bits
        assert count(transform.rotate((b"\xff" * len(bits), *size), degree)) == size[0] * size[1]


@pytest.mark.parametrize("degrees", [1, 30, 45, 100, 200, -20, -135])
def test_rotation_is_clockwise_to_within_a_pixel_or_so(degrees):
    canvas = Canvas(101, 21)
    canvas.pixel(100, 10, 1)
    turned = transform.rotate(canvas, degrees, size=(121, 121))
    [(y, x)] = np.argwhere(unpack(turned.buffer, 121, 121)) - 60
    angle = math.radians(degrees)
    assert math.dist((x, y), (50 * math.cos(angle), 50 * math.sin(angle))) < 1.5


def test_an_esp32_that_has_no_display_flips_and_turns_alike(monkeypatch):
    monkeypatch.setattr(transform, "has_room_for", lambda _: False)
    for kind in ("flip_x", "flip_y", "rotate"):
        for seed in range(30):
            picture, calls, wanted = scene(kind, seed)
            assert play(picture, calls) == wanted, calls


@pytest.mark.parametrize(
    ("columns", "width"), [(1023, 1022), (1021, 1023), (3, 1023), (1024, 700), (9, 1100)]
)
def test_wide_rows_scale_exactly(columns, width):
    picture, calls = Dice(columns).picture(columns, 2), [("scale", (width, 3), {})]
    assert play(picture, calls) == expected(picture, calls)
