"""Any display whose existing driver draws through `framebuf`."""

from inkdot._port import TYPE_CHECKING
from inkdot.drivers._display import Display
from inkdot.drivers._strips import Strips
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    from inkdot.drivers._display import Box

    Action: TypeAlias = "Callable[[], object]"


class Framebuf(Display):
    """Draws on `surface`, a `FrameBuffer` of any format, in its colours `white` and `black`."""

    _LIMITS = (4096, 4096)
    _asleep = False

    def __init__(
        self,
        surface: "Any",
        width: int,
        height: int,
        *,
        show: "Action",
        sleep: "Action | None" = None,
        wake: "Action | None" = None,
        kind: str = "oled",
        rotate: int = 0,
        white: int = 1,
        black: int = 0,
    ) -> None:
        import framebuf

        super().__init__(width, height, rotate)
        self.kind = kind
        self._framebuf = framebuf
        self._surface, self._show, self._to_sleep, self._wake = surface, show, sleep, wake
        self._blank = black if kind == "oled" else white
        self._palette = framebuf.FrameBuffer(bytearray(4), 2, 1, framebuf.RGB565)  # holds any colour
        self._palette.pixel(0, 0, black)
        self._palette.pixel(1, 0, white)
        self._sink = Strips(self, self._put)

    @staticmethod
    def _from_config(
        config: "dict[str, Any]", options: "dict[str, Any]", port: "Any", pins: "dict[str, Any]"
    ) -> "Framebuf":
        module, name = options.pop("module"), options.pop("class")
        objects = {"$" + role: pin for role, pin in pins.items()}
        objects["$bus"] = port
        for role in ("cs", "dc", "reset", "disp"):
            if role in pins:
                pins[role].init(pins[role].OUT, value=1)
        if "busy" in pins:
            pins["busy"].init(pins["busy"].IN)

        def value(argument: "Any") -> "Any":
            if isinstance(argument, str) and argument.startswith("$driver."):
                return _attribute(driver, argument[len("$driver.") :])
            return objects.get(argument, argument) if isinstance(argument, str) else argument

        try:
            arguments = [value(each) for each in options.pop("arguments", ())]
            keywords = {key: value(each) for key, each in options.pop("keywords", {}).items()}
            driver = getattr(__import__(module, None, None, (name,)), name)(*arguments, **keywords)
            show = _attribute(driver, options.pop("show", "show"))
            show_arguments = [value(each) for each in options.pop("show_arguments", ())]
            for key in ("sleep", "wake"):
                if key in options:
                    options[key] = _attribute(driver, options[key])
            surface = _attribute(driver, options.pop("surface")) if "surface" in options else driver
            _attribute(surface, "blit")
        except Exception as error:
            raise DeviceError(f"cannot start {module}.{name}: {error!r}; check the board file and the wiring")
        return Framebuf(surface, show=lambda: show(*show_arguments), **options)

    def _start(self) -> None:
        if self._asleep:
            _call(self._wake)
            self._asleep = False
        if not self._had_picture:
            self._surface.fill(self._blank)
        self._sink.start(self._region)

    def _put(self, box: "Box", lines: memoryview) -> None:
        strip = self._framebuf.FrameBuffer(lines, box[2], box[3], self._framebuf.MONO_HLSB)
        self._surface.blit(strip, box[0], box[1], -1, self._palette)

    def _end(self) -> None:
        _call(self._show)

    def _sleep(self) -> None:
        if not self._asleep:
            self._asleep = True
            _call(self._to_sleep)


def _attribute(owner: "Any", path: str) -> "Any":
    for name in path.split("."):
        owner = getattr(owner, name)
    return owner


def _call(action: "Action | None") -> None:
    try:
        if action is not None:
            action()
    except Exception as error:
        raise DeviceError(f"the display's own driver failed: {error!r}; check the wiring")
