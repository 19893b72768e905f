"""Sketches on an AVR: their files, their libraries, their errors and the cache."""

import os
import shutil
import signal
import subprocess

import harness
import sketches
from sketches import CLOCK, sketch


def library(name, number, member="number"):
    return f"#pragma once\nstruct {name} {{ int {member}() {{ return {number}; }} }};\n"


@harness.needs_part("AVR")
@harness.needs_tool("avr-g++")
class Case(sketches.Case):
    pass


class Files(Case):
    def test_the_example_counts_the_minutes(self):
        self.assertEqual(self.play(CLOCK.parent, duration="100ms", status=0)["text"], "1234")

    def test_a_folder_with_all_that_users_have(self):
        folder = "我的 \"it's\" $(x)/时 钟"
        main = sketch('SAY(FIRST); SAY(tab()); SAY(unit()); SAY(deep()); SAY(SHARED); SAY("\xB0"[0] & 255);',
                      '// \xCA\xB1\xD6\xD3\n#include "arduino.h"\n#include <wire.h>\n#include <Math.h>\n'
                      '#include <avr\\pgmspace.h>\n#include "CONFIG.H"\n#include "src/a/Deep.h"\n'
                      '#include "../shared.inc"')
        self.write(f"{folder}/时 钟.ino", main.replace("\n", "\r\n").encode("latin-1"))
        self.write(f"{folder}/a \"tab\".pde", "\ufeffint tab() { return 2; }")
        self.write(f"{folder}/Config.h", "\ufeff#define FIRST 1\nint unit();".encode("utf-16-le"))
        self.write(f"{folder}/unit.cpp", "int unit() { return 3; }")
        self.write(f"{folder}/src/a/Deep.h", 'extern "C" int deep();')
        self.write(f"{folder}/src/a/deep.c", "int deep(void) { return 4; }")
        self.write(f"{folder}/../shared.inc", "#define SHARED 5")
        before = sorted(self.dir.rglob("*"))
        for path in (f"{folder}/", f"{folder}/时 钟.ino", f"{folder}/a \"tab\".pde"):
            report = self.play(path)
            self.assertEqual(report["uart"], "1 2 3 4 5 176 ")
        self.assert_note(report, "arduino.h was taken to mean Arduino.h")
        self.assertEqual(sorted(self.dir.rglob("*")), before)

    def test_loose_sketches_take_only_what_they_use(self):
        self.write("one.ino", sketch("SAY(helper()); SAY(table[0]);", '#include "table.h"'))
        self.write("two.ino", sketch("this is broken"))
        self.write("helper.ino", "int helper() { return 7; }")
        self.write("table.h", "extern int table[];")
        self.write("table.cpp", '#include "table.h"\nint table[] = {8};')
        self.write("other.c", "#include <windows.h>\nint main(void) { return 0; }")
        self.write("src/unrelated.cpp", "#error")
        self.assertEqual(self.says("one.ino"), "7 8")
        self.refuses(["firmware", "."], "2 sketches (one.ino, two.ino); name one")

    def test_what_is_no_sketch_is_refused(self):
        self.refuses(["firmware", "absent.ino"], "absent.ino", "No such file")
        os.mkfifo(self.dir / "pipe.ino")
        self.refuses(["firmware", "pipe.ino"], "not a plain file")
        self.refuses(["firmware", CLOCK, "--mcu", "teensy"], '"teensy"', "uno, nano, mega")
        self.refuses(["firmware", CLOCK, "--libraries", "absent"], '"absent" are not a folder')


class Libraries(Case):
    USER = sketch("SAY(Thing().number());", "#include <Thing.h>")

    def test_each_place_is_searched_in_its_order(self):
        home = {**os.environ, "HOME": str(self.dir / "home")}
        self.write("a/a.ino", self.USER)
        self.write("home/Arduino/libraries/Thing/Thing.h", library("Thing", 1))
        self.write("all/Things-main/src/Thing.h", library("Thing", 2))
        self.write("all/Things-main/examples/basic/b/b.ino", self.USER)
        self.write("one/Thing.h", library("Thing", 1))
        self.assertEqual(self.says("a", env=home), "1")
        self.assertEqual(self.says("a", "--libraries", "all", env=home), "2")
        self.assertEqual(self.says("a", "--libraries", "one", "--libraries", "all"), "1")
        self.assertEqual(self.says("all/Things-main/examples/basic/b", "--libraries", "one"), "2")

    def test_a_project_that_carries_its_library_or_is_one(self):
        self.write("a/clock.ino", self.USER)
        self.write("a/notes/Thing.h", "#error")
        self.assertIn("no library has Thing.h", self.failure("a/clock.ino")[0])
        self.write("a/Thing/Thing.h", library("Thing", 1))
        self.assertEqual(self.says("a/clock.ino"), "1")
        self.write("b/demo.ino", self.USER)
        self.write("b/library.properties", "")
        self.write("b/src/Thing.h", library("Thing", 2))
        self.assertEqual(self.says("b/demo.ino"), "2")

    def test_of_two_with_one_header_the_one_that_fits_is_taken(self):
        self.write("a/a.ino", self.USER)
        self.write("all/Thing/Thing.h", library("Thing", 1, member="other"))
        self.write("all/Vendor/Thing.h", library("Thing", 1))
        report = self.play("a", "--libraries", "all")
        self.assertEqual(report["uart"], "1 ")
        self.assert_note(report, "from the library Vendor, and Thing has one too")

    def test_a_platformio_project_whose_second_library_repeats_a_header(self):
        self.write("platformio.ini", "")
        self.write("src/main.cpp", sketch("SAY(Thing().number()); SAY(Other().number());",
                                          '#include <Thing.h>\n#include "Other.h"'))
        self.write("lib/Vendor/Thing.h", library("Thing", 1))
        self.write(".pio/libdeps/uno/Thing/Thing.h", "#error")
        self.write(".pio/libdeps/uno/Thing/Other.h", library("Other", 2))
        self.assertEqual(self.says("src/main.cpp"), "1 2")

    def test_a_missing_one_is_named(self):
        self.write("a/a.ino", sketch("", "#include <TM1637Display.h>"))
        message = self.failure("a")[0]
        for fragment in ("no library has TM1637Display.h", "avishorp/TM1637", "--libraries"):
            self.assertIn(fragment, message)

    def test_the_time_library_is_not_mistaken_for_the_compilers_header(self):
        self.write("a/a.ino", sketch("setTime(0);", "#include <Time.h>"))
        self.assertIn('install the library "Time"', self.failure("a")[0])


class Errors(Case):
    def test_all_of_the_compilers_output_is_shown_with_the_users_paths(self):
        self.write("my a/my a.ino", sketch("", "#include <Thing.h>"))
        self.write("my a/tab.ino", "".join(f"int f{i}() {{\treturn wrong{i}; }} // \033[2J\r\n"
                                           for i in range(60)))
        self.write("libs/Thing/Thing.h", "\nint broken = ;\n")
        self.write("s.json", {"board": "tm1637-colon", "steps": [{"wait": "1ms"}], "firmware": {
            "file": "my a", "libraries": "libs", "map": "CLK=2,DIO=3"}})
        lines = self.failure("my a", "--libraries", "libs")
        self.assertIn("does not compile for the uno: libs/Thing/Thing.h:2:14: error:", lines[0])
        column = 20 if sketches.avr_gcc_version() < 11 else 24  # later ones count a tab's width
        last = f"my a/tab.ino:60:{column}: error: 'wrong59' was not declared in this scope"
        self.assertIn(last, lines)
        self.assertNotRegex("\n".join(lines), r"\033|\\x0[9D]|test-cache|source/_")
        self.assertIn(last, self.segsim("run", "s.json", status=2).stderr)

    def test_a_missing_tool_is_named(self):
        message = self.failure(CLOCK, env={**os.environ, "PATH": str(self.dir)})[0]
        self.assertIn("apt install arduino-builder arduino-core-avr", message)


class Boards(Case):
    def test_one_that_is_too_large_for_an_uno_runs_on_a_mega(self):
        self.write("a.ino", sketch("SAY(NUM_DIGITAL_PINS + big[0]);", "volatile char big[3000];"))
        report = self.play("a.ino")
        self.assertEqual(report["uart"], "70 ")
        self.assert_note(report, "built for the mega, since it is too large")
        self.assertIn("Try --mcu mega", self.failure("a.ino", "--mcu", "uno")[0])

    def test_a_clock_of_its_own_gets_a_note(self):
        self.write("a.ino", sketch("", "#ifndef F_CPU\n#define F_CPU 1000000UL\n#endif\n"
                                       "#undef F_CPU\n# define F_CPU 8000000UL"))
        self.assert_note(self.play("a.ino"), "defines F_CPU as 8 MHz, but runs at 16 MHz")

    def test_any_header_of_the_cpp_library_points_to_a_larger_board(self):
        self.write("a.ino", sketch("", "#include <mutex>"))
        self.assertIn("Try --mcu esp32", self.failure("a.ino", "--mcu", "uno")[0])

    def test_a_pin_that_an_uno_lacks(self):
        self.write("a.ino", sketch("SAY(NUM_DIGITAL_PINS);", "#define DIO_PIN 22"))
        self.assert_note(self.play("a.ino"), "built for the mega, since it uses pin 22")
        self.write("b.ino", sketch("SAY(NUM_DIGITAL_PINS);",
                                   "#ifdef ESP32\n#define CLK 22\n#endif\n#define CLK_DELAY 50\n"
                                   "int radio = 30, dio = 20 / 4;"))
        self.assertEqual(self.says("b.ino"), "20")


class Cache(Case):
    def test_a_sketch_is_built_once_for_each_change(self):
        cache = self.dir / "my 缓存"
        (self.dir / "calls").touch()
        env = {**self.with_builder(f'echo >> "{self.dir}/calls"\n[ -e "{self.dir}/stop" ] && kill $$'),
               "XDG_CACHE_HOME": str(cache)}
        self.write("a/a.ino", Libraries.USER)
        header = self.write("Thing/Thing.h", library("Thing", 1))
        command = [harness.SEGSIM, "firmware", "a", *sketches.WIRING, "--libraries", "Thing",
                   "--for", "30ms", "--json"]

        def run_expecting(number, builds):
            self.assertEqual(self.says("a", "--libraries", "Thing", env=env), str(number))
            self.assertEqual(len((self.dir / "calls").read_text()), builds)

        runs = [subprocess.Popen(command, cwd=self.dir, env=env, stdout=subprocess.PIPE, text=True)
                for _ in range(3)]
        for run in runs:
            self.assertIn('"uart":"1 "', run.communicate()[0])
        run_expecting(1, builds=1)

        # The size and the time stay the same, and the first try is interrupted.
        times = header.stat()
        header.write_text(library("Thing", 2))
        os.utime(header, ns=(times.st_atime_ns, times.st_mtime_ns))
        stop = self.write("stop", "")
        self.assertIn("was stopped", self.failure("a", "--libraries", "Thing", env=env)[0])
        stop.unlink()
        old = [cache / "segsim" / "sketches" / f"{i:016x}" for i in range(250)]
        for i, folder in enumerate(old):
            folder.mkdir()
            os.utime(folder, (i, i))
        run_expecting(2, builds=3)
        self.assertEqual([folder.exists() for folder in old], [False] * 52 + [True] * 198)
        # Only the first build compiled the core.
        self.assertEqual(len(list(cache.rglob("wiring.c.o"))), 1)

    def test_no_compiler_outlives_a_signal_to_segsim_alone(self):
        self.write("a.ino", sketch(""))
        self.write("s.json", {"firmware": "a.ino", "steps": []})
        self.write("t.json", {"firmware": "a.ino", "steps": []})
        for words, number, status in [
                (["firmware", "a.ino"], signal.SIGTERM, -signal.SIGTERM),
                (["run", "s.json"], signal.SIGKILL, -signal.SIGKILL),
                (["run", "s.json", "t.json", "--jobs", "2"], signal.SIGTERM, 130)]:
            builder = sketches.SlowBuilder(self)
            run = subprocess.Popen([harness.SEGSIM, *words], cwd=self.dir, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.DEVNULL, env=os.environ | builder.environment)
            self.addCleanup(run.kill)
            self.assertEqual(builder.read(), b"\n")
            run.send_signal(number)
            self.assertEqual(builder.read(), b"", words)
            self.assertEqual(run.wait(), status)

    def test_it_works_with_no_home(self):
        temporary = self.dir / "tmp"
        self.play(CLOCK)
        shutil.copytree(f"{os.environ['XDG_CACHE_HOME']}/segsim/sketch-cores",
                        temporary / f"segsim-cache-{os.geteuid()}" / "sketch-cores")
        env = {"PATH": os.environ["PATH"], "TMPDIR": str(temporary)}
        for home in ({}, {"HOME": str(self.write("file", "")), "XDG_CACHE_HOME": "relative"}):
            self.assertEqual(self.play(CLOCK, duration="100ms", env=env | home)["text"], "1234")
        self.assertEqual(len(list(temporary.glob("*/sketches/*/sketch"))), 1)


if __name__ == "__main__":
    harness.main()
