"""A CSV file as spreadsheets save it."""

import pytest

from inkdot_host.errors import FileError, OptionError
from inkdot_host.picture._load._template._rows import read_rows

COLUMNS = {"name": "name", "unit price": "Unit price"}
PLAIN = 'name,size,unit price\n"Müller, Zoë",S,007\n"Ann ""Nan""",M,1.50\n'
VALUES = [("Müller, Zoë", "007"), ('Ann "Nan"', "1.50")]


def read(tmp_path, content, columns=COLUMNS):
    (path := tmp_path / "rows.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return [tuple(row.values.values()) for row in read_rows(path, columns)[1]]


SAVED = {
    "plain": PLAIN,
    "semicolons": 'name;size;unit price\nMüller, Zoë;S;007\n"Ann ""Nan""";M;1.50\n',
    "tabs": 'name\tsize\tunit price\nMüller, Zoë\t\t007\nAnn "Nan"\tM\t1.50',
    "a BOM": "\ufeff" + PLAIN,
    "Excel's Unicode text": PLAIN.encode("utf-16"),
    "Excel's hint": "sep=,\n" + PLAIN,
    "Windows line ends": PLAIN.replace("\n", "\r\n"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "empty rows": "\n" + PLAIN.replace("\n", "\n,,\n\n"),
    "empty columns": "".join(f",{line},,\n" for line in PLAIN.splitlines()),
    "a title": '"Orders; week 3, north",,\n\n' + PLAIN,
    "another case": PLAIN.replace("name,size,unit price", " NAME ,Size,Unit\xa0Price"),
    "spaces after commas": 'name, size, unit price\n "Müller, Zoë", S, 007 \nAnn "Nan", M, 1.50\n',
    "the header again": PLAIN.replace("007\n", "007\nname,size,unit price\n"),
}


@pytest.mark.parametrize("how", SAVED)
def test_each_way_of_saving_gives_the_same_values(tmp_path, how):
    assert read(tmp_path, SAVED[how]) == VALUES


@pytest.mark.parametrize(
    "content", ["name\n1,50\nname two\n", 'name\n"1,50"\nname two', "Name\nname;size\n1,50;S\nname two;M\n"]
)
def test_one_column_is_not_split_nor_taken_for_its_title(tmp_path, content):
    assert read(tmp_path, content, {"name": "name"}) == [("1,50",), ("name two",)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\nname;price\nAnn;1\n", "has no column 'Unit price', only 'name', 'price'"),
        ("", "has no column 'name', nor any other"),
        ("name,unit price\n,\n", "has no rows"),
        ("name,Name,unit price\na,b,c\n", "the column 'name' more than once"),
        (
            "Title\n\nname,unit price\nAnn,1\nBob,1,50\n",
            "row 5: '50' lies beyond the last column, 'unit price'",
        ),
        ('name,unit price\n"Ann\nSmith",1\nBob\n', "row 3, column 'Unit price': the row ends before that"),
        ('name,unit price\nAnn,1\nBob,"2\nCy,3\n', "row 3: unexpected end of data; check its quotes"),
        (PLAIN.encode("cp1252"), "line 2 is not UTF-8 text; save it as CSV UTF-8"),
        (b"PK\x03\x04\x14\x00\x06\x00\xee", "save it as CSV UTF-8"),  # the start of an XLSX or ODS file
    ],
)
def test_what_cannot_be_read_for_sure_is_named(tmp_path, content, message):
    with pytest.raises(FileError, match=message):
        read(tmp_path, content)


def test_a_program_gives_dicts():
    records = iter([{"Name": "Ann", "unit price": 3, 7: 7}, {"unit price": None, "name": "Bob"}])
    assert [tuple(row.values.values()) for row in read_rows(records, COLUMNS)[1]] == [
        ("Ann", "3"),
        ("Bob", ""),
    ]
    with pytest.raises(FileError, match="row 2 has no column 'Unit price'"):
        read_rows([{"name": "", "unit price": ""}, {"name": ""}], COLUMNS)
    for wrong in 3, b"name", [["Ann"]], {"name": "Ann"}:
        with pytest.raises(OptionError, match="a dict for each row"):
            read_rows(wrong, COLUMNS)
