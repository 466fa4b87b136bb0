"""Textbook examples, on a scale of 0 to 9."""

import numpy as np
import pytest
from PIL import Image

from inkdot_host.halftone import halftone
from inkdot_host.options import Options

PICTURE = "1 7 6 5/1 6 5 4/1 5 4 3/1 4 2 1"


def worked(picture, unit, **options):
    """The result for a picture whose steps are `unit` greys each."""
    grey = np.array([row.split() for row in picture.split("/")], float) * unit
    result = halftone(Image.fromarray(np.rint(grey).astype(np.uint8)), Options(**options)).convert("L")
    return "/".join(" ".join(f"{value / unit:g}" for value in row) for row in np.asarray(result))


def two_levels(picture, **options):
    return worked(picture, 255 / 9, **options)


def levels_0_3_6_9(picture, **options):
    """Ninths do not fit a byte, and would blur the ties. The lowest four of six levels are 3 * 17 apart."""
    return worked(picture, 17, levels=6, **options)


def test_threshold():
    assert two_levels(PICTURE, method="threshold") == "0 9 9 9/0 9 9 0/0 9 0 0/0 0 0 0"


@pytest.mark.parametrize("options", [{"method": "bayer2"}, {"matrix": "0 2/3 1"}])
def test_matrix(options):
    assert two_levels(PICTURE, **options) == "0 9 9 0/0 9 0 9/0 0 9 0/0 9 0 0"
    assert levels_0_3_6_9(PICTURE, **options) == "3 6 6 6/0 6 3 3/3 6 6 3/0 3 0 0"
    assert two_levels(PICTURE, levels=4, **options) == "3 6 6 6/0 6 3 3/3 6 6 3/0 3 0 0"


@pytest.mark.parametrize("options", [{"method": "simple"}, {"kernel": "* 1/1 0"}])
def test_diffusion(options):
    assert levels_0_3_6_9(PICTURE, **options) == "0 9 6 6/3 6 3 3/0 3 6 3/0 6 0 3"


def test_all_error_to_the_right():
    assert levels_0_3_6_9("1 1 1 2 3 4 7 1 5", method="naive") == "0 3 0 3 3 3 6 3 3"


@pytest.mark.parametrize("levels", [3, 4, 5, 16, 100, 256])
def test_uniform_quantisation_cuts_at_the_midpoints(levels):
    ramp = np.arange(256, dtype=np.uint8)[None]
    nearest = np.floor(ramp / 255 * (levels - 1) + 0.5)
    result = halftone(Image.fromarray(ramp), Options(method="threshold", levels=levels))
    assert np.array_equal(result, np.floor(nearest * 255 / (levels - 1) + 0.5))


def test_bit_planes():
    ramp = Image.linear_gradient("L")
    assert halftone(ramp, Options(method="bit-plane7")) == halftone(ramp, Options(method="threshold"))
    assert worked("0 1 2 3 6 253", 1, method="bit-plane1") == "0 0 255 255 255 0"


def test_threshold_at_the_mean_and_the_median():
    assert worked("10 20 30 40 200", 1, method="threshold-mean") == "0 0 0 0 255"
    assert worked("10 20 30 40 200", 1, method="threshold-median") == "0 0 255 255 255"


def test_floyd_steinberg_turns_mid_grey_into_a_checkerboard():
    dots = np.asarray(halftone(Image.new("L", (8, 8), 128), Options(method="floyd-steinberg")))
    assert np.array_equal(dots, np.indices((8, 8)).sum(axis=0) % 2 == 0)
