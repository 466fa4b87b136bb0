"""Write package.json, the list of files from which `mip` installs the firmware."""

import json
from pathlib import Path

import inkdot

ROOT = Path(__file__).resolve().parents[2]

modules = [
    path.relative_to(ROOT / "firmware").as_posix() for path in sorted(ROOT.glob("firmware/inkdot/**/*.py"))
]
urls = ",\n".join("    " + json.dumps([name, f"firmware/{name}"]) for name in modules)
(ROOT / "package.json").write_text(
    f'{{\n  "version": "{inkdot.__version__}",\n  "urls": [\n{urls}\n  ]\n}}\n'
)
