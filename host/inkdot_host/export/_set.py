"""Several pictures as one file, or as a folder of files. Only one of them is held at a time."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path

from inkdot_host._source_code import identifier
from inkdot_host.errors import OptionError, warn
from inkdot_host.export import _c, _module
from inkdot_host.export._assets import Asset, NamedDots, assets
from inkdot_host.export._file import encode_with_warnings
from inkdot_host.export._formats import BYTE_FORMATS, FORMATS, Encoding, default_format, format_for
from inkdot_host.export._names import Namespace, distinct
from inkdot_host.files import drafts, making_folder, refuse_overwriting
from inkdot_host.options import check_text

_NOT_IN_FILE_NAMES = re.compile(r'[\x00-\x1f/\\:*?"<>|]|^\.')  # on one system or another


def save_all(
    pictures: NamedDots,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    layout: str = "horizontal",
    library: str | None = None,
    name: str | None = None,
    levels: int | None = None,
    ink: str | None = None,
) -> None:
    """Write `encode_all`'s bytes to a file, or a file for each picture to a folder.

    A folder is made if need be, and takes any format: by default png, or h for a `library`.
    After a failure, every file is as it was.
    """
    to_folder = is_folder(path)
    format = (format or default_format(library)) if to_folder else format_for(path, format)
    writer = SetWriter(Encoding(format, layout, library, levels, ink), name)
    files: Iterable[tuple[str | os.PathLike[str], Iterable[bytes]]]
    if to_folder:
        files = ((Path(path, file), [data]) for file, data in writer.files(pictures))
    else:
        files = [(path, writer.one_file(pictures, Path(path).stem))]
    with making_folder(path) if to_folder else nullcontext(), drafts() as draft:
        refuse_overwriting(writer.sources, [draft(file, chunks) for file, chunks in files])
    warn(writer.warnings)


def encode_all(
    pictures: NamedDots,
    format: str = "h",
    *,
    layout: str = "horizontal",
    library: str | None = None,
    name: str | None = None,
    levels: int | None = None,
    ink: str | None = None,
) -> bytes:
    """Several pictures as one file of the format py, h, c or bin.

    `pictures` is a dictionary from names to pictures, or any iterable of such pairs, as from `convert_all`.
    An animation is a list of frames, each with its delay in ms as `info["duration"]`.
    `name` is that of the table. If it has `{}`, it is a pattern for every name, as in "{}_small".
    The other arguments are those of `encode`.
    """
    writer = SetWriter(Encoding(format, layout, library, levels, ink), name)
    data = b"".join(writer.one_file(pictures, "pictures"))
    warn(writer.warnings)
    return data


def is_folder(path: str | os.PathLike[str]) -> bool:
    """Whether several pictures go into it as files: it is a folder, or a new name that is no file's."""
    if os.path.exists(path):
        return os.path.isdir(path)
    suffix = Path(path).suffix.lower()
    return not suffix or not (os.path.basename(path) or suffix[1:] in FORMATS)


class SetWriter:
    """An encoder of several pictures, which gathers warnings and the paths of their sources as it goes."""

    def __init__(self, encoding: Encoding, name: str | None) -> None:
        check_text(name=name)
        self._encoding = encoding
        self._pattern, self._name = (name, None) if name and "{}" in name else ("{}", name)
        self.sources: list[str] = []
        self.warnings: list[str] = []

    def one_file(self, pictures: NamedDots, default_name: str) -> Iterator[bytes]:
        """The parts of a file that has them all."""
        if (format := self._encoding.format) not in BYTE_FORMATS:
            cure = f"give a folder, as in -o {default_name}/, or one of .{', .'.join(BYTE_FORMATS)}"
            raise OptionError(f"a {format} file holds one picture; {cure}")
        name = self._name or self._pattern.replace("{}", default_name)
        return self._together(name, self._assets(pictures))

    def files(self, pictures: NamedDots) -> Iterator[tuple[str, bytes]]:
        """The name and the bytes of a file for each. A format that holds no animation gets one a frame."""
        format, names = self._encoding.format, Namespace()
        for whole in self._assets(pictures):
            for asset in [whole] if format in BYTE_FORMATS else whole.stills():
                stem = _NOT_IN_FILE_NAMES.sub("_", asset.name) or "picture"
                file = f"{_module.python_name(asset.name) if format == 'py' else stem}.{format}"
                # Windows and macOS do not tell a file's capitals from its small letters.
                names.claim(asset.label, unicodedata.normalize("NFC", file).casefold())
                if format in ("h", "c", "xbm"):
                    names.claim(
                        asset.label, f"{(identifier if format == 'xbm' else distinct)(asset.name)}_bits"
                    )
                if asset.delays:
                    yield file, b"".join(self._together(asset.name, [asset]))
                else:
                    yield file, encode_with_warnings(asset.frames[0], self._encoding, asset.name)[0]

    def _assets(self, pictures: NamedDots) -> Iterator[Asset]:
        for asset in assets(pictures):
            if asset.source:
                self.sources.append(asset.source)
            yield asset._replace(name=self._pattern.replace("{}", asset.name))

    def _together(self, name: str, members: Iterable[Asset]) -> Iterator[bytes]:
        if self._encoding.format == "bin":
            return self._bare(members)
        write = _module.of_set if self._encoding.format == "py" else _c.of_set
        return map(str.encode, write(name, members, self._encoding))

    def _bare(self, members: Iterable[Asset]) -> Iterator[bytes]:
        sizes = set()
        for asset in members:
            sizes.add(asset.frames[0].size)
            yield from (bitmap.data for bitmap in asset.packed(self._encoding))
        if len(sizes) > 1:
            self.warnings.append("the pictures differ in size, which a bin file does not record; give --size")
