"""Which existing files an output may replace, for every output of every command."""

import os
import json
import resource
import subprocess

import captures
import harness

SHOWING = {"chip": "sm1612", "steps": [{"show": "1"}]}
CAPTURE = captures.two_wire_bus().two_wire(captures.SHOW_NARROW)
RECORDINGS = ("--vcd", "--png", "--gif", "--wav")


class Outputs(harness.Case):
    def commands(self):
        """Each command line, with the option whose file name is still to come."""
        self.write("in.json", SHOWING)
        self.write("in.vcd", CAPTURE.vcd())
        self.write("in.hex", ":02000000FFCF30\n:00000001FF\n")
        lines = [(["run", "in.json"], (*RECORDINGS, "--junit")),
                 (["replay", "in.vcd"], RECORDINGS), (["boards", "cooker"], ["--png", "--gif"])]
        if harness.built_with("AVR"):
            lines.append((["firmware", "in.hex", "--chip", "tm1637", "--map", "CLK=2,DIO=3",
                           "--for", "1ms"], RECORDINGS))
        if harness.built_with("RTL"):
            lines.append((["crosscheck", "--chip", "tm1640", "--events", "9"], ["--junit"]))
        return [[*line, option] for line, options in lines for option in options]

    def test_another_kind_of_file_is_kept_unless_forced(self):
        for command in self.commands():
            for content in (b'{"steps": []}', CAPTURE.vcd().encode(), CAPTURE.sigrok(), b"\0",
                            b"<html><testsuite>", b"RIFF....AVI "):
                with self.subTest(command=command, content=content[:12]):
                    kept = self.write("kept", content)
                    self.refuses([*command, "kept"], "kept", "--force")
                    self.assertEqual(kept.read_bytes(), content)
            self.segsim(*command, "kept", "--force")
            self.assertNotEqual(kept.read_bytes(), content)

    def test_an_empty_file_its_own_kind_and_a_device_are_written(self):
        for command in self.commands():
            with self.subTest(command=command):
                output = self.write("output", b"")
                self.segsim(*command, "output")
                first = output.read_bytes()
                output.write_bytes(first + b"\n")
                self.segsim(*command, "output")
                self.assertEqual(output.read_bytes(), first)
                self.segsim(*command, os.devnull)

    def test_a_forgotten_name_is_explained_however_many_files_follow(self):
        names = [self.write(f"{n}.json", SHOWING).name for n in range(3)]
        for count in (1, 2, 3):
            for command in ("run", "replay", "firmware", "view"):
                self.refuses([command, "--png", *names[:count]], "0.json", "--force")

    def test_a_screenshot_is_refused_before_the_run(self):
        self.write("s.json", {"chip": "sm1612",
                              "steps": [{"screenshot": "a.png"}, {"screenshot": "b.png"}]})
        notes = self.write("b.png", "my notes")
        self.refuses(["run", "s.json"], "b.png", "--force")
        self.assertEqual((notes.read_text(), (self.dir / "a.png").exists()), ("my notes", False))
        self.segsim("run", "s.json", "--force")
        self.assertEqual(notes.read_bytes()[:4], b"\x89PNG")

    def test_force_never_replaces_the_input(self):
        self.write("in.json", SHOWING)
        self.refuses(["run", "in.json", "--png", "in.json", "--force"], "would replace an input")

    def test_force_never_replaces_what_a_scenario_reads(self):
        board = self.segsim("boards", "cooker", "--json").stdout
        kept = self.write("panel.json", board)
        self.write("in.json", {"board": "panel.json", "steps": [{"wait": "1ms"}]})
        self.refuses(["run", "in.json", "--junit", kept, "--force"], "would replace an input")
        self.assertEqual(kept.read_text(), board)

    def test_force_never_replaces_what_a_scenario_that_is_not_opened_names(self):
        files = {"面板.json": '{"chip": "sm1612"}', "a.hex": ":00000001FF", "app/driver.py": "pass",
                 "app/main.py": "import driver", "a/a.ino": '#include <Thing.h>\n',
                 "libs/Thing/Thing.h": "int thing;"}
        for name, text in files.items():
            self.write(name, text)
        self.write("t/1.json", SHOWING)
        for kept, scenario in [
                ("面板.json", json.dumps({"board": "../面板.json", "steps": [{"wiat": "1ms"}]})),
                ("面板.json", {"bord": "..\\面板.json", "steps": []}),
                ("面板.json", {"modules": ["tm1638", "../面板.json@CLK=a"], "steps": 1}),
                ("面板.json", {"board": "../面板.json", "steps": []}),
                ("a.hex", '{"firmware": "../a.hex" "steps": []}'),
                ("app/driver.py", {"firmware": "../app", "steps": []}),
                ("libs/Thing/Thing.h", {"firmware": {"file": "../a", "libraries": "../libs"}})]:
            self.write("t/2.json", scenario)
            for options in ([], ["--shard", "1/2"]):
                self.refuses(["run", "t", "--junit", kept, "--force", *options], kept, "an input")
                self.assertEqual((self.dir / kept).read_text(), files[kept])
        self.refuses(["run", "t", "--module", "面板.json@CLK=a", "--junit", "面板.json", "--force"],
                     "an input")
        self.segsim("run", "t", "--junit", "a.hex", "--force", status=2)
        self.assertIn("<error", (self.dir / "a.hex").read_text())

    def test_force_never_replaces_a_program_s_other_files(self):
        files = {"app/main.py": "import driver", "app/driver.py": "pass"}
        for name, text in files.items():
            self.write(name, text)
        wiring = ["--chip", "tm1637", "--map", "CLK=5,DIO=4"]
        for name, text in files.items():
            self.refuses(["firmware", "app", *wiring, "--vcd", name, "--force"],
                         "would replace an input")
            self.assertEqual((self.dir / name).read_text(), text)

    def test_a_full_disk_stops_the_sound_at_once(self):
        """Eleven hours of samples would take far more processor time than the limit allows."""
        for last in ([], [{"send": "50"}, {"wait": "1ms"}]):
            self.write("s.json", {"chip": "sm1612", "steps": [{"wait": "11h"}, *last]})
            result = subprocess.run(
                [harness.SEGSIM, "run", "s.json", "--wav", "/dev/full"], cwd=self.dir, text=True,
                capture_output=True,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (3, 3)))
            self.assertEqual(result.returncode, 2)
            self.assertIn("free some space", result.stderr)


if __name__ == "__main__":
    harness.main()
