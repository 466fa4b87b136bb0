import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from tests.files.photos import mismatches, photo, png_greys, pngs, requests, saved
from tests.files.samples import READER
from tests.reference.png_writer import SIGNATURE, chunk, png
from tests.support.micropython import run_micropython
from tests.support.paths import optional_corpus
from tests.support.twice import on_both_pythons


@on_both_pythons
@pytest.mark.parametrize("interlaced", [False, True], ids=["plain", "interlaced"])
def test_every_colour_type_depth_filter_and_split(run, interlaced):
    cases = [
        (f"{size} {name}", data, png_greys(data), 1)
        for size, split in (((1, 1), 1), ((2, 3), 2), ((5, 1), 99), ((19, 11), 50))
        for name, data in pngs(*size, interlaced=interlaced, split=split).items()
    ]
    assert mismatches(cases, run(READER.format(requests(cases)))) == {}


@on_both_pythons
def test_pillows_files_give_pillows_greys(run):
    images = [photo(300, 120).convert(mode) for mode in ("1", "L", "P", "RGB")]
    cases = [(image.mode, saved(image, "PNG"), np.asarray(image.convert("L")), 0) for image in images]
    cases.append(("stored", saved(images[1], "PNG", compress_level=0), np.asarray(images[1]), 0))
    assert mismatches(cases, run(READER.format(requests(cases)))) == {}


@on_both_pythons
def test_every_kind_of_deflate_block_and_match(run):
    generator = np.random.default_rng(0)
    skewed = generator.geometric(0.45, (20, 999)).clip(0, 255)  # codes of up to 15 bits
    greys = np.vstack([generator.integers(256, size=(12, 999)), skewed, np.zeros((3, 999))]).astype(np.uint8)
    greys[32] = greys[0]  # 32,000 bytes back
    rows = np.pad(greys, ((0, 0), (1, 0)))
    cases = []
    for level, window, strategy, flush in (
        (9, 15, zlib.Z_DEFAULT_STRATEGY, zlib.Z_NO_FLUSH),
        (6, 9, zlib.Z_FIXED, zlib.Z_SYNC_FLUSH),
        (6, 12, zlib.Z_HUFFMAN_ONLY, zlib.Z_PARTIAL_FLUSH),
    ):
        packer = zlib.compressobj(level, zlib.DEFLATED, window, 9, strategy)
        data = b"".join(packer.compress(row) + packer.flush(flush) for row in rows) + packer.flush()
        cases.append((strategy, handmade(header=(999, 35, 8, 0, 0, 0, 0), data=data), greys, 0))
    assert mismatches(cases, run(READER.format(requests(cases)))) == {}


def pillows_greys(path):
    image = Image.open(path)
    if image.mode == "I;16":  # which Pillow would clip, where it takes the high byte of other samples
        samples = np.asarray(image)
        return np.where(samples == image.info.get("transparency"), 255, samples >> 8).astype(int)
    return np.asarray(
        Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    )


@on_both_pythons
@pytest.mark.parametrize(
    "greys", [pillows_greys, lambda path: png_greys(path.read_bytes())], ids=["Pillow", "exact"]
)
def test_pngsuite(run, greys):
    paths = sorted(optional_corpus("corpus/pngsuite").glob("[!x]*.png"))
    assert len(paths) > 150
    cases = [(path.name, str(path), greys(path), 1) for path in paths]
    assert mismatches(cases, run(READER.format(requests(cases)))) == {}


@on_both_pythons
def test_transparency_takes_a_black_background(run):
    cases = [(name, data, png_greys(data, 0), 1) for name, data in pngs(9, 4).items()]
    script = READER.replace("else source)", "else source, background=0)").format(requests(cases))
    assert mismatches(cases, run(script)) == {}


def handmade(rows=b"\0a\0b", *, header=(1, 2, 8, 0, 0, 0, 0), before=b"", data=None, after=b""):
    chunks = before + chunk(b"IDAT", data or zlib.compress(rows)) + after + chunk(b"IEND")
    return SIGNATURE + chunk(b"IHDR", struct.pack(">IIBBBBB", *header)) + chunks


BROKEN = [
    (handmade().replace(b"\r\n", b"\n", 1), "signature is damaged"),
    (SIGNATURE + chunk(b"IEND"), "does not start with its header"),
    (handmade()[:33] + chunk(b"IEND"), "no picture data"),
    (handmade()[:-1], "cut off after 68 bytes"),
    (handmade()[:45], "cut off after 45 bytes"),
    (handmade().replace(b"IDAT", b"ID\0T"), "chunk at byte 33 is damaged"),
    (handmade()[:-13] + b"?" + chunk(b"IEND"), "IDAT chunk is damaged: its checksum"),
    (handmade(after=chunk(b"tEXt", b"a\0b").replace(b"b", b"c")), "tEXt chunk is damaged"),
    (handmade(before=chunk(b"NEWS")), "NEWS chunk is not supported"),
    (handmade(data=zlib.compress(b"\0a\0b")[:-1] + b"?"), "compressed data is damaged"),
    (handmade(data=zlib.compress(b"\0a\0b")[:-4]), "compressed data is damaged"),
    (handmade(b"\0a\0"), "ends before its last row"),
    (handmade(b"\0a\5b"), "no filter 5"),
    (handmade(header=(0, 2, 8, 0, 0, 0, 0)), "size of 0x2"),
    (handmade(header=(1, 2, 3, 0, 0, 0, 0)), "colour type 0 with a depth of 3"),
    (handmade(header=(1, 2, 8, 1, 0, 0, 0)), "colour type 1"),
    (handmade(header=(1, 2, 8, 0, 0, 0, 2)), "unknown compression, filter or interlace"),
    (handmade(header=(1, 2, 8, 3, 0, 0, 0)), "palette is missing"),
    (handmade(header=(9000, 9000, 8, 0, 0, 0, 1)), "interlaced PNG of 9000x9000 needs more RAM"),
]


@on_both_pythons
def test_a_broken_file_is_refused_with_its_cause(run):
    lines = run(READER.format([(data, ()) for data, _ in BROKEN]))
    assert [(cause, line) for (_, cause), line in zip(BROKEN, lines, strict=True) if cause not in line] == []


@on_both_pythons
def test_surplus_data_and_other_chunks_do_no_harm(run):
    note = chunk(b"tEXt", b"a\0" + bytes(3000))
    assert run(READER.format([(handmade(b"\0a\0b" + bytes(999), before=note, after=note), ())])) == ["1 6162"]


def heap_while_reading(data):
    script = f"""
import gc, io
from inkdot.pictures import Picture, png
file = io.BytesIO({data})
gc.collect()
before = gc.mem_alloc()
rows = Picture(file).rows()
next(rows)
gc.collect()
print(gc.mem_alloc() - before)
"""
    return int(run_micropython(script))


def test_a_small_picture_takes_a_small_window():
    icon, poster = (saved(Image.new("L", (32, height)), "PNG") for height in (24, 2400))
    assert heap_while_reading(icon) < 10_000 < 32_768 < heap_while_reading(poster)


def test_an_interlaced_file_is_read_if_it_fits_and_else_refused(tmp_path):
    script = "from inkdot.pictures import Picture, PictureError\n"
    for depth in (1, 8):
        path = tmp_path / f"{depth}.png"
        path.write_bytes(png(np.ones((480, 800, 1), int), 0, depth, interlaced=True))
        assert Image.open(io.BytesIO(path.read_bytes())).info["interlace"]
        script += f"try: print(sum(sum(row) for row in Picture({str(path)!r}).rows()))\n"
        script += "except PictureError as error: print(error)\n"
    fits, refused = run_micropython(script, heap="200k").decode().splitlines()
    assert int(fits) == 255 * 800 * 480
    assert "an interlaced PNG of 800x480 needs more RAM" in refused
