import numpy as np
import pytest
from PIL import Image

from tests.support.pictures import encoded, grey_of

BACKGROUNDS = [("printer", 255), ("epaper", 255), ("lcd", 255), ("file", 255), ("oled", 0)]


def with_clear_black(form):
    """Transparent black, then the opaque greys 30 and 200."""
    grey = Image.frombytes("L", (3, 1), bytes([0, 30, 200]))
    if form in ("RGBA", "LA"):
        grey.putalpha(Image.frombytes("L", (3, 1), bytes([0, 255, 255])))
        return encoded(grey.convert(form), "PNG")
    if form == "GIF":
        return encoded(grey.convert("P"), "GIF", transparency=0, optimize=False)
    return encoded(grey.convert(form), "PNG", transparency=(0, 0, 0) if form == "RGB" else 0)


def icon(ink):
    return np.array([[[ink, 0], [ink, 255], [ink, 0]]], np.uint8)


@pytest.mark.parametrize("form", ["RGBA", "LA", "P", "L", "RGB", "GIF"])
@pytest.mark.parametrize(("kind", "background"), BACKGROUNDS)
def test_transparent_pixels_take_the_background(form, kind, background):
    assert grey_of(with_clear_black(form), kind=kind).tolist() == [[background, 30, 200]]


@pytest.mark.parametrize("ink", [0, 255])
@pytest.mark.parametrize("method", ["auto", "threshold"])
@pytest.mark.parametrize(("kind", "background"), BACKGROUNDS)
def test_shape_that_is_only_in_alpha_shows(ink, method, kind, background):
    expected = [background, background, 255 - background, background, background]
    assert grey_of(icon(ink), (5, 1), kind=kind, method=method).tolist() == [expected]


def test_dark_grey_icon_shows_on_an_oled():
    assert grey_of(icon(51), kind="oled").tolist() == [[0, 204, 0]]


def test_inverting_a_bare_shape_swaps_it_with_the_whole_background():
    assert grey_of(icon(0), (5, 1), kind="oled", invert=True).tolist() == [[255, 255, 0, 255, 255]]


@pytest.mark.parametrize(("kind", "background"), BACKGROUNDS)
def test_inverting_leaves_margins_and_transparency_alone(kind, background):
    grey = grey_of(with_clear_black("RGBA"), (5, 1), kind=kind, invert=True)
    assert grey.tolist() == [[background, background, 225, 55, background]]


def test_adjustments_leave_margins_and_transparency_alone():
    assert grey_of(with_clear_black("LA"), (5, 1), brightness=-0.2).tolist() == [[255, 255, 0, 149, 255]]
    assert grey_of(np.full((9, 9), 99, np.uint8), rotate=45, brightness=-0.2)[0, 0] == 255


def test_hidden_colour_does_not_bleed_into_a_reduced_picture():
    picture = np.zeros((40, 40, 2), np.uint8)
    picture[:, 20:] = 150, 255
    assert grey_of(picture, (7, 7), resample="bilinear").min() == 150
