"""The pictures in a folder."""

from pathlib import Path

from inkdot_host.errors import PictureError
from inkdot_host.watching import slides_in

# Not those of C, as a header may have been made of the pictures beside it.
_SUFFIXES = {
    *(".png", ".apng", ".jpg", ".jpeg", ".jfif", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif", ".heic"),
    *(".heif", ".pbm", ".pgm", ".ppm", ".pnm", ".ico", ".xbm", ".svg", ".svgz", ".pdf"),
}
_MOST_NAMED = 5


def pictures_in(folder: Path) -> tuple[list[Path], list[str]]:
    """The files that have a picture's suffix, in natural order; and a warning that names the rest."""
    pictures = [path for path in slides_in(folder) if path.suffix.lower() in _SUFFIXES]
    if not pictures:
        raise PictureError(f"no file in {folder} has a picture's suffix; give the files by name")
    others = sorted(path.name for path in {*folder.iterdir()} - {*pictures} if not path.name.startswith("."))
    more = f" and {len(others) - _MOST_NAMED} more" if len(others) > _MOST_NAMED else ""
    warning = f"{folder}: left out {', '.join(others[:_MOST_NAMED])}{more}, as only its pictures are taken"
    return pictures, [warning] if others else []
