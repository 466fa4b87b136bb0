"""Labels of 4x6 in, from the rows of a CSV and from the pages of a PDF, to a file of ZPL."""

import os
import tempfile
from pathlib import Path

import pypdfium2

from tests.bench.host_pictures import _run
from tests.bench.table import print_table
from tests.support import labels
from tests.support.command import HOST

COUNTS = 100, 1000


def _from_rows(folder, count):
    (folder / "label.svg").write_text(labels.TEMPLATE)
    (folder / "rows.csv").write_text(labels.as_csv(labels.rows(count)))
    return folder / "label.svg", "--data", folder / "rows.csv"


def _from_pages(folder, count):
    # Saving it again gives it the index of objects that any real PDF has.
    pypdfium2.PdfDocument(labels.as_pdf(labels.rows(count))).save(folder / "labels.pdf")
    return folder / "labels.pdf", "--page", "all"


def measure(make, count):
    with tempfile.TemporaryDirectory() as folder:
        job = Path(folder, "job.zpl")
        flags = "--printer", "zpl-4in", "--label", "4x6in", "-o", job
        _, cpu, peak = _run(HOST, "print", *make(Path(folder), count), *flags)
        assert job.read_bytes().count(b"^XZ") == count
    return f"{count:,}", f"{cpu:.0f}", f"{cpu / count:.2f}", round(peak)


def main():
    if not hasattr(os, "wait4"):
        print("The label benchmarks need Linux or macOS, to measure whole processes.")
        return
    print_table(
        "Labels of 4x6 in with three codes each, as a whole `host print` to a file",
        ("From", "Labels", "CPU s", "CPU s each", "Peak MB"),
        (
            (title, *measure(make, count))
            for title, make in (("Rows", _from_rows), ("A PDF's pages", _from_pages))
            for count in COUNTS
        ),
    )
