"""The references' pixels from Xtensa or RISC-V code: mpy-cross's, and the board's own compiler's."""

import pytest

from inkdot.dither import METHODS
from tests.dither import vectors
from tests.drawing.scenes import MOVES, SHAPES, scene, script
from tests.files import photos
from tests.files.samples import READER
from tests.support import board_codes
from tests.support.esp32 import run_on_esp32
from tests.text.scenes import script_and_output

pytestmark = [pytest.mark.esp32, pytest.mark.parametrize("compiled", [True, False], ids=["flash", "mip"])]


def test_halftones(compiled):
    batch = vectors.cases(METHODS, (19,), 4) + vectors.cases(
        ("bayer8", "floyd-steinberg", "balanced"), (122,), 3
    )
    assert vectors.failures(batch, run_on_esp32(vectors.script(batch), compiled=compiled).split()) == []


def test_drawing(compiled):
    cases = [scene(kind, seed, True) for kind in (*SHAPES, *MOVES, "distort") for seed in range(4)]
    results = run_on_esp32(script([case[:2] for case in cases]), compiled=compiled).split()
    for (_, calls, wanted), result in zip(cases, results, strict=True):
        assert result == wanted.hex(), calls


def test_text(compiled):
    source, expected = script_and_output(40)
    assert run_on_esp32(source, compiled=compiled).splitlines() == expected


def test_png_and_jpeg(compiled):
    cases = photos.vectors()
    lines = run_on_esp32(READER.format(photos.requests(cases)), compiled=compiled).splitlines()
    assert photos.mismatches(cases, lines) == {}


def test_codes(compiled):
    source, expected = board_codes.script_and_output()
    assert run_on_esp32(source, compiled=compiled).split() == expected
