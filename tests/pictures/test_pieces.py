import numpy as np
from PIL import Image

from inkdot_host.picture._auto._pieces import count_pieces, pieces_where


def test_pieces_join_at_corners_but_not_round_the_side():
    rows = ["#..#.#", ".#.#.#", "#..###", "......", ".....#", "#....."]
    mask = Image.fromarray(np.array([[each == "#" for each in row] for row in rows])).convert("L")
    assert count_pieces(mask) == 4
    assert pieces_where(lambda area: area == 7, mask).getbbox() == (3, 0, 6, 3)
