"""Real MicroPython (the unix port), with a Rig's `machine`, clock and board file."""

import contextlib
import json
import os
import platform
import select
import struct
import subprocess
import tempfile
import threading
from pathlib import Path

from inkdot import timing
from tests.support.crosscompile import compile_module, firmware_files
from tests.support.micropython import micropython
from tests.support.system import open_pseudo_terminal

_HEAD = struct.Struct("<ci")
_ABSENT = object()
_TIMEOUT = 300
# What `machine` raises on a board. Anything else, a ModelError above all, is raised in the test.
_BOARD_ERRORS = (OSError, ValueError, TypeError, NotImplementedError)

_START = """
import machine
from inkdot import timing, configuration
for name in timing.__all__:
    setattr(timing, name, getattr(machine, name))
configuration.PATH = {config!r}
import _script
"""


def run_with_rig(source, rig, *, heap="8m", stdin=b"", cwd=None, calls=None):
    """Run `source` and return its stdout as bytes. An exception there fails the test.

    The firmware and `source` are compiled beforehand, as `host flash` does it, so a small `heap` is not
    spent on the compiler; the bridge itself takes about 5 kB of it.
    `calls` names CPython functions that the source reaches as `machine.<name>`,
    for instance to look at the glass between two updates.
    """
    with tempfile.TemporaryDirectory() as scratch:
        board = Path(scratch)
        _install(board, rig.config, source)
        (board / "stdin").write_bytes(stdin)
        with rig, open(board / "stdin", "rb") as given, open(board / "stdout", "wb") as printed:
            status = _run(board, heap, cwd, _names(rig, calls), given, printed)
        stdout, stderr = (board / "stdout").read_bytes(), (board / "stderr").read_bytes()
    assert status == 0, (stdout[-2000:] + stderr).decode(errors="replace") or f"killed by signal {-status}"
    return stdout


class RunningBoard:
    """Like `run_with_rig`, for a program that runs beside the test. Its REPL's port is at the path `usb`."""

    def __init__(self, source, rig, *, heap="8m", calls=None):
        self._source, self._rig, self._heap, self._calls = source, rig, heap, calls
        self.process = self._failure = None
        self._printed = b""

    def __enter__(self):
        self._stack = contextlib.ExitStack()
        self._board = Path(self._stack.enter_context(tempfile.TemporaryDirectory()))
        _install(self._board, self._rig.config, self._source)
        near, far = open_pseudo_terminal()
        self._far, self.usb = far, os.ttyname(far)
        for end in (near, far):
            self._stack.callback(os.close, end)
        with self._rig:
            names = _names(self._rig, self._calls)
        self._started = threading.Event()
        self._thread = threading.Thread(target=self._serve, args=(names, near), daemon=True)
        self._thread.start()
        self._started.wait()
        return self

    def __exit__(self, *exception):
        with self._stack:
            try:
                self.check_alive()
            finally:
                self.process.kill()
                self._thread.join()

    def glass(self):
        return self._rig.glass()

    def check_alive(self):
        if self._failure:
            raise self._failure
        assert self._thread.is_alive(), self._last_words()

    def _last_words(self):
        while select.select([self._far], [], [], 0.1)[0]:
            self._printed += os.read(self._far, 4096)
        return (self._printed + (self._board / "stderr").read_bytes()).decode(errors="replace")

    def _serve(self, names, port):
        try:
            _run(self._board, self._heap, None, names, port, port, self._on_start)
        except Exception as error:
            self._failure = error
        self._started.set()

    def _on_start(self, process):
        self.process = process
        self._started.set()


def _names(rig, calls):
    """What the board finds in `machine`. The rig has to be entered."""
    names = vars(rig.machine) | vars(timing) | (calls or {})
    return names | {"_describe": lambda name: _describe(names.get(name))}


def _describe(value):
    """For a class, the name of each constant with its value, and of each method with None."""
    if not isinstance(value, type):
        return callable(value)
    members = {name: getattr(value, name) for name in dir(value) if name[0] != "_" or name == "__call__"}
    return [(name.encode(), None if callable(member) else member) for name, member in members.items()]


def _install(board, config, script):
    micropython()  # to skip before the work, and in the test's own thread
    modules = {"_script": script, "machine": Path(__file__).with_name("bridge_client.py").read_text()}
    (board / "start.py").write_text(_START.format(config=str(board / "inkdot.json")))
    # On other processors the unix port has no emitter, and the kernels must stay source to be interpreted.
    native = platform.machine().lower() in ("x86_64", "amd64")
    files = firmware_files(config, compiled=native, thumb=False, arch="x64")
    for name, source in modules.items():
        files[f"/lib/{name}.mpy"] = compile_module(source, f"{name}.py", "x64")
    for name, content in files.items():
        path = board / name.lstrip("/")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


def _run(board, heap, cwd, names, stdin, stdout, on_start=lambda process: None):
    with contextlib.ExitStack() as stack:
        requests, their_requests = os.pipe()
        their_replies, replies = os.pipe()
        theirs = (their_requests, their_replies)
        server = _Server(
            stack.enter_context(open(requests, "rb")),
            stack.enter_context(open(replies, "wb", buffering=0)),
            names,
        )
        try:
            process = subprocess.Popen(
                [micropython(), "-X", f"heapsize={heap}", board / "start.py", *map(str, theirs)],
                stdin=stdin,
                stdout=stdout,
                stderr=stack.enter_context(open(board / "stderr", "wb")),
                env={**os.environ, "MICROPYPATH": f"{board / 'lib'}:.frozen"},
                cwd=cwd,
                pass_fds=theirs,
            )
        finally:
            for descriptor in theirs:
                os.close(descriptor)
        on_start(process)
        watchdog = threading.Timer(_TIMEOUT, process.kill)
        watchdog.start()
        try:
            with contextlib.suppress(_Ended):
                server.serve()
            return process.wait()
        finally:
            server.ended = True
            watchdog.cancel()
            process.kill()
            process.wait()


class _Ended(Exception):
    pass


class _Server:
    """Answers bridge_client.py. Handle 0 stands for the module; the others are its objects."""

    def __init__(self, requests, replies, names):
        self.ended = False
        self._requests, self._replies = requests, replies
        self._objects = [names]

    def serve(self):
        """Answer calls until a callback returns."""
        while (head := self._head())[0] == b"c":
            name, arguments, keywords = self._value(), self._value(), dict(self._value())
            owner = self._objects[head[1]]
            function = getattr(owner, name) if head[1] else owner[name]
            try:
                result = function(*(value for value in arguments if value is not _ABSENT), **keywords)
            except _BOARD_ERRORS as error:
                kind = next(kind for kind in _BOARD_ERRORS if isinstance(error, kind))
                text = f"{kind.__name__}(*{json.dumps(error.args)})".encode()
                self._replies.write(_HEAD.pack(b"e", len(text)) + text)
                continue
            if isinstance(function, type):
                self._objects.append(result)
                result = len(self._objects) - 1
            elif name == "irq":  # the client has no class for what it gives
                result = None
            filled = (
                _HEAD.pack(b"w", result) + arguments[0][:result] if name == "readinto" and result else b""
            )
            self._replies.write(filled + _encode(result))

    def _head(self):
        head = self._requests.read(_HEAD.size)
        if len(head) < _HEAD.size:
            raise _Ended
        return _HEAD.unpack(head)

    def _value(self):
        tag, number = self._head()
        match tag:
            case b"i":
                return number
            case b"b":
                return bytearray(self._requests.read(number))
            case b"s":
                return self._requests.read(number).decode()
            case b"l":
                return [self._value() for _ in range(number)]
            case b"r":
                return self._objects[number]
            case b"f":
                return lambda timer: self._call_back(number, timer)
        return {b"n": None, b"-": _ABSENT}[tag]

    def _call_back(self, number, timer):
        if not self.ended:
            self._replies.write(_HEAD.pack(b"f", number) + _encode(self._objects.index(timer)))
            self.serve()


def _encode(value):
    match value:
        case None:
            return _HEAD.pack(b"n", 0)
        case bool():
            return _HEAD.pack(b"t", value)
        case int():
            return _HEAD.pack(b"i", value)
        case list() | tuple():
            return _HEAD.pack(b"l", len(value)) + b"".join(map(_encode, value))
    return _HEAD.pack(b"b", len(value)) + bytes(value)
