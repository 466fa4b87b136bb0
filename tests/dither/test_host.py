"""The host's twin gives the board's bits by each of its three routes."""

import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from inkdot import dither
from inkdot_host.errors import OptionError
from inkdot_host.halftone import _streaming
from tests.dither import vectors
from tests.reference import dither as reference


@pytest.mark.parametrize("repays", [0, float("inf")], ids=["numba", "plain"])
def test_same_bits_as_the_board(repays, monkeypatch):
    monkeypatch.setattr(_streaming, "_REPAYS_IMPORT", repays)
    monkeypatch.setattr(_streaming, "_REPAYS_LOADING", repays)
    lines = []
    for (name, width, options, pixels), _ in vectors.cases():
        result = _streaming.run(Image.frombytes("L", (width, len(pixels) // width), pixels), name, **options)
        levels = options.get("levels", 2)
        assert result.mode == ("1" if levels == 2 else "L")
        lines.append(reference.pack(np.asarray(result.convert("L")) // (255 // (levels - 1)), levels).hex())
    assert vectors.failures(vectors.cases(), lines) == []


@pytest.mark.parametrize("name", ["bayer8", "balanced", "stucki"])
@pytest.mark.parametrize("levels", [3, 16, 256])
def test_other_counts_of_levels(name, levels):
    grey = vectors.picture(np.random.default_rng(4), 41, 9)
    result = _streaming.run(Image.fromarray(grey), name, levels=levels)
    expected = reference.halftone(grey, name, levels=levels) * 255 / (levels - 1)
    assert np.array_equal(result, np.floor(expected + 0.5))


@pytest.mark.parametrize("name", ["floyd-steinberg", "void25"])
def test_wider_than_a_board_allows(name):
    grey = vectors.picture(np.random.default_rng(5), 66000, 1)
    assert np.array_equal(_streaming.run(Image.fromarray(grey), name), reference.halftone(grey, name))


def test_numba_is_imported_only_once_it_repays():
    source = """
import sys
from PIL import Image
from inkdot_host.halftone._streaming import run

def loaded():
    print([name for name in ("numpy", "numba") if name in sys.modules])

run(Image.new("L", (250, 122), 99), "balanced", levels=4)
run(Image.new("L", (2000, 2000), 99), "blue-noise")
loaded()
run(Image.new("L", (2000, 2000), 99), "balanced")
loaded()
"""
    done = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["[]", "['numpy', 'numba']"]


def test_wrong_options_are_option_errors():
    grey = Image.new("L", (8, 8))
    with pytest.raises(OptionError, match="no method 'best'"):
        _streaming.run(grey, "best")
    with pytest.raises(OptionError, match="from 2 to 256"):
        _streaming.run(grey, "bayer8", levels=1)
    with pytest.raises(OptionError, match="its own width"):
        _streaming.apply(grey, dither.FloydSteinberg(9))
