"""`send --at`: a picture in one place, with the rest left as it is."""

import io

import pytest
from PIL import Image

from inkdot_host.errors import DeviceError, OptionError
from tests.drivers.support import canvas, pasted
from tests.support.command import host
from tests.support.link import TappedLine, noise, same

PATCH = noise((10, 9), 1)


def size_of(device):
    return device.target.width, device.target.height


@pytest.mark.parametrize("board", ("pico-ssd1306", "pico-epaper-2.13", "pico-epaper-7.5"))
def test_over_a_picture_that_this_computer_sent_any_edges_do(board):
    line = TappedLine(board)
    device = line.host()
    picture = noise(size_of(device))
    device.send_dots(picture)
    for at in ((3, 5), (41, 20)):
        line.sent.clear()
        device.send(PATCH, at=at, method="threshold")
        picture = pasted(picture, PATCH, *at)
        assert same(line.board.glass(), picture) and len(line.sent) < 150


@pytest.mark.parametrize(("board", "at"), [("pico-ssd1306", (3, 5)), ("pico-epaper-7.5", (8, 5))])
def test_over_a_picture_that_only_the_board_knows(board, at):
    line = TappedLine(board)
    device, patch = line.host(), noise((16, 9), 1)
    device.send_dots(noise(size_of(device), 7))
    picture = noise(size_of(device))
    with line.board._rig:
        line.link.session.device.show(canvas(picture))
    if board == "pico-epaper-7.5":
        with pytest.raises(OptionError, match="multiples of 8,1"):
            device.send(patch, at=(3, 5))
    device.send(patch, at=at, method="threshold")
    assert same(line.board.glass(), pasted(picture, patch, *at))


def test_epaper_that_does_not_know_its_picture_keeps_it():
    line = TappedLine("badger2040")
    with pytest.raises(DeviceError, match=r"would blank the rest.*host clear"):
        line.host().send(PATCH, at=(3, 5))
    assert line.model.refreshes == []


@pytest.mark.parametrize(
    ("size", "fit", "box"),
    [
        ((20, 10), "contain", (100, 40, 120, 50)),
        ((280, 100), "contain", (100, 40, 128, 50)),
        ((20, 10), "cover", (100, 40, 128, 64)),
    ],
)
def test_a_picture_keeps_its_size_or_shrinks_to_the_room(size, fit, box):
    line, file = TappedLine("pico-ssd1306"), io.BytesIO()
    Image.new("L", size, 255).save(file, "png")
    file.seek(0)
    line.host().send(file, at=(100, 40), fit=fit, method="threshold")
    assert line.board.glass().getbbox() == box


@pytest.mark.parametrize(
    ("board", "options", "words"),
    [
        ("pico-ssd1306", {"at": (128, 0)}, "outside the display"),
        ("pico-ssd1306", {"at": (0, -1)}, "outside the display"),
        ("pico-ssd1306", {"at": (1.5, 0)}, "two whole numbers"),
        ("pico-ssd1306", {"at": "3,5"}, "two whole numbers"),
        ("pico-epaper-7.5", {"at": (0, 0), "levels": 4}, "black and white"),
        ("pico-printer-58", {"at": (0, 0)}, "needs a display"),
    ],
)
def test_refusals(board, options, words):
    with pytest.raises(OptionError, match=words):
        TappedLine(board).host().send(PATCH, **options)


def test_the_command(tmp_path):
    PATCH.save(tmp_path / "in.png")
    words = (
        "send",
        tmp_path / "in.png",
        "-p",
        "sim",
        "--method",
        "threshold",
        "--save",
        tmp_path / "out.png",
    )
    assert host(*words, "--at", "3,5").code == 0
    assert same(Image.open(tmp_path / "out.png"), pasted(Image.new("1", (128, 64)), PATCH, 3, 5))
    assert host(*words, "--at", "3").code == 2
