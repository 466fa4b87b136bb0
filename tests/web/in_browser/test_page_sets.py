"""Opening several files, or an animation, and downloading them as one."""

import pytest

from inkdot_host import convert_all, encode_all
from tests.support.icons import raster_icon, rolling_ball
from tests.web.browser import CHROMIUM, settle
from tests.web.in_browser.actions import BOARD, downloaded, made, shown

pytestmark = [pytest.mark.browser, pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")]


def test_several_files_are_shown_in_turn_and_downloaded_as_one(page, tmp_path):
    files = [tmp_path / name for name in ("ball.gif", "icon2.png", "icon10.png")]
    rolling_ball(files[0])
    for seed in 1, 2:
        raster_icon(seed).save(files[seed])
    page.select_option("#hardware", f"board:{BOARD}")
    page.set_input_files("#file", files[::-1])
    page.wait_for_selector("#members")
    page.select_option("#format", "h")
    page.select_option("#layout", "u8g2")
    page.select_option("#member", label="icon10.png")
    assert shown(page) == made(files[2])
    page.reload()
    page.wait_for_selector("#members")
    assert shown(page) == made(files[2])
    wanted = encode_all(convert_all(files, board=BOARD, page="all"), "h", library="u8g2")
    assert downloaded(page) == ("pictures.h", wanted)


def test_animation_is_downloaded_whole_on_request(page, tmp_path):
    rolling_ball(file := tmp_path / "ball.gif")
    page.select_option("#hardware", f"board:{BOARD}")
    page.set_input_files("#file", file)
    page.check("#all-pages")
    page.select_option("#format", "bin")
    settle(page)
    assert downloaded(page) == (
        "ball-dots.bin",
        encode_all(convert_all(file, board=BOARD, page="all"), "bin"),
    )
