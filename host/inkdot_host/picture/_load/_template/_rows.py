"""The rows of a CSV file, as spreadsheets save it, or of a program's own dicts."""

import csv
import io
import os
import sys
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple, TypeAlias

from inkdot_host.errors import FileError, OptionError
from inkdot_host.files import read_stream, read_text

Data: TypeAlias = str | os.PathLike[str] | Iterable[Mapping[str, object]]
Columns = Mapping[str, str]  # each `column_key` with its name as the template spells it

# A header of one column suits them all. Then the first is taken, which is the least likely to split a value.
_DELIMITERS = "\t;,|"
_MOST_TITLE_ROWS = 100
_SAVE_AS = "CSV UTF-8"  # as Excel's menu has it, where plain "CSV" is in a Windows code page


class Row(NamedTuple):
    where: str  # its file, and its number as a spreadsheet shows it
    values: dict[str, str]  # by `column_key`

    def place(self, columns: Columns) -> str:
        """The words that lead a user to these cells."""
        return ", ".join([self.where, *(f"column {name!r}" for name in columns.values())])


def column_key(name: str) -> str:
    """A column's name without regard to case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def read_rows(data: Data, columns: Columns) -> tuple[str, list[Row]]:
    """The table's name, and these columns of each row."""
    if isinstance(data, str | os.PathLike):
        name = "stdin" if data == "-" else os.fspath(data)
        text = read_stream(sys.stdin.buffer, name, _SAVE_AS) if data == "-" else read_text(data, _SAVE_AS)
        rows = list(_csv_rows(text, name, columns))
    else:
        name, rows = "the data", list(_dict_rows(data, columns))
    if not rows:
        raise FileError(
            f"{name} has no rows to fill the template from; add some below the names of the columns"
        )
    return name, rows


def _dict_rows(records: object, columns: Columns) -> Iterator[Row]:
    for number, record in enumerate(records if isinstance(records, Iterable) else [records], 1):
        if not isinstance(record, Mapping):
            raise OptionError(
                "data is neither a path nor a list of dicts; give a CSV's path, or a dict for each row"
            )
        where = f"the data, row {number}"
        cells = ["" if value is None else str(value) for value in record.values()]
        yield Row(
            where, {key: cells[at] for key, at in _positions(list(map(str, record)), columns, where).items()}
        )


def _csv_rows(text: str, name: str, columns: Columns) -> Iterator[Row]:
    delimiter, number, header = _find_header(text, columns)
    positions = _positions(header, columns, name)
    try:
        for cells in islice(_records(text, delimiter, strict=True), number, None):
            number += 1
            if not any(cells) or cells == header:  # which comes again where files were joined
                continue
            row = Row(
                f"{name}, row {number}", {key: cells[at] for key, at in positions.items() if at < len(cells)}
            )
            if extra := next(filter(None, cells[len(header) :]), ""):
                raise FileError(
                    f"{row.where}: {extra!r:.40} lies beyond the last column, {header[-1]!r:.40}; "
                    f"put quotes around a value that holds {delimiter!r}"
                )
            if missing := [key for key in columns if key not in row.values]:
                place = row.place({missing[0]: columns[missing[0]]})
                raise FileError(f"{place}: the row ends before that; fill it in, or remove the row")
            yield row
    except csv.Error as error:
        raise FileError(f"{name}, row {number + 1}: {error}; check its quotes") from None


def _records(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    for cells in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict):
        yield [cell.strip() for cell in cells]


def _find_header(text: str, columns: Collection[str]) -> tuple[str, int, list[str]]:
    """The delimiter, number and cells of the first row that names the most columns, and is no lone title."""
    found: list[tuple[str, int, list[str]]] = [(",", 0, [])]
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):  # which the right delimiter meets again, at a known row
            for number, cells in enumerate(islice(_records(text, delimiter), _MOST_TITLE_ROWS), 1):
                found.append((delimiter, number, cells))

    def likeness(row: tuple[str, int, list[str]]) -> tuple[int, ...]:
        _, number, cells = row
        named = len(set(map(column_key, cells)).intersection(columns))
        return named, min(2, sum(map(bool, cells))), -number, len(cells)

    return max(found, key=likeness)


def _positions(header: list[str], columns: Columns, name: str) -> dict[str, int]:
    keys = list(map(column_key, header))
    for key, column in columns.items():
        if keys.count(key) > 1:
            raise FileError(f"{name} has the column {column!r} more than once; rename the others")
        if key not in keys:
            own = (
                f"only {', '.join(map(repr, filter(None, header))):.200}" if any(header) else "nor any other"
            )
            raise FileError(
                f"{name} has no column {column!r}, {own}; name it in the first row, or mend the template"
            )
    return {key: keys.index(key) for key in columns}
