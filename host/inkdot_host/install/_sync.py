"""Bringing a store up to date without losing anything that inkdot did not put there."""

import io
import json
import time
import zipfile
from collections.abc import Callable, Collection

from inkdot_host.files import numbered, saved_path, write_private
from inkdot_host.install._contents import PACKAGE, SETTINGS, firmware_sources
from inkdot_host.install._stores import DRAFT, FOLDER, Store, digest

# Lists the digests of what we wrote. Any other content is the user's, and is kept.
RECORD = f"{PACKAGE}/installed.json"
# MicroPython would import these in place of lib/inkdot.
_SHADOWS = ("inkdot", "inkdot.py", "inkdot.mpy")


def sync(
    store: Store,
    files: dict[str, bytes],
    on_kept: Callable[[list[str], str], None],
    progress: Callable[[int, int], None] | None = None,
    untouched: Collection[str] = (),
    disowned: Collection[str] = (),
) -> int:
    """Make the store hold `files`, and return how many had to be written. Safe to cut short and repeat.

    The user's files that are in the way are moved, and `on_kept` is told which, and where to.
    The paths in `untouched` stay as they are, with their record. Those in `disowned` count as the user's.
    """
    recorded = read_record(store)
    wanted = {path: digest(data) for path, data in files.items() if path not in untouched}
    sources = {path: digest(data) for path, data in firmware_sources().items()}  # as mip installs them
    inside = store.walk(PACKAGE)
    # A module's source would be imported in place of its compiled form.
    compiled = [path for path in wanted if path.endswith(".mpy") and not path.startswith(PACKAGE + "/")]
    shadows = {*_SHADOWS, *(path.removesuffix(".mpy") + ".py" for path in compiled)}
    present = store.digests(
        sorted({*wanted, *inside, *(recorded or ()), *shadows, SETTINGS} - {DRAFT, *untouched})
    )
    if recorded is not None:
        present.pop(RECORD, None)

    def is_ours(path: str) -> bool:
        if path == SETTINGS:  # even if edited: a copy would leave its password and key lying about
            return present[path] != FOLDER
        written = () if path in disowned else (recorded or {}).get(path, ())
        return present[path] in (wanted.get(path), sources.get(path), *written)

    ours = list(filter(is_ours, present))
    if foreign := [path for path in inside if present.get(path, FOLDER) != FOLDER and path not in ours]:
        on_kept(foreign, save_files({path: store.read(path) for path in foreign}))
    for path in foreign:
        store.remove(path)
    for path in present.keys() - {*ours, *inside}:
        if path in wanted or path in shadows:
            copy = next(name for name in numbered(f"{path}.bak") if not store.digests([name]))
            store.rename(path, copy)
            on_kept([path], copy)

    stale = [path for path in ours if path not in wanted]
    changed = [path for path in wanted if present.get(path) != wanted[path]]
    final = {path: [found] for path, found in wanted.items()}
    final |= {path: found for path, found in (recorded or {}).items() if path in untouched}
    # Recorded first: after an interruption each file is its old self or its new one, and both are ours.
    meanwhile = final | {path: sorted({present[path], wanted.get(path, present[path])}) for path in ours}
    if meanwhile != recorded:
        _write_record(store, meanwhile)
    for path in stale:
        store.remove(path)
    for path in inside:
        if present.get(path) == FOLDER and not any(each.startswith(f"{path}/") for each in wanted):
            store.remove_if_empty(path)
    done, total = 0, sum(len(files[path]) for path in changed)
    for path in changed:
        store.write(path, files[path])
        done += len(files[path])
        if progress:
            progress(done, total)
    if final != meanwhile:
        _write_record(store, final)
    return len(changed)


def save_files(files: dict[str, bytes]) -> str:
    """Save those files in a new zip file on this computer, and return its path."""
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    write_private(saved := saved_path(time.strftime("%Y-%m-%d-board"), ".zip"), data.getvalue())
    return str(saved)


def flashed_files(store: Store) -> dict[str, bool]:
    """The files outside inkdot's folder that `flash` once wrote, and whether each has been changed since."""
    recorded = {
        path: digests
        for path, digests in (read_record(store) or {}).items()
        if not path.startswith(PACKAGE + "/")
    }
    present = store.digests(recorded)
    return {path: found not in recorded[path] for path, found in present.items() if found != FOLDER}


def read_record(store: Store) -> dict[str, list[str]] | None:
    """The digests by path. Empty where there is no record, and None where something else has its name."""
    found = store.digests([RECORD]).get(RECORD)
    if found is None:
        return {}
    try:
        files = json.loads(store.read(RECORD) if found != FOLDER else b"")["files"]
        return {
            path: [one for one in digests if one != FOLDER]
            for path, digests in files.items()
            if not {"", ".."} & set(path.split("/")) and not {"\\", ":"} & set(path)
        }
    except (ValueError, KeyError, TypeError, AttributeError):
        return None


def _write_record(store: Store, files: dict[str, list[str]]) -> None:
    store.write(RECORD, json.dumps({"format": 1, "files": files}, separators=(",", ":")).encode())
