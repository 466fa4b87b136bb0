"""The system's Chromium, headless and kept off the network."""

import shutil
from contextlib import contextmanager

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
PATIENCE_MS = 240_000  # a loaded computer may have to compile the halftoners first
_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS, timeout=PATIENCE_MS)
        try:
            yield browser
        finally:
            browser.close()


def new_page(browser, width=1280, height=800, **settings):
    context = browser.new_context(viewport={"width": width, "height": height}, **settings)
    context.set_default_timeout(PATIENCE_MS)
    return context.new_page()


@contextmanager
def watched_page(browser, url, **settings):
    """A page that may throw nothing, break no rule of its policy, and ask nobody else."""
    page, faults = new_page(browser, **settings), []
    page.on("pageerror", faults.append)
    page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    page.on(
        "request", lambda asked: asked.url.startswith((url, "data:", "blob:")) or faults.append(asked.url)
    )
    page.goto(url)
    yield page
    page.context.close()
    assert not faults


def is_uncovered(locator):
    """Whether its middle is in the window, with nothing on top of it."""
    return locator.evaluate("""(element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }""")


def settle(page):
    """Wait until the result belongs to the present choices."""
    page.wait_for_selector("main[aria-busy=false] #display")


def settle_strip(page):
    settle(page)
    page.wait_for_selector("#strip[aria-busy=false]")
