import random

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from inkdot_host import Target, render_text
from tests.support.command import host
from tests.text.fonts import SIZE, bar_font, bars, needs_raqm, stretches

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def lines(tmp_path, font_folder):
    """Sets a text in two fonts of bars, and reads its lines back from left to right, without the spaces."""

    def lines(text, columns=40):
        heights = {c: 2 + n for n, c in enumerate(sorted(set(text + "()-") - set(" \n\xa0\xad\u200b")))}
        heights = {c: height for c, height in heights.items() if c.isprintable()}
        latin = bar_font(tmp_path / "Latin.ttf", {c: h for c, h in heights.items() if c.isascii()})
        bar_font(font_folder / "Other.ttf", {c: h for c, h in heights.items() if not c.isascii()})
        lines.image = render_text(text, font=latin, font_size=SIZE, size=(8 * columns, None), margin=0)
        names = {height: c for c, height in heights.items()}
        return ["".join(names[height] for height in line) for line in bars(lines.image)]

    return lines


def hebrew(text):
    """Capitals stand for Hebrew letters, so that no editor reorders the tests."""
    return text.translate({ord("A") + n: 0x5D0 + n for n in range(26)})


def extents(image):
    ink = ~np.asarray(image)
    return [np.flatnonzero(ink[a:b].any(axis=0))[[0, -1]].tolist() for a, b in stretches(ink.any(axis=1))]


@pytest.mark.parametrize("raqm", [True, False])
@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("ABC DEF abc GH!", 8, ["FEDCBA", "!HGabc"]),
        ("ABC\nabc GH!", 8, ["CBA", "!HGabc"]),
        ("ABC\n\nabc GH!", 8, ["CBA", "abcHG!"]),
        ("ABC\nabc!", 8, ["CBA", "abc!"]),
        ("abc def AB cd!", 8, ["abcdef", "BAcd!"]),
        ("AB 12.5% CD", 40, ["DC12.5%BA"]),
        ("AB (cd) E (FG)", 40, ["(GF)E(cd)BA"]),
        ("AB cd (ef)", 40, ["cd(ef)BA"]),
        ("a \u2067BC d!\u2069 12", 40, ["a!dCB12"]),
        ("a \u202ebcd\u202c e", 40, ["adcbe"]),
        ("\u200fab CD", 40, ["DCab"]),
    ],
    ids=ascii,
)
def test_the_paragraph_sets_the_order_of_every_line(lines, request, raqm, text, columns, expected):
    if not raqm:
        request.getfixturevalue("without_raqm")
    assert lines(hebrew(text), columns) == list(map(hebrew, expected))


@needs_raqm
def test_seeded_lines_are_in_the_order_that_raqm_gives_them(tmp_path):
    alphabet = hebrew("abAB12,.+$!") + "د١"
    font = bar_font(tmp_path / "all.ttf", {c: 2 + n for n, c in enumerate(alphabet)})
    chance = random.Random(1)
    for _ in range(150):
        text = "".join(chance.choices(alphabet + "  ", k=12)).strip()
        expected = Image.new("1", (120, 40), 1)
        ImageDraw.Draw(expected).text((4, 0), text, 0, ImageFont.truetype(font, SIZE))
        assert bars(render_text(text, font=font, font_size=SIZE)) == bars(expected), ascii(text)


def test_on_paper_each_paragraph_starts_at_its_own_side(lines):
    lines(hebrew("ABC DEF abc G\n\nabc"), 8)
    assert extents(lines.image) == [[8, 61], [24, 61], [0, 21]]


def test_an_alignment_that_is_given_holds_in_both_directions(tmp_path):
    font = bar_font(tmp_path / "a.ttf", {"א": 5, "a": 5})
    image = render_text("א\n\na", font=font, font_size=SIZE, size=(64, None), margin=0, align="left")
    assert extents(image) == [[0, 5], [0, 5]]


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        ("ภาษาไทยยาวมาก", 8, ["ภาษาไทย", "ยาวมาก"]),
        ("ພາສາລາວງາມຫລາຍ", 8, ["ພາສາລາວ", "ງາມຫລາຍ"]),
        ("今日は「晴」だ。", 4, ["今日は", "「晴」", "だ。"]),
        ("a well-known one", 9, ["awell-", "knownone"]),
        ("pay 12\xa0kg", 7, ["pay", "12kg"]),
        ("ah bon !", 7, ["ah", "bon!"]),
        ("ab cd\xadef g\xadh", 6, ["abcd-", "efgh"]),
        ("abc\u200bdef", 5, ["abc", "def"]),
        ("  abcdefg", 4, ["abcd", "efg"]),
    ],
)
def test_lines_end_where_unicode_allows(lines, text, columns, expected):
    assert lines(text, columns) == expected


def test_a_compound_is_split_only_for_much_larger_letters():
    assert len(extents(render_text("WI-FE", size=(128, 64)))) == 1
    assert len(extents(render_text("HELLO-THERE-EVERYONE", size=(250, 122)))) > 1


@needs_raqm
@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("Thai", "ภาษาไทยเป็นภาษาที่มีระดับเสียงของคำแน่นอน"),
        ("Lao", "ພາສາລາວເປັນພາສາທີ່ມີວັນນະຍຸດແລະເປັນພາສາທາງການ"),
        ("Khmer", "ភាសាខ្មែរគឺជាភាសាកំណើតរបស់ជនជាតិខ្មែរ"),
    ],
)
def test_a_sentence_without_spaces_fills_a_panel(tmp_path, name, sentence):
    font = bar_font(tmp_path / f"{name}.ttf", dict.fromkeys(sentence, 24), advance=16)
    found = bars(render_text(sentence, font=font, size=(250, 122)))
    assert len(found) >= 3
    assert min(map(max, found)) >= 16


def receipt(columns):
    return f"{'HELLO':{columns - 4}}7.00\n{'#' * columns}\n{'TOTAL':{columns - 4}}7.00"


@pytest.mark.parametrize("installed", [None, "DejaVuSansMono.ttf", "LiberationMono-Regular.ttf"])
@pytest.mark.parametrize("font", ["mono", None])
@pytest.mark.parametrize(("columns", "width"), [(32, 384), (48, 576)])
def test_a_receipt_keeps_its_columns(install, installed, font, columns, width):
    install(*filter(None, [installed]))
    found = extents(render_text(receipt(columns), font=font, size=(width, None)))
    assert len(found) == 3
    assert all(right - left > 0.9 * width for left, right in found)


def test_running_text_under_a_receipt_is_wrapped_at_its_size():
    found = extents(render_text(receipt(32) + "\n" + "HE " * 20, font="mono", size=(384, None)))
    assert len(found) == 5


@pytest.mark.parametrize(("columns", "width"), [(42, 384), (64, 576)])
def test_a_receipt_for_a_printer_s_narrow_font_fits_too(install, columns, width):
    install("DejaVuSansMono.ttf")
    assert len(extents(render_text(receipt(columns), font="mono", size=(width, None)))) == 3


def test_a_margin_that_is_given_is_kept_on_a_receipt():
    found = extents(render_text(receipt(32), font="mono", size=(384, None), margin=6))
    assert min(left for left, _ in found) >= 6
    assert max(right for _, right in found) < 378


def test_a_wide_character_takes_two_columns(font_folder):
    bar_font(font_folder / "Wide.ttf", {"麺": 20}, advance=32)
    first, second = extents(render_text("麺麺 H\nHHHH H", font="built-in", font_size=20, align="left"))
    assert first[1] == second[1]


@pytest.mark.parametrize("advance", [16, 40])
@pytest.mark.parametrize(("name", "columns"), [("ｻﾝﾄﾞ", 4), ("ผัดไทย", 5), ("麺\u3000麺", 6), ("麺ก", 3)])
def test_a_price_keeps_its_column_after_a_name_in_any_script(font_folder, name, columns, advance):
    bar_font(font_folder / "Other.ttf", dict.fromkeys(name.replace("\u3000", ""), 20), advance=advance)
    text = f"{name}{' ' * (20 - columns)}H\n{'H':20}H"
    first, second = extents(render_text(text, font="built-in", font_size=20, align="left"))
    assert first[1] == second[1]


def test_a_price_keeps_its_column_from_right_to_left(font_folder):
    bar_font(font_folder / "Other.ttf", {"א": 20}, advance=16)
    text = "\n".join(f"{'א' * count:20}7" for count in (2, 9))
    first, second = extents(render_text(text, font="built-in", font_size=20, size=(384, None)))
    assert first[0] == second[0]


def test_a_line_of_chinese_under_a_receipt_does_not_break_its_rows(font_folder, install):
    install("DejaVuSansMono.ttf")
    bar_font(font_folder / "Wide.ttf", {"麺": 20}, advance=32)
    assert len(extents(render_text(receipt(32) + "\n" + "麺" * 30, size=(384, None)))) == 5


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("Tea    7.00\nRye   12.00", True),
        ("Item\tQty\tPrice\nRye\t2\t7", True),
        ("Tea.......7.00\nRye......12.00", True),
        ("Tea     7.00\n============", True),
        ("========\nHello\n========", False),
        ("Well.  Go on\nThen.  Do so", False),
        ("To:    you\nand to all of yours", False),
    ],
)
def test_only_what_was_lined_up_is_monospaced_unasked(text, table):
    assert (render_text(text, size=(384, None)) == render_text(text, size=(384, None), font="mono")) == table


def test_a_table_on_a_label_keeps_its_rows_and_columns():
    label = Target(width=400, height=400, kind="printer")
    first, second, third, *rest = extents(
        render_text("HAM       7\nH\nHOT HAM   7\n" + "HE " * 9, target=label)
    )
    assert first == third
    assert len(rest) > 1  # running text wraps, and does not shrink the rows
    assert second[0] == first[0]


def test_the_command_prints_a_receipt_line_for_line(tmp_path):
    (tmp_path / "receipt.txt").write_text(receipt(32))
    device = "--printer", "generic-58", "--port", "sim", "--save", tmp_path / "paper.png"
    assert host("text", "--file", tmp_path / "receipt.txt", "--font", "mono", *device).code == 0
    assert len(extents(Image.open(tmp_path / "paper.png").convert("1"))) == 3
