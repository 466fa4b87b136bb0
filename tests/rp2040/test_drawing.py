"""Drawing with 32-bit integers, which overflow where a PC's do not."""

from array import array

import pytest

from tests.drawing.scenes import LIMIT, MOVES, SHAPES, TRANSFORMS, Dice, expected, scene, script
from tests.support import buffers
from tests.support.pico import run_on_pico

pytestmark = pytest.mark.rp2040

N = LIMIT
EXTREMES = [
    ("line", (0, 0, N, N // 2, "xor"), {}),
    ("line", (-N, -N, N, N, "xor"), {}),
    ("line", (N, -N + 9, -N, N, "xor"), {}),
    ("line", (-N, 1, N, 4, "xor"), {}),
    ("line", (N, N // 3, -N, -N // 3, "xor"), {"dash": (N, N)}),
    ("line", (N, N // 3, -N, -N // 3, ("grey", 200)), {"dash": (3, 2)}),
    ("line", (-N, N, N, -N + 9, "xor"), {"width": 4, "dash": (5, 2)}),
    ("fill_rect", (3, 2, N, N, "xor"), {}),
    ("rect", (5 - N, 4 - N, N, N, "xor"), {}),
    ("circle", (5 - N, 3, N, "xor", True), {}),
    ("circle", (8, 4, 4, 0), {}),
    ("circle", (-355, -358, 511, "xor"), {}),
    ("ellipse", (8, 515, 510, 511, "xor"), {}),
    ("ellipse", (-500, 3, 511, 2, "xor", True), {}),
    ("ellipse", (5, 500, 3, 511, "xor"), {}),
    ("round_rect", (3, 2, N, N, 6, "xor"), {}),
    ("arc", (4, 4, N, 30, 100, "xor", True), {}),
    ("poly", (0, 0, (-N, -N, N, N, N, -N), "xor", True), {}),
    ("poly", (0, 0, (-N, 3, N, 4, -N, 6, N, 8), ("grey", 99), True), {}),
    ("poly", (0, 0, (N, -N, -N, N, -N, N - 1), 1, True), {}),
    ("polyline", (0, 0, (-N, -N, N, N, 3, 3, 9, 5, -N, N), 1), {}),
    ("polyline", (2, 1, array("h", (0, 0, 5, 7, -9, 3, 9, 2, 32767, -32768)), 0), {}),
    ("bezier", (0, 0, (-N, -N, N, N, -N, N, N, -N), "xor"), {}),
    ("bezier", (0, 0, (2, 2, N, N // 2, -N, N), "xor"), {}),
    ("scroll", (-N, N, "xor"), {}),
    ("distort", ((-N, -N, N, -N, N, N, -N, N), 3, 3), {"background": 1}),
    ("rotate", (-33,), {"size": (22, 18)}),
]


@pytest.mark.parametrize("thumb", [True, False], ids=["thumb", "viper"])
def test_extreme_coordinates(thumb):
    picture = Dice(0).picture(19, 9)
    cases = [(picture, [call], expected(picture, [call])) for call in EXTREMES]
    cases += [scene(kind, seed, True) for kind in (*SHAPES, *MOVES, *TRANSFORMS) for seed in range(2)]
    cases += [scene(kind, 0) for kind in SHAPES]
    results = run_on_pico(script([case[:2] for case in cases]), thumb=thumb).stdout.split()
    for (_, calls, wanted), result in zip(cases, results, strict=True):
        assert result == wanted.hex(), calls


def test_assembly_is_never_given_a_list_for_a_buffer():
    assert run_on_pico(buffers.SCRIPT).stdout.splitlines() == buffers.EXPECTED
