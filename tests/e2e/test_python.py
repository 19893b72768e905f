"""Scripts for MicroPython, CircuitPython and the Raspberry Pi, and the stand-ins that they use."""

import harness
import scripts
from scripts import MICROPYTHON, WIRING

# Each shows a number on GPIO 5 and 4, which are pins 29 and 7 of a Raspberry Pi's header, and 21
# and 7 to wiringpi.
PLATFORMS = {
    "rp2040": """
        import board, digitalio
        pins = [digitalio.DigitalInOut(pin) for pin in (board.GP5, board.GP4)]
        pins[0].switch_to_output(True)
        pins[1].switch_to_output(True, digitalio.DriveMode.OPEN_DRAIN)
        driver.show(*(lambda level, pin=pin: setattr(pin, "value", level) for pin in pins), 1234)""",
    "stm32": """
        import pyb
        driver.show(*(pyb.Pin(name, pyb.Pin.OUT_PP, value=1) for name in ("X6", "A4")), 1234)""",
    "RPi": """
        import RPi.GPIO as GPIO
        GPIO.setmode(GPIO.BOARD)
        GPIO.setup([29, 7], GPIO.OUT, initial=GPIO.HIGH)
        driver.show(lambda v: GPIO.output(29, v), lambda v: GPIO.output(7, v), 1234)
        GPIO.cleanup()""",
    "wiringpi": """
        from wiringpi import GPIO, digitalWrite, pinMode, wiringPiSetup
        wiringPiSetup()
        for pin in 21, 7:
            digitalWrite(pin, GPIO.HIGH), pinMode(pin, GPIO.OUTPUT)
        driver.show(lambda v: digitalWrite(21, v), lambda v: digitalWrite(7, v), 1234)""",
    "gpiod 1": """
        import gpiod
        lines = gpiod.Chip("gpiochip0").get_lines([5, 4])
        lines.request(consumer="test", type=gpiod.LINE_REQ_DIR_OUT, default_vals=[1, 1])
        driver.show(*(line.set_value for line in lines), 1234)""",
    "gpiod 2": """
        import gpiod, os
        from gpiod.line import Direction, Value
        path, = ("/dev/" + name for name in set(os.listdir("/dev")) if name == "gpiochip0")
        settings = gpiod.LineSettings(direction=Direction.OUTPUT, active_low=True)
        with gpiod.request_lines(path, consumer="test", config={(5, 4): settings}) as request:
            driver.show(*(lambda v, n=n: request.set_value(n, Value(1 - v)) for n in (5, 4)), 1234)""",
    "gpiozero": """
        from gpiozero import DigitalOutputDevice, OutputDevice
        clk = OutputDevice("BOARD29", active_high=False)
        dio = DigitalOutputDevice("GPIO4")
        def release(level):
            dio.pin.function = "input" if level else "output"
        driver.show(lambda level: clk.off() if level else clk.on(), release, 1234)""",
    "lgpio": """
        import lgpio
        chip = lgpio.gpiochip_open(0)
        for pin in 5, 4:
            lgpio.gpio_claim_output(chip, pin, 1)
        driver.show(*(lambda v, n=n: lgpio.gpio_write(chip, n, v) for n in (5, 4)), 1234)""",
    "lgpio, whose write makes an output": """
        import lgpio
        chip = lgpio.gpiochip_open(0)
        lgpio.gpio_claim_input(chip, 4)
        driver.show(*(lambda v, n=n: lgpio.gpio_write(chip, n, v) for n in (5, 4)), 1234)""",
}


class Platforms(scripts.Case):
    def test_each_shows_a_number_on_the_board_that_its_imports_imply(self):
        for name, text in PLATFORMS.items():
            with self.subTest(name):
                pins = "CLK=PA5,DIO=PA4" if name == "stm32" else "CLK=5,DIO=4"
                report = self.report("firmware", self.script(text, "import driver\n"), *WIRING[:3], pins)
                self.assertEqual(report["text"], "1234")
                board = name if name in ("rp2040", "stm32") else "raspberry-pi"
                self.assert_note(report, f"runs as on the {board}")

    def test_drivers_are_found_and_their_folders_stay_clean(self):
        self.write("project/above.py", "import machine")
        self.write("project/examples/one/lib/inside/__init__.py", "from . import part")
        self.write("project/examples/one/lib/inside/part.py", "")
        self.write("shelf/named.py", "")
        self.write("shelf/repository/driver.py", scripts.DRIVER)
        self.write("project/json.py", "raise ImportError('a parent hides no module of Python')")
        self.write("project/examples/one/code.py", "import above, inside, json, named\n"
                   + MICROPYTHON + "show(56)  # on a NodeMCU")
        report = self.report("firmware", "project/examples/one", *WIRING[:3], "CLK=D1,DIO=D2",
                             "--libraries", "shelf")
        self.assertEqual(report["text"], "0056")
        self.assert_note(report, "esp8266, since it imports machine and mentions NodeMCU")
        self.assertEqual(list(self.dir.rglob("__pycache__")), [])

    def test_micropython_is_more_lenient_than_python(self):
        self.write("odd.py", b"if 1 is 1:\n\tmachine  # \xCA\xB1\n        gc\nname = '\t'\n")
        report = self.play("""
            import sys, gc, odd, ustruct, ujson
            assert len(odd.name) == 1
            class Counter:
                STEP = const(3)
                @micropython.native
                def next(self, value: NoSuchType): return value + STEP
            data = bytearray(1)
            data[0] = ~Counter().next(0)
            year, month, day, hour, minute, second, weekday, yearday = time.localtime()
            print(data[0], sys.platform, gc.mem_free() > 0, ujson.load(open("settings.json")))
            show(100 * hour + minute)""", "--mcu", "rp2040", start=MICROPYTHON
            + "open('settings.json', 'w').write('[7]')\n")
        self.assertEqual((report["text"], report["uart"]), ("1234", "252 rp2 True [7]\n"))
        self.assert_note(report, "start at 2025-01-01 12:34:00")

    def test_a_long_printed_line_is_cut_between_characters(self):
        script = self.script("show(1); print('x' * 999 + '温度')")
        lines = self.segsim("firmware", script, *WIRING).stdout.splitlines()
        self.assertEqual([line.split()[1] for line in lines if line.startswith("uart")],
                         ["x" * 999 + "温", "度"])


class Time(scripts.Case):
    def test_mktime_carries_a_month_into_the_year(self):
        report = self.play("""
            for month, day in (13, 1), (13, 0), (0, 15):
                print(time.localtime(time.mktime((2025, month, day, 0, 0, 0, 0, 0)))[:3])
            show(1)""")
        self.assertEqual(report["uart"], "(2026, 1, 1)\n(2025, 12, 31)\n(2024, 12, 15)\n")

    def test_a_day_passes_and_the_clocks_agree(self):
        report = self.play("""
            import datetime, time
            for _ in range(24):
                time.sleep(3600)
            print(datetime.datetime.now().strftime("%d %H:%M"), datetime.date.today(),
                  time.strftime("%d %H:%M"), time.localtime().tm_mday, int(time.monotonic()))
            """, "--for", "25h", start="", status=None)
        self.assertEqual(report["uart"], "02 12:34 2025-01-02 02 12:34 2 86400\n")

    def test_a_script_on_linux_can_choose_its_time_zone_and_its_clock(self):
        report = self.play("""
            import datetime, os, time
            os.environ["TZ"] = "JST-9"
            time.tzset()
            time.sleep(5)
            print(time.localtime().tm_hour, time.gmtime().tm_hour, time.strftime("%H"),
                  time.ctime()[11:13], datetime.datetime.now().hour, datetime.datetime.utcnow().hour,
                  int(time.clock_gettime(time.CLOCK_MONOTONIC)),
                  time.clock_gettime_ns(time.CLOCK_REALTIME) // 10**9 - int(time.time()))
            """, "--for", "6s", start="", status=None)
        self.assertEqual(report["uart"], "21 12 21 21 21 12 5 0\n")

    def test_circuitpythons_time_is_whole_seconds(self):
        report = self.play("import board, time; print(time.time())", start="", status=None)
        self.assertEqual(report["uart"], "1735734840\n")

    def test_a_timer_ends_a_wait_for_a_flag_and_outlives_the_script(self):
        report = self.play("""
            count = 0
            def tick(timer):
                global count
                count += 1
                show(count)
            machine.Timer(0, period=1, callback=print)
            machine.Timer(0).init(period=100, callback=tick)
            while count < 3:
                pass
            print(time.ticks_ms() // 10)""", "--for", "1050ms")
        self.assertEqual((report["text"], report["uart"]), ("0010", "30\n"))

    def test_threads_and_tasks_take_turns_in_simulated_time(self):
        report = self.play("""
            import asyncio, queue, threading, time
            log, box = [], queue.Queue()
            def work(name, seconds):
                for _ in range(2):
                    time.sleep(seconds)
                    box.put(name)
            for job in ("a", 20), ("b", 30):
                threading.Thread(target=work, args=job).start()
            for _ in range(4):
                print(box.get(), int(time.monotonic()), end=" ")
            async def main():
                await asyncio.gather(asyncio.sleep(100), asyncio.sleep(200))
            asyncio.run(main())
            print(threading.Event().wait(5), int(time.monotonic()))
            """, "--for", "300s", start="", status=None)
        self.assertEqual(report["uart"], "a 20 b 30 a 40 b 60 False 265\n")

    def test_micropythons_asyncio_wakes_for_an_interrupt(self):
        report = self.play("""
            import uasyncio as asyncio
            flag = asyncio.ThreadSafeFlag()
            Pin(12, Pin.IN, Pin.PULL_UP).irq(lambda pin: flag.set(), Pin.IRQ_FALLING)
            async def answer():
                await flag.wait()
                await asyncio.sleep_ms(200)
                show(time.ticks_ms())
            asyncio.create_task(answer())
            asyncio.get_event_loop().run_forever()""", "--hold", "700ms=12=low")
        self.assertEqual(report["text"], "0900")

    def test_the_outcome_does_not_depend_on_how_time_is_cut_up(self):
        self.script("""
            import random
            button = Pin(12, Pin.IN, Pin.PULL_UP)
            button.irq(lambda pin: show(time.ticks_us() % 10000))
            machine.Timer(0, period=7, callback=lambda timer: show(hash("text") % 10000))
            while True:
                clk(0)
                show(1000 * clk() + 2000 * button() + random.randrange(1000))""")
        for name, wait in (("whole", {"wait": "21ms"}),
                           ("cut", {"repeat": 4200, "steps": [{"wait": "5us"}, {"release": "all"}]})):
            self.scenario([wait, {"hold": {"12": "low"}}, wait], name + ".json")
            self.segsim("run", name + ".json", "--run-native", "--vcd", name + ".vcd", status=None)
        whole = harness.read_vcd(self.dir / "whole.vcd")
        self.assertGreater(len(whole["CLK"]), 2000)
        self.assertTrue(whole == harness.read_vcd(self.dir / "cut.vcd"), "the waveforms differ")


class Inputs(scripts.Case):
    def test_a_button_a_voltage_serial_input_and_restarts(self):
        self.script("""
            button = Pin(12, Pin.IN, Pin.PULL_UP)
            show(1)
            while button():
                time.sleep_ms(5)
            show(machine.ADC(0).read_u16() // 64)
            show(len(input()))
            time.sleep(1)
            machine.reset()""")
        def then(step, text):
            return [step, {"wait": "100ms"}, {"expect": {"text": text}}]
        self.segsim("run", "--run-native", self.scenario([
            *then({"analog": {"GP26": "1.65V"}}, "0001"), *then({"hold": {"GP12": "low"}}, "0511"),
            {"hold": {"GP12": "release"}}, *then({"serial": "x" * 300 + "\n"}, "0300"),
            *then({"wait": "1100ms"}, "0001"), *then({"hold": {"GP12": "low"}}, "0511"),
            {"hold": {"GP12": "release"}}, *then({"reset": "mcu"}, "0001"),
            *then({"power": "cycle"}, "0001")], mcu="rp2040"))

    def test_a_uart_and_a_voltage_above_the_supply_get_notes(self):
        report = self.play("machine.UART(1, 9600).write('AT'); show(1)", "--mcu", "rp2040",
                           "--analog", "GP26=5V")
        self.assert_note(report, "UART(1) is joined to the console")
        self.assert_note(report, "supply of 3.3 V")

    def test_deep_sleep_and_the_watchdog_restart_the_script(self):
        for ending, starts, note in (("machine.deepsleep(600)", 4, "restarted the MCU after"),
                                     ("machine.WDT(timeout=700)", 3, "watchdog was not fed"),
                                     ("machine.deepsleep()", 1, "in deep sleep")):
            with self.subTest(ending):
                report = self.play(f"print('start')\nshow(1)\n{ending}")
                self.assertEqual(report["uart"], "start\n" * starts)
                self.assert_note(report, note)

    def test_rpi_gpio_calls_back_once_for_a_bouncing_button(self):
        holds = [f"--hold={time}ms=12={level}" for time, level in
                 ((100, "low"), (101, "high"), (102, "low"), (300, "high"), (400, "low"))]
        report = self.play("""
            import signal, time
            from RPi import GPIO
            GPIO.setmode(GPIO.BCM)
            GPIO.setup(12, GPIO.IN, pull_up_down=GPIO.PUD_UP)
            GPIO.add_event_detect(12, GPIO.FALLING, bouncetime=50,
                                  callback=lambda pin: print(pin, round(time.monotonic(), 2)))
            signal.pause()""", *holds, start="", status=None)
        self.assertEqual(report["uart"], "12 0.1\n12 0.4\n")


class Buses(scripts.Case):
    def test_i2c_drives_a_tm1650(self):
        for text in ("""
                from machine import I2C
                bus = I2C(0, freq=100000)
                write = bus.writeto""", """
                import board
                bus = board.I2C()
                write = bus.writeto""", """
                import smbus
                bus = smbus.SMBus(0)
                write = lambda address, data: bus.write_byte(address, *data)"""):
            with self.subTest(text):
                pins = "CLK=1,DIO=0" if "smbus" in text else "CLK=5,DIO=4"
                script = self.script(text + """
                for address, byte in zip((0x34, 0x35, 0x36, 0x37, 0x24), b"\\x06\\x5B\\x4F\\x66\\x01"):
                    write(address, bytes([byte]))""", "# Pico\n")
                report = self.report("firmware", script, "--board", "tm1650-4digit", "--map", pins,
                                     "--strict")
                self.assertEqual(report["text"], "1234")

    def test_a_gpiozero_button(self):
        report = self.play("""
            from gpiozero import Button
            import signal
            button = Button(12)
            print(button.is_pressed, button.wait_for_press(0.01), button.wait_for_press())
            button.when_pressed = lambda: print("down")
            button.when_released = lambda device: print("up", device is button)
            signal.pause()""", "--hold", "50ms=12=low", "--hold", "80ms=12=release",
            "--hold", "90ms=12=low", start="")
        self.assertEqual(report["uart"], "False False True\nup True\ndown\n")

    def test_pin_modes_have_their_boards_numbers(self):
        for mcu, numbers, output in ("esp32", "1 3 7", 3), ("rp2040", "0 1 2", 1):
            report = self.play(f"""
                print(Pin.IN, Pin.OUT, Pin.OPEN_DRAIN)
                clk.init(Pin.IN), clk.init({output}), show(1234)""", "--mcu", mcu)
            self.assertEqual((report["uart"].strip(), report["text"]), (numbers, "1234"))

    def test_spi_drives_a_strobe_chip_and_reads_its_keys(self):
        self.script("""
            from machine import Pin, SoftSPI
            import time
            stb = Pin(1, Pin.OUT, value=1)
            spi = SoftSPI(400000, polarity=1, phase=1, firstbit=SoftSPI.LSB, sck=2, mosi=3, miso=4)
            def send(*data, reads=0):
                stb(0), spi.write(bytes(data))
                answer = spi.read(reads, 0xFF)
                stb(1)
                return answer
            send(0x03), send(0x40), send(0xC0, 0x66, 0, 0x5B, *[0] * 11), send(0x8F)
            time.sleep_ms(50)
            print(send(0x42, reads=2).hex())""", "")
        self.segsim("run", "--run-native", "--strict", self.write("s.json", {
            "chip": "sm1623b", "firmware": {"file": "main.py", "map": "STB=1,CLK=2,DIN=3,DOUT=4"},
            "steps": [{"press": "K1:KS1"}, {"wait": "100ms"},
                      {"expect": {"ram": "66 00 5B", "uart": "0100"}}]}))


class Rest(scripts.Case):
    def test_what_is_not_simulated_gets_a_note(self):
        report = self.play("""
            import dht, network, ntptime
            machine.PWM(Pin(13)).duty(100)
            wlan = network.WLAN()
            wlan.connect("name", "key")
            Pin(34, Pin.OUT)
            machine.RTC().datetime((2030, 6, 1, 0, 9, 59, 59, 0))
            time.sleep(1)
            show(100 * machine.RTC().datetime()[4] + dht.DHT11(Pin(2)).temperature())""")
        self.assertEqual(report["text"], "1023")
        for fragment in "PWM is not", "Wi-Fi is not", "DHT sensor is not", "GPIO34":
            self.assert_note(report, fragment)

    def test_a_picos_own_spi_gets_a_note_for_the_low_bit_first(self):
        for bus, is_noted in ("SPI(0, ", True), ("SoftSPI(sck=Pin(18), ", False):
            report = self.play(f"machine.{bus}firstbit=machine.SPI.LSB); show(1)", "--mcu", "rp2040")
            self.assertEqual("use SoftSPI" in str(report["notes"]), is_noted)

    def test_framebuf_packs_pixels(self):
        report = self.play("""
            import framebuf
            for format in framebuf.MONO_VLSB, framebuf.MONO_HLSB, framebuf.MONO_HMSB:
                data = bytearray(8)
                frame = framebuf.FrameBuffer(data, 8, 8, format)
                frame.line(0, 0, 2, 2, 1)
                frame.rect(4, 5, 9, 3, 1)
                print(data.hex())
            show(0)""")
        self.assertEqual(report["uart"].split(),
                         ["01020400e0a0a0a0", "80402000000f080f", "0102040000f010f0"])


class Flags(scripts.Case):
    def test_a_missing_library_folder_is_refused(self):
        self.refuses(["firmware", self.script(""), *scripts.WIRING, "--libraries", "absent"],
                     "absent")

    def test_the_seed_chooses_the_random_numbers(self):
        first, again, other = (
            self.play("import os, random; print(random.getrandbits(30), os.urandom(4))",
                      "--seed", seed, "--run-native", "--for", "10ms", status=None)["uart"]
            for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)


if __name__ == "__main__":
    harness.main()
