import numpy as np
import pytest
from PIL import Image

from inkdot_host import eye_error, inverse_halftone
from inkdot_host.errors import OptionError, PictureError
from tests.reference import metric as reference
from tests.support.paths import PHOTOS

RAMP = np.tile(np.arange(256, dtype=np.uint8), (256, 1))


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        (reference.threshold, (8.42379, 8.30761, 8.20156)),
        (reference.bayer8, (0.14570, 0.03774, 0.02141)),
        (reference.floyd_steinberg, (0.08518, 0.01232, 0.00400)),
    ],
)
def test_ramp_gives_the_check_values_to_five_decimals(method, expected):
    result = method(RAMP)
    assert reference.scores(RAMP, result) == pytest.approx(expected, abs=5e-6)
    assert eye_error(RAMP, result) == pytest.approx(expected, abs=5e-6)


@pytest.mark.parametrize("shape", [(11, 11), (12, 37), (700, 61), (13, 40_000)])
def test_equals_the_reference_at_any_shape(shape):
    source, result = np.random.default_rng(1).integers(0, 256, (2, *shape), np.uint8)
    assert eye_error(source, result) == pytest.approx(reference.scores(source, result), rel=1e-9)


def test_paths_images_and_arrays_score_alike():
    path = PHOTOS / "camera-256.png"
    source = Image.open(path)
    dots = source.convert("1")
    expected = eye_error(source, dots)
    assert eye_error(path, np.asarray(dots)) == expected
    assert eye_error(source.convert("RGB"), dots.convert("L")) == expected
    assert eye_error(source, dots, sigmas=[2]) == expected[2:]
    assert eye_error(source, source) == (0, 0, 0)


def test_inverse_halftone_is_what_the_metric_sees_at_the_full_size():
    dots = reference.bayer8(RAMP)
    grey = np.asarray(inverse_halftone(dots, sigma=2))
    assert np.array_equal(grey[5:-5, 5:-5], np.rint(reference.seen(dots, 2) * 255))
    assert np.abs(grey.astype(int) - RAMP).mean() < 4


@pytest.mark.parametrize("size", [(1, 1), (3, 40)])
@pytest.mark.parametrize("grey", [0, 77, 255])
def test_inverse_halftone_does_not_darken_the_edges(size, grey):
    assert inverse_halftone(Image.new("L", size, grey)) == Image.new("L", size, grey)


def test_refusals_name_the_cause():
    with pytest.raises(PictureError, match="256x256 but the halftone is 256x20"):
        eye_error(RAMP, RAMP[:20])
    with pytest.raises(PictureError, match="256x10 picture is too small"):
        eye_error(RAMP[:10], RAMP[:10])
    with pytest.raises(OptionError, match="sigma 0"):
        inverse_halftone(RAMP, sigma=0)
