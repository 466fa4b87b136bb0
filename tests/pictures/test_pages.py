"""Several pages, and the warning for those that are left out."""

import io
import sys
import warnings

import numpy as np
import pytest
from PIL import Image

import inkdot_host
from inkdot_host.errors import OptionError, PictureError
from tests.support.command import host
from tests.support.documents import Pipe, document, pages_on


@pytest.mark.parametrize("kind", ["PDF", "TIFF"])
@pytest.mark.parametrize(
    ("page", "printed"),
    [
        ("all", [1, 2, 3, 4]),
        ("2-4", [2, 3, 4]),
        (range(1, 5, 2), [1, 3]),
        ("3", [3]),
        (np.int64(2), [2]),
        ("1, 3-", [1, 3, 4]),
        ("4,1-2,1", [4, 1, 2, 1]),
        ([3, range(1, 3), "4-"], [3, 1, 2, 4]),
    ],
)
def test_chosen_pages_are_printed_with_no_warning(kind, page, printed):
    with warnings.catch_warnings(action="error"), inkdot_host.open_printer("sim") as printer:
        printer.send(document(kind, 4), page=page)
        assert pages_on(printer.glass()) == printed


def test_pages_come_through_a_pipe(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Pipe(document("PDF", 3))))
    assert host("print", "-", "--page", "all", "--port", "sim", "--save", tmp_path / "paper.png").code == 0
    assert pages_on(Image.open(tmp_path / "paper.png")) == [1, 2, 3]


def test_display_is_left_with_the_last_page():
    with inkdot_host.connect("sim") as device:
        device.send(document("TIFF", 3), page="all")
        shown = device.glass().tobytes()
        device.send(document("TIFF", 3), page=3)
        assert device.glass().tobytes() == shown
        device.send(document("TIFF", 3), page=1)
        assert device.glass().tobytes() != shown


@pytest.mark.parametrize("page", ["2-5", "1,5", "1,5-"])
def test_range_past_the_end_uses_no_paper(page):
    with inkdot_host.open_printer("sim") as printer:
        printer.send(document("PDF", 1))
        with pytest.raises(PictureError, match="has no page 5; its last is 3"):
            printer.send(document("PDF", 3), page=page)
        assert pages_on(printer.glass()) == [1]


@pytest.mark.parametrize(
    "page", ["4-2", "0-2", "-2", "1,,3", "1,0", [], [True], b"1", 1.5, 0, range(0), range(3), "last"]
)
def test_bad_pages_are_refused(page):
    with pytest.raises(OptionError, match="a range such as 2-4, a list such as 1,3,7-, or all"):
        inkdot_host.convert(document("PDF", 1), page=page)


def test_an_open_range_from_the_last_page_is_one_picture():
    assert pages_on(inkdot_host.convert(document("PDF", 2), page="2-")) == [2]


@pytest.mark.parametrize("page", ["all", "1-2", "1-", "2,2"])
def test_one_picture_cannot_hold_several_pages(page):
    with pytest.raises(OptionError, match="but this makes one picture"):
        inkdot_host.convert(document("PDF", 2), page=page)


@pytest.mark.parametrize(
    ("kind", "count", "named"),
    [("PDF", 2, "page 2 is"), ("TIFF", 5, "pages 2-5 are"), ("GIF", 3, "the frames after the first are")],
)
def test_what_is_left_out_is_named(kind, count, named):
    with pytest.warns(UserWarning, match=f"{named} left out"):
        assert pages_on(inkdot_host.convert(document(kind, count))) == [1]


@pytest.mark.parametrize("kind", ["GIF", "TIFF", "PNG"])
def test_open_image_is_left_on_its_frame(kind):
    image = Image.open(io.BytesIO(document(kind, 3)))
    assert [pages_on(inkdot_host.convert(image, page=n)) for n in (2, 1, None)] == [[2], [1], [1]]
    image.seek(2)
    assert [pages_on(inkdot_host.convert(image, page=n)) for n in (1, None)] == [[1], [3]]
    assert image.tell() == 2
