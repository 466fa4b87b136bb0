"""Putting the firmware and a board's wiring on a board, or in a folder."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import lazy_loader

from inkdot_host.errors import FlashError, OptionError, warn
from inkdot_host.hardware import Board, BoardLike, board_source
from inkdot_host.install import _network as network
from inkdot_host.install._contents import MAIN, NOTES, board_files, driver_originals
from inkdot_host.install._pairing import is_paired, update_pairing
from inkdot_host.install._plan import Plan, Request, make_plan
from inkdot_host.install._program import read_program
from inkdot_host.install._stores import FOLDER, Folder, Store, digest
from inkdot_host.install._sync import sync
from inkdot_host.link import SCHEME, is_wifi
from inkdot_host.options import check_switch

if TYPE_CHECKING:
    from inkdot_host.install._remote import BoardStore as BoardStore

__getattr__, _, _ = lazy_loader.attach(__name__, submod_attrs={"_remote": ["BoardStore"]})


@dataclass(frozen=True, kw_only=True)
class Flashed:
    where: str  # the port or the folder
    written: int  # files; those that were already right do not count
    kept: dict[str, str]  # each file of the user's that was in the way, and where it is now
    wifi_port: str | None = None  # `wifi://NAME`, if it is paired now
    address: str | None = None  # on the network, if it was seen to join
    has_picture: bool = False  # the display was sent its first picture
    own_program: bool = False  # the board has the user's main.py, so no receiver was asked whether it answers


def flash(
    board: BoardLike | None = None,
    port: str | os.PathLike[str] | None = None,
    *,
    pins: Mapping[str, int] | None = None,
    to: str | os.PathLike[str] | None = None,
    wifi: str | None = None,
    password: network.Secret = None,
    name: str | None = None,
    country: str | None = None,
    fetch: str | None = None,
    trmnl: str | None = None,
    trmnl_key: network.Secret = None,
    every: str | int | None = None,
    ca: str | os.PathLike[str] | None = None,
    insecure: bool | None = None,
    micropython: bool | str | os.PathLike[str] | Callable[[str], bool] = False,
    program: str | os.PathLike[str] | None = None,
    all_modules: bool | None = None,
    forget: bool = False,
    progress: Callable[[int, int], None] | None = None,
    notify: Callable[[str], None] | None = None,
) -> Flashed:
    """Install inkdot on the board at `port` and check that it answers, or write its files to the folder `to`.

    What is not named stays as the board has it, unless it is to `forget`. A file in the way that inkdot did
    not write is moved. `notify` is told of both at once.
    With `wifi` the board joins that network, and is paired unless it is to `fetch` or to ask a `trmnl`
    server. `password` and `trmnl_key` are the text, or a function that asks for it where
    INKDOT_WIFI_PASSWORD or INKDOT_TRMNL_KEY is not set.
    `micropython` first installs that: True for the stock image, or an image's path. A function is asked, with
    the reason, if the board turns out to have none. `program` becomes main.py, with the modules it imports.
    """
    mcu = "" if board is None else board.mcu if isinstance(board, Board) else board_source(board).mcu
    _check_destination(port, to)
    if to is not None and micropython and not callable(micropython):
        raise OptionError("--micropython is for a board, not for --to; give a Pico's boot drive as --port")
    flags: dict[str, Any] = {"name": name, "country": country, "fetch": fetch, "trmnl": trmnl, "every": every}
    if trmnl is None and isinstance(trmnl_key, str):
        raise OptionError("trmnl_key is for one server; name it too, with trmnl")
    request = Request(
        board=board,
        pins=pins or {},
        everything=None if all_modules is None else check_switch("all_modules", all_modules),
        program=None if program is None else read_program(program),
        forget=check_switch("forget", forget),
        settings=network.named_settings(wifi, password, ca=ca, insecure=insecure, **flags),
        may_be_open=callable(password),
        trmnl_key=None if trmnl is None else network.trmnl_key(trmnl_key),
    )
    tell = notify or (lambda words: None)
    address, has_picture = None, False
    if to is not None:
        try:
            plan = make_plan(folder := Folder(Path(to)), request)
            _check_originals(Path(to), request, plan)
            warn(plan.warnings)
            is_pico_w = plan.board.config["mcu"] == "rp2040" and bool(plan.settings)
            written, kept = _install(folder, plan, 0, is_pico_w, tell, progress)
        except OSError as error:
            raise FlashError(f"cannot write to {to}: {error.strerror}") from None
        warn(update_pairing(plan.settings, plan.before, in_folder=True))
    else:
        from inkdot_host.install._first_picture import check_board, gets_picture
        from inkdot_host.install._reaching import open_board

        with open_board(port, request, mcu, micropython, tell, progress) as (port, remote, warnings):
            warn(warnings)
            plan = make_plan(remote, request, remote.mpy)
            warn(remote.check_suits(plan.board.config["mcu"], plan.settings) + plan.warnings)
            written, kept = _install(remote, plan, remote.mpy, remote.is_small, tell, progress)
            warn(update_pairing(plan.settings, plan.before, in_folder=False))
        if not plan.additions.has_program:
            if plan.settings:
                tell(f"waiting for the board to join '{plan.settings['ssid']}'")
            address, warnings = check_board(
                port, plan.board.config, plan.settings, must_join=wifi is not None
            )
            warn(warnings)
            has_picture = gets_picture(plan.board.config, plan.settings)
    settings = plan.settings or {}
    return Flashed(
        where=str(to or port),
        written=written,
        kept=kept,
        wifi_port=SCHEME + settings["name"] if "listen" in settings and is_paired(settings) else None,
        address=address,
        has_picture=has_picture,
        own_program=plan.additions.has_program,
    )


def _install(
    store: Store,
    plan: Plan,
    mpy: int,
    is_small: bool,
    tell: Callable[[str], None],
    progress: Callable[[int, int], None] | None,
) -> tuple[int, dict[str, str]]:
    """Carry out the plan. Returns the number of files written, and where the user's files went."""
    moved: dict[str, str] = {}

    def on_moved(paths: list[str], copy: str) -> None:
        moved.update(dict.fromkeys(paths, copy))
        if copy.endswith(".zip"):
            what = paths[0] if len(paths) == 1 else f"{len(paths)} files in inkdot's own folder"
            tell(f"kept {what}, which flash had not written, in {copy}")
        else:
            tell(f"kept your {paths[0]} as {copy}")

    settings = network.encode(plan.settings) if plan.settings else None
    added = plan.additions
    files = board_files(plan.board, mpy, settings, plan.roots, wanted=added.wanted, is_small=is_small)
    files |= added.files
    files[MAIN] = files.pop(MAIN)  # last, so that it never starts without its modules
    written = sync(store, files, on_moved, progress, added.untouched, added.disowned)
    notes = store.digests([NOTES]).get(NOTES)
    if plan.notes is None:
        if notes not in (None, FOLDER):
            store.remove(NOTES)
    elif notes != digest(plan.notes):
        store.write(NOTES, plan.notes)
    if plan.kept:
        tell(f"kept {', '.join(plan.kept)}; --forget drops what is kept")
    if plan.dropped:
        tell(f"dropped {'; '.join(plan.dropped)}")
    if plan.had_wifi and not plan.settings:
        store.leave_network()
        tell("the board's Wi-Fi is off now, and its password and key are removed; --wifi sets it up again")
    if added.has_program and plan.settings and not plan.had_wifi:
        tell("the board joins its network only if your main.py does that, as by `inkdot.network.run()`")
    return written, moved


def _check_destination(port: str | os.PathLike[str] | None, to: str | os.PathLike[str] | None) -> None:
    if to is not None and port is not None:
        raise OptionError("give either --port or --to, not both")
    if to is not None and (not os.fspath(to) or os.path.isfile(to)):
        raise OptionError(f"--to needs the name of a folder, not '{to}'")
    if port == "sim":
        raise OptionError("the simulator needs no flashing; use `host send --port sim --board NAME`")
    if is_wifi(port):
        raise OptionError("nothing on the network can change a board's files; flash it over USB")


def _check_originals(folder: Path, request: Request, plan: Plan) -> None:
    """Refuse to install a file onto itself. It would count as a copy, which a later flash may remove."""
    originals = driver_originals(plan.board) | (request.program.originals if request.program else {})
    for name, original in originals.items():
        if (folder / name).exists() and (folder / name).samefile(original):
            raise OptionError(f"{original} would be installed onto itself; give --to another folder")
