import re
import shutil
import subprocess

import pytest
from PIL import Image

from inkdot_host import encode

pytestmark = pytest.mark.filterwarnings("error")

LONG = "weather_icon_partly_cloudy_large"


def names(name):
    """The guard and the symbol."""
    header = encode(Image.new("1", (8, 1)), "h", name=name).decode()
    return re.search(r"#ifndef (\w+)", header)[1], re.search(r"(\w+)\[\]", header)[1]


@pytest.mark.parametrize(("name", "stem"), [(LONG, LONG), ("8 ball", "picture_8_ball"), (None, "picture")])
def test_a_name_that_loses_no_letter_gives_plain_identifiers(name, stem):
    assert names(name) == (f"INKDOT_{stem}_H", f"{stem}_bits")


@pytest.mark.parametrize("alike", [("e", "é", "è"), ("zoom", "zoom+", "zoom%")])
def test_no_guard_hides_a_picture_whose_name_differs_by_an_accent_or_a_sign(alike):
    guards, symbols = zip(*map(names, alike), strict=True)
    assert len(set(guards)) == 3
    assert set(symbols) == {f"{alike[0]}_bits"}


def test_a_c_header_has_a_long_name_in_full():
    with pytest.warns(UserWarning, match=f"use {LONG}_night_bits"):
        assert names(LONG + "_night")[1] == f"{LONG}_night_bits"


@pytest.mark.parametrize(
    ("first", "second", "symbol", "cause"),
    [
        (LONG + "_day", LONG + "_night", LONG + "_bits", "first 32 characters"),
        ("кот", "лого", "picture_bits", "ASCII letters"),
        ("icon☀", "icon☁", "icon_bits", "ASCII letters"),
    ],
)
def test_names_that_may_clash_warn_and_both_pictures_reach_the_program(
    tmp_path, first, second, symbol, cause
):
    with pytest.warns(UserWarning, match=f"{symbol} keeps only the {cause}.*--name") as said:
        headers = [
            encode(Image.new("1", (8, 1), n), "h", name=name) for n, name in enumerate([first, second])
        ]
    assert len(said) == 2
    one, other = (re.search(rb"(\w+)\[\]", header)[1].decode() for header in headers)
    assert one != other
    assert f"use {other}," in str(said[1].message)
    if not shutil.which("cc"):
        pytest.skip("there is no cc on this machine")
    main = f'int main(void) {{ printf("%d %d %d", {one}[0], {other}[0], {symbol}[0]); return 0; }}'
    (tmp_path / "main.c").write_bytes(b"".join([b"#include <stdio.h>\n", *headers, main.encode()]))
    subprocess.run(["cc", "-Werror", "main.c", "-o", "main"], cwd=tmp_path, check=True)
    assert subprocess.check_output([tmp_path / "main"]) == b"0 255 0"
