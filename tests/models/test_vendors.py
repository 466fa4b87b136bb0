"""Sequences that run on real panels, restated as register values, must show what our drivers show."""

import pytest
from PIL import ImageChops

from inkdot_host.hardware import load_board
from tests.models.bench import rig_of, show
from tests.models.probe import EPaperProbe, noise, same

RESET = "reset, wait, 12, wait"
PING_PONG = "37 00 00 00 00 00 40 00 00 00 00"


def table(size, runs):
    """Zeros, but for the runs of hex at the given offsets."""
    data = bytearray(size)
    for offset, run in runs.items():
        data[offset : offset + len(bytes.fromhex(run))] = bytes.fromhex(run)
    return data.hex()


def ssd168x(runs, voltages, size=153):
    end, gate, vsh1, vsh2, vsl, vcom = voltages.split()
    lut = table(size, {144: "22" * 6, **runs})
    return f"32 {lut}, 3F {end}, 03 {gate}, 04 {vsh1} {vsh2} {vsl}, 2C {vcom}"


def uc_luts(size, *rows):
    return ", ".join(f"{opcode:02X} {table(size, {0: row})}" for opcode, row in enumerate(rows, 0x20))


NUDGE = {1: "40", 12: "8080", 24: "4040", 37: "80"}
V3_FULL = {0: "804A40", 12: "404A80", 24: "804A40", 36: "404A80", 60: "0F", 67: "0F00000F000002 0F", 81: "01"}
V3_WHOLE = "44 00 0F, 45 00 00 F9 00, 4E 00, 4F 00 00"
IN29_FULL = {
    **dict.fromkeys((0, 24), "8066 000000000000 40"),
    **dict.fromkeys((12, 36), "1066 000000000000 20"),
    60: "14080000000002 0A0A000A0A0001",
    116: "14080001000001 00000000000001",
    144: "44" * 6,
}
IN29_WHOLE = "44 00 0F, 45 00 00 27 01, 4E 00, 4F 00 00"
IN154_FULL = {0: "804840", 12: "404880", 24: "804840", 36: "404880", 60: "0A", 67: "08010008010002 0A"}
IN37_GC = table(105, {0: "2A05", 10: "052A", 20: "2A15", 30: "050A", 51: "02030A0002060A05", 100: "22" * 5})
IN37_DU = table(105, {10: "012A", 20: "0A55", 52: "05050005030505", 100: "22" * 5})
IN426_WHOLE = "11 01, 44 00 00 1F 03, 45 DF 01 00 00, 4E 00 00, 4F DF 01"
LILYGO_WHOLE = "11 03, 44 01 10, 45 00 00 F9 00, 4E 01, 4F 00 00"
E290_WHOLE = "11 03, 44 01 10, 45 00 00 28 01, 4E 01, 4F 00 00"
E290_LUT = table(
    153,
    {0: "40004040", 13: "808080", 25: "404040", 39: "80", 60: "01", 67: "06", 74: "02", 81: "0202"}
    | {144: "22" * 6},
)
IN75_QUICK = "reset, wait, 00 1F, 50 10 07, 04, wait, 06 27 27 18 17, E0 02"
TRMNL_INIT = "01 07 07 3F 3F, 04, wait, 00 {}, 61 03 20 01 E0, 15 00, 50 {} 07, 60 22"
TRMNL_PARTIAL = uc_luts(42, *(f"{level} 1E 01 1E 01 01" for level in ("00", "00", "80", "04", "00", "00")))

# source: (board, the refreshes, a script for each). In a script, PICTURE has 1 for white.
SEQUENCES = {
    "Waveshare 2.13in V4": (
        "pico-epaper-2.13",
        "full partial",
        f"{RESET}, 01 F9 00 00, 11 03, {V3_WHOLE}, 3C 05, 21 00 80, 18 80, 24 PICTURE, 26 PICTURE, 22 F7, 20",
        f"reset, wait, 3C 80, 01 F9 00 00, 11 03, {V3_WHOLE}, 24 PICTURE, 22 FF, 20",
    ),
    "Waveshare 2.13in V3": (
        "pico-epaper-2.13-v3",
        "full partial",
        f"{RESET}, 01 F9 00 00, 11 03, {V3_WHOLE}, 3C 05, 21 00 80, 18 80, "
        f"{ssd168x(V3_FULL, '22 17 41 00 32 36')}, 24 PICTURE, 26 PICTURE, 22 C7, 20",
        f"reset, {ssd168x(NUDGE | {60: '14', 67: '01', 74: '01'}, '22 17 41 00 32 36')}, {PING_PONG} 00, "
        f"3C 80, 22 C0, 20, wait, {V3_WHOLE}, 24 PICTURE, 22 0F, 20",
    ),
    "Waveshare 2.9in V2": (
        "pico-epaper-2.9",
        "full partial",
        f"{RESET}, 01 27 01 00, 11 03, 21 00 80, {IN29_WHOLE}, {ssd168x(IN29_FULL, '22 17 41 00 32 36')}, "
        "24 PICTURE, 26 PICTURE, 22 C7, 20",
        f"reset, wait, {ssd168x(NUDGE | {60: '0A', 66: '0101', 74: '01'}, '22 17 41 B0 32 36')}, "
        f"{PING_PONG}, 3C 80, 22 C0, 20, wait, {IN29_WHOLE}, 24 PICTURE, 22 0F, 20",
    ),
    "Waveshare 2.7in V2": (
        "pico-epaper-2.7",
        "full partial",
        f"{RESET}, 45 00 00 07 01, 4F 00 00, 11 03, 24 PICTURE, 26 PICTURE, 22 F7, 20",
        "reset, wait, 3C 80, 24 PICTURE, 22 FF, 20",
    ),
    "GxEPD2 2.66in": (
        "pico-epaper-2.66",
        "full",
        f"{RESET}, 01 27 01 00, 11 03, 3C 05, 21 00 80, 18 80, 44 00 12, 45 00 00 27 01, 4E 00, 4F 00 00, "
        "26 PICTURE, 24 PICTURE, 22 F8, 20, wait, 22 F4, 20",
    ),
    "LilyGO DEPG0213BN": (
        "lilygo-t5-2.13",
        "full partial",
        f"{RESET}, {LILYGO_WHOLE}, 24 PICTURE, 26 PICTURE, 20",
        f"{ssd168x(NUDGE | {60: '0F', 67: '01', 122: '01', 129: '01'}, '22 17 41 00 32 32')}, {PING_PONG}, "
        f"3C 80, 22 C0, 20, wait, {LILYGO_WHOLE}, 24 PICTURE, 22 0F, 20",
    ),
    "Meshtastic DEPG0290BNS800": (
        "heltec-e290",
        "full partial",
        f"{RESET}, {E290_WHOLE}, 24 PICTURE, 26 PICTURE, 22 F7, 20",
        f"{RESET}, {E290_WHOLE}, 04 41 00 32, 3C 60, 32 {E290_LUT}, 24 PICTURE, 22 CF, 20",
    ),
    "GxEPD2 2.9in with red": (
        "weact-2.9-red",
        "full",
        f"{RESET}, 01 27 01 00, 11 03, 3C 05, 18 80, 21 00 80, {IN29_WHOLE}, 24 PICTURE, 26 ZEROS, 22 F7, 20",
    ),
    "Waveshare 1.54in V2": (
        "pico-epaper-1.54",
        "full partial",
        f"{RESET}, 01 C7 00 01, 11 01, 44 00 18, 45 C7 00 00 00, 3C 01, 18 80, 22 B1, 20, 4E 00, 4F C7 00, "
        f"wait, {ssd168x(IN154_FULL, '22 17 41 00 32 20', 159)}, 24 PICTURE, 26 PICTURE, 22 C7, 20",
        f"reset, wait, {ssd168x(NUDGE | {60: '0F', 67: '0101'}, '02 17 41 B0 32 28', 159)}, {PING_PONG}, "
        "3C 80, 22 C0, 20, wait, 24 PICTURE, 22 CF, 20",
    ),
    "Waveshare 4.2in V2": (
        "pico-epaper-4.2",
        "full partial",
        f"{RESET}, 21 40 00, 3C 05, 11 03, 44 00 31, 45 00 00 2B 01, 4E 00, 4F 00 00, "
        "24 PICTURE, 26 PICTURE, 22 F7, 20",
        "3C 80, 21 00 00, 44 00 31, 45 00 00 2B 01, 4E 00, 4F 00 00, 24 PICTURE, 22 FF, 20",
    ),
    "GxEPD2 4.26in": (
        "esp32-epaper-4.26",
        "fast partial",
        f"{RESET}, 18 80, 0C AE C7 C3 C0 80, 01 DF 01 02, 3C 01, {IN426_WHOLE}, 26 PICTURE, 24 PICTURE, "
        "21 40 00, 1A 5A, 22 D7, 20",
        f"{IN426_WHOLE}, 24 PICTURE, 21 00 00, 22 FC, 20",
    ),
    "Waveshare 3.7in": (
        "pico-epaper-3.7",
        "full partial",
        f"{RESET}, 46 F7, wait, 47 F7, wait, 01 DF 01 00, 03 00, 04 41 A8 32, 11 03, 3C 03, "
        "0C AE C7 C3 C0 C0, 18 80, 2C 44, 37 00 FF FF FF FF 4F FF FF FF FF, 44 00 00 17 01, 45 00 00 DF 01, "
        f"22 CF, 49 00, 4E 00 00, 4F 00 00, 24 PICTURE, 32 {IN37_GC}, 20",
        f"44 00 00 17 01, 45 00 00 DF 01, 4E 00 00, 4F 00 00, 24 PICTURE, 32 {IN37_DU}, 20",
    ),
    "Pimoroni Badger 2040": (
        "badger2040",
        "full",
        "reset, wait, 00 9F, 01 03 00 2B 2B 2B, 04, wait, 06 17 17 17, 03 00, 41 00, 60 22, 50 9C, 30 3A, "
        "02, wait, 04, wait, 92, 13 PICTURE, 11, 12",
    ),
    "Waveshare 5.83in V2": (
        "pico-epaper-5.83",
        "full",
        "reset, wait, 01 07 07 3F 3F, 04, wait, 00 1F, 61 02 88 01 E0, 15 00, 50 10 07, 60 22, "
        "13 INVERSE, 12",
    ),
    "Waveshare 7.5in": (
        "pico-epaper-7.5",
        "full fast",
        "reset, wait, 06 17 17 28 17, 01 07 07 28 17, 04, wait, 00 1F, 61 03 20 01 E0, 15 00, 50 10 17, "
        "52 03, 60 22, 10 PICTURE, 13 INVERSE, 12",
        f"{IN75_QUICK}, E5 5A, 10 PICTURE, 13 INVERSE, 12",
    ),
    "Waveshare 7.5in B": (
        "pico-epaper-7.5-b",
        "full",
        "reset, wait, 06 17 17 28 17, 04, wait, 00 0F, 61 03 20 01 E0, 15 00, 50 11 07, 60 22, "
        "65 00 00 00 00, 10 PICTURE, 13 ZEROS, 12",
    ),
    "bb_epaper 7.5in": (
        "trmnl-og",
        "full partial",
        f"reset, wait, {TRMNL_INIT.format('1F', '21')}, 13 PICTURE, 12, wait, 10 PICTURE",
        f"{TRMNL_INIT.format('3F', '29')}, {TRMNL_PARTIAL}, 13 PICTURE, 12",
    ),
}


def probe_of(board):
    display = load_board(board).config["display"]
    return EPaperProbe(
        display["controller"], display["width"], display["height"], panel=display.get("panel", "generic")
    )


def play(panel, script, picture):
    dots = picture.tobytes()
    planes = {"PICTURE": dots, "INVERSE": ImageChops.invert(picture).tobytes(), "ZEROS": bytes(len(dots))}
    for name, plane in planes.items():
        script = script.replace(name, plane.hex())
    panel.run(script)
    panel.wait()


@pytest.mark.parametrize("source", SEQUENCES)
def test_a_vendors_sequence_shows_what_our_driver_shows(source):
    board, refreshes, *scripts = SEQUENCES[source]
    panel, rig = probe_of(board), rig_of(board, rotate=0)
    for seed, script in enumerate(scripts, 1):
        play(panel, script, noise(*panel.size, seed))
    picture = show(rig, *refreshes.split())
    assert panel.shows(picture) and same(rig.model.glass(), picture)
    assert panel.kinds() == refreshes.split()


def test_waveshares_four_greys_need_no_resolution():
    panel = probe_of("pico-epaper-7.5")
    panel.run(f"{IN75_QUICK}, E5 5F, 10 *, 13 *, 12, wait", b"\x55" * 48000, b"\x33" * 48000)
    assert panel.model.glass().tobytes() == bytes([255, 170, 85, 0]) * 96000
