"""The labels that the example of batches.md prints."""

import re
import tempfile
from pathlib import Path

import inkdot_host

DOCS = Path(__file__).parents[1]
page = (DOCS / "batches.md").read_text(encoding="utf-8")
template, rows = (re.search(f"```{kind}\n(.*?)```", page, re.DOTALL)[1] for kind in ("xml", "csv"))
with (
    tempfile.TemporaryDirectory() as folder,
    inkdot_host.open_printer("sim", printer="zpl-4in", label="50x30mm") as printer,
):
    (data := Path(folder, "rows.csv")).write_text(rows, encoding="utf-8")
    printer.send(template.encode(), data=data)
    printer.glass().save(DOCS / "images/batches.png", optimize=True)
