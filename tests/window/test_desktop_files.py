"""Opening files, teaching a panel, and fonts, in the real window."""

import ctypes
import json
import signal
import subprocess
from pathlib import Path

import harness
import sketches
from test_desktop import AMBER, BLUE, CARD, PANEL, RED, WHITE, Desktop, eventually

# In the default window, as in test_desktop.py.
MIDDLE_COLUMN = (638, 200, 640, 520)
TOP_BAR_MIDDLE = (500, 8, 780, 36)
SECOND_PICTURE = (160, 646)
CONSOLE_END = (0, 560, 600, 595)
BANNER_LINK = (480, 305, 600, 333)
SEGMENT_E, SEGMENT_C, LED = (228, 178), (266, 178), (358, 258)  # of the taught board

# Holds up the window that starts it, unless there is a file named "go". Shows 1111, and then 2222.
SCRIPT = """
import os
import signal
import utime
from machine import Pin

if not os.path.exists("go"):
    os.kill(os.getppid(), signal.SIGSTOP)
clk, dio = Pin(2, Pin.OUT, value=1), Pin(3, Pin.OUT, value=1)

def drive(pin, level):
    pin.value(level)
    utime.sleep_us(5)

def send(*data):
    drive(dio, 0)
    for byte in data:
        for bit in range(9):
            drive(clk, 0)
            drive(dio, byte >> bit & 1)
            drive(clk, 1)
    drive(clk, 0)
    drive(clk, 1)
    drive(dio, 1)

for segments in (0x06, 0x5B):
    utime.sleep_ms(100)
    send(0x40)
    send(0xC0, *[segments] * 4, 0, 0)
    send(0x8F)
while True:
    utime.sleep_ms(100)
"""


def add_key(display_name, character):
    """Gives a character a key for good. xdotool would borrow one for a moment, and a window that
    reads the key after that moment gets no text."""
    spare_keycode, unicode_keysyms = 248, 0x1000000
    xlib = ctypes.CDLL("libX11.so.6")
    xlib.XOpenDisplay.restype = ctypes.c_void_p
    display = ctypes.c_void_p(xlib.XOpenDisplay(display_name.encode()))
    keysym = ctypes.c_ulong(unicode_keysyms + ord(character))
    xlib.XChangeKeyboardMapping(display, spare_keycode, 1, ctypes.byref(keysym), 1)
    xlib.XCloseDisplay(display)


def is_amber(colour):
    return colour[0] > 200 and colour[1] > 140 and colour[2] < 90


def scenario(*steps):
    return {"board": "tm1637-colon", "steps": list(steps)}


class Files(Desktop):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        add_key(cls.environment["DISPLAY"], "灯")

    def type_while_stopped(self, text):
        """As on a busy machine, the window reads the keys only when all have been typed."""
        self.viewer.send_signal(signal.SIGSTOP)
        self.x("type", text)
        self.viewer.send_signal(signal.SIGCONT)

    def capture(self, name, *steps):
        self.segsim("run", self.write("source.json", scenario(*steps, {"wait": "30ms"})),
                    "--vcd", name)

    def test_the_browser_opens_a_chinese_name_and_remembers_it(self):
        (self.dir / "sub").mkdir()
        self.write("sub/other.json", scenario({"show": "7777"}))
        self.write("sub/灯.json", scenario({"show": "1234"}))
        self.open()
        self.x("key", "ctrl+o")
        self.type_line("sub")
        self.type_while_stopped("灯")
        self.x("key", "Return")
        self.await_text("1234")
        self.x("key", "ctrl+q")
        self.assert_quits()

        self.open()
        self.click((24, 22))
        self.await_colour(MIDDLE_COLUMN, CARD)
        self.click((500, 182))
        self.await_text("1234")

    def test_a_first_file_that_needs_a_map_gets_a_question(self):
        self.capture("good.vcd", {"show": "4321"})
        text = (self.dir / "good.vcd").read_text()
        self.write("swapped.vcd", text.replace(" CLK ", " X ").replace(" DIO ", " CLK ")
                   .replace(" X ", " DIO "))
        self.open("swapped.vcd")
        self.await_colour(MIDDLE_COLUMN, BLUE)
        self.x("key", "Return")
        self.await_picture(PANEL)
        self.x("key", "F2")
        self.click((400, 268))  # tm1637-colon
        self.await_text("4321")

        self.x("key", "ctrl+q")
        self.assert_quits()
        self.open("swapped.vcd")
        self.x("key", "ctrl+q")
        self.assertIn("--map CLK=DIO,DIO=CLK", self.viewer.communicate(timeout=120)[0])
        self.assertEqual(self.viewer.returncode, 2)

    def test_a_panel_is_taught_corrected_saved_and_listed(self):
        # a to g are on SEG8 down to SEG2, the digits run backwards, and SEG1 of GRID1 is an LED.
        self.capture("panel.vcd", {"send": "40"}, {"send": "C0 E1 66 F2 DA 00 00"}, {"send": "8F"})
        self.open("panel.vcd", "--chip", "tm1637")
        self.await_colour(BANNER_LINK, BLUE)
        self.click((300, 318))
        self.await_colour((730, 107, 760, 110), BLUE)
        self.type_line("2347")
        self.await_colour((1150, 48, 1275, 70), BLUE)  # "Save board" has something to save

        self.click(SEGMENT_E)
        self.await_colour(PANEL, AMBER)
        self.click(SEGMENT_C)
        self.await_colour(PANEL, AMBER, there=False)
        self.click(LED)
        self.await_colour((290, 300, 292, 420), CARD)
        self.x("type", "灯")
        self.x("key", "Return", "ctrl+shift+s", "Return")
        eventually("a board file", (self.dir / "panel.board.json").exists)
        report = self.report("replay", "panel.vcd", "--board", "panel.board.json")
        self.assertEqual((report["text"], report["leds"]), ("3347", {"灯": True}))

        saved = (self.dir / "panel.board.json").read_text()
        self.x("key", "ctrl+z", "ctrl+shift+s", "Return", "Return", "Escape", "F2")
        self.await_colour((20, 250, 300, 275), WHITE)  # under "Your boards"
        self.assertEqual((self.dir / "panel.board.json").read_text(), saved)

    @harness.needs_part("AVR")
    @harness.needs_tool("avr-g++", "arduino-builder")
    def test_a_sketch_shows_all_that_its_compiler_said(self):
        self.write("bad.ino", "void setup() {\n  int x = ;\n  nothing();\n}\nvoid loop() {}\n")
        self.open("bad.ino")
        self.await_colour(MIDDLE_COLUMN, RED)
        rows = {y for _, y in self.pixels((200, 200, 1080, 520), lambda c: min(c) > 150)}
        self.assertGreaterEqual(sum(y - 1 not in rows for y in rows), 6)

    def test_a_file_that_does_not_open_is_never_replaced(self):
        text = "Time [s],CLK,DIO\n0,0,0\n1,1,0\n2,1,1\n3,0,1\n"
        capture = self.write("in.csv", text)
        self.start("in.csv", "--png", "in.csv", "--force")
        eventually("a refusal, or a question", lambda: self.viewer.poll() or self.x(
            "search", "--onlyvisible", "--name", " - segsim$"))
        self.viewer.terminate()
        self.assertEqual((self.viewer.wait(), capture.read_bytes()), (2, text.encode()))

    @harness.needs_part("AVR")
    @harness.needs_tool("arduino-builder", "avr-g++")
    def test_a_build_can_be_stopped_and_the_window_closed_during_one(self):
        self.write("s.json", scenario({"show": "1234"}))
        self.write("a.ino", "void setup() {}\nvoid loop() {}\n")
        self.open("s.json", **sketches.SlowBuilder(self).environment)
        for key in "Escape", "ctrl+q":
            builder = sketches.SlowBuilder(self)
            self.write("s.json", {"firmware": "a.ino", "name": key, "steps": []})
            self.assertEqual(builder.read(), b"\n")
            self.x("key", key)
            self.assertEqual(builder.read(), b"", key)
            if key == "Escape":
                self.await_colour(MIDDLE_COLUMN, RED)
        self.assert_quits()

    def test_a_slow_script_is_announced_and_its_past_can_be_seen_but_not_changed(self):
        self.start(self.write("slow.py", SCRIPT), "--board", "tm1637-colon")
        status = Path(f"/proc/{self.viewer.pid}/status")
        eventually("the script runs", lambda: "(stopped)" in status.read_text())
        self.window = self.x("search", "--onlyvisible", "--name", "^segsim$")
        self.await_colour(TOP_BAR_MIDDLE, BLUE)
        self.write("go", "")
        self.viewer.send_signal(signal.SIGCONT)
        self.await_source()
        self.await_text("2222")
        self.click(SECOND_PICTURE)
        self.await_text("1111")
        self.x("key", "Tab")
        self.type_line("show 7777")
        eventually("a warning in the console", lambda: self.pixels(CONSOLE_END, is_amber))
        self.x("key", "F5")
        self.await_text("2222")

    def fonts(self, *folders):
        listed = "".join(f"<dir>{folder}</dir>" for folder in folders)
        return str(self.write("fonts.conf", f"<fontconfig>{listed}<cachedir>{self.dir}/cache"
                                            "</cachedir></fontconfig>"))

    @harness.needs_tool("fc-match")
    def test_a_missing_font_is_told(self):
        self.write("b.json", json.dumps({"chip": "sm1617", "leds": [
            {"name": "电源", "seg": "SEG1", "grid": "GRID1"}]}))
        self.open("b.json", FONTCONFIG_FILE=self.fonts())
        eventually("advice", lambda: "fonts-dejavu-core" in self.x("getwindowname", self.window))
        self.x("key", "ctrl+q")
        self.assert_quits()

        (self.dir / "latin").mkdir()
        (self.dir / "latin" / "font.ttf").symlink_to(subprocess.check_output(
            ["fc-match", "--format", "%{file}", "DejaVu Sans"], text=True))
        self.open("b.json", FONTCONFIG_FILE=self.fonts(self.dir / "latin"))
        eventually("a warning in the console", lambda: self.pixels(CONSOLE_END, is_amber))


if __name__ == "__main__":
    harness.main()
