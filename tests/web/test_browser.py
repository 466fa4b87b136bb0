"""The preview page in a real Chromium. Each wait is for a state of the page, never for a time."""

import base64
import io
import json
import shlex
import shutil

import pytest
from PIL import Image, ImageOps

from inkdot_host import convert
from inkdot_host.web import preview
from tests.support.command import host
from tests.support.paths import PHOTOS
from tests.web.browser import CHROMIUM, chromium, new_page, settle, settle_strip
from tests.web.client import decoded, greys

pytestmark = [pytest.mark.browser, pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")]

PHOTO = PHOTOS / "astronaut.jpg"
BOARD = "pico-epaper-2.13"
_GIVE = """([how, name, data]) => {
    const files = new DataTransfer();
    files.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], name));
    const event = how === "drop"
        ? new DragEvent("drop", { dataTransfer: files, bubbles: true })
        : new ClipboardEvent("paste", { clipboardData: files, bubbles: true });
    document.body.dispatchEvent(event);
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def url():
    with preview() as server:
        yield server.url


@pytest.fixture
def page(browser, url):
    """It may throw nothing, break no rule of its policy, and ask nobody else."""
    page, faults = new_page(browser, permissions=["clipboard-read", "clipboard-write"]), []
    page.on("pageerror", faults.append)
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    page.on(
        "request", lambda asked: asked.url.startswith((url, "data:", "blob:")) or faults.append(asked.url)
    )
    page.goto(url)
    page.wait_for_selector("#welcome")
    yield page
    page.context.close()
    assert not faults


def give(page, how="drop", name=PHOTO.name, data=None):
    page.evaluate(_GIVE, [how, name, base64.b64encode(data or PHOTO.read_bytes()).decode()])


def shown(page, selector="#result"):
    settle(page)
    return greys(decoded(page.get_attribute(selector, "src")))


def made(source=PHOTO, **options):
    return greys(convert(source, **{"board": BOARD} | options))


def drag(page, selector, start, end):
    box = page.locator(selector).bounding_box()
    start, end = ((box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end))
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)


def test_download_simulator_and_copied_command_agree(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(PHOTO, "my photo's.jpg")
    give(page, name="my photo's.jpg")
    assert shown(page) == made()

    drag(page, "#option-brightness", (0.5, 0.5), (0.35, 0.5))
    brightness = float(page.input_value("#option-brightness"))
    assert brightness < 0 and shown(page) == made(brightness=brightness)  # before the button is let go
    page.mouse.up()
    settle_strip(page)
    expected = made(brightness=brightness, method="atkinson")
    assert shown(page, "#strip button:has-text('atkinson') img") == expected
    page.get_by_role("button", name="atkinson").click()
    assert shown(page) == expected

    with page.expect_download() as download:
        page.click("#download")
    assert greys(Image.open(download.value.path())) == expected

    page.click("[data-copies=convert-command]")
    page.wait_for_selector("[data-copies][data-label]")  # it has said "Copied", however briefly
    command, *arguments = shlex.split(page.evaluate("navigator.clipboard.readText()"))
    assert (command, host(*arguments).code) == ("host", 0)
    assert greys(Image.open(download.value.suggested_filename)) == expected

    page.click("#send")
    page.wait_for_selector("#simulator")
    assert shown(page, "#simulated") == expected


def test_late_answer_never_replaces_a_newer_one(page):
    give(page)
    settle(page)
    held = []

    def hold_inverted(route):
        options = json.loads(route.request.post_data)["options"]
        return held.append(route) if options == {"invert": True} else route.continue_()

    page.route("**/api/dots", hold_inverted)
    page.check("[name=invert]")
    page.select_option("[name=fit]", "cover")
    expected = made(invert=True, fit="cover")
    assert shown(page) == expected
    with page.expect_request_finished(lambda request: request == held[0].request):
        held[0].continue_()
    settle_strip(page)
    assert shown(page) == expected


def test_crop_by_dragging_and_focus_by_clicking(page):
    give(page, "paste")
    settle(page)
    drag(page, "#source-frame", (0.75, 0.5), (0.25, 0.125))
    page.mouse.up()
    crop = tuple(map(int, page.input_value("[name=crop]").split(",")))
    assert crop == pytest.approx((128, 64, 256, 192), abs=5)
    assert shown(page) == made(crop=crop)
    drag(page, "#crop-box", (0.5, 0.5), (0.5, 3))
    page.mouse.up()
    assert page.input_value("[name=crop]") == f"{crop[0]},{512 - crop[3]},{crop[2]},{crop[3]}"
    page.get_by_role("button", name="Reset crop").click()
    page.select_option("[name=fit]", "cover")
    page.click("#source-frame", position={"x": 50, "y": 20})
    focus = tuple(map(float, page.input_value("[name=focus]").split(",")))
    assert shown(page) == made(fit="cover", focus=focus) != made(fit="cover")


def test_by_keyboard_with_pages_a_size_and_methods_that_take_other_options(page, tmp_path):
    photo = Image.open(PHOTO).reduce(4)
    photo.save(file := tmp_path / "two.tiff", save_all=True, append_images=[photo.crop((0, 0, 99, 50))])
    page.set_input_files("#file", file)
    settle(page)
    page.press("#option-page", "ArrowRight")
    page.wait_for_selector("#source-size:has-text('99×50')")
    page.press("#hardware", "Home")
    page.fill("#height", "")
    page.press("[name=serpentine]", "Space")
    chosen = {"board": None, "size": (128, None), "page": 2}
    assert shown(page) == made(file, **chosen, serpentine=True)
    page.get_by_role("button", name="bayer8").press("Enter")
    assert shown(page) == made(file, **chosen, method="bayer8")
    page.select_option("[name=method]", "matrix")
    assert shown(page) == made(file, **chosen, matrix="0 2/3 1")


def test_label_size_and_a_strip_that_shows_more_than_an_empty_middle(page):
    frame = ImageOps.expand(Image.new("L", (366, 163), 255), 20, 100)
    frame.save(stream := io.BytesIO(), "png")
    page.select_option("#hardware", "printer:zpl-4in")
    page.fill("#label", "2x1in")
    page.press("#label", "Enter")
    give(page, data=stream.getvalue())
    settle_strip(page)
    assert shown(page)[0] == (406, 203) and "--label 2x1in" in page.input_value("#send-command")
    tile = page.locator("#strip button:has-text('bayer8') img").screenshot()
    assert sum(Image.open(io.BytesIO(tile)).convert("L").histogram()[:64]) > 500
    page.select_option("#hardware", f"board:{BOARD}")
    assert shown(page) == made(stream.getvalue()) and page.is_hidden("#label")


def test_errors_show_in_place_as_text(page):
    give(page)
    before = shown(page)
    give(page, name="<img src=x id=planted>.png", data=b"words")
    page.wait_for_selector("#error:has-text('<img src=x id=planted>.png is not a picture')")
    assert not page.query_selector("#planted") and shown(page) == before
    page.fill("[name=gamma]", "99")
    page.press("[name=gamma]", "Enter")
    page.wait_for_selector("[name=gamma][aria-invalid=true]")
    assert "from 0.1 to 10" in page.inner_text("#error")
    page.get_by_role("button", name="Reset gamma").click()
    assert shown(page) == before and not page.inner_text("#error")


@pytest.mark.parametrize(("scale", "zoom"), [(1, 3), (1.25, 4)])
def test_each_dot_is_a_whole_block_of_the_screen_s_pixels(browser, url, scale, zoom):
    page = new_page(browser, device_scale_factor=scale)
    page.goto(url)
    page.wait_for_selector("#welcome")
    give(page, data=(PHOTOS / "chelsea.png").read_bytes())
    page.select_option("[name=fit]", "cover")
    settle_strip(page)
    assert page.evaluate("document.documentElement.scrollHeight") == 800
    box = page.locator("#result").bounding_box()
    screen = Image.open(io.BytesIO(page.screenshot())).convert("L").point(lambda grey: 255 * (grey > 127))
    dots = decoded(page.get_attribute("#result", "src"))
    size = dots.width * zoom, dots.height * zoom
    corners = [(int(box["x"] * scale) + x, int(box["y"] * scale) + y) for x in (0, 1) for y in (0, 1)]
    found = [greys(screen.crop((x, y, x + size[0], y + size[1]))) for x, y in corners]
    assert any(each == greys(dots.resize(size, Image.Resampling.NEAREST)) for each in found)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.context.close()
