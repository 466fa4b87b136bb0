import io
import json

import numpy as np
import pytest

from inkdot import configuration, pictures
from inkdot.canvas import Canvas
from inkdot_host.picture._tone import tone_table
from inkdot_host.target import parse_tone
from tests.files.test_showing import GREY, device
from tests.reference.picture_files import pgm
from tests.support.twice import on_both_pythons

CURVE = [[0, 10], [30, 120], [200, 220]]
TONES = [
    *({"gamma": gamma, "curve": curve} for gamma in (0.1, 0.45, 1, 1.2, 2.2, 10.0) for curve in ([], CURVE)),
    *({"dot_size": size} for size in (1.0, 1.13, 1.25, 1.33, 1.39, 1.415)),
    {"gamma": 1.2, "curve": CURVE, "dot_size": 1.02},
    {"gamma": 2.2, "dot_size": 1.25},
]


@on_both_pythons
def test_the_boards_table_is_the_hosts(run):
    script = f"""
import json
from inkdot.pictures._tone import board_table
for tone in json.loads({json.dumps(TONES)!r}):
    print(board_table({{"tone": tone}}).hex())
"""
    errors = {
        str(tone): abs(np.array(tone_table(parse_tone(tone, "test"))) - list(bytes.fromhex(line))).max()
        for tone, line in zip(TONES, run(script), strict=True)
    }
    assert {tone: error for tone, error in errors.items() if error > 1} == {}


def test_show_takes_the_drivers_tone_and_draw_the_flashed_one(tmp_path, monkeypatch):
    config = {"tone": {"curve": [[0, 255]]}}  # all is white but pure black
    grey = pgm(GREY.clip(1))
    panel = device("epaper", 30, 20)
    panel.config = config
    pictures.show(panel, io.BytesIO(grey), tone="board")
    assert set(panel.rows) == {b"\xff" * 4}

    (tmp_path / "inkdot.json").write_text(json.dumps(config))
    monkeypatch.setattr(configuration, "PATH", str(tmp_path / "inkdot.json"))
    canvas = Canvas(24, 20)
    pictures.draw(canvas, io.BytesIO(grey), tone="board")
    assert set(canvas.buffer) == {255}


def test_another_word_is_refused():
    with pytest.raises(ValueError, match='tone is "board" or a table'):
        pictures.show(device("oled", 8, 8), io.BytesIO(pgm(GREY)), tone="auto")
