"""An SVG that is filled from rows: its text, its codes, and what is refused before any paper is used."""

import io
import sys
from contextlib import nullcontext
from xml.sax.saxutils import escape

import numpy as np
import pytest
import zxingcpp
from PIL import Image, ImageOps

import inkdot_host
from inkdot_host.errors import FileError, OptionError, PictureError
from tests.printing.host_only import on_model
from tests.support import labels
from tests.support.codes import scan
from tests.support.command import host
from tests.support.documents import Pipe

pytestmark = pytest.mark.filterwarnings("error")
TEXT = '<text x="2" y="10" font-size="4">{}</text>'
QR_DATA = 'data-code="qr" data-value="{{a}}"'
QR = f'<rect x="5" y="5" width="20" height="20" {QR_DATA}/>'
CORNER_QR = '<rect x="30" y="1" width="17" height="17" data-code="qr" data-value="fixed"/>'
BARS = '<rect x="4" y="6" width="36" height="10" data-code="code128" data-value="{{a}}"/>'


def template(body):
    """48 mm square, at 8 dots to the millimetre on the default printer."""
    size = 'width="48mm" height="48mm" viewBox="0 0 48 48"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'.encode()


def printed(body, *values, **options):
    with inkdot_host.open_printer("sim", feed=0) as printer:
        printer.send(template(body), data=[{"a": value} for value in values], **options)
        return printer.glass()


def ink_box(dots):
    return ImageOps.invert(dots.convert("L")).getbbox()


@pytest.mark.parametrize(
    ("body", "words"), [(TEXT.format("{{<tspan>a</tspan>}}"), "value of {{a}}"), (QR, "code in each rect")]
)
def test_a_template_with_no_rows_names_the_flag(body, words):
    with pytest.warns(UserWarning, match=f"left out the {words}.*--data"):
        inkdot_host.convert(template(body), size=(96, 96))


def test_each_of_100_labels_is_read_from_the_paper(tmp_path):
    rows = list(labels.rows(100))
    (tmp_path / "rows.csv").write_text(labels.as_csv(rows))
    printer, model = on_model("zpl-4in", label="4x6in")
    printer.send(labels.TEMPLATE.encode(), data=tmp_path / "rows.csv")
    model.wait()
    read = [
        sorted(found.text for found in zxingcpp.read_barcodes(label.convert("L"))) for label in model.labels
    ]
    assert read == [labels.codes_of(row) for row in rows]


def test_a_pdfs_labels_are_read_from_the_paper():
    rows = list(labels.rows(3))
    printer, model = on_model("zpl-4in", label="4x6in")
    printer.send(labels.as_pdf(rows))
    model.wait()
    assert [sorted(scan(label)) for label in model.labels] == [labels.codes_of(row) for row in rows]


@pytest.mark.parametrize(
    "value", ["007", "1.50", "=A1+1", "<b>&amp;</b>", "]]><!--", "{{a}}", r"\1 $& var(--x)"]
)
def test_a_value_stays_text(value):
    typed = template('<rect width="48" height="48" fill="#fff"/>' + TEXT.format(escape(value)))
    with pytest.warns(UserWarning, match="--data") if "{{" in value else nullcontext():
        wanted = inkdot_host.convert(typed, size=(384, None), method="threshold")
    assert ink_box(wanted)
    assert printed(TEXT.format("{{a}}"), value, method="threshold").tobytes() == wanted.tobytes()
    assert scan(printed(QR, value)) == [value]


@pytest.mark.parametrize(
    "typed",
    [
        "To {{ A }}!",
        "To {<tspan>{</tspan><tspan><tspan>a}</tspan></tspan>}!",
        '<tspan x="2" y="10">To {{</tspan><tspan>a}}!</tspan>',
        '<tspan x="2 20 21 22 23" dx="0 1 1 1 1">To {{a}}!</tspan>',
        "To {{<title>a note</title>a}}!",
    ],
)
def test_a_placeholder_is_found_however_an_editor_split_it(typed):
    assert printed(TEXT.format(typed), "Ann\nLee") == printed(TEXT.format("To {{a}}!"), "Ann Lee")


def test_no_row_leaves_a_trace_on_the_next():
    body = TEXT.format("{{a}}")
    assert printed(body, "Ann", "", "Bob").tobytes() == b"".join(
        printed(body, a).tobytes() for a in ("Ann", "", "Bob")
    )


@pytest.mark.parametrize(
    "body",
    [
        QR,
        QR.replace('"5"', '"10.4167%"'),
        QR.replace("<rect", '<rect rx="9" style="fill:none;stroke:red;opacity:0"'),
        f'<g transform="translate(-95,5) scale(2)"><rect x="50" width="10" height="10" {QR_DATA}/></g>',
        f'<svg width="24" height="24" viewBox="0 0 24 24" overflow="visible">{QR}</svg>',
        f'<clipPath id="c"><rect width="40" height="40"/></clipPath><g clip-path="url(#c)">{QR}</g>',
        f'<g style="display:none">{BARS}</g>{QR}',
    ],
)
def test_a_code_lies_in_the_middle_of_its_rect(body):
    # 21 modules and two quiet zones of 4 take 5 dots each of the 160 from 40 on.
    assert ink_box(printed(body, "hello")) == (67, 67, 172, 172)


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_bars_turn_with_their_rect(turn):
    upright = printed(BARS, "A1")
    turned = printed(f'<g transform="rotate({turn} 24 24)">{BARS}</g>', "A1")
    assert turned.tobytes() == upright.rotate(-turn).tobytes()
    assert printed(BARS, "A1", rotate=turn) == turned
    assert (
        printed(BARS, "A1", rotate=turn, flip="horizontal").tobytes()
        == ImageOps.mirror(upright).rotate(-turn).tobytes()
    )


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": "floyd-steinberg"},
        {"method": "bayer8"},
        {"trim": True},
        {"crop": (9, 3, 151, 120)},
        {"invert": True},
    ],
)
def test_modules_are_whole_dots(options):
    dots = printed('<rect x="3" y="5" width="38" height="12" fill="#999"/>' + BARS, "AB-12", **options)
    [found] = zxingcpp.read_barcodes(dots.convert("L"))
    start, end = found.position.top_left, found.position.bottom_right
    row = np.asarray(dots)[(start.y + end.y) // 2, start.x : end.x + 1]
    widths = np.diff(np.flatnonzero(np.diff(row, prepend=True, append=True)))
    assert found.text == "AB-12"
    assert widths.min() > 1 and not (widths % widths.min()).any()


def test_trimming_keeps_a_code():
    dots = printed(QR + '<text x="28" y="20" font-size="4">{{a}}</text>', "hello", trim=True)
    assert scan(dots) == ["hello"] and dots.height < 300


@pytest.mark.parametrize(
    ("body", "good", "bad", "cause"),
    [
        (QR, "a", "", "there is nothing to put in the code"),
        (QR, "a", "x" * 2000, r"the code needs \d+x\d+ dots and has 160x160"),
        (BARS, "a", "é", "Code 128 holds only ASCII"),
        (BARS, "a", "x" * 30, r"the code needs 385x12 dots and has 288x80"),
        (BARS.replace("code128", "EAN-13"), "4006381333931", "4006381333932", "the check digit"),
        (BARS.replace("code128", "ean13"), "4006381333931", "4.00638E+12", "EAN-13 holds 12 digits"),
        (TEXT.format("{{a}}"), "a", "a\0", r"U\+0000 is no printable character"),
        # Only a font for the rarest of Chinese characters would have it.
        (TEXT.format("{{a}}"), "Zoë\xa0“Å”", "é\U0003134a", r"no font has '.' \(U\+3134A\)"),
        (TEXT.format("{{b}}") + TEXT.format("{{a}}"), "a", "a long " * 5, "the text runs off the label"),
        (
            TEXT.format("{{a}}") + CORNER_QR,
            "Oil",
            "Olive oil extra 500 ml",
            "the text runs into the rect of a code",
        ),
    ],
)
def test_every_row_is_checked_before_the_first_is_printed(tmp_path, body, good, bad, cause):
    (path := tmp_path / "rows.csv").write_text("a,b\n" + f"{good},x\n" * 60 + f"\n{bad},x\n{good},x", "utf-8")
    printer, model = on_model("zpl-4in", label="48x48mm")
    with pytest.raises(PictureError, match=f"rows.csv, row 63, column 'a': {cause}"):
        printer.send(template(body), data=path)
    model.wait()
    assert model.labels == []


def test_text_may_be_clipped_or_lie_beside_the_label():
    clip = '<clipPath id="c"><rect width="30" height="48"/></clipPath>'
    body = f'{clip}<g clip-path="url(#c)">{TEXT}</g><text x="49" y="30">{{}}</text>'.format("{{a}}", "{{a}}")
    assert 230 < ink_box(printed(body, "m" * 40))[2] <= 240


def test_text_may_touch_a_code_but_not_lie_in_its_rect():
    assert scan(printed(QR + '<text x="5" y="5" font-size="4">{{a}}</text>', "Ann")) == ["Ann"]
    with pytest.raises(PictureError, match="row 1: the text runs into the rect of a code"):
        printed(QR + '<text x="6" y="24" font-size="4">{{a}}</text>', "Ann")


def test_a_background_colour_hides_no_fault():
    svg = template(CORNER_QR + TEXT.format("{{a}}")).replace(b"<svg ", b'<svg style="background-color:#fff" ')
    assert scan(inkdot_host.convert(svg, size=(384, None), data=[{"a": "Ann"}])) == ["fixed"]
    with pytest.raises(PictureError, match="runs off the label"):
        inkdot_host.convert(svg, size=(384, None), data=[{"a": "m" * 20}])


def test_a_upc_that_lost_its_zero_gets_one_warning():
    with pytest.warns(match=r"row 2, column 'a': 036000291452 is drawn as .* \(and 1 more like it\)"):
        printed(BARS.replace("code128", "ean13"), "4006381333931", "036000291452", "036000291452")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (TEXT.format("plain"), "has no {{column}} for --data to fill"),
        ('<rect fill="{{a}}"/>', "has {{a}} in the fill of a rect"),
        ("<flowRoot><flowPara>{{a}}</flowPara></flowRoot>", "in flowed text"),
        (QR.replace('"qr"', '"aztec"'), "unknown kind of code 'aztec'"),
        (QR.replace("rect", "circle"), "is no <rect> with a data-value"),
        (f'<g transform="rotate(10)">{QR}</g>', "is slanted, cloned or covered"),
        (f'<g id="g">{QR}</g><use href="#g" x="22"/>', "is slanted, cloned or covered"),
    ],
)
def test_a_wrong_template_is_refused(body, message):
    with pytest.raises(PictureError, match=message):
        printed(body, "a")


def test_data_takes_one_svg_and_keeps_its_codes_square():
    with pytest.raises(OptionError, match="need whole dots"):
        printed(QR, "a", rotate=10)
    with pytest.raises(PictureError, match="--data fills an SVG, and the data is PDF"):
        inkdot_host.print_picture(labels.as_pdf(labels.rows(1)), "sim", data=[{}])
    with pytest.raises(OptionError, match="2 pictures are given"):
        inkdot_host.print_picture([template(QR)] * 2, "sim", data=[{}])


@pytest.mark.parametrize("command", [("print",), ("send", "--board", "pico-printer-58")])
def test_the_commands_take_rows_from_stdin_and_page_counts_them(command, tmp_path, monkeypatch):
    (svg := tmp_path / "label.svg").write_bytes(template(QR))
    rows = "a\n\n" + "".join(f"n{number}\n" for number in range(1, 26))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Pipe(rows.encode())))
    flags = "--data", "-", "--page", "2,24-", "--port", "sim", "--save", tmp_path / "paper.png"
    assert host(*command, svg, *flags) == (0, "", "")
    assert sorted(scan(Image.open(tmp_path / "paper.png"))) == ["n2", "n24", "n25"]


def test_convert_writes_the_pictures_that_are_printed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    body = QR + '<text x="2" y="40" font-size="6">{{a}}</text>'
    (tmp_path / "tag.svg").write_bytes(template(body))
    (tmp_path / "rows.csv").write_text("a\nAnn\nBob\n")
    command = "convert", "tag.svg", "--data", "rows.csv", "--size", "384x"
    assert host(*command, "-o", "tags") == host(*command, "--page", "2", "-o", "one.png") == (0, "", "")
    files = "tags/tag_1.png", "tags/tag_2.png", "one.png"
    assert [Image.open(file).tobytes() for file in files] == [
        printed(body, name).tobytes() for name in ("Ann", "Bob", "Bob")
    ]
    (tmp_path / "rows.csv").write_text("a,b\nAnn,1\n,2\n")
    outcome = host(*command, "-o", "more")
    assert (outcome.code, "row 3, column 'a'" in outcome.err) == (1, True)
    assert not (tmp_path / "more").exists()


def test_a_lone_row_is_numbered_like_any_other():
    pictures = inkdot_host.convert_all({"tag": template(QR)}, data=[{"a": "Ann"}])
    assert [name for name, _ in pictures] == ["tag_1"]


def test_a_display_shows_one_row():
    with inkdot_host.connect("sim") as device:
        with pytest.warns(match="page 2 is left out"):
            device.send(template(QR.replace("20", "40")), data=[{"a": "one"}, {"a": "two"}])
        assert scan(device.glass()) == ["one"]


def test_the_output_is_never_the_data(tmp_path):
    (path := tmp_path / "rows.csv").write_text("a\nb\n")
    with pytest.raises(FileError, match="is also the input"):
        inkdot_host.print_picture(template(QR), output=path, data=path)
    assert path.read_text() == "a\nb\n"
