"""Each way in which the card can look wrong."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from inkdot_host.check import _geometry as geometry
from inkdot_host.check import _paper as paper
from inkdot_host.check import _strength as strength
from inkdot_host.check._change import Change, Fault
from inkdot_host.check._present import Present

_DISPLAYS = ("oled", "lcd", "epaper")
_EPAPER, _PRINTER = ("epaper",), ("printer",)


class Row(NamedTuple):
    name: str
    sign: str
    cures: Callable[[Present], Iterator[Change]]
    keys: str  # to name in place of the cures, where the board's file is not known
    kinds: tuple[str, ...] = _DISPLAYS
    note: str = ""


_SUPPLY = "A display whose supply or reset hangs on a GPIO needs pins.power, pins.power_low or pins.reset."
ROWS = (
    Row("turned", "the text is on its side or upside down", geometry.turned, "display.rotate"),
    Row("mirrored", "the text is in mirror writing", geometry.mirrored, "display.mirror"),
    Row(
        "shifted",
        "a side of the border is missing, and the other has a gap or noise beyond it",
        geometry.shifted,
        "display.column_offset display.row_offset",
    ),
    Row("negative", "the text is dark on a lit ground", geometry.negative, "display.invert", ("oled",)),
    Row(
        "negative",
        "the text is light on a dark ground",
        geometry.negative,
        "display.invert",
        ("lcd", "epaper"),
    ),
    Row(
        "interleaved",
        "rows are missing or out of order, which breaks the text and the diagonals",
        geometry.interleaved,
        "display.com_wiring display.height",
        ("oled",),
    ),
    Row("pale", "it is dim", strength.pale, "display.contrast", ("oled",), "Check the supply."),
    Row("pale", "it is faint, or dark all over", strength.pale, "display.contrast display.bias", ("lcd",)),
    Row(
        "pale",
        "black is grey, or the wedge fades",
        strength.pale,
        "display.panel",
        _EPAPER,
        "Cold and a weak supply do that too. If the driver board has an A/B switch, try its other position.",
    ),
    Row("ghosted", "earlier letters show faintly", strength.ghosted, "display.max_partials", _EPAPER),
    Row("stale", "a line still ends in NO", strength.stale, "display.panel display.max_partials", _EPAPER),
    Row("red", "it is red, or its refresh times out", strength.red, "display.panel", _EPAPER),
    Row("noisy", "there are stray dots, other ones each time", strength.noisy, "bus.clock"),
    Row(
        "blank",
        "nothing shows",
        strength.blank,
        "bus.address display.controller",
        ("oled", "lcd"),
        f"Check the supply and each wire; the pins' numbers are GPIOs. {_SUPPLY}",
    ),
    Row(
        "blank",
        "nothing changes, or BUSY is stuck",
        strength.blank,
        "display.panel display.controller",
        _EPAPER,
        f"Reseat the flat cable, and check each wire; the pins' numbers are GPIOs. {_SUPPLY}",
    ),
    Row(
        "garbled",
        "there are stray characters, or rows are lost",
        paper.garbled,
        "printer.row_us bus.clock printer.command",
        _PRINTER,
        "Most printers print a self-test page if FEED is held while they are switched on.",
    ),
    Row(
        "cropped",
        "the right border is missing, or far from the edge",
        paper.cropped,
        "printer.width",
        _PRINTER,
    ),
    Row(
        "pale",
        "black is grey or streaked",
        paper.pale,
        "printer.heat",
        _PRINTER,
        "The printer needs a supply of its own, of 2 A or more.",
    ),
    Row(
        "blank",
        "nothing is printed",
        paper.blank,
        "printer.command",
        _PRINTER,
        "If the paper moves, turn the roll over. If not, join the grounds, and pins.tx to the printer's RX.",
    ),
)


def faults_of(now: Present | None, kind: str | None, *, is_open: bool) -> tuple[Fault, ...]:
    """Those that something can be done about. With no `kind`, the display did not open and is unknown."""
    if kind is None:
        keys = "bus.address display.controller display.panel"
        return (_fault(next(row for row in ROWS if row.name == "blank")._replace(keys=keys), None),)
    faults = (_fault(row, now) for row in ROWS if kind in row.kinds and (is_open or row.name == "blank"))
    return tuple(fault for fault in faults if fault.changes or fault.note)


def _fault(row: Row, now: Present | None) -> Fault:
    note = row.note if now else f"Look at {', '.join(row.keys.split())}. {row.note}".strip()
    return Fault(name=row.name, sign=row.sign, changes=tuple(row.cures(now)) if now else (), note=note)
