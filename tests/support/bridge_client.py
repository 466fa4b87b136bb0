"""The MicroPython half of bridge.py, which installs this as `machine`.

A value is a tag letter, a 32-bit number, and for some tags that many bytes or values. Calls without
keywords allocate nothing, so `micropython.heap_lock` still tells the truth about a driver.
"""

import sys

_NO = object()
_requests = open(int(sys.argv[1]), "wb")  # noqa: SIM115
_replies = open(int(sys.argv[2]), "rb")  # noqa: SIM115
_head = bytearray(5)
_callbacks = []
_timers = {}


def _send_head(tag, number):
    _head[0] = ord(tag)
    for index in range(4):
        _head[1 + index] = number >> 8 * index & 0xFF
    _requests.write(_head)


def _send(value):
    kind = type(value)
    if value is None:
        _send_head("n", 0)
    elif value is _NO:
        _send_head("-", 0)
    elif kind is int or kind is bool:
        _send_head("i", value)
    elif isinstance(value, _Remote):
        _send_head("r", value._handle)
    elif kind is list or kind is tuple:
        _send_head("l", len(value))
        for index in range(len(value)):
            _send(value[index])
    elif callable(value):
        _send_head("f", len(_callbacks))
        _callbacks.append(value)
    else:
        _send_head("s" if kind is str else "b", len(value))
        assert _requests.write(value) == len(value), "only buffers of single bytes can cross the bridge"


def _receive(into=None):
    while _replies.readinto(_head) == 5:
        tag, number = _head[0], _head[1] | _head[2] << 8 | _head[3] << 16 | _head[4] << 24
        number -= number >> 31 << 32
        if tag == ord("i"):
            return number
        if tag == ord("n"):
            return None
        if tag == ord("t"):
            return bool(number)
        if tag == ord("b"):
            return _replies.read(number)
        if tag == ord("l"):
            return [_receive() for _ in range(number)]
        if tag == ord("e"):
            raise eval(_replies.read(number))
        if tag == ord("w"):
            _replies.readinto(into, number)
        else:
            _callbacks[number](_timers[_receive()])
            _send_head("d", 0)
    raise SystemExit(1)


def _call(handle, name, first=_NO, second=_NO, third=_NO):
    _send_head("c", handle)
    _send(name)
    _send_head("l", 3)
    _send(first)
    _send(second)
    _send(third)
    _send_head("l", 0)
    return _receive(first)


def _call_with_keywords(handle, name, arguments, keywords):
    _send_head("c", handle)
    _send(name)
    _send(arguments)
    _send(list(keywords.items()))
    return _receive()


class _Remote:
    def __init__(self, *arguments, **keywords):
        name = type(self).__name__
        self._handle = _call_with_keywords(0, name, arguments, keywords)
        if name == "Timer":
            _timers[self._handle] = self

    def init(self, *arguments, **keywords):
        return _call_with_keywords(self._handle, "init", arguments, keywords)


def _method(name):
    return lambda self, first=_NO, second=_NO, third=_NO: _call(self._handle, name, first, second, third)


def __getattr__(name):
    """Classes and functions are made on first use, since each costs heap."""
    members = _call(0, "_describe", name)
    if not members:
        raise AttributeError(name)
    if members is True:
        globals()[name] = lambda first=_NO, second=_NO, third=_NO: _call(0, name, first, second, third)
        return globals()[name]
    made = globals()[name] = type(name, (_Remote,), {})
    for member, value in members:
        if member != b"init":
            setattr(made, member.decode(), _method(member.decode()) if value is None else value)
    return made
