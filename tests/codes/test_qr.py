import itertools

import pytest
import segno
from PIL import Image

from inkdot import codes
from inkdot.codes._codewords import codewords
from tests.codes.support import MODES, capacity, packed, random_qr_cases, scan, seeded_text
from tests.support.micropython import run_micropython


@pytest.fixture
def segno_pads_by_the_standard(monkeypatch):
    """segno 1.6 adds a whole zero byte to data that ends on a byte boundary. ISO 18004, 7.4.10, adds none."""
    monkeypatch.setattr(
        segno.encoder, "write_padding_bits", lambda bits, _, length: bits.extend([0] * (-length % 8))
    )


def by_segno(text, ecc, mask):
    return packed(segno.make_qr(text, ecc, mask=mask, boost_error=False, encoding="utf-8").matrix)


def on_micropython(cases):
    script = f"from inkdot.codes import qr\nfor t, e, m in {cases!r}:\n print(qr(t, e, mask=m).buffer.hex())"
    return [bytes.fromhex(line) for line in run_micropython(script).decode().split()]


def test_the_standard_s_worked_example():
    version, words = codewords(b"HELLO WORLD", 1)
    assert (version, words.hex()) == (1, "205b0b78d172dc4d4340ec11ec11ec11c4232777ebd7e7e25d17")


def test_full_codes_of_every_version_equal_segno_s_on_micropython():
    kinds = itertools.cycle(itertools.product("LMQH", MODES))
    cases = [
        (seeded_text(mode, capacity(version, ecc, mode), version), ecc, version % 8)
        for version, (ecc, mode) in zip(range(1, 41), kinds, strict=False)
    ]
    assert on_micropython(cases) == [by_segno(*case) for case in cases]


def test_the_table_of_blocks_is_segno_s():
    from inkdot.codes._codewords import _BLOCKS, _CHECK_BYTES

    for (level, ecc), version in itertools.product(enumerate("LMQH"), range(1, 41)):
        groups = segno.consts.ECC[version][segno.consts.ERROR_MAPPING[ecc]]
        assert _BLOCKS[level][version - 1] == sum(group.num_blocks for group in groups)
        assert _CHECK_BYTES[level][version - 1] == groups[0].num_total - groups[0].num_data


@pytest.mark.parametrize("mode", MODES)
def test_every_short_length_equals_segno_s_on_both_pythons(mode, segno_pads_by_the_standard):
    cases = [(seeded_text(mode, n, n), "LMQH"[n % 4], n // 4 % 8) for n in range(1, 60)]
    expected = [by_segno(*case) for case in cases]
    assert [codes.qr(text, ecc, mask=mask).buffer for text, ecc, mask in cases] == expected
    assert on_micropython(cases) == expected


def test_zxing_reads_every_version():
    cases = [(text, ecc, None) for text, ecc in random_qr_cases(range(1, 41), 1)]
    for version, (text, ecc, _), rows in zip(range(1, 41), cases, on_micropython(cases), strict=True):
        side = 17 + 4 * version
        assert len(rows) == side * ((side + 7) // 8)
        (found,) = scan(Image.frombytes("1", (side, side), rows, "raw", "1;I"), surround=255)
        assert (found.text, found.ec_level) == (text, ecc)


def penalty(code):
    """The standard's four rules, as plainly as they can be put."""
    rows = ["".join("01"[code.dark(x, y)] for x in range(code.width)) for y in range(code.width)]
    points = 0
    for line in [*rows, *map("".join, zip(*rows, strict=True))]:
        points += sum(n - 2 for n in (len(list(run)) for _, run in itertools.groupby(line)) if n >= 5)
        windows = (f"0000{line}0000"[at : at + 15] for at in range(len(line) - 6))
        points += 40 * sum(w[4:11] == "1011101" and "0000" in (w[:4], w[11:]) for w in windows)
    for upper, lower in itertools.pairwise(rows):
        points += 3 * sum(len(set(upper[x : x + 2] + lower[x : x + 2])) == 1 for x in range(code.width - 1))
    return points + 10 * int(abs(100 * "".join(rows).count("1") / code.width**2 - 50) / 5)


def test_the_mask_with_the_least_penalty_is_chosen():
    cases = [(text, ecc, None) for text, ecc in random_qr_cases([1, 2, 3, 4, 7], 2)] + [
        ("\0" * 14, "M", None)
    ]
    best = [min((codes.qr(t, e, mask=m) for m in range(8)), key=penalty).buffer for t, e, _ in cases]
    assert [codes.qr(text, ecc).buffer for text, ecc, _ in cases] == best == on_micropython(cases)


@pytest.mark.parametrize(("mode", "most"), [("numeric", 34), ("alphanumeric", 20), ("byte", 14)])
def test_one_character_more_takes_the_next_version(mode, most):
    assert [codes.qr(seeded_text(mode, n, 0)).width for n in (most, most + 1)] == [21, 25]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("a" * 2954, "L"), "holds 2953 bytes, not 2954"),
        (("1" * 3058, "H"), "holds 3057 digits, not 3058; shorten the text, or lower"),
        (("",), "nothing to put"),
        ((5,), "not int"),
        (("a", "LM"), "L, M, Q or H"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_cannot_be_encoded_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        codes.qr(*arguments)
