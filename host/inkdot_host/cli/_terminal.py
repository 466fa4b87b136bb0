"""What the commands write to the terminal."""

import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from inkdot_host.options import flag_of

if TYPE_CHECKING:
    from PIL import Image

_LONG_SECONDS = 0.4


def printable(text: object) -> str:
    """File names and a board's words as one line that cannot steer the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(text))


def say(message: object) -> None:
    print(printable(message), file=sys.stderr)


def warn_unused(where: str, **flags: object) -> None:
    """Warn of each of these flags that was given, as it does nothing `where`."""
    for name, value in flags.items():
        if value is not None and value is not False:
            say(f"warning: {flag_of(name)} does nothing {where}")


@contextmanager
def printing_warnings() -> Iterator[None]:
    """Print the library's warnings, and the notes on an error, each once however many pages give it."""
    said: set[str] = set()

    def show(message: object, *_: object, **__: object) -> None:
        if str(message) not in said:
            said.add(str(message))
            say(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.filterwarnings("ignore", module=r"PIL\.")  # whose words are meant for programmers
        warnings.filterwarnings("ignore", module="<unknown>")  # `ast.parse`'s, which do not hold on a board
        warnings.showwarning = show
        try:
            yield
        except BaseException as error:
            for note in getattr(error, "__notes__", ()):
                show(note)
            raise


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(*header, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    # In a pipe, a row has to stay on one line for grep.
    Console(width=None if sys.stdout.isatty() else 1000).print(table)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[..., None]]:
    """A `progress(done, total, remark="")` callback, whose bar appears only once the job has proved long."""
    started = time.monotonic()
    show: Callable[[float, float, str], None] | None = None

    def progress(done: float, total: float, remark: str = "") -> None:
        nonlocal show
        if show is None and sys.stderr.isatty() and time.monotonic() - started > _LONG_SECONDS:
            show = _open_bar(stack)
        if show:
            show(done, total, printable(label) + remark)

    with ExitStack() as stack:
        yield progress


@contextmanager
def batch_progress_bar(label: str) -> Iterator[tuple[Callable[[int, int], None], Callable[[int, int], None]]]:
    """Callbacks for the progress within a page, and for the count of pages, which move one bar."""
    pages = 0, 1

    def within_page(done: int, total: int) -> None:
        bar(pages[0] + done / max(total, 1), pages[1], ", {} of {}".format(*pages) if pages[1] > 1 else "")

    def count_pages(done: int, total: int) -> None:
        nonlocal pages
        pages = done, total
        within_page(0, 1)

    with progress_bar(label) as bar:
        yield within_page, count_pages


def _open_bar(stack: ExitStack) -> Callable[[float, float, str], None]:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
    task = bar.add_task("")
    return lambda done, total, label: bar.update(task, completed=done, total=total, description=escape(label))


def draw(picture: "Image.Image") -> None:
    """Show a picture on stdout, white as the text's colour: dot for dot where the terminal is wide enough."""
    import shutil

    columns = shutil.get_terminal_size((128, 0)).columns
    try:
        "▀⣿".encode(sys.stdout.encoding or "ascii")
    except UnicodeEncodeError:
        cell, glyphs = _ASCII
    else:
        cell, glyphs = _BLOCKS if picture.width <= columns else _BRAILLE
    across, down = len(cell[0]), len(cell)
    if picture.width > columns * across:
        height = max(1, picture.height * columns * across // picture.width)
        picture = picture.convert("L").resize((columns * across, height))
    dots = picture.convert("1").convert("L")
    width = dots.width + -dots.width % across
    pixels = dots.crop((0, 0, width, dots.height + -dots.height % down)).tobytes()
    weights = [(y * width + x, weight) for y, row in enumerate(cell) for x, weight in enumerate(row)]
    for top in range(0, len(pixels), width * down):
        corners = range(top, top + width, across)
        print("".join(glyphs[sum(w for at, w in weights if pixels[corner + at])] for corner in corners))


# Each dot's weight within a character cell, and the glyph for each sum of weights.
_Glyphs = tuple[tuple[tuple[int, ...], ...], str]
_ASCII: _Glyphs = (((1,), (2,)), " '.#")
_BLOCKS: _Glyphs = (((1,), (2,)), " ▀▄█")
_BRAILLE: _Glyphs = (((1, 8), (2, 16), (4, 32), (64, 128)), "".join(map(chr, range(0x2800, 0x2900))))
