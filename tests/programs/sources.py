"""Programs for the tests of `host run`."""

from textwrap import dedent

# A driver in the manner of micropython-lib's, as a program that knows nothing of inkdot brings it.
DRIVER = """
    import framebuf

    class Oled(framebuf.FrameBuffer):
        ADDRESS = const(0x3C)

        def __init__(self, i2c):
            self.i2c, self.buffer = i2c, bytearray(1024)
            super().__init__(self.buffer, 128, 64, framebuf.MONO_VLSB)
            self.command(0x20, 0, 0xA1, 0xC8, 0x8D, 0x14)
            self.show()
            self.command(0xAF)

        def command(self, *codes):
            self.i2c.writeto(ADDRESS, bytes((0,) + codes))

        def show(self):
            self.command(0x21, 0, 127, 0x22, 0, 7)
            self.i2c.writevto(ADDRESS, (b"\\x40", self.buffer))
"""

# A bar as long as the count of presses on GPIO 15, and another as long as the volts on GPIO 26.
COUNTER = """
    import time
    from machine import ADC, Pin
    import inkdot
    from inkdot.canvas import Canvas

    display, canvas = inkdot.open_display(), Canvas(128, 64)
    button, knob, count = Pin(15, Pin.IN, Pin.PULL_UP), ADC(26), 0

    def pressed(pin):
        global count
        count += 1
        print("press", count)

    button.irq(pressed, Pin.IRQ_FALLING)
    print("ready")
    while True:
        canvas.fill(0)
        canvas.fill_rect(0, 0, 10 * count, 8, 1)
        canvas.fill_rect(0, 56, knob.read_u16() * 100 // 65535, 8, 1)
        display.show(canvas)
        time.sleep_ms(20)
"""

# It uses most of what is stood in for, and ends by itself.
SCENE = """
    import asyncio, framebuf, machine, time
    from array import array
    import inkdot
    from inkdot.canvas import Canvas, grey

    display, canvas = inkdot.open_display(), Canvas(128, 64)
    machine.RTC().datetime((2030, 2, 3, 0, 4, 5, 0, 0))
    sprite = framebuf.FrameBuffer(bytearray(64 * 4), 64, 32, framebuf.MONO_VLSB)
    sprite.text("%d-%d %d" % (time.localtime()[1], time.localtime()[7], time.time() // 10**8), 0, 0)
    sprite.ellipse(12, 20, 11, 7, 1, True, 11)
    sprite.poly(28, 9, array("h", [0, 0, 33, 5, 4, 21, 15, 2]), 1, True)
    with open("/words.txt") as file:
        canvas.text(file.read(), 0, 50)

    @micropython.viper
    def stripe(buffer: ptr8, count: int):
        for at in range(count):
            buffer[at] = 1023 - at

    async def ball(x):
        await asyncio.sleep_ms(200 - x)
        canvas.circle(x, 30, 14, grey(x), True)

    async def main():
        await asyncio.gather(ball(90), ball(105))

    stripe(canvas.buffer, 48)
    canvas.blit(sprite, 2, 10)
    asyncio.run(main())
    display.show(canvas)
"""


def write(folder, files):
    for name, source in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(dedent(source).lstrip("\n"), encoding="utf-8")
    return folder


def bar(glass, y):
    """The lit dots in one row."""
    return sum(bool(glass.getpixel((x, y))) for x in range(glass.width))
