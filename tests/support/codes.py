"""Seeded bar codes and matrix codes, stored in the ways that people store them, and a scanner."""

import numpy as np
import segno
import zxingcpp
from PIL import Image, ImageDraw, ImageFont, ImageOps

from tests.support.pictures import encoded

BARS = ("Code128", "EAN13", "Code39", "ITF")
MATRICES = ("QRCode", "DataMatrix", "Aztec")
STORAGES = ("png", "smooth", "jpeg", "svg", "pdf", "alpha", "colour", "caption")


def scan(dots):
    """The texts that are read. A scanner sees each dot as several pixels."""
    seen = dots.convert("L").resize((3 * dots.width, 3 * dots.height), Image.Resampling.NEAREST)
    return [found.text for found in zxingcpp.read_barcodes(seen, try_invert=False)]


def make(kind, rng, longest):
    """A text, and its cells with True for ink. A bar code has one row."""
    digits = "".join(rng.choices("0123456789", k=12))
    text = {
        "Code128": "A" + digits[: rng.randint(2, max(2, min(12, longest // 8)))],
        "EAN13": "4" + digits[1:],
        "Code39": "AE" + digits[: rng.randint(1, 4)],
        "ITF": digits[:10],
    }.get(kind) or "".join(rng.choices("abcdefghijklmnopqrstuvwxyz/.", k=rng.randint(5, longest)))
    if kind == "QRCode":
        return text, np.array(segno.make_qr(text, error=rng.choice("LM"), mask=rng.randrange(8)).matrix, bool)
    code = zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, kind))
    cells = np.array(code.to_image(add_quiet_zones=False)) < 128
    return code.text, cells[:1] if kind in BARS else cells


def store(cells, how, rng):
    """A file of the code, with or without a quiet zone."""
    bars = len(cells) == 1
    if bars:
        cells = cells.repeat(rng.randint(20, 60), axis=0)
    quiet = rng.choice((0, 10, 15) if bars else (0, 1, 4, 4, 7))
    cells = np.pad(cells, ((quiet // 3,) * 2 if bars else (quiet,) * 2, (quiet,) * 2))
    if how in ("svg", "pdf"):
        return drawn(cells, how, rng.uniform(0.7, 6))
    picture = Image.fromarray(~cells).convert("L")
    factor = rng.choice(
        (1, 2, 3, 8, rng.uniform(2, 4), rng.uniform(4, 9)) if how == "png" else (3, 5, rng.uniform(3, 8))
    )
    size = round(picture.width * factor), round(picture.height * factor)
    smooth = rng.choice([Image.Resampling.BILINEAR, Image.Resampling.BICUBIC, Image.Resampling.LANCZOS])
    picture = picture.resize(size, smooth if how == "smooth" else Image.Resampling.NEAREST)
    if how == "alpha":
        picture = Image.merge("LA", (Image.new("L", size, rng.choice((0, 0, 255))), ImageOps.invert(picture)))
    elif how == "colour":
        picture = ImageOps.colorize(
            picture, rng.choice(("navy", "#c00", "#080")), rng.choice(("white", "#fe9"))
        )
    elif how == "caption":
        picture = ImageOps.expand(picture, (0, 0, 0, round(9 * factor)), 255)
        place, font = (
            (size[0] / 2, size[1] + 4.5 * factor),
            ImageFont.load_default(min(7 * factor, size[0] / 6)),
        )
        ImageDraw.Draw(picture).text(place, "12345678", 0, font, "mm")
    if how == "jpeg":
        return encoded(picture, "JPEG", quality=rng.randint(40, 90))
    return encoded(picture, "PNG", compress_level=1)


def runs(cells):
    """Each stretch of ink as x, y and length."""
    for y, row in enumerate(cells):
        ends = np.flatnonzero(np.diff(row, prepend=False, append=False))
        yield from ((start, y, end - start) for start, end in ends.reshape(-1, 2))


def drawn(cells, how, unit):
    height, width = cells.shape
    if how == "svg":
        path = "".join(f"M{x} {y}h{length}v1h-{length}z" for x, y, length in runs(cells))
        size = f'width="{width * unit}" height="{height * unit}" viewBox="0 0 {width} {height}"'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><path d="{path}"/></svg>'.encode()
    return pdf([in_pdf(cells, 0, 0, unit)], (width * unit, height * unit))


def in_pdf(cells, left, bottom, unit, tall=1):
    shapes = " ".join(f"{x} {(len(cells) - 1 - y) * tall} {length} {tall} re" for x, y, length in runs(cells))
    return f"q {unit:f} 0 0 {unit:f} {left:f} {bottom:f} cm {shapes} f Q "


def pdf(pages, size, *, catalog="", page="", objects=()):
    """`objects` are numbered from 4. The font is /F."""
    first = 4 + len(objects)
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(pages)))
    bodies = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
        *objects,
    ]
    for content in pages:
        box = "/MediaBox[0 0 {:f} {:f}]/Resources<</Font<</F 3 0 R>>>>".format(*size)
        bodies.append(f"<</Type/Page/Parent 2 0 R{box}/Contents {len(bodies) + 2} 0 R{page}>>")
        bodies.append(f"<</Length {len(content)}>>stream\n{content}\nendstream")
    numbered = "".join(f"{number} 0 obj{body} endobj\n" for number, body in enumerate(bodies, 1))
    return f"%PDF-1.4\n{numbered}trailer<</Root 1 0 R>>\n%%EOF".encode()
