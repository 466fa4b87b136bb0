"""The pictures of docs/methods.md. With `--table`, also its tables, whose times need a quiet machine."""

import contextlib
import io
import re
import sys
from dataclasses import replace
from pathlib import Path

from PIL import Image

from inkdot_host import compare, method_names

DOCS = Path(__file__).resolve().parents[1]
FAVOURITES = ("best", "balanced", "floyd-steinberg", "atkinson", "blue-noise", "bayer8", "cluster8")


def subject(side):
    """A face above a grey ramp."""
    face = Image.open(DOCS / "photos" / "astronaut.jpg").convert("L")
    picture = face.resize((side, side), box=[round(share * face.width) for share in (0.2, 0.02, 0.68, 0.5)])
    ramp = Image.linear_gradient("L").rotate(90).resize((side, side // 8))
    picture.paste(ramp, (0, side - ramp.height))
    return picture


def draw(name, side, methods, columns):
    comparison = compare(subject(side), methods=methods)
    trials = sorted(comparison.trials, key=lambda trial: methods.index(trial.method))
    sheet = replace(comparison, trials=tuple(trials)).sheet(columns=columns)
    sheet.save(DOCS / "images" / name, optimize=True)


def write_tables():
    sys.path.insert(0, str(DOCS.parent))
    from tests.bench.host_methods import score_tables

    with contextlib.redirect_stdout(io.StringIO()) as tables:
        score_tables()
    page = DOCS / "methods.md"
    place = re.compile(r"(?<=<!-- measured -->\n).*(?=<!-- end of measured -->)", re.DOTALL)
    page.write_text(place.sub(lambda _: "\n" + tables.getvalue(), page.read_text("utf-8")), "utf-8")


draw("methods-favourites.png", 192, FAVOURITES, 4)
draw("methods-gallery.png", 128, method_names(), 6)
if "--table" in sys.argv:
    write_tables()
