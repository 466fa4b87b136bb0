"""Images of MicroPython: a UF2 file for a Pico, or a whole flash image for an ESP32."""

import os
import re
import struct
from dataclasses import dataclass
from hashlib import sha256

from inkdot_host.errors import FlashError

OLDEST = (1, 24)  # that inkdot runs on
MOST_BYTES = 16 << 20

_UF2_BLOCK = struct.Struct("<8I476sI")
_UF2_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_UF2_FAMILIES = {0xE48BFF56: "rp2040", 0xE48BFF59: "rp2350", 0xE48BFF5A: "rp2350"}
_UF2_ABSOLUTE = 0xE48BFF57  # the family of one block that an RP2350's file may begin with

_ESP_MAGIC, _PARTITION_MAGIC = b"\xe9", b"\xaa\x50"
# By the chip's number in the header: its name, and the address of its boot loader
_ESP_CHIPS = {
    0: ("esp32", 0x1000),
    2: ("esp32s2", 0x1000),
    5: ("esp32c3", 0),
    9: ("esp32s3", 0),
    13: ("esp32c6", 0),
}
_PARTITION_TABLE, _APPLICATION = 0x8000, 0x10000


@dataclass(frozen=True, kw_only=True)
class Image:
    name: str  # its file's
    data: bytes
    chip: str
    version: tuple[int, int]
    address: int  # in an ESP32's flash
    is_for_pico_w: bool

    def check_suits(self, chip: str) -> None:
        if chip != self.chip:
            raise FlashError(
                f"{self.name} is for an {self.chip}, but the board is an {chip}; "
                "leave the file out, and the right one is downloaded"
            )


def read_image(path: str | os.PathLike[str]) -> Image:
    try:
        with open(path, "rb") as file:
            return parse_image(os.fspath(path), file.read(MOST_BYTES))
    except OSError as error:
        raise FlashError(f"cannot read {path}: {error.strerror}; give a .uf2 or .bin file") from None


def parse_image(name: str, data: bytes) -> Image:
    """The image in those bytes, if it is a whole one, of a MicroPython that inkdot runs on."""
    try:
        chip, address, code = _unpack_esp32(data) if data.startswith(_ESP_MAGIC) else _unpack_uf2(data)
        if not (found := re.search(rb"MicroPython v(\d+)\.(\d+)", code)):
            raise ValueError("holds no MicroPython")
        if (version := (int(found[1]), int(found[2]))) < OLDEST:
            raise ValueError(f"is MicroPython {version[0]}.{version[1]}, which is too old for inkdot")
    except (ValueError, struct.error) as error:
        cause = error if isinstance(error, ValueError) else "is cut short"
        raise FlashError(
            f"{name} {cause}; take a Pico's .uf2 or an ESP32's .bin from micropython.org"
        ) from None
    return Image(
        name=name, data=data, chip=chip, version=version, address=address, is_for_pico_w=b"CYW43" in code
    )


def _unpack_uf2(data: bytes) -> tuple[str, int, bytes]:
    """The chip, no address, and the code. A boot loader would ignore wrong blocks without a word."""
    if not data.startswith(b"UF2\n"):
        raise ValueError("is no firmware image")
    payloads, kinds = {}, set()
    for first, second, _, _, size, number, count, family, payload, last in _UF2_BLOCK.iter_unpack(data):
        if (first, second, last) != _UF2_MAGIC:
            raise ValueError("is damaged")
        if family != _UF2_ABSOLUTE:
            payloads[number] = payload[:size]
            kinds.add((family, count))
    family, count = kinds.pop() if len(kinds) == 1 else (0, 0)
    if family not in _UF2_FAMILIES:
        raise ValueError("is a UF2 file, but not for a Pico")
    if len(payloads) != count:
        raise ValueError("is cut short")
    return _UF2_FAMILIES[family], 0, b"".join(payloads.values())


def _unpack_esp32(data: bytes) -> tuple[str, int, bytes]:
    """The chip, the image's address, and the application, whose own SHA-256 is checked."""
    if (number := struct.unpack_from("<H", data, 12)[0]) not in _ESP_CHIPS:
        raise ValueError("is for a kind of ESP32 that inkdot does not know")
    chip, address = _ESP_CHIPS[number]
    if struct.unpack_from("2s", data, _PARTITION_TABLE - address)[0] != _PARTITION_MAGIC:
        raise ValueError("has no boot loader and partition table")
    code = data[_APPLICATION - address :]
    segments, has_digest = struct.unpack_from("xB21x?", code)
    end = 24
    for _ in range(segments):
        end += 8 + struct.unpack_from("<4xI", code, end)[0]
    end = end // 16 * 16 + 16  # past the padding and a byte of checksum
    if len(code) < end or (has_digest and code[end : end + 32] != sha256(code[:end]).digest()):
        raise ValueError("is cut short or damaged")
    return chip, address, code
