"""The largest pictures that are taken in or made."""

from inkdot_host.errors import PictureError

MAX_PIXELS = 250_000_000
# Pillow keeps a pointer for each row, so a thin picture costs far more memory than its pixels.
MAX_SIDE = 1_000_000
ROWS_PER_METRE = 8000
MAX_PAPER_ROWS = 10 * ROWS_PER_METRE

Size = tuple[int, int]


def check_size(size: Size, what: str) -> None:
    width, height = size
    if width * height > MAX_PIXELS or max(size) > MAX_SIDE:
        limit = f"{MAX_SIDE:,} a side" if max(size) > MAX_SIDE else f"{MAX_PIXELS // 10**6} megapixels"
        raise PictureError(f"{what} is {width}x{height} pixels, over the limit of {limit}; make it smaller")
    if min(size) < 1:
        raise PictureError(f"{what} is {width}x{height} pixels, so there is nothing to show")


def check_paper(rows: int, name: str) -> None:
    if rows > MAX_PAPER_ROWS:
        raise PictureError(
            f"{name} would take {rows / ROWS_PER_METRE:.2f} m of paper, over the limit of "
            f"{MAX_PAPER_ROWS // ROWS_PER_METRE} m; try --crop, --rotate 90 or --fit none"
        )
