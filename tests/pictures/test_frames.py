import numpy as np
import pytest
from PIL import Image

from inkdot_host.errors import PictureError
from inkdot_host.picture import frames
from tests.support.pictures import card, encoded, grey_of, noise


def moving_dot():
    """A grey dot, one step further on in each frame, over nothing."""
    pictures = [Image.new("RGBA", (3, 1)) for _ in range(3)]
    for x, picture in enumerate(pictures):
        picture.putpixel((x, 0), (100, 100, 100, 255))
    return pictures


def animation(kind, pictures, **settings):
    return encoded(pictures[0], kind, save_all=True, append_images=pictures[1:], **settings)


def greys(data, kind="file"):
    return [grey_of(frame, kind=kind)[0].tolist() for frame, _ in list(frames(data))]


@pytest.mark.parametrize(
    ("kind", "settings"), [("GIF", {"disposal": 2}), ("PNG", {"disposal": 1}), ("WEBP", {"lossless": True})]
)
def test_frames_come_whole_with_their_own_timing(kind, settings):
    data = animation(kind, moving_dot(), duration=[50, 200, 20], **settings)
    assert [seconds for _, seconds in frames(data)] == [0.05, 0.2, 0.02]
    assert greys(data) == [[100, 255, 255], [255, 100, 255], [255, 255, 100]]
    assert greys(data, "oled") == [[100, 0, 0], [0, 100, 0], [0, 0, 100]]
    assert grey_of(data, page=2).tolist() == [[255, 100, 255]]


def test_frames_that_are_not_disposed_of_pile_up():
    assert greys(animation("GIF", moving_dot(), disposal=1))[2] == [100, 100, 100]


def test_gif_without_timing_runs_as_in_a_browser():
    assert [seconds for _, seconds in frames(animation("GIF", moving_dot(), duration=0))] == [0.1] * 3


def test_apng_poster_is_no_frame():
    data = animation("PNG", [Image.new("RGBA", (3, 1), "red"), *moving_dot()], default_image=True)
    assert greys(data) == [[100, 255, 255], [255, 100, 255], [255, 255, 100]]


def test_still_is_one_frame_that_stays_a_file():
    data = encoded(card(), "PNG")
    assert list(frames(data)) == [(data, 0)]


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP"])
def test_cut_off_animation_says_so(kind):
    data = animation(kind, [Image.fromarray(np.roll(noise(40, 40), n)) for n in range(4)])
    with pytest.raises(PictureError, match="cut off"):
        list(frames(data[: len(data) * 5 // 8]))
