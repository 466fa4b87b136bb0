"""The page of `host run`."""

import base64
import io
import time
from contextlib import ExitStack

import pytest
from PIL import Image

from inkdot_host import run_page
from tests.programs.sources import COUNTER, bar, write
from tests.support.paths import FIRMWARE
from tests.web.browser import CHROMIUM, PATIENCE_MS, watched_page

pytestmark = [pytest.mark.browser, pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")]

TURNS_BLACK = """(patience) => new Promise((resolve) => {
    const filter = () => getComputedStyle(document.getElementById("glass")).filter;
    setInterval(() => /^brightness\\(0\\)( invert\\(0\\))?$/.test(filter()) && resolve(true), 20);
    setTimeout(() => resolve(false), patience);
})"""

UPDATES_IN_20_PAINTS = """async () => {
    let updates = 0;
    const observer = new MutationObserver((records) => (updates += records.length));
    observer.observe(document.getElementById("output"), { childList: true });
    for (let paints = 0; paints < 20; paints++) await new Promise(requestAnimationFrame);
    return updates;
}"""


@pytest.fixture
def start(browser, tmp_path):
    with ExitStack() as stack:

        def start(source, **options):
            server = stack.enter_context(run_page(write(tmp_path, {"main.py": source}), **options))
            return stack.enter_context(watched_page(browser, server.url))

        yield start


def wait_for_glass(page, looks_right):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while True:
        source = page.wait_for_selector("#glass[src]").get_attribute("src")
        if looks_right(Image.open(io.BytesIO(base64.b64decode(source.partition(",")[2])))):
            return
        assert time.monotonic() < deadline
        page.wait_for_timeout(50)


def wait_for_text(page, selector, text):
    page.locator(selector, has_text=text).wait_for()


def test_a_button_works_by_click_and_by_key_and_a_slider_sets_the_adc(start):
    page = start(COUNTER)
    page.get_by_role("button", name="GPIO 15").click()
    page.keyboard.press("1")
    page.get_by_label("The key of GPIO 15").press("ArrowUp")
    page.keyboard.press("1")  # no longer its key
    page.keyboard.press("ArrowUp")
    page.get_by_role("slider").fill("660")
    wait_for_glass(page, lambda glass: (bar(glass, 0), bar(glass, 60)) == (30, 20))
    wait_for_text(page, "#output", "press 3")
    assert page.inner_text("#output").split("\n")[-2] == "press 3"
    assert page.inner_text("#sliders output") == "0.66 V"
    assert "bytes on the bus" in page.inner_text("#counts")


def test_the_encoder_turns_both_ways(start):
    source = """
        from machine import Pin
        switch, a, b = (Pin(number, Pin.IN, Pin.PULL_UP) for number in (1, 2, 3))
        a.irq(lambda pin: print("right" if b() else "left"), Pin.IRQ_FALLING)
    """
    page = start(source)
    page.select_option("#encoder-b", "3")
    page.select_option("#encoder-a", "2")
    page.get_by_label("Turn right").click()
    page.keyboard.press(",")
    wait_for_text(page, "#output", "right left")


def test_an_error_is_shown_until_a_save_mends_it(start, tmp_path):
    page = start("print('before')\n1 / 0")
    wait_for_text(page, "#error", "ZeroDivisionError")
    assert "line 2" in page.inner_text("#error")
    wait_for_text(page, "#output", "before")
    assert page.inner_text("#output") == "before\n"
    write(tmp_path, {"main.py": COUNTER})
    page.get_by_role("slider").fill("3300")
    assert (page.inner_text("#error"), page.inner_text("#status")) == ("", "Running")

    write(tmp_path, {"main.py": COUNTER.replace("// 65535", "// 131070")})
    wait_for_glass(page, lambda glass: bar(glass, 60) == 50)  # the slider has stayed at its end


def test_a_terminals_colour_codes_are_left_out(start):
    page = start(r"print('\x1b[1;32mgreen\x1b[0m <b>')")
    wait_for_text(page, "#output", "<b>")
    assert page.inner_text("#output") == "green <b>\n"


def test_a_flood_of_output_is_laid_out_once_for_each_paint(start, tmp_path):
    page = start("import time\nwhile True: print('flood', time.ticks_us())")
    wait_for_text(page, "#output", "flood")
    assert page.evaluate(UPDATES_IN_20_PAINTS) <= 21
    write(tmp_path, {"main.py": "print('calm')"})
    wait_for_text(page, "#output", "calm")


def test_epaper_flashes_and_counts_its_refreshes(start):
    page = start((FIRMWARE / "examples/guest_wifi.py").read_text(encoding="utf-8"), board="pico-epaper-1.54")
    page.wait_for_selector("#glass[src]")
    page.get_by_role("button", name="Restart").click()
    assert page.evaluate(TURNS_BLACK, PATIENCE_MS)
    wait_for_glass(page, lambda glass: glass.getextrema() == (0, 255))
    wait_for_text(page, "#counts", "1 full, 0 fast and 0 partial refreshes")


def test_paper_grows(start):
    page = start((FIRMWARE / "examples/receipt.py").read_text(encoding="utf-8"), board="pico-printer-58")
    wait_for_glass(page, lambda paper: 1 < paper.height < 100)
    wait_for_glass(page, lambda paper: paper.height > 100 and paper.getextrema() == (0, 255))
    page.set_viewport_size({"width": 1000, "height": 500})
    page.reload()
    wait_for_text(page, "#about-glass", " at ")
    assert page.locator("#glass").bounding_box()["width"] == 384  # a low window loses no dots
