"""The programs that docs/recipes.md quotes, copied from firmware/examples."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/recipes.md"
QUOTE = re.compile(r"(<!-- not run: it is (\S+\.py),.*? -->\n```python\n).*?^```", re.MULTILINE | re.DOTALL)


def page():
    def quoted(found):
        return found[1] + (ROOT / found[2]).read_text(encoding="utf-8") + "```"

    return QUOTE.sub(quoted, PAGE.read_text(encoding="utf-8"))


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
