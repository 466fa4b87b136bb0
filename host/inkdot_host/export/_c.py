"""Pictures as C: an XBM, a header to include, or a file to link. All of it is C89, and C++ too."""

from collections.abc import Iterable, Iterator, Sequence

from inkdot_host._source_code import identifier
from inkdot_host.export._assets import Asset
from inkdot_host.export._formats import LIBRARIES, Encoding
from inkdot_host.export._names import Namespace, distinct, include_guard
from inkdot_host.export._packing import Bitmap

# Arduino's graphics libraries read a const bitmap from program memory.
_IN_FLASH = "#ifdef PROGMEM\nPROGMEM\n#endif\n"
# Without this, a file that is compiled apart from the sketch would leave its bitmaps in an AVR's RAM.
_DEFINE_PROGMEM = """\
#if defined(__AVR__)
#include <avr/pgmspace.h>
#elif defined(ESP8266)
#include <pgmspace.h>
#endif

"""
_DEFINE_EXPORT = """\
#ifdef __cplusplus
#define INKDOT_EXPORT extern "C"
#else
#define INKDOT_EXPORT
#endif

"""
_PICTURE_TYPE = """\
#ifndef INKDOT_PICTURE
#define INKDOT_PICTURE
typedef struct {
    const char *name;
    const unsigned char *bits;
    unsigned int width, height;
} inkdot_picture;
#endif

"""
_DECLARATIONS = """\
/* Other files declare these as follows.

#ifdef __cplusplus
extern "C" {{
#endif
{}#ifdef __cplusplus
}}
#endif
*/
"""


class _Unit:
    """The definitions of one file. A header has macros and static arrays; a .c file has global symbols."""

    def __init__(self, encoding: Encoding) -> None:
        self._is_linked, self._library = encoding.format == "c", encoding.library
        self._declarations: list[str] = []

    def opening(self, name: str) -> str:
        progmem = _DEFINE_PROGMEM if self._is_linked or self._library else ""
        if self._is_linked:
            return f"\n{progmem}{_DEFINE_EXPORT}"
        return "#ifndef {0}\n#define {0}\n\n".format(include_guard(name)) + progmem

    def closing(self) -> str:
        return _DECLARATIONS.format("".join(self._declarations)) if self._is_linked else "#endif\n"

    def comment(self, stem: str, bitmap: Bitmap, bits: str) -> str:
        lines = [f"{stem}, written by inkdot.", bitmap.packing.describe()]
        if self._library:
            sides = {"width": f"{stem}_width", "height": f"{stem}_height"}
            lines.append(
                LIBRARIES[self._library].call.format(bits=bits, **sides, ink=bitmap.packing.highest.upper())
            )
        return "/* " + "\n   ".join(lines) + " */\n"

    def size(self, stem: str, bitmap: Bitmap) -> str:
        return (
            self.number(f"{stem}_width", bitmap.width) + self.number(f"{stem}_height", bitmap.height) + "\n"
        )

    def number(self, name: str, value: int) -> str:
        if self._is_linked:
            return self._define(f"const unsigned int {name}", str(value))
        return f"#define {name} {value}\n"

    def bits(self, stem: str, bitmap: Bitmap) -> str:
        return self._define(f"const unsigned char {stem}_bits[]", _hex_array(bitmap.data), _IN_FLASH) + "\n"

    def array(self, declarator: str, items: Sequence[str], per_line: int = 1) -> str:
        return self._define(f"{declarator}[]", _array(items, per_line)) + "\n"

    def picture_type(self) -> str:
        self._declarations.append(_PICTURE_TYPE.removesuffix("\n"))
        return _PICTURE_TYPE

    def _define(self, declarator: str, value: str, section: str = "") -> str:
        if not self._is_linked:
            return f"{section}static {declarator} = {value};\n"
        self._declarations.append(f"extern {declarator};\n")
        start = f"INKDOT_EXPORT\n{section}" if section else "INKDOT_EXPORT "
        return f"{start}{declarator} = {value};\n"


def of_picture(name: str, bitmap: Bitmap, encoding: Encoding) -> str:
    unit, short, stem, aliases = _Unit(encoding), identifier(name), distinct(name), ""
    if stem != short and encoding.format == "h":
        aliases = (
            "/* The short names go to the first header that asks for them. */\n"
            f"#ifndef INKDOT_{short}_H\n#define INKDOT_{short}_H\n"
            + "".join(f"#define {short}_{part} {stem}_{part}\n" for part in ("width", "height", "bits"))
            + "#endif\n\n"
        )
    head = unit.comment(stem, bitmap, f"{stem}_bits") + unit.opening(name)
    return head + unit.size(stem, bitmap) + unit.bits(stem, bitmap) + aliases + unit.closing()


def of_set(name: str, assets: Iterable[Asset], encoding: Encoding) -> Iterator[str]:
    unit, names, table, entries = _Unit(encoding), Namespace(), distinct(name), []
    names.claim("the table", f"{table}_count")
    yield f"/* {table}: pictures from inkdot, with a table of them at the end. */\n{unit.opening(name)}"
    for asset in assets:
        stem, bitmaps = distinct(asset.name), asset.packed(encoding)
        frames = [f"{stem}_{number}" for number in range(1, len(bitmaps) + 1)] if asset.delays else [stem]
        names.claim(asset.label, *(f"{frame}_bits" for frame in frames), f"{stem}_width")
        yield unit.comment(stem, bitmaps[0], f"{stem}_frames[i]" if asset.delays else f"{stem}_bits")
        yield unit.size(stem, bitmaps[0])
        for frame, bitmap in zip(frames, bitmaps, strict=True):
            yield unit.bits(frame, bitmap)
            entries.append(f'{{"{frame}", {frame}_bits, {bitmap.width}, {bitmap.height}}}')
        if asset.delays:
            names.claim(asset.label, f"{stem}_frame_count")
            yield unit.number(f"{stem}_frame_count", len(frames))
            yield unit.array(f"const unsigned char *const {stem}_frames", [f"{each}_bits" for each in frames])
            yield "/* In ms. */\n"
            yield unit.array(f"const unsigned long {stem}_delays", [str(ms) for ms in asset.delays], 16)
    yield unit.picture_type() + unit.number(f"{table}_count", len(entries))
    yield unit.array(f"const inkdot_picture {table}_table", entries) + unit.closing()


def xbm(name: str, bitmap: Bitmap) -> str:
    stem = identifier(name)
    return (
        f"#define {stem}_width {bitmap.width}\n"
        f"#define {stem}_height {bitmap.height}\n"
        f"static unsigned char {stem}_bits[] = {_hex_array(bitmap.data)};\n"
    )


def _hex_array(data: bytes) -> str:
    return _array([f"0x{byte:02x}" for byte in data], 16)


def _array(items: Sequence[str], per_line: int) -> str:
    lines = (items[start : start + per_line] for start in range(0, len(items), per_line))
    return "{\n" + ",\n".join("    " + ", ".join(line) for line in lines) + "\n}"
