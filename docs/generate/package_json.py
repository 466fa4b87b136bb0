"""Write the lists of files from which `mip` installs the firmware: all of it, and what fits a Pico W."""

import json
import re
from pathlib import Path

import inkdot

ROOT = Path(__file__).resolve().parents[2]
EXTRAS = re.compile(r"inkdot/(network|codes|fonts|pictures)/")


def write(name, modules):
    urls = ",\n".join("    " + json.dumps([module, f"firmware/{module}"]) for module in modules)
    (ROOT / name).write_text(f'{{\n  "version": "{inkdot.__version__}",\n  "urls": [\n{urls}\n  ]\n}}\n')


paths = sorted(ROOT.glob("firmware/inkdot/**/*.py"))
modules = [path.relative_to(ROOT / "firmware").as_posix() for path in paths]
write("package.json", modules)
write("package-small.json", [module for module in modules if not EXTRAS.match(module)])
