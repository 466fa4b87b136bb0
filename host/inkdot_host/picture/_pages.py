"""Several pages of one source."""

from collections.abc import Iterator
from dataclasses import replace

from inkdot_host.options import Options
from inkdot_host.picture._load import Source, check_page, hold, open_picture


def pages(source: Source, options: Options) -> Iterator[tuple[Source, Options]]:
    """What to give `prepare` for each chosen page. A page that is not there is refused before the first."""
    if options.page is None or isinstance(options.page, int):
        yield source, options
        return
    source = hold(source)
    with open_picture(source, 1) as picture:
        count = picture.count_pages()
    numbers = options.page if isinstance(options.page, range) else range(1, count + 1)
    check_page(max(numbers[0], numbers[-1]), count, picture.name)
    for number in numbers:
        yield source, replace(options, page=number)
