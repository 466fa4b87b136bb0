import re

import pytest
from PIL import Image

from inkdot_host import encode

pytestmark = pytest.mark.filterwarnings("error")

LONG = "weather_icon_partly_cloudy_large"


def names(name):
    """The guard and the symbol."""
    header = encode(Image.new("1", (8, 1)), "h", name=name).decode()
    return re.search(r"#ifndef (\w+)", header)[1], re.search(r"(\w+)\[\]", header)[1]


@pytest.mark.parametrize(
    ("name", "stem"), [(LONG, LONG), ("8 ball", "picture_8_ball"), ("café", "cafe"), (None, "picture")]
)
def test_a_name_that_loses_no_letter_gives_plain_identifiers(name, stem):
    assert names(name) == (f"INKDOT_{stem}_H", f"{stem}_bits")


@pytest.mark.parametrize(
    ("first", "second", "symbol", "cause"),
    [
        (LONG + "_day", LONG + "_night", LONG + "_bits", "first 32 characters"),
        ("кот", "лого", "picture_bits", "ASCII letters"),
        ("icon☀", "icon☁", "icon_bits", "ASCII letters"),
    ],
)
def test_names_that_may_clash_keep_their_symbol_but_warn_and_differ_in_guard(first, second, symbol, cause):
    with pytest.warns(UserWarning, match=f"{symbol} keeps only the {cause}.*--name") as said:
        (guard, one), (other_guard, other) = names(first), names(second)
    assert len(said) == 2
    assert one == other == symbol
    assert guard != other_guard
