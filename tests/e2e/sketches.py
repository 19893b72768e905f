"""Writes small Arduino sketches, and runs them."""

import json
import os
import select
import shutil
import subprocess

import harness

CLOCK = harness.ROOT / "examples" / "arduino" / "Clock" / "Clock.ino"
WIRING = ["--board", "tm1637-colon", "--map", "CLK=2,DIO=3"]


def sketch(setup, before=""):
    """One in which `SAY(x)` prints x and a space."""
    return ("#define SAY(...) (Serial.print(__VA_ARGS__), Serial.print(' '))\n"
            f"{before}\nvoid setup() {{ Serial.begin(115200); {setup} }}\nvoid loop() {{}}\n")


@harness.needs_tool("arduino-builder")
class Case(harness.Case):
    def play(self, path, *options, duration="30ms", status=None, **settings):
        """The report of a run, which need not use the display."""
        wiring = [] if "--map" in options else WIRING
        result = self.segsim("firmware", path, *wiring, "--for", duration, "--json", *options,
                             status=status, **settings)
        self.assertEqual(result.stderr, "")
        return json.loads(result.stdout)

    def says(self, path, *options, **settings):
        return self.play(path, *options, **settings)["uart"].strip()

    def failure(self, path, *options, **settings):
        """The lines of the error."""
        return self.segsim("firmware", path, *WIRING, *options, status=2,
                           **settings).stderr.splitlines()

    def assert_note(self, report, fragment):
        self.assertIn(fragment, "\n".join(report["notes"]))

    def with_builder(self, script):
        """An environment whose arduino-builder runs these lines of shell, and then the real one."""
        builder = self.write("bin/arduino-builder",
                             f'#!/bin/sh\n{script}\nexec {shutil.which("arduino-builder")} "$@"\n')
        builder.chmod(0o755)
        return {**os.environ, "PATH": f"{builder.parent}:{os.environ['PATH']}"}


class SlowBuilder:
    """An arduino-builder whose child, like a compiler, would run for two minutes."""

    def __init__(self, case):
        (case.dir / "alive").unlink(missing_ok=True)
        os.mkfifo(case.dir / "alive")
        self.pipe = os.open(case.dir / "alive", os.O_RDONLY | os.O_NONBLOCK)
        case.addCleanup(os.close, self.pipe)
        builder = case.write("bin/arduino-builder",
                             f'#!/bin/sh\n(echo; exec sleep 120) > "{case.dir}/alive" &\nwait\n')
        builder.chmod(0o755)
        self.environment = {"PATH": f"{builder.parent}:{os.environ['PATH']}",
                            "XDG_CACHE_HOME": str(case.dir / "cache")}

    def read(self):
        """A new line when the child starts, b"" when it has ended, and None for neither."""
        return os.read(self.pipe, 1) if select.select([self.pipe], [], [], 60)[0] else None


def avr_gcc_version():
    """Its first number."""
    return int(subprocess.check_output(["avr-gcc", "-dumpversion"], text=True).split(".")[0])
