"""Putting the firmware and a board's wiring on a board, or in a folder."""

import os
import time
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import lazy_loader

from inkdot_host.errors import DeviceError, FlashError, LinkError, OptionError, PortError, warn
from inkdot_host.hardware import Board, BoardLike, board_source
from inkdot_host.install import _network as network
from inkdot_host.install._choices import CHOICES, Choices
from inkdot_host.install._contents import MAIN, NOTES, board_files
from inkdot_host.install._pairing import is_paired, record_address, update_pairing
from inkdot_host.install._plan import Plan, Request, make_plan
from inkdot_host.install._stores import FOLDER, Folder, Store, digest
from inkdot_host.install._sync import sync
from inkdot_host.link import SCHEME, Channel, Greeting, SerialLine, find_port, is_wifi
from inkdot_host.options import check_switch

if TYPE_CHECKING:
    from inkdot_host.install._remote import BoardStore as BoardStore

__getattr__, _, _ = lazy_loader.attach(__name__, submod_attrs={"_remote": ["BoardStore"]})

_RADIO_SLOWNESS = 3  # a board that starts its radio takes longer to answer
_JOINING_SECONDS = 40  # well over the board's own limit for one try


@dataclass(frozen=True, kw_only=True)
class Flashed:
    where: str  # the port or the folder
    written: int  # files; those that were already right do not count
    kept: dict[str, str]  # each file of the user's that was in the way, and where it is now
    wifi_port: str | None = None  # `wifi://NAME`, if it is paired now
    address: str | None = None  # on the network, if it was seen to join
    own_program: bool = False  # the user's main.py stayed, so no receiver was asked whether it answers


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
    """
    mcu = "" if board is None else board.mcu if isinstance(board, Board) else board_source(board).mcu
    _check_destination(port, to)
    flags: dict[str, Any] = {"name": name, "country": country, "fetch": fetch, "trmnl": trmnl, "every": every}
    if trmnl is None and isinstance(trmnl_key, str):
        raise OptionError("trmnl_key is for one server; name it too, with trmnl")
    request = Request(
        board=board,
        pins=pins or {},
        everything=None if all_modules is None else check_switch("all_modules", all_modules),
        forget=check_switch("forget", forget),
        settings=network.named_settings(wifi, password, ca=ca, insecure=insecure, **flags),
        may_be_open=callable(password),
        trmnl_key=None if trmnl is None else network.trmnl_key(trmnl_key),
    )
    tell = notify or (lambda words: None)
    address = None
    if to is not None:
        try:
            plan = make_plan(folder := Folder(Path(to)), request)
            warn(plan.warnings)
            is_pico_w = plan.board.config["mcu"] == "rp2040" and bool(plan.settings)
            written, kept = _install(folder, plan, 0, is_pico_w, tell, progress)
        except OSError as error:
            raise FlashError(f"cannot write to {to}: {error.strerror}") from None
        warn(update_pairing(plan.settings, plan.before, in_folder=True))
    else:
        from inkdot_host.install._remote import BoardStore

        port = os.fspath(port or find_port())
        with BoardStore(port, mcu) as remote:
            plan = make_plan(remote, request)
            warn(remote.check_suits(plan.board.config["mcu"], plan.settings) + plan.warnings)
            written, kept = _install(remote, plan, remote.mpy, remote.is_small, tell, progress)
            warn(update_pairing(plan.settings, plan.before, in_folder=False))
        if MAIN not in plan.untouched:
            if plan.settings:
                tell(f"waiting for the board to join '{plan.settings['ssid']}'")
            address, warnings = _check(port, plan.settings, must_join=wifi is not None)
            warn(warnings)
    settings = plan.settings or {}
    return Flashed(
        where=str(to or port),
        written=written,
        kept=kept,
        wifi_port=SCHEME + settings["name"] if "listen" in settings and is_paired(settings) else None,
        address=address,
        own_program=MAIN in plan.untouched,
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
    files = board_files(plan.board, mpy, settings, plan.roots, wanted=plan.wanted, is_small=is_small)
    if plan.choices != Choices():
        files = {CHOICES: plan.choices.encode()} | files
    written = sync(store, files, on_moved, progress, plan.untouched)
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
    if MAIN in plan.untouched and plan.settings and not plan.had_wifi:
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


def _check(port: str, settings: network.Settings | None, *, must_join: bool) -> tuple[str | None, list[str]]:
    """See that the board answers. Returns its address, if it is to join a network, and warnings."""
    try:
        greeting = _settled_greeting(Channel(SerialLine(port), _RADIO_SLOWNESS if settings else 1))
    except (PortError, LinkError) as error:
        raise FlashError(f"the files are on the board, but {error}") from None
    report = greeting.network
    if settings and report and report.address:
        record_address(settings, report.address)
    if greeting.fault:
        raise DeviceError(f"inkdot is installed and answers, but: {greeting.fault}")
    if not settings:
        return None, []
    if not report or not report.address:
        cause = report and (report.fault or report.failure)
        failure = f"inkdot is installed, but {cause or 'the board does not join; see `host info`'}"
        if must_join:
            raise FlashError(failure)
        return None, [failure]  # a board may be flashed away from the network that it keeps
    failed = f"the first fetch failed, and the board will try again: {report.failure}"
    return report.address, [failed] if report.failures else []


def _settled_greeting(channel: Channel) -> Greeting:
    deadline = time.monotonic() + _JOINING_SECONDS
    with closing(channel.line):
        while (report := channel.greeting.network) and report.is_joining and time.monotonic() < deadline:
            time.sleep(0.2)
            channel.greet()
    return channel.greeting
