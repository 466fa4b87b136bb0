"""The picture of each program in firmware/examples, and that of the page of `host run`."""

import io
import sys
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(DOCS.parent))

from inkdot_host import run_page  # noqa: E402
from tests.examples.scenes import EXAMPLES, SCENES, manual_picture  # noqa: E402
from tests.web.browser import CHROMIUM, chromium, new_page  # noqa: E402

for name in SCENES:
    manual_picture(name).save(DOCS / "images" / f"example-{name.replace('_', '-')}.png", optimize=True)

if CHROMIUM:  # without it, the old picture stays
    with run_page(EXAMPLES / "menu.py") as server, chromium() as browser:
        page = new_page(browser, 960, 560)
        page.goto(server.url)
        page.get_by_role("button", name="GPIO 14").hover()
        page.mouse.down()
        page.wait_for_timeout(1000)
        shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    shot.save(DOCS / "images" / "run.png", optimize=True)
