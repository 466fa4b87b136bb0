"""The file that the page downloads: one picture, or several as one."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from PIL import Image

from inkdot_host import export, picture
from inkdot_host.picture import CachedSource
from inkdot_host.web._job import Job
from inkdot_host.web._sources import Sources


def download(job: Job, held: Sources) -> tuple[str, bytes, list[str]]:
    """The file's name, its bytes, and warnings that the page has not shown yet."""
    job.check_file()
    if not job.is_set:
        return job.file_name, job.encode(held.prepare(job).dots())[0], []
    writer = export.SetWriter(job.encoding, None)
    pictures = (each for source in job.together for each in _series(job, source, held, writer.warnings))
    if not job.is_folder:
        return job.file_name, b"".join(writer.one_file(pictures, job.stem)), writer.warnings
    with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as folder:
        for name, data in writer.files(pictures):
            folder.writestr(name, data)
    return f"{job.stem}.zip", archive.getvalue(), writer.warnings


def animation(job: Job, held: Sources) -> list[Image.Image] | None:
    """The frames that a download would have, if the source that is shown is an animation."""
    if not job.all_pages or picture.is_document(job.source.getvalue()):
        return None
    _, dots = next(_series(job, job.source, held, []))
    return dots if isinstance(dots, list) else None


def _series(
    job: Job, source: CachedSource, held: Sources, warnings: list[str]
) -> Iterator[tuple[str, "picture.Dots"]]:
    # A copy needs no lock, and its cache goes with it.
    source = CachedSource(source.getvalue(), source.name, path=source.path)
    held.check_size(replace(job, source=source, options=replace(job.options, page=None)))
    options = replace(job.options, page="all" if job.all_pages else None)
    for name, dots, own in picture.series(PurePath(source.name).stem, source, job.hardware.target, options):
        warnings += own
        yield name, dots
