"""Seeded shipping labels of 4x6 in: a template with its rows, and the same labels as a PDF."""

import csv
import io
import random

import numpy as np
import segno
import zxingcpp

from tests.support.codes import in_pdf, pdf

# In Inkscape's manner: millimetres, a moved layer, and a name that the editing has split.
TEMPLATE = """<svg xmlns="http://www.w3.org/2000/svg" width="4in" height="6in" viewBox="0 0 101.6 152.4">
<g transform="translate(-20.5,-31.25)" style="font-family:sans-serif;font-size:4.2333px">
  <rect x="23" y="34" width="96.6" height="147" style="fill:none;stroke:#000;stroke-width:0.5"/>
  <path d="M23 58h96.6M23 100h96.6M23 142h96.6" style="stroke:#000;stroke-width:0.35"/>
  <text x="26" y="41"><tspan x="26" y="41">Example Stores</tspan><tspan
    x="26" y="47">1 Mill Lane</tspan></text>
  <text x="96" y="53" style="font-size:17px;font-weight:bold">A1</text>
  <text xml:space="preserve" style="font-size:6.35px"><tspan x="26" y="70">{{<tspan
    style="font-weight:bold">na</tspan>me}}</tspan><tspan x="26" y="79">{{street}}</tspan></text>
  <rect x="25.3" y="103.1" width="92" height="29" data-code="code128" data-value="{{order}}"/>
  <text x="71.3" y="138" style="text-anchor:middle">{{order}}</text>
  <rect x="25.3" y="144.7" width="34" height="34" data-code="qr" data-value="https://example.com/{{order}}"/>
  <rect x="62" y="149" width="54.5" height="25" data-code="ean13" data-value="{{article}}"/>
</g></svg>"""


def rows(count, seed=0):
    rng = random.Random(seed)
    for _ in range(count):
        order = "".join(rng.choices("ABCDEFGHJK0123456789", k=rng.randint(4, 16)))
        article = zxingcpp.create_barcode(
            str(rng.randrange(10**11, 9 * 10**11)), zxingcpp.BarcodeFormat.EAN13
        )
        name, street = ("".join(rng.choices("aeioubdgklmnrst", k=rng.randint(5, 12))).title() for _ in "ab")
        yield {
            "name": name,
            "street": f"{rng.randint(1, 99)} {street} Road",
            "order": order,
            "article": article.text,
        }


def codes_of(row):
    """What a scanner should read, sorted."""
    return sorted([row["order"], f"https://example.com/{row['order']}", row["article"]])


def as_csv(records, **dialect):
    records, text = list(records), io.StringIO()
    writer = csv.DictWriter(text, records[0], **dialect)
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()


def as_pdf(records):
    return pdf([_page(row) for row in records], (288, 432))


def _page(row):
    lines = [
        (16, 404, 12, "Example Stores"),
        (16, 387, 12, "1 Mill Lane"),
        (214, 370, 48, "A1"),
        (16, 322, 18, row["name"]),
        (16, 297, 18, row["street"]),
        (100, 129, 12, row["order"]),
    ]
    order, article = (
        np.array(zxingcpp.create_barcode(row[column], kind).to_image(add_quiet_zones=False))[:1] < 128
        for column, kind in (
            ("order", zxingcpp.BarcodeFormat.Code128),
            ("article", zxingcpp.BarcodeFormat.EAN13),
        )
    )
    matrix = np.array(segno.make_qr(f"https://example.com/{row['order']}", mask=0).matrix, bool)
    return (
        "1.4 w 7 7 274 418 re S 1 w 7 356 m 281 356 l 7 237 m 281 237 l 7 118 m 281 118 l S "
        + "".join(f"BT /F {size} Tf {x} {y} Td ({words}) Tj ET " for x, y, size, words in lines)
        + in_pdf(order, 144 - 0.55 * order.size, 148, 1.1, 70)
        + in_pdf(matrix, 24, 24, 2.7)
        + in_pdf(article, 140, 30, 1.2, 50)
    )
