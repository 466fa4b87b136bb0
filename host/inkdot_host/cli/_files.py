"""The files that a command reads and writes. `-` is stdin or stdout."""

import os
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from inkdot_host.cli._terminal import warn_unused
from inkdot_host.errors import OptionError, PictureError

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.export import NamedDots
    from inkdot_host.picture import Source

_MOST_PAGES = 20  # of a document that is printed with no --page


def check_pictures(paths: Iterable[str], page: str | None = None) -> None:
    """Refuse a mistyped name or page, before the pictures ahead of it have used up paper."""
    for path in paths:
        if path != "-" and not os.path.exists(path):
            cure = "download it first" if "://" in path else "give the path of a picture file"
            raise PictureError(f"there is no file {path}; {cure}")
        if page and os.path.isfile(path):
            from inkdot_host.options import Options
            from inkdot_host.picture import pages

            next(pages(path, Options(page=page)))


def check_documents(paths: Iterable[str]) -> "list[Source]":
    """Refuse a long document that would be printed whole. Returns the sources, as a pipe reads only once."""
    from inkdot_host.options import Options
    from inkdot_host.picture import pages

    sources = []
    for path in paths:
        chosen = list(pages(path, Options(), whole_document=True))
        if len(chosen) > _MOST_PAGES:
            raise OptionError(
                f"{'stdin' if path == '-' else path} has {len(chosen)} pages, and over {_MOST_PAGES} are not "
                "printed unasked; say which with --page, as in --page 1-3 or --page all"
            )
        sources.append(chosen[0][0])
    return sources


def read_words(path: str) -> str:
    from inkdot_host.files import read_stream, read_text

    return read_stream(sys.stdin.buffer, "stdin") if path == "-" else read_text(path)


class PictureFile:
    """A file or a folder that pictures will be written to. Making one finds most faults before any work."""

    def __init__(
        self,
        path: str,
        *,
        format: str | None = None,
        layout: str | None = None,
        library: str | None = None,
        name: str | None = None,
        to_folder: bool = False,
    ) -> None:
        from inkdot_host import export
        from inkdot_host.files import check_writable

        if path == "-" or to_folder:
            format = format or export.default_format(library)
        else:
            check_writable(path)
        format = export.Encoding(export.format_for(path, format), layout or "horizontal", library).format
        if path == "-" and format not in export.TEXT_FORMATS and sys.stdout.isatty():
            raise OptionError(f"- would write {format} data to the terminal; pipe it, or name a file")
        if format not in export.TEXT_FORMATS and not to_folder:
            warn_unused(f"in a {format} file, which holds no identifier", name=name)
        if format not in export.BYTE_FORMATS:
            warn_unused(f"in a {format} file, which has its own", layout=layout)
        self._path = path
        self._choices: dict[str, Any] = {
            "format": format,
            "layout": layout or "horizontal",
            "library": library,
            "name": name,
        }

    def write(self, picture: "Image.Image", levels: int | None = None) -> None:
        from inkdot_host import export

        if self._path == "-":
            sys.stdout.buffer.write(export.encode(picture, levels=levels, **self._choices))
        else:
            export.save(picture, self._path, levels=levels, **self._choices)

    def write_all(self, pictures: "NamedDots", levels: int | None = None) -> None:
        from inkdot_host import export

        if self._path == "-":
            sys.stdout.buffer.write(export.encode_all(pictures, levels=levels, **self._choices))
        else:
            export.save_all(pictures, self._path, levels=levels, **self._choices)
