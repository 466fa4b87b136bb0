import gzip

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from inkdot_host import convert
from inkdot_host.errors import PictureError
from inkdot_host.picture._load._svg import _fonts
from tests.support import codes
from tests.support.pictures import card, encoded, grey_of
from tests.support.svg import LEFT_HALF, address, assert_left_half_black, svg

BLACK = encoded(Image.new("L", (4, 4)), "PNG")


def pdf(content, page=""):
    return (
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        "2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        f"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 6 3]/Contents 4 0 R{page}>>endobj\n"
        f"4 0 obj<</Length {len(content)}>>stream\n{content}\nendstream endobj\ntrailer<</Root 1 0 R>>\n%%EOF"
    ).encode()


@pytest.mark.parametrize(
    "data",
    [
        svg(LEFT_HALF).encode(),
        (svg(LEFT_HALF) + "\n<!-- the end -->\n").encode(),
        ('\n<?xml version="1.0"?>\r\n<!-- ' + "long " * 2000 + "-->" + svg(LEFT_HALF)).encode("utf-8-sig"),
        ('<?xml version="1.0" encoding="UTF-8"?>' + svg(LEFT_HALF)).encode("utf-16"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><!-- é -->' + svg(LEFT_HALF)).encode("latin-1"),
        ('<!DOCTYPE svg [<!ENTITY one "1">]>' + svg('<rect width="&one;" height="1"/>')).encode(),
        gzip.compress(svg(LEFT_HALF).encode()),
        f'<svg viewBox="0,0,2,1">{LEFT_HALF}</svg>'.encode(),
        svg(LEFT_HALF, 'width="2" height="1"').encode(),
        svg(LEFT_HALF, 'width="100%" height="100%" viewBox="0 0 2 1"').encode(),
        svg(LEFT_HALF, 'width="20000mm" viewBox="0 0 2 1"').encode(),
        svg('<defs><rect id="a" width="1" height="1"/></defs><use xlink:href="#a"/>').encode(),
        svg('<style>rect{fill:#000}</style><rect fill="#fff" width="1" height="1"/>').encode(),
        svg(f'<image href="{address(BLACK, "png")}" width="1" height="1"/>').encode(),
        pdf("0 0 3 3 re f"),
        b"\r\n" + pdf("3 0 3 3 re f", "/Rotate 180"),
    ],
    ids=range(16),
)
def test_drawn_sharp_at_the_panels_size(data):
    grey = grey_of(data, (128, 64))
    assert grey.shape == (64, 128)
    assert_left_half_black(grey)


@pytest.mark.parametrize("data", [svg(LEFT_HALF).encode(), pdf("0 0 3 3 re f")], ids=["svg", "pdf"])
def test_stays_sharp_when_stretched_turned_or_printed(data):
    assert_left_half_black(grey_of(data, (50, 90), fit="stretch"))
    assert_left_half_black(grey_of(data, (64, 128), rotate=90).T)
    assert_left_half_black(grey_of(data, (384, None), kind="printer"))
    assert_left_half_black(grey_of(data, (64, 64), fit="cover"))


def test_crop_of_a_page_is_drawn_sharp():
    assert_left_half_black(grey_of(pdf("0 0 3 3 re f"), (128, 64), crop=(2, 1, 2, 1)))


def test_own_size():
    assert grey_of(svg(LEFT_HALF, 'width="1in" height="36pt"').encode()).shape == (48, 96)
    assert grey_of(svg('<rect width="400" height="200"/>', "").encode()).shape == (200, 400)
    with pytest.raises(PictureError, match="over the limit"):
        grey_of(svg(LEFT_HALF, 'width="90000" height="90000"').encode())


@pytest.mark.parametrize("family", ["", 'font-family="sans-serif"', 'font-family="No Such Font"'])
@pytest.mark.parametrize("system_fonts", [True, False])
def test_text_is_drawn_whatever_fonts_are_installed(family, system_fonts, monkeypatch):
    if not system_fonts:
        monkeypatch.setattr(_fonts, "_installed", lambda families: None)
    text = svg(f'<text y="20" {family}>Hello</text>', 'width="60" height="30"')
    assert (grey_of(text.encode()) < 128).sum() > 30


@pytest.mark.filterwarnings("ignore:.*left out the link")
def test_svg_pulls_in_no_other_file(tmp_path, monkeypatch):
    import resvg_py

    monkeypatch.chdir(tmp_path)
    (tmp_path / "black.png").write_bytes(BLACK)
    (tmp_path / "black.svg").write_text(svg('<rect id="a" width="2" height="1"/>'))
    image = '<image {}="{}" width="2" height="1"/>'.format
    direct = svg(image("href", tmp_path / "black.png"))
    # Left to itself, the renderer does read it.
    assert grey_of(resvg_py.svg_to_bytes(direct)).min() < 255
    for body in [
        image("href", tmp_path / "black.png"),
        image("xlink:href", "black.png"),
        image("href", (tmp_path / "black.png").as_uri()),
        image("href", "black.svg"),
        image("href", address(direct.encode(), "svg+xml")),
        '<use href="black.svg#a"/>',
        '<filter id="f"><feImage href="black.png"/></filter><rect width="2" height="1" filter="url(#f)"/>',
    ]:
        assert grey_of(svg(body).encode(), (16, 8)).min() == 255, body
    with pytest.raises(PictureError, match="entity"):
        grey_of(('<!DOCTYPE svg [<!ENTITY x SYSTEM "black.svg">]>' + svg("&x;")).encode())


def test_pages_of_a_pdf():
    data = encoded(card(), "PDF", save_all=True, append_images=[Image.new("L", (8, 4), 77)])
    assert np.abs(grey_of(data, page=2) - np.full((4, 8), 77)).max() <= 1
    with pytest.raises(PictureError, match="no page 3; its last is 2"):
        grey_of(data, page=3)


def test_a_scan_in_a_pdf_is_as_clean_as_its_jpeg():
    page = Image.new("RGB", (400, 90), "white")
    ImageDraw.Draw(page).text((10, 10), "Scanned page", "black", ImageFont.load_default(50))
    in_pdf, alone = (np.asarray(convert(encoded(page, kind), size=(384, None))) for kind in ("PDF", "JPEG"))
    assert (in_pdf != alone).sum() < 0.01 * (~alone).sum()


def test_a_drawing_over_a_coarse_jpeg_stays_sharp():
    white = encoded(Image.new("L", (2, 1), 255), "JPEG").hex()
    ground = f"q 6 0 0 3 0 0 cm BI /W 2/H 1/CS/G/BPC 8/F[/AHx/DCT] ID {white}> EI Q "
    dots = np.asarray(convert(pdf(ground + "0 0 1 3 re f"), size=(120, 60)))
    assert not dots[:, :20].any() and dots[:, 20:].all()


def test_locked_pdf_says_so():
    lock = f"/Encrypt<</Filter/Standard/V 1/R 2/P -1/O({'o' * 32})/U({'u' * 32})>>/ID[(a)(a)]"
    with pytest.raises(PictureError, match="password"):
        grey_of(pdf("").replace(b"/Root", lock.encode() + b"/Root"))


HALF = '<rect width="1" height="1" {}/>'
WHITE = '<rect width="2" height="1" {}/>'


@pytest.mark.parametrize(
    "body",
    [
        "<style>:root{--bg:#fff}</style>"
        + WHITE.format('fill="var(--bg)"')
        + HALF.format('fill="var(--fg, #000)"'),
        "<style>svg{--a:var(--b);--b:white} .w{fill:var(--a)}</style>"
        + WHITE.format('class="w"')
        + LEFT_HALF,
        '<g style="--c:#fff"><rect width="2" height="1" style="fill:var(--c)"/></g>'
        + HALF.format('fill="var(--c,black)"'),
        WHITE.format('fill="var(--x, var(--y, rgb(255, 255, 255)))"') + LEFT_HALF,
        WHITE.format('style="--v:255;fill:rgb(var(--v),var(--v),var(--v))"') + LEFT_HALF,
        "<style>rect{--c:#fff;fill:var(--c)} #h{--c:#000}</style>" + WHITE.format("") + HALF.format('id="h"'),
        "<style>:root{--c:#fff} @media (prefers-color-scheme:dark){:root{--c:#000}}</style>"
        + WHITE.format('fill="var(--c)"')
        + LEFT_HALF,
        '<defs><rect id="r" width="1" height="1" fill="var(--c)"/></defs>'
        '<use href="#r" style="--c:#000"/><use xlink:href="#r" x="1" style="--c:#fff"/>',
        WHITE.format('style="--a:var(--b);--b:var(--a);fill:var(--a,#fff)"') + LEFT_HALF,
    ],
)
@pytest.mark.filterwarnings("error")
def test_css_variables_are_resolved(body):
    assert_left_half_black(grey_of(svg(body).encode(), (16, 8)))


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ('<image href="logo.png" width="1" height="1"/>', "the link to logo.png"),
        ('<use xlink:href="icons.svg#sun"/>', "the link to icons.svg#sun"),
        ('<style>@import url("theme.css");</style>', "the link to theme.css"),
        ("<style>@font-face{src:url(own.woff2)}</style>", "the link to own.woff2"),
        ('<foreignObject width="1" height="1"><p>words</p></foreignObject>', "the HTML in foreignObject"),
        ('<g><animate attributeName="opacity" to="0"/></g>', "its animation"),
        ('<g fill="var(--accent)"/>', "the value of --accent"),
    ],
)
def test_what_an_svg_loses_is_named(body, named):
    with pytest.warns(UserWarning, match=f"left out {named}"):
        assert_left_half_black(grey_of(svg(LEFT_HALF + body).encode(), (16, 8)))


@pytest.mark.filterwarnings("error")
def test_what_draws_nothing_or_has_a_stand_in_is_no_loss():
    switch = f'<switch><foreignObject requiredExtensions="html"/>{LEFT_HALF}</switch>'
    body = f'<a href="page.html" clip-path="url(\'#c\')"/>{switch}'
    assert_left_half_black(grey_of(svg(body).encode(), (16, 8)))


@pytest.mark.parametrize("appearance", ["/AP<</N 5 0 R>>", ""], ids=["stored", "made by the viewer"])
def test_pdf_form_field_shows_its_value_with_no_tint(appearance):
    words = "BT /F 24 Tf 4 12 Td (UNIT 7 EXAMPLE) Tj ET"
    fonts = "<</Font<</F 3 0 R>>>>"
    field = f"/FT/Tx/T(to)/V(UNIT 7 EXAMPLE)/F 4/Rect[10 20 370 60]/DA(/F 24 Tf 0 g){appearance}"
    form = codes.pdf(
        [""],
        (384, 100),
        catalog=f"/AcroForm<</Fields[4 0 R]/DR{fonts}>>",
        page="/Annots[4 0 R]",
        objects=[
            f"<</Type/Annot/Subtype/Widget{field}>>",
            f"<</Subtype/Form/BBox[0 0 360 40]/Resources{fonts}/Length {len(words)}>>"
            f"stream\n{words}\nendstream",
        ],
    )
    grey = grey_of(form)
    assert 700 < (grey < 128).sum() < 1400
    assert (grey[:, 300:] == 255).all()
