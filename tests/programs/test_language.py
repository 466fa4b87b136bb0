"""What MicroPython allows and CPython does not. Each program must print what unix MicroPython prints."""

from textwrap import dedent

import pytest

from tests.programs.sources import write
from tests.support.micropython import run_micropython

PROGRAMS = {
    "syntax": """
        from time import sleep, ticks_ms,  # a last comma
        __SECRET = const(3)
        class Base:
            LIMIT = const(7)
            def __init__(self, size: Undefined = 2) -> Undefined:
                self.__size = size + __SECRET
        class Left(Base):
            def __init__(self):
                super().__init__()
        class Right(Base):
            def __init__(self, needed): pass
        class Derived(Left, Right):
            def size(self):
                return self.__size + LIMIT
        if True:
        \tprint(Derived().size())
                print(Base.LIMIT)
    """,
    "bytes": """
        import ustruct, ubinascii
        data = bytearray([~5, 300])
        data[0] = -2
        data.append(257)
        data.extend("é")
        data += "z"
        print(data, isinstance(data[:2], bytearray), ubinascii.hexlify(data))
        print((258).to_bytes(2, "b"), int.from_bytes(b"\\x01\\x02", "little", True))
        print(ustruct.pack(">B2h3sI", 300, 40000, -1, "abc", -1))
        ustruct.pack_into("<H", data, 1, 70000)
        print(data, ustruct.unpack("<H", data), ubinascii.hexlify("é", ":"), ubinascii.b2a_base64("ab"))
    """,
    "viper": """
        import framebuf, uctypes
        @micropython.viper
        def mix(target: ptr16, source, count: int) -> int:
            low = ptr8(source)
            for at in range(count):
                target[at] = low[at] * 1000 - 7
                low[at] = ~low[at]
            return target[1]
        words, source = bytearray(8), bytearray(b"abcd")
        print(mix(words, source, 4), words, source)
        uctypes.bytearray_at(uctypes.addressof(source) + 1, 2)[0] = 65
        frame = framebuf.FrameBuffer(memoryview(source)[2:], 8, 2, framebuf.MONO_HLSB)
        print(source, bytes(memoryview(frame)), uctypes.addressof(frame) - uctypes.addressof(source))
    """,
    "asyncio": """
        import uasyncio as asyncio
        flag, lock = asyncio.ThreadSafeFlag(), asyncio.Lock()
        async def worker(name, pause):
            async with lock:
                await asyncio.sleep_ms(pause)
                print(name)
            flag.set()
            return name
        async def failing():
            raise KeyError(1)
        async def main():
            await flag.wait()
            print(await asyncio.gather(worker("b", 20), worker("c", 1)))
            try:
                await asyncio.wait_for_ms(worker("d", 9000), 10)
            except asyncio.TimeoutError:
                print("late")
            try:
                await asyncio.create_task(failing())
            except KeyError:
                print("caught")
        asyncio.create_task(worker("a", 30))  # before any loop runs
        asyncio.get_event_loop().run_until_complete(main())
    """,
    "generators": """
        import asyncio
        def old(value):
            yield from asyncio.sleep_ms(1)
            return value
        def plain(value):
            def numbers():
                yield from [value, 1]
            await asyncio.sleep_ms(1)
            return sum(numbers()) + (yield from old(10))
        class Gate:
            def __iter__(self):
                await asyncio.sleep(0)
                return "open"
        async def main():
            print(await old(1), await plain(2), await Gate(), await asyncio.create_task(old(3)))
            print(await asyncio.gather(old(4), plain(5)), await asyncio.wait_for(old(6), 9))
            asyncio.get_event_loop().stop()
            await asyncio.sleep_ms(3)
            print("not stopped")
        print(type(plain(0)) is type(main()), asyncio.run(old(7)))
        print(asyncio.run(main()))
    """,
    "imports": """
        import sys, package.part
        from package import other
        from helper import *
        import helper
        print(package.part.NAME, other.NAME, HELP, sys.modules["helper"] is helper, sys.implementation.name)
        print(__import__("helper", globals(), locals(), []).HELP, __import__("package.part").__name__)
        print(package.load("other").NAME)
        try:
            import typing
        except ImportError:
            print("no typing")
    """,
}
FILES = {
    "package/__init__.py": "def load(name): return __import__(name, None, None, True, 1)",
    "package/part.py": "from . import other\nNAME = other.NAME + '!'",
    "package/other.py": "NAME = __name__",
    "lib/helper.py": "HELP = 1",
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_it_prints_the_same(name, run, tmp_path, capfd):
    source = dedent(PROGRAMS[name])
    real = run_micropython(source, folders=[write(tmp_path, FILES), tmp_path / "lib"]).decode()
    assert run(source).output == real != ""
    assert capfd.readouterr().err == ""


def test_text_is_taken_for_bytes_as_by_older_micropython(run):
    assert run("print(bytearray('é'))").output == "bytearray(b'\\xc3\\xa9')\n"
