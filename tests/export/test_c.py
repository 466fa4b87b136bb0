"""Generated C compiles without a warning, links, and holds what each library draws."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from inkdot_host import convert, encode, save, save_all

COMPILERS = {"c89": ["cc", "-x", "c"], "c++17": ["c++", "-x", "c++"]}
DOTS = np.random.default_rng(1).integers(2, size=(4, 5, 13)).astype(bool)
MAIN = """
#include <stdio.h>
#include "icons.h"
#include "icons.h"
int main(void) {
    unsigned int i;
    printf("%d %d ", (int)int_width, (int)int_height);
    fwrite(int_bits, 1, 10, stdout);
    for (i = 0; i < wave_frame_count; i++) {
        printf(" %lu ", wave_delays[i]);
        fwrite(wave_frames[i], 1, 10, stdout);
    }
    for (i = 0; i < icons_count; i++) {
        inkdot_picture each = icons_table[i];
        printf(" %s:%u:%u:%d", each.name, each.width, each.height, *each.bits);
    }
    return 0;
}
"""


def build(folder, file, standard):
    if not shutil.which(COMPILERS[standard][0]):
        pytest.skip(f"there is no {standard} compiler on this machine")
    flags = [f"-std={standard}", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O1"]
    subprocess.run([*COMPILERS[standard], *flags, "-c", file, "-o", f"{file}.o"], cwd=folder, check=True)
    return f"{file}.o"


def run(folder, *objects):
    subprocess.run(["cc", *objects, "-o", "main"], cwd=folder, check=True)
    return subprocess.check_output([folder / "main"])


def declarations(source):
    return re.search(r"as follows\.\n(.*)\*/", source.read_text(), re.DOTALL)[1]


@pytest.mark.parametrize("program", COMPILERS)
@pytest.mark.parametrize("data", [None, *COMPILERS])
def test_set_is_included_or_linked(tmp_path, program, data):
    still, *frames = map(Image.fromarray, DOTS)
    for frame, delay in zip(frames, (20, 70_000, 5), strict=True):
        frame.info["duration"] = delay
    save_all({"int": still, "wave": frames}, tmp_path / ("icons.c" if data else "icons.h"))
    if data:
        (tmp_path / "icons.h").write_text(declarations(tmp_path / "icons.c"))
    (tmp_path / "main.c").write_text(MAIN)
    objects = [build(tmp_path, "main.c", program), *([build(tmp_path, "icons.c", data)] if data else [])]

    rows = [np.packbits(dots, axis=1).tobytes() for dots in DOTS]
    names = b"int", b"wave_1", b"wave_2", b"wave_3"
    table = b"".join(b" %s:13:5:%d" % (name, bits[0]) for name, bits in zip(names, rows, strict=True))
    assert run(tmp_path, *objects) == b"13 5 %s 20 %s 70000 %s 5 %s" % tuple(rows) + table


@pytest.mark.parametrize("standard", COMPILERS)
def test_one_picture_links(tmp_path, standard):
    save(Image.fromarray(DOTS[0]), tmp_path / "logo.c")
    (tmp_path / "main.c").write_text(
        "#include <stdio.h>\nextern const unsigned char logo_bits[];\nextern const unsigned logo_height;\n"
        "int main(void) { return fwrite(logo_bits, 2, logo_height, stdout) != 5; }\n"
    )
    objects = build(tmp_path, "main.c", "c89"), build(tmp_path, "logo.c", standard)
    assert run(tmp_path, *objects) == np.packbits(DOTS[0], axis=1).tobytes()


@pytest.mark.parametrize(
    ("board", "ink"), [("pico-ssd1306", "WHITE"), ("badger2040", "BLACK"), (None, "BLACK")]
)
@pytest.mark.parametrize(
    ("library", "order", "call"),
    [
        ("adafruit-gfx", "big", "display.drawBitmap(x, y, a_bits, a_width, a_height, {});"),
        ("u8g2", "little", "u8g2.drawXBMP(x, y, a_width, a_height, a_bits);"),
    ],
)
def test_library_gets_its_bit_order_ink_as_set_bits_and_its_call(board, ink, library, order, call):
    dots = convert(DOTS[0], board=board, size=(13, 5), method="threshold")
    expected = np.packbits(DOTS[0] == (ink == "WHITE"), axis=1, bitorder=order).tobytes()
    header = encode(dots, "h", library=library, name="a").decode()
    assert bytes.fromhex("".join(re.findall(r"0x(..)", header))) == expected
    assert encode(dots, "bin", library=library) == expected
    assert call.format(ink) in header
