"""The view command where there is no display: its refusals, and runs that nobody watches."""

import functools
import json
import os
import resource
import shutil
import signal
import subprocess
import time
import wave
from unittest import mock

import avr
import harness
import test_replay_binary as binary
from captures import archive, strobe_bus

UNSEEN = {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy",
          "DBUS_SESSION_BUS_ADDRESS": "disabled:"}


class Command(harness.Case):
    def setUp(self):
        super().setUp()
        kept = {name: value for name, value in os.environ.items()
                if name not in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER")}
        environment = mock.patch.dict(os.environ, kept, clear=True)
        environment.start()
        self.addCleanup(environment.stop)

    def test_no_display_is_refused_and_leaves_no_file(self):
        self.refuses(["view", "--png", "a.png"], "no display", "DISPLAY")
        self.assertEqual(list(self.dir.iterdir()), [])

    def test_bad_input_is_refused_before_a_display_is_looked_for(self):
        scenario = self.write("s.json", {"chip": "sm1612", "steps": [{"sned": "40"}]})
        board = self.write("b.json", {"chip": "sm1612", "digits": []})
        self.refuses(["view", scenario], "s.json", "steps[0]")
        self.refuses(["view", "absent.vcd"], "absent.vcd")
        self.refuses(["view", self.write("a.elf", "text"), "--chip", "sm1612"], "a.elf")
        self.refuses(["view", "."], "not a plain file")
        self.refuses(["view", "--demo", "oven"], "oven", "cooker")
        self.refuses(["view", board, "--demo", "cooker"], "a file or a demo")
        self.refuses(["view", board, "--board", "cooker"], "keep one")
        self.refuses(["view", board, "--png", board], "replace an input")
        self.refuses(["view", "--vcd", "absent/a.vcd"], "absent/a.vcd")
        self.refuses(["view", "--module", "tm1637", "--module", "tm1637@STB=a"], "module 2", "STB")
        self.refuses(["view", "--demo", "cooker", "--module", "tm1637"], "leave out --module")

    def test_binary_captures_are_told_by_their_content(self):
        self.write("session", archive(binary.sal_members()))
        self.write("blocks", archive(binary.dsl_members()))
        for number, name in enumerate(binary.WAVE.names):
            self.write(f"out/digital_{number}.bin", binary.export_file(
                0, binary.export_chunk(0, binary.runs_of(binary.WAVE, name))))
        for path in ["session", "blocks", "out", "out/digital_1.bin"]:
            result = self.segsim("view", path, "--for", "20ms", env=os.environ | UNSEEN)
            self.assertIn('"1234"', result.stdout)
        self.refuses(["view", self.write("a.isf", ":WFMPRE:NR_PT 1;")], "Tektronix")

    def test_the_past_that_is_kept_in_a_file_has_a_limit(self):
        wave = strobe_bus().strobe([[0x40], [0xC0, *[6] * 14], [0x8F]] * 3)
        idle_clocks = "".join(f"{0.1 + n / 1e6:.6f},1,{n % 2},1\n" for n in range(200000))
        self.write("in.csv", wave.csv() + idle_clocks)
        self.write("a.py", "from machine import Pin\nclk = Pin(2, Pin.OUT)\n"
                           "while True:\n    clk.on()\n    clk.off()\n")
        for words, most in [(["in.csv", "--chip", "tm1628"], 10**6),
                            (["a.py", "--chip", "tm1637", "--map", "CLK=2,DIO=3"], 10**5)]:
            limit = functools.partial(resource.setrlimit, resource.RLIMIT_FSIZE, (most, most))
            result = self.segsim("view", *words, "--for", "2s", status=2, env=os.environ | UNSEEN,
                                 preexec_fn=limit)
            self.assertIn(f"reached its limit of {most / 2e6} MB", result.stderr)

    def test_help_needs_no_second_program_and_its_absence_is_named(self):
        alone = shutil.copy(harness.SEGSIM, self.dir)
        helped = subprocess.run([alone, "view", "--help"], capture_output=True, text=True)
        self.assertEqual(helped.returncode, 0)
        self.assertIn("--demo", helped.stdout)
        refused = subprocess.run([alone, "view"], capture_output=True, text=True)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("segsim-view", refused.stderr)

    def test_for_ends_at_its_time_and_writes_the_outputs(self):
        result = self.segsim("view", "--for", "200ms", "--vcd", "a.vcd", "--wav", "a.wav",
                             *harness.LOCKSTEP, env=os.environ | UNSEEN)
        self.assertIn('"1200"', result.stdout)
        self.assertEqual((self.dir / "a.vcd").read_text().split("#")[-1].split()[0], "200000000")
        with wave.open(str(self.dir / "a.wav")) as sound:
            self.assertEqual(sound.getnframes(), sound.getframerate() // 5)

    def test_for_prints_and_draws_every_module(self):
        scenario = self.write("s.json", {"modules": ["tm1637-colon", "tm1650-4digit@DAT=second"],
                                         "steps": [{"show": "12"}, {"module": 2, "show": "34"}]})
        result = self.segsim("view", scenario, "--for", "50ms", "--png", "window.png",
                             env=os.environ | UNSEEN)
        self.assertRegex(result.stdout, '(?s)module 1.*"12".*module 2.*"34"')
        self.segsim("run", scenario, "--png", "run.png")
        # The width and the height, from the header.
        self.assertEqual((self.dir / "window.png").read_bytes()[16:24],
                         (self.dir / "run.png").read_bytes()[16:24])


FAILING = {"chip": "tm1637", "steps": [{"show": "1234"}, {"wait": "20ms"}, {"expect": {"text": "9999"}}]}


class Outcome(harness.Case):
    def view(self, *arguments, status):
        return self.segsim("view", *arguments, status=status, env=os.environ | UNSEEN).stdout

    def test_a_failed_expectation_is_told_even_before_the_end(self):
        for more in [], [{"wait": "1h"}]:
            scenario = self.write("s.json", {**FAILING, "steps": FAILING["steps"] + more})
            self.assertRegex(self.view(scenario, "--for", "50ms", status=1), r"(?s)FAIL.*steps\[2\].*9999")

    def test_a_scenario_that_is_cut_short_neither_passes_nor_fails(self):
        scenario = self.write("s.json", {"chip": "tm1637", "steps": [
            {"send": "C0 06 00 00 00 00 00"}, {"wait": "40ms"}, {"send": "8F"}]})
        self.assertRegex(self.view(scenario, "--for", "20ms", status=0), "^stop.*\n.*not played to its end")
        self.assertRegex(self.view(scenario, "--for", "80ms", status=0), "^pass")

    def test_an_error_diagnostic_fails_as_it_does_in_run_and_replay(self):
        scenario = self.write("s.json", {"chip": "tm1637", "bus_clock": "2MHz", "steps": [{"show": "1"}]})
        self.segsim("run", scenario, "--vcd", "fast.vcd", status=1)
        self.assertIn("clock-rate", self.view(scenario, "--for", "30ms", status=1))
        capture = ["fast.vcd", "--chip", "tm1637"]
        self.segsim("replay", *capture, status=1)
        self.assertIn("clock-rate", self.view(*capture, "--for", "30ms", status=1))

    def test_a_failure_is_told_however_the_window_is_closed(self):
        # Opening plays it unseen, and then writes the recent list. The next picture is the window's.
        scenario = self.write("s.json", {**FAILING, "steps": [*FAILING["steps"], {"screenshot": "a.png"}]})
        picture, recent = self.dir / "a.png", self.dir / "segsim" / "recent.json"
        environment = os.environ | UNSEEN | {"XDG_STATE_HOME": str(self.dir)}
        for stop, more in (signal.SIGINT, []), (signal.SIGTERM, ["--for", "1h"]):
            with subprocess.Popen([harness.SEGSIM, "view", scenario, "--out", self.dir, *more], text=True,
                                  stdout=subprocess.PIPE, env=environment) as window:
                while window.poll() is None and not (
                        recent.exists() and picture.stat().st_mtime_ns > recent.stat().st_mtime_ns):
                    time.sleep(0.02)
                window.send_signal(stop)
                self.assertIn("9999", window.communicate(timeout=60)[0])
            self.assertEqual(window.returncode, 1)
            recent.unlink()

    def test_the_file_is_remembered_under_the_state_folder(self):
        scenario = self.write("s.json", FAILING)
        self.segsim("view", "s.json", "--for", "1ms", "--gif", "a.gif",
                    env=os.environ | UNSEEN | {"XDG_STATE_HOME": str(self.dir / "state")})
        recent = json.loads((self.dir / "state" / "segsim" / "recent.json").read_text())
        self.assertEqual([entry["file"] for entry in recent["files"]], [str(scenario.resolve())])
        self.assertEqual((self.dir / "a.gif").read_bytes()[:4], b"GIF8")


class Firmware(avr.Case):
    def test_it_is_known_by_its_content_and_played(self):
        firmware = self.example(avr.EXAMPLES / "timer" / "timer.c",
                                avr.EXAMPLES / "drivers" / "sm1612.c", name="firmware")
        result = self.segsim("view", firmware, *avr.WIRING, "--for", "100ms",
                             env=os.environ | UNSEEN)
        self.assertIn('"00.00"', result.stdout)

    def test_a_crash_is_not_lost_with_a_window_that_closes_by_itself(self):
        firmware = self.program("_delay_ms(10); ((void (*)(void))0x3F00)();")
        result = self.segsim("view", firmware, *avr.WIRING, "--for", "50ms", status=2,
                             env=os.environ | UNSEEN)
        self.assertIn("crashed", result.stderr)


if __name__ == "__main__":
    harness.main()
