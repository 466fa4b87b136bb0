"""An adapter for any display whose existing driver draws through `framebuf`."""

from inkdot._platform import TYPE_CHECKING
from inkdot.drivers.display import Display, check_contrast
from inkdot.drivers.strips import Strips
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    from inkdot.drivers.display import Drivers, Region, Settings

    Action: TypeAlias = "Callable[[], object]"


class Framebuf(Display):
    """A display that draws on `surface`, a `FrameBuffer` of any format, in its `white` and `black`."""

    LIMITS = (4096, 4096)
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
        set_contrast: "Callable[[int], object] | None" = None,
        kind: str = "oled",
        white: int = 1,
        black: int = 0,
        **options: "Any",
    ) -> None:
        import framebuf  # a PC has none, and reads this class to check board files

        self.kind = kind
        super().__init__(width, height, **options)
        self._framebuf = framebuf
        self._surface, self._show, self._to_sleep, self._wake = surface, show, sleep, wake
        self._set_contrast = set_contrast
        self.has_contrast = set_contrast is not None
        self._background = white if self.blank else black
        self._palette = framebuf.FrameBuffer(bytearray(4), 2, 1, framebuf.RGB565)  # holds any colour
        self._palette.pixel(0, 0, black)
        self._palette.pixel(1, 0, white)
        self.sink = Strips(self, self._put)

    @classmethod
    def from_config(
        cls, config: "Settings", peripheral: "Any", pins: "Settings", options: "Settings"
    ) -> Display:
        module, name = options.pop("module"), options.pop("class")
        objects = {"$" + role: pin for role, pin in pins.items()}
        objects["$bus"] = peripheral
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
        if callable(getattr(driver, "contrast", None)):
            options["set_contrast"] = driver.contrast
        level = options.pop("contrast", None)
        display = cls(surface, show=lambda: show(*show_arguments), **options)
        if level is not None:
            display.contrast(level)
        return display

    def contrast(self, level: int) -> None:
        if self._set_contrast is None:
            raise ValueError("this display has no contrast setting, as its own driver has no contrast()")
        check_contrast(level)
        self.submit(lambda: _call(self._set_contrast, level))

    def start_update(self) -> None:
        if self._asleep:
            _call(self._wake)
            self._asleep = False
        if not self.was_known:
            self._surface.fill(self._background)
        self.sink.start(self.region)

    def _put(self, region: "Region", lines: memoryview) -> None:
        strip = self._framebuf.FrameBuffer(lines, region[2], region[3], self._framebuf.MONO_HLSB)
        self._surface.blit(strip, region[0], region[1], -1, self._palette)

    def end_update(self) -> None:
        _call(self._show)

    def power_down(self) -> None:
        if not self._asleep:
            self._asleep = True
            _call(self._to_sleep)


def _attribute(owner: "Any", path: str) -> "Any":
    for name in path.split("."):
        owner = getattr(owner, name)
    return owner


def _call(action: "Callable[..., object] | None", *arguments: int) -> None:
    try:
        if action is not None:
            action(*arguments)
    except Exception as error:
        raise DeviceError(f"the display's own driver failed: {error!r}; check the wiring")


DRIVERS: "Drivers" = {"framebuf": Framebuf}
