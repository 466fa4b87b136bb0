"""What `flash` is to put on a board: what the user names, over what the board has."""

from collections.abc import Mapping
from dataclasses import dataclass

from inkdot_host.errors import FlashError, OptionError
from inkdot_host.hardware import BoardLike
from inkdot_host.install import _configuration as configuration
from inkdot_host.install import _network as network
from inkdot_host.install import _notes as notes
from inkdot_host.install._additions import Additions, plan_additions
from inkdot_host.install._contents import CONFIG, NOTES, ROOTS, SETTINGS
from inkdot_host.install._program import Program
from inkdot_host.install._roots import roots_file
from inkdot_host.install._stores import Store, read_present


@dataclass(frozen=True, kw_only=True)
class Request:
    """What the user names."""

    board: BoardLike | None
    pins: Mapping[str, int]
    settings: network.Settings
    may_be_open: bool  # the user is asked for a password, and may give none
    trmnl_key: str | None
    everything: bool | None
    program: Program | None
    forget: bool


@dataclass(frozen=True, kw_only=True)
class Plan:
    board: configuration.Configuration
    settings: network.Settings | None
    before: network.Settings | None  # the settings that the board has, even if they are to be forgotten
    had_wifi: bool
    roots: bytes
    notes: bytes | None  # None for no file
    additions: Additions
    kept: list[str]  # in words
    dropped: list[str]
    warnings: list[str]


def make_plan(store: Store, request: Request, mpy: int = 0) -> Plan:
    """Read the board, whose `_mpy` that is, and decide. Nothing is written."""
    present = read_present(store, [CONFIG, SETTINGS, NOTES, ROOTS])
    stored = {} if request.forget else present
    board = configuration.configure(
        request.board, request.pins, configuration.decode(stored.get(CONFIG, b""))
    )
    before = _earlier_settings(present.get(SETTINGS), request)
    wifi = network.merged(
        request.settings, None if request.forget else before, may_be_open=request.may_be_open
    )
    settings = wifi.settings or {}
    url = network.url_of(settings)
    if url and "printer" in board.config:
        way = "fetch" if "fetch" in settings else "trmnl"
        cure = (
            "use --wifi alone" if way in request.settings else "the board has it from before, so add --forget"
        )
        raise OptionError(f"--{way} is for displays, as a cut fetch would print twice; {cure}")

    noted = notes.decode(stored.get(NOTES, b""))
    needs_root = network.is_https(url) and "ca" not in settings and not settings.get("insecure")
    roots, warnings = roots_file(
        url if needs_root else None, stored.get(ROOTS, b""), noted.get("issuers", ())
    )
    if needs_root and before and before["format"] == 1 and "ca" not in before and not request.forget:
        warnings.append("the board checks its server's certificate from now on; see `host info` if it stops")

    additions = plan_additions(
        store, board, mpy, program=request.program, everything=request.everything, forget=request.forget
    )
    has_key = "trmnl" in settings and "trmnl" in noted and not request.trmnl_key
    return Plan(
        additions=additions,
        board=board,
        settings=wifi.settings,
        before=before,
        had_wifi=SETTINGS in present,
        roots=roots,
        notes=notes.with_trmnl_key(noted, url, request.trmnl_key) if request.trmnl_key else stored.get(NOTES),
        kept=board.kept + wifi.kept + ["the TRMNL key"] * has_key + additions.kept,
        dropped=board.dropped + wifi.dropped,
        warnings=[*(network.settings_warnings(settings) if settings else ()), *warnings, *additions.warnings],
    )


def _earlier_settings(data: bytes | None, request: Request) -> network.Settings | None:
    if data is None:
        return None
    try:
        settings = network.decode(data)
    except FlashError:
        if request.forget:
            return None
        raise
    if settings is None and not request.forget and "ssid" not in request.settings:
        raise FlashError(
            f"the board's {SETTINGS} is damaged; set Wi-Fi up again with --wifi, or add --forget"
        )
    return settings
