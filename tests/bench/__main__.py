"""`python -m tests.bench GROUP [name ...]` runs each `<group>_<name>.py` here, and prints its tables."""

import importlib
import sys
from pathlib import Path

group, *names = sys.argv[1:]
for path in sorted(Path(__file__).parent.glob(f"{group}_*.py")):
    if not names or path.stem.removeprefix(f"{group}_") in names:
        importlib.import_module(f"tests.bench.{path.stem}").main()
        print(flush=True)
