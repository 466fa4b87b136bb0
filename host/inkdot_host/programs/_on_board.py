"""Running a program on a real board. mpremote serves it its files, so the board's own stay as they are."""

import json
import os
import struct
import time
from codecs import getincrementaldecoder
from collections.abc import Callable, Mapping
from contextlib import suppress

from mpremote.transport import TransportError

from inkdot.configuration import PATH
from inkdot_host.errors import FlashError, OptionError, PortError, ProgramError
from inkdot_host.hardware import BoardLike, load_board
from inkdot_host.install import BoardStore
from inkdot_host.link import find_port, is_wifi
from inkdot_host.programs._files import FileSystem
from inkdot_host.programs._mount import MOUNT_POINT, REQUEST, Mount
from inkdot_host.programs._process import find_program
from inkdot_host.programs._timed import Time, to_seconds

_END, _INTERRUPT = b"\x04", b"\x03"  # of the raw REPL
_POLL_SECONDS = 0.005
_STOP_SECONDS = 2

# Runs on the board. It leads every absolute path to the mount. A file not found there is the board's.
_LAUNCHER = f"""
def _launch(program):
    import builtins, os, sys
    def moved(path):
        outside = isinstance(path, str) and path[:1] == '/' and not path.startswith('{MOUNT_POINT}')
        return '{MOUNT_POINT}' + path if outside else path
    def moving(function):
        return lambda *arguments, **options: function(*map(moved, arguments), **options)
    class Os:
        def __getattr__(self, name):
            found = getattr(os, name)
            return moving(found) if callable(found) and name.islower() and 'mount' not in name else found
    def open_either(path, mode='r', *, own=open, **options):
        try:
            return own(moved(path), mode)
        except OSError:
            if mode.strip('rbt'):
                raise
            return own(path, mode)
    builtins.open = open_either
    sys.modules['os'] = sys.modules['uos'] = Os()
    sys.path.insert(1, '{MOUNT_POINT}/lib')
    names = {{name: value for name, value in globals().items() if name in ('machine', 'rp2', 'gc')}}
    names['__name__'] = '__main__'
    with open(program) as source:
        code = compile(source.read(), program, 'exec')
    exec(code, names)
"""


def run_on_board(
    program: str | os.PathLike[str],
    port: str | os.PathLike[str] | None = None,
    *,
    duration: Time | None = None,
    board: BoardLike | None = None,
    pins: Mapping[str, int] | None = None,
    on_output: Callable[[str], object] = lambda text: print(text, end="", flush=True),
) -> None:
    """Run a program on the board at `port`, until it ends or `duration` is over. Then the board restarts.

    `board` and `pins` replace the flashed board file, for this run.
    """
    path = find_program(program)
    seconds = None if duration is None else to_seconds("--for", duration)
    if is_wifi(port):
        raise OptionError("nothing on the network can run code on a board; plug it in, and give its USB port")
    if pins and not board:
        raise OptionError("--pin changes a board file; name that too, with --board")
    files = {PATH: json.dumps(load_board(board, pins).config).encode()} if board else {}
    port = os.fspath(port or find_port())
    try:
        with BoardStore(port) as store:
            mount = Mount(store.transport, FileSystem(path.parent, files))
            store.transport.exec_raw_no_follow(f"{_LAUNCHER}_launch({path.name!r})")
            traceback = _follow(mount, seconds, on_output)
    except FlashError as error:
        raise PortError(str(error).replace("`host flash`", "this")) from None
    except (TransportError, OSError, struct.error) as error:
        if isinstance(error, BrokenPipeError):
            raise
        raise PortError(
            f"the board on {port} went away; a program that resets it or sleeps deeply must be installed"
        ) from None
    if traceback:
        lines = [line for line in traceback.splitlines() if 'File "<stdin>"' not in line]
        if "'inkdot'" in lines[-1]:
            lines.append("Install it with `host flash --board NAME`.")
        raise ProgramError("\n".join(lines))


def _follow(mount: Mount, seconds: float | None, on_output: Callable[[str], object]) -> str:
    """Pass on the output, and return the traceback. Whatever ends the wait stops the program too."""
    parts: list[str] = []
    ended = False
    try:
        ended = _read_part(mount, seconds, on_output) and _read_part(mount, None, parts.append)
    finally:
        if not ended:
            with suppress(OSError):  # its files are still served while it cleans up
                mount.fout.write(_INTERRUPT)
                _read_part(mount, _STOP_SECONDS, on_output)
    return "".join(parts)


def _read_part(mount: Mount, seconds: float | None, take: Callable[[str], object]) -> bool:
    """Hand over text up to the REPL's next end mark. False if the time ran out first."""
    started, decoder = time.monotonic(), getincrementaldecoder("utf-8")("replace")
    while seconds is None or time.monotonic() - started < seconds:
        if not mount.fin.in_waiting:
            time.sleep(_POLL_SECONDS)
        elif (byte := mount.fin.read(1)) == _END:
            return True
        elif byte == REQUEST:
            mount.serve()
        elif byte != b"\r":
            take(decoder.decode(byte))
    return False
