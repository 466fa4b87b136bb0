"""What holds for the whole catalogue."""

import numpy as np
import pytest
from PIL import Image

from inkdot import dither
from inkdot_host import method_names
from inkdot_host.errors import OptionError
from inkdot_host.halftone import board_method, halftone
from inkdot_host.options import Options

EVERY = method_names()
TWO_LEVELS_ONLY = {"threshold-mean", "threshold-median", "bit-plane7", "dot-diffusion-ink"}
RANDOM = {"random", "random-gaussian", "bayer8-jitter", "random-matrix", "best"}
RANDOM |= {"void14", "void25", "blue-noise", "forced32"}
ON_BOARD = {*dither.METHODS, "threshold-mean", "threshold-median"}

NOISE = np.random.default_rng(2).integers(0, 256, (29, 37), np.uint8)


def run(grey, method, **options):
    picture = Image.fromarray(np.asarray(grey, np.uint8))
    result = halftone(picture, Options(method=method, **options))
    assert result.mode == ("1" if options.get("levels", 2) == 2 else "L")
    return np.asarray(result.convert("L"))


@pytest.mark.parametrize("method", EVERY)
def test_flat_black_and_white_stay_pure_at_any_size(method):
    for shape in (1, 1), (1, 10), (10, 1), (2, 2), (13, 17), (61, 67):
        for grey in 0, 255:
            assert np.array_equal(run(np.full(shape, grey), method), np.full(shape, grey))


@pytest.mark.parametrize("method", EVERY)
def test_no_leftover_row_or_column_stays_black(method):
    for shape in (1, 31), (31, 1), (13, 19):
        result = run(np.full(shape, 230), method)
        assert result.shape == shape
        assert result[-1].any() or shape[1] == 1
        assert result[:, -1].any() or shape[0] == 1


@pytest.mark.parametrize("method", EVERY)
def test_exactly_the_random_methods_follow_the_seed(method):
    first = run(NOISE, method, seed=1)
    assert np.array_equal(run(NOISE, method, seed=1), first)
    assert np.array_equal(run(NOISE, method, seed=2**32 - 1), first) == (method not in RANDOM)


@pytest.mark.parametrize("method", sorted(set(EVERY) - TWO_LEVELS_ONLY))
def test_each_pixel_takes_one_of_its_two_nearest_levels(method):
    for levels in (0, 128, 255), (0, 85, 170, 255), range(0, 256, 17):
        result = run(NOISE, method, levels=len(levels))
        assert set(result.ravel()) == set(levels)
        assert np.abs(result.astype(int) - NOISE).max() <= levels[1]
    assert np.array_equal(run(NOISE, method, levels=256), NOISE)


@pytest.mark.parametrize(
    "method",
    ["best", "dbs", "spatial-hilbert", "spatial-peano", "omni", "dot-diffusion", "block-art", "subblock-art",
     "block2", "subblock3", "void32", "forced32", "hex2-super9"],
)  # fmt: skip
def test_flat_greys_keep_their_tone(method):
    for grey in 20, 100, 128, 200:
        assert run(np.full((63, 65), grey), method).mean() == pytest.approx(grey, abs=5)
        assert run(np.full((63, 65), grey), method, levels=5).mean() == pytest.approx(grey, abs=2)


@pytest.mark.parametrize("method", ["best", "dbs", "riemersma", "spatial-peano", "omni", "dot-diffusion-ink"])
def test_no_error_leaks_into_pure_pixels_beside_greys(method):
    mixed = np.where(NOISE < 60, 0, np.where(NOISE > 195, 255, NOISE))
    pure = np.isin(mixed, (0, 255))
    assert np.array_equal(run(mixed, method)[pure], mixed[pure])


@pytest.mark.parametrize("method", sorted(ON_BOARD))
def test_the_board_gives_the_host_s_bits(method):
    for levels in (2,) if method in TWO_LEVELS_ONLY else (2, 4):
        arguments = board_method(Image.fromarray(NOISE), Options(method=method, levels=levels))
        halftoner = dither.create(width=37, **arguments)
        packed = [bytearray((37 * levels // 2 + 7) // 8) for _ in NOISE]
        for grey, row in zip(NOISE, packed, strict=True):
            halftoner.row(grey.tobytes(), row)
        shown = Image.frombytes("L", (37, 29), b"".join(packed), "raw", "L;2") if levels == 4 else None
        shown = shown or Image.frombytes("1", (37, 29), b"".join(packed)).convert("L")
        assert np.array_equal(shown, run(NOISE, method, levels=levels))


@pytest.mark.parametrize("method", sorted(set(EVERY) - ON_BOARD))
def test_asking_the_board_for_a_host_method_says_so(method):
    with pytest.raises(OptionError, match=f"{method} runs only on the host"):
        board_method(Image.fromarray(NOISE), Options(method=method))
