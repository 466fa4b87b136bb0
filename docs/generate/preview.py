"""The README's screenshot of the preview page. Without Chromium, the old one stays."""

import io
import sys
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(DOCS.parent))

from inkdot_host.web import preview  # noqa: E402
from tests.web.browser import CHROMIUM, chromium, new_page, settle, settle_strip  # noqa: E402

if CHROMIUM:
    with preview(board="pico-epaper-2.9") as server, chromium() as browser:
        page = new_page(browser)
        page.goto(server.url)
        page.wait_for_selector("#welcome")
        page.set_input_files("#file", DOCS / "photos" / "chelsea.png")
        settle(page)
        page.select_option("[name=fit]", "cover")
        page.select_option("#format", "h")
        page.fill("[name=crop]", "70,90,680,330")
        page.locator("[name=crop]").blur()
        settle_strip(page)
        shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    shot.save(DOCS / "images" / "preview.png", optimize=True)
