import cmath
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from inkdot_host import convert, warp_backward, warp_forward
from inkdot_host.errors import OptionError
from inkdot_host.options import PICTURE_OPTIONS
from tests.reference import resampling
from tests.support.pictures import card, encoded, grey_of, noise, photo

FITS, RESAMPLERS = PICTURE_OPTIONS["fit"].words, PICTURE_OPTIONS["resample"].words
PICTURE = noise(13, 9, 1, 254)


def test_contain_centres_the_whole_picture():
    assert grey_of(np.zeros((1, 1)), (4, 2)).tolist() == [[255, 0, 0, 255]] * 2


def test_cover_cuts_the_overhang_evenly():
    assert (grey_of(PICTURE, (13, 5), fit="cover") == PICTURE[2:7]).all()
    assert (grey_of(PICTURE, (13, 4), fit="cover") == PICTURE[2:6]).all()
    doubled = PICTURE.repeat(2, 0).repeat(2, 1)
    assert (grey_of(PICTURE, (10, 18), fit="cover", resample="nearest") == doubled[:, 8:18]).all()


def test_none_centres_without_scaling():
    grey = grey_of(PICTURE, (5, 11), fit="none")
    assert (grey[1:10] == PICTURE[:, 4:9]).all()
    assert (grey[[0, 10]] == 255).all()


@pytest.mark.parametrize("fit", FITS)
def test_paper_is_as_long_as_the_picture(fit):
    assert grey_of(PICTURE, (26, None), kind="printer", fit=fit).shape == (9 if fit == "none" else 18, 26)


def test_17_by_13_icon_packs_into_39_bytes():
    assert len(convert(noise(17, 13)).tobytes()) == 39


@pytest.mark.parametrize("degrees", [90, 180, 270, -90, 360, 450])
def test_quarter_turns_are_clockwise_and_exact(degrees):
    assert (grey_of(PICTURE, rotate=degrees) == np.rot90(PICTURE, -degrees // 90)).all()


@pytest.mark.parametrize(("flip", "axes"), [("horizontal", 1), ("vertical", 0), ("both", (0, 1))])
def test_crop_then_flip_then_turn(flip, axes):
    expected = np.rot90(np.flip(PICTURE[2:7, 1:4], axes), -1)
    assert (grey_of(PICTURE, crop=(1, 2, 3, 5), flip=flip, rotate=90) == expected).all()
    assert (grey_of(PICTURE, crop=(1, 2, 3, 5), flip=flip, rotate=90 + 1e-9) == expected).all()


def test_crop_stops_at_the_edge_and_must_start_inside():
    assert (grey_of(PICTURE, crop=(10, 0, 99, 99)) == PICTURE[:, 10:]).all()
    with pytest.raises(OptionError, match=r"outside .* 13x9"):
        grey_of(PICTURE, crop=(13, 0, 1, 1))


def test_jpeg_decoded_at_a_fraction_matches_the_full_decode():
    data = encoded(photo("coffee", (1603, 961)), "JPEG", quality=90)
    for options in {}, {"crop": (400, 200, 896, 504), "rotate": 90}, {"rotate": 20}:
        full = grey_of(data, (96, 64), resample="lanczos", **options)
        assert np.abs(grey_of(data, (96, 64), **options) - full).mean() < 2


@pytest.mark.parametrize("name", RESAMPLERS)
@pytest.mark.parametrize("size", [(31, 20), (5, 4), (3, 23), (29, 2), (1, 1)])
def test_resampling_equals_its_definition(name, size):
    # Mid greys, as Pillow clips between its two passes.
    picture = noise(13, 9, 64, 192)
    grey = grey_of(picture, size, fit="stretch", resample=name)
    assert np.abs(grey - resampling.resize(picture, *size, name)).max() <= (name != "nearest") * 1.2


@pytest.mark.parametrize("name", RESAMPLERS)
@pytest.mark.parametrize("degrees", [17, -118.5])
def test_rotation_by_any_angle_equals_its_definition(name, degrees):
    turn = cmath.rect(1, math.radians(degrees))
    corners = [complex(x, y) * turn for x in (0, 13) for y in (0, 9)]
    width, height = (math.ceil(np.ptp(axis)) for axis in (np.real(corners), np.imag(corners)))

    def back(x, y):
        at = complex(x - width / 2, y - height / 2) / turn
        return at.real + 6.5, at.imag + 4.5

    expected = resampling.warp(PICTURE, width, height, back, name, 255)
    assert np.abs(grey_of(PICTURE, rotate=degrees, resample=name) - expected).max() < 0.6


def test_turned_reduction_does_not_alias():
    stripes = np.tile(np.array([0, 255], np.uint8), (400, 200))
    assert np.abs(grey_of(stripes, (40, 40), rotate=10)[12:28, 12:28] - 127.5).max() < 6


def test_shear_slides_rows():
    grey = grey_of(np.array([[10, 20], [30, 40], [50, 60]], np.uint8), shear=(1, 0), resample="nearest")
    assert grey.tolist() == [[10, 20, 255, 255, 255], [255, 30, 40, 255, 255], [255, 255, 50, 60, 255]]


@settings(max_examples=60)
@given(st.floats(-3, 3), st.floats(-3, 3))
def test_shear_by_nearest_loses_no_pixel(x, y):
    grey = grey_of(PICTURE, shear=(x, y), resample="nearest")
    assert sorted(grey[grey != 255]) == sorted(PICTURE.ravel())


@pytest.mark.parametrize("name", ["nearest", "bicubic"])
def test_corners_interpolate_the_source_position(name):
    a, b, c, d = np.array([(1.3, 0.4), (12.1, 2.2), (14.5, 8.6), (0.2, 7.1)])

    def back(x, y):
        top, bottom = a + (b - a) * x / 13, d + (c - d) * x / 13
        return top + (bottom - top) * y / 7

    expected = resampling.warp(PICTURE, 13, 7, back, name, 255)
    assert np.abs(grey_of(PICTURE, corners=(a, b, c, d), resample=name) - expected).max() < 0.6


def test_the_pictures_own_corners_change_nothing():
    assert (grey_of(PICTURE, corners=(0, 0, 13, 0, 13, 9, 0, 9)) == PICTURE).all()
    with pytest.raises(OptionError, match="enclose no picture"):
        grey_of(PICTURE, corners=(3,) * 8)


def test_pixelate_makes_blocks_of_the_mean():
    grey = grey_of(PICTURE, pixelate=4)
    for y, x in np.ndindex(9, 13):
        assert abs(grey[y, x] - PICTURE[y // 4 * 4 :, x // 4 * 4 :][:4, :4].mean()) <= 1


@settings(max_examples=150)
@given(
    source=st.tuples(st.integers(1, 40), st.integers(1, 40)),
    size=st.tuples(st.integers(1, 40), st.integers(1, 40)),
    fit=st.sampled_from(FITS),
    resample=st.sampled_from([None, *RESAMPLERS]),
    rotate=st.sampled_from([0, 90, 33]),
    pixelate=st.sampled_from([1, 3, 50]),
    kind=st.sampled_from(["JPEG", "PNG"]),
)
def test_any_combination_gives_the_targets_size(source, size, kind, **options):
    picture = Image.fromarray(noise(*source)).convert("L" if kind == "JPEG" else "LA")
    if kind == "PNG":
        picture.putalpha(Image.fromarray(noise(*source) & 128))
    assert grey_of(encoded(picture, kind), size, method="auto", **options).shape == size[::-1]


def ripple(x, y):
    return x * 0.9 + 2 * np.sin(y), y * 0.8 - 0.37


@pytest.mark.parametrize("name", RESAMPLERS)
def test_backward_warp_equals_its_definition(name):
    warped = warp_backward(PICTURE, ripple, size=(16, 12), border=7, resample=name)
    assert np.abs(np.asarray(warped) - resampling.warp(PICTURE, 16, 12, ripple, name, 7)).max() < 0.6


def test_warp_takes_a_function_of_plain_numbers():
    def plain(x, y):
        return (x * 0.9 + 2 * math.sin(y), y * 0.8 - 0.37) if x > 0 else (0, 0)

    assert warp_backward(PICTURE, plain) == warp_backward(PICTURE, ripple)


@pytest.mark.parametrize("warp", [warp_backward, warp_forward])
def test_position_that_is_no_number_lies_outside(warp):
    assert warp(PICTURE, lambda x, y: (np.sqrt(-x), y / 0), border=9).getextrema() == (9, 9)


def test_forward_warp_moves_pixels_and_leaves_the_border():
    warped = np.asarray(warp_forward(PICTURE, lambda x, y: (x + 2, 9 - y), border=0))
    assert (warped[:, 2:] == PICTURE[::-1, :11]).all()
    assert (warped[:, :2] == 0).all()


def test_forward_warp_enlarges_without_holes():
    warped = warp_forward(PICTURE, lambda x, y: (3 * x, 3 * y), size=(39, 27))
    assert (np.asarray(warped) == PICTURE.repeat(3, 0).repeat(3, 1)).all()
    turn = cmath.rect(1.7, 0.6)

    def spiral(x, y):
        at = (x - 48 + 1j * (y - 32)) * turn
        return at.real + 30, at.imag + 30

    assert warp_forward(card().point(lambda _: 0), spiral, size=(60, 60)).getextrema() == (0, 0)


def test_forward_warp_averages_collisions():
    warped = warp_forward(PICTURE[:8, :12], lambda x, y: (x / 2, y / 2), size=(6, 4))
    assert np.abs(np.asarray(warped) - PICTURE[:8, :12].reshape(4, 2, 6, 2).mean(axis=(1, 3))).max() <= 0.5


@pytest.mark.parametrize("wrong", [{"border": 256}, {"size": (0, 4)}, {"resample": "cubic"}])
def test_wrong_warp_arguments_are_named(wrong):
    with pytest.raises(OptionError, match=next(iter(wrong))):
        warp_backward(PICTURE, ripple, **wrong)
