"""What a user's program would lack on a board: modules, data files and its boot.py."""

import re
import sys
from collections.abc import Collection

from inkdot_host.install._contents import BOOT
from inkdot_host.install._program import SYS_PATH, Program
from inkdot_host.install._stores import Store, digest

# Those of stock MicroPython on a Pico or an ESP32 that CPython lacks
_BUILT_IN = re.compile(
    "aioble|aioespnow|apa106|bluetooth|btree|cryptolib|deflate|dht|ds18x20|esp|esp32|espnow|framebuf|lwip|"
    "machine|micropython|mip|mqtt|neopixel|network|ntptime|onewire|pysh|requests|rp2|tls|vfs|webrepl|websocket"
)


def find_lacks(program: Program, store: Store, coming: Collection[str], going: Collection[str]) -> list[str]:
    """Warnings of what it needs and the store lacks, once the paths `coming` and `going` have done so."""
    names = sorted(
        name for name in program.needs - _top_names([*program.files, *coming]) if not _is_built_in(name)
    )
    paths = [root + name + end for name in names for root in SYS_PATH for end in ("", ".py", ".mpy")]
    present = store.digests([*paths, *program.data_files, BOOT])
    installed = _top_names([path for path in paths if path in present]) - _top_names(going)
    warnings = [
        f"the program imports {name}, which neither its folder nor the board has; "
        "unless your MicroPython has it built in, put it beside the program"
        for name in names
        if name not in installed
    ]
    warnings += [
        f"the program names {name}, which the board lacks; if it reads that, copy it with `mpremote cp`"
        for name in program.data_files
        if name not in present
    ]
    if program.boot and present.get(BOOT) != digest(program.boot):
        warnings.append(
            f"the {BOOT} beside the program is not installed; if it needs that, run `mpremote cp {BOOT} :`"
        )
    return warnings


def _top_names(paths: Collection[str]) -> set[str]:
    """The top-level modules and packages that those paths provide."""
    return {re.split("[/.]", path.removeprefix(root))[0] for path in paths for root in SYS_PATH}


def _is_built_in(name: str) -> bool:
    """Whether stock MicroPython may have that top-level module, perhaps under its older name with a "u"."""
    return any(
        one in sys.stdlib_module_names or _BUILT_IN.fullmatch(one) for one in (name, name.removeprefix("u"))
    )
