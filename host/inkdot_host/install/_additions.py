"""What a board has beyond its needs: a program of the user's, and the modules that it or `--all` asks for."""

from dataclasses import dataclass

from inkdot_host.install import _choices as choices
from inkdot_host.install._choices import CHOICES, Choices
from inkdot_host.install._configuration import Configuration
from inkdot_host.install._contents import BOOT, CONFIG, MAIN, driver_files, firmware_sources, is_receiver
from inkdot_host.install._imports import module_name
from inkdot_host.install._lacks import find_lacks
from inkdot_host.install._program import Program, compile_program, follow_imports
from inkdot_host.install._stores import Store, read_present
from inkdot_host.install._sync import flashed_files


@dataclass(frozen=True, kw_only=True)
class Additions:
    files: dict[str, bytes]
    wanted: set[str]  # the firmware's modules that the board gets whether it needs them or not
    has_program: bool  # in place of the receiver
    untouched: list[str]  # the paths that stay as they are
    disowned: tuple[str, ...]  # those of a program that is forgotten, and so is the user's again
    kept: list[str]  # in words
    warnings: list[str]


def plan_additions(
    store: Store,
    board: Configuration,
    mpy: int,
    *,
    program: Program | None,
    everything: bool | None,
    forget: bool,
) -> Additions:
    on_board = read_present(store, [CHOICES, MAIN, BOOT])
    stored = choices.decode(on_board.pop(CHOICES, b""))
    earlier = Choices() if forget else stored
    flashed = {} if forget else flashed_files(store)
    is_users = MAIN in flashed and (flashed[MAIN] or earlier.program) and not is_receiver(on_board[MAIN])
    keeps_program = bool(is_users) and not program
    kept_drivers = [path for path in flashed if path.startswith("lib/") and path not in earlier.program]
    kept_drivers *= board.is_stored
    drivers = read_present(store, kept_drivers) | driver_files(board)

    files, warnings = compile_program(program, mpy) if program else ({}, [])
    if program:
        warnings += find_lacks(program, store, coming=drivers, going=earlier.program)
    chosen = Choices(
        everything=earlier.everything if everything is None else everything,
        program=earlier.program if keeps_program else tuple(path for path in files if path not in drivers),
        imports=earlier.imports if keeps_program else tuple(sorted(program.imports if program else ())),
    )
    if not keeps_program:
        on_board.pop(MAIN, None)
    _, imports = follow_imports(on_board | drivers, store)
    return Additions(
        files=files if chosen == Choices() else {CHOICES: chosen.encode()} | files,
        wanted={*map(module_name, firmware_sources())} if chosen.everything else {*imports, *chosen.imports},
        has_program=keeps_program or bool(program),
        untouched=[MAIN, *earlier.program] * keeps_program + [CONFIG] * board.is_stored + kept_drivers,
        disowned=() if keeps_program or program else stored.program,
        kept=["--all"] * (everything is None and earlier.everything) + ["your main.py"] * keeps_program,
        warnings=warnings,
    )
