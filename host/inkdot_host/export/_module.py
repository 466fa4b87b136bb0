"""Pictures as MicroPython modules."""

import keyword
import textwrap
from collections.abc import Iterable, Iterator

from inkdot_host._source_code import bytes_literal, identifier
from inkdot_host.export._assets import Asset
from inkdot_host.export._formats import Encoding
from inkdot_host.export._names import Namespace, distinct
from inkdot_host.export._packing import Bitmap, Packing

# By the bits a pixel of rows: the name and the value of `framebuf`'s constant.
_ROW_FORMATS = {1: ("MONO_HLSB", 3), 2: ("GS2_HMSB", 5), 4: ("GS4_HMSB", 2), 8: ("GS8", 6)}
_PAGE_FORMAT = "MONO_VLSB", 0
# GS2_HMSB, despite its name, has the left pixel in the low bits.
_TO_GS2 = bytes(b >> 6 | b >> 2 & 12 | b << 2 & 48 | b << 6 & 192 for b in range(256))


def python_name(name: str) -> str:
    """What a program can import, or write after a dot."""
    stem = distinct(name)
    return f"{stem}_" if keyword.iskeyword(stem) else stem


def of_picture(name: str, bitmap: Bitmap) -> str:
    copy = "    copy = bytearray(buffer)\n"
    if bitmap.packing.inks.bits == 2:
        copy = (
            "    # GS2_HMSB, despite its name, has the left pixel in the low bits.\n"
            "    copy = bytearray(b >> 6 | b >> 2 & 12 | b << 2 & 48 | b << 6 & 192 for b in buffer)\n"
        )
    return (
        f"# {identifier(name)}, written by inkdot.\n"
        f"# {bitmap.packing.describe()}\n\n"
        f"width = {bitmap.width}\n"
        f"height = {bitmap.height}\n"
        f"buffer = {bytes_literal(bitmap.data)}\n\n\n"
        "def framebuffer():\n"
        "    import framebuf\n\n"
        f"{copy}"
        f"    return framebuf.FrameBuffer(copy, width, height, framebuf.{_format(bitmap.packing)[0]})\n"
    )


def of_set(name: str, assets: Iterable[Asset], encoding: Encoding) -> Iterator[str]:
    yield (
        f"# {identifier(name)}, written by inkdot.\n"
        "# Each picture is (buffer, width, height, format), which `blit` takes. Delays are in ms.\n"
    )
    names, lone_animation = Namespace(), ""
    for number, asset in enumerate(assets):
        bitmaps = asset.packed(encoding)
        if asset.delays is None:
            names.claim(asset.label, attribute := python_name(asset.name))
            yield f"\n{attribute} = {_picture(bitmaps[0])}\n"
        else:
            stem = distinct(asset.name)
            names.claim(asset.label, f"{stem}_frames", f"{stem}_delays")
            yield f"\n{stem}_frames = (\n"
            yield from (textwrap.indent(f"{_picture(bitmap)},\n", "    ") for bitmap in bitmaps)
            delays = textwrap.indent(textwrap.fill(" ".join(f"{ms}," for ms in asset.delays), 96), "    ")
            yield f")\n{stem}_delays = (\n{delays}\n)\n"
        lone_animation = distinct(asset.name) if asset.delays and not number else ""
    if lone_animation:
        yield f"\nframes, delays = {lone_animation}_frames, {lone_animation}_delays\n"


def _picture(bitmap: Bitmap) -> str:
    data = bitmap.data.translate(_TO_GS2) if bitmap.packing.inks.bits == 2 else bitmap.data
    format, value = _format(bitmap.packing)
    lines = bytes_literal(data).removesuffix("\n)")
    return f"{lines},\n    {bitmap.width}, {bitmap.height}, {value},  # {format}\n)"


def _format(packing: Packing) -> tuple[str, int]:
    return _PAGE_FORMAT if packing.layout == "vertical" else _ROW_FORMATS[packing.inks.bits]
