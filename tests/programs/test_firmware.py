"""The parts of inkdot's firmware that only MicroPython has, and the rest of `machine`."""

from tests.programs.sources import bar


def test_a_framebuffer_shows_its_pixels_and_is_a_source_for_its_canvas(run):
    source = """
        import framebuf, inkdot
        oled = inkdot.framebuffer()
        oled.hline(0, 0, 20, 1)
        sprite = framebuf.FrameBuffer(bytearray(b"\\x01" * 7), 7, 8, framebuf.MONO_VLSB)
        oled.canvas.blit(oled, 0, 10)  # which overlaps itself
        oled.canvas.blit(sprite, 0, 30)
        oled.show()
    """
    glass = run(source).glass()
    assert [bar(glass, y) for y in (0, 10, 20, 30)] == [20, 20, 0, 7]


def test_tasks_run_while_epaper_refreshes(run):
    source = """
        import asyncio, inkdot
        from inkdot.canvas import Canvas
        async def count():
            while True:
                await asyncio.sleep(1)
                print("second")
        async def main():
            canvas = Canvas(250, 122)
            canvas.hline(0, 3, 40, 1)
            asyncio.create_task(count())
            await inkdot.open_display().show_async(canvas)
        asyncio.run(main())
    """
    done = run(source, 20, board="pico-epaper-2.13")
    assert (done.output, bar(done.glass(), 3)) == ("second\n" * 4, 40)


def test_outputs_remember_their_settings(run):
    source = """
        from machine import ADC, PWM, Pin, Signal
        led, buzzer = Pin("LED", Pin.OUT), PWM(Pin(16), freq=1000, duty_u16=16384)
        led.toggle()
        print(led, led.value(), Signal(led, invert=True).value(), buzzer.freq(), buzzer.duty_ns())
        print(round(27 - (ADC(ADC.CORE_TEMP).read_u16() * 3.3 / 65535 - 0.706) / 0.001721))
    """
    assert run(source).output == "Pin(GPIO25) 1 0 1000 250004\n27\n"


def test_an_older_driver_builds_its_transfers_by_hand(run):
    source = """
        from machine import Pin, SoftI2C
        i2c = SoftI2C(Pin(5), Pin(4))
        i2c.start()
        i2c.write(b"\\x78\\x00")
        i2c.write(b"\\x8d\\x14\\xa5\\xaf")  # every dot lit
        i2c.stop()
    """
    assert bar(run(source).glass(), 0) == 128
