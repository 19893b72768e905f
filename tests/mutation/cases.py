"""Splits the project's tests into cases, and runs one at a time on programs in a folder of its own.

A case is a C test program, or one method of a Python test. Each runs in a fork of this process, so a
Python module is loaded only once.
"""

import contextlib
import functools
import importlib.util
import math
import os
import re
import resource
import signal
import sys
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from frozen_build import FrozenBuild

# The other tests spend their time in compilers and CPUs, and not in the code that is mutated.
USED_TESTS = re.compile(r"(unit|fuzz|specification)\.(?!.*(avr|firmware|mcs51|probe))|crosscheck\.(?!own_verilog)"
                        r"|version1\.(files|commands|reports)|e2e\.(behaviour|boards|code_pages|learn|outputs|replay"
                        r"|run|scenario|sound|verdict|waveforms)")
MOST_BYTES = 4 << 30
LEAST_WALL_SECONDS = 20  # for a case that waits without using the processor


@dataclass(frozen=True)
class Case:
    name: str
    program: str  # the target that it runs
    file: Path  # its Python module or its program
    method: str = ""
    arguments: tuple[str, ...] = ()


def is_used(test: dict[str, Any]) -> bool:
    return bool(USED_TESTS.match(test["name"]))


def script_of(test: dict[str, Any]) -> Path | None:
    return next((Path(word) for word in test.get("command", []) if word.endswith(".py")), None)


def program_of(test: dict[str, Any]) -> str:
    kind, name = test["name"].split(".", 1)
    return "segsim" if script_of(test) else {"unit": f"test_{name}", "fuzz": f"fuzz_{name}"}.get(kind, "segsim")


@functools.cache
def load_methods(script: Path) -> dict[str, unittest.TestCase]:
    spec = importlib.util.spec_from_file_location(f"{script.parent.name}_{script.stem}", script)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(script.parent))
    spec.loader.exec_module(module)
    return {method.id().split(".", 1)[1]: method for suite in unittest.defaultTestLoader.loadTestsFromModule(module)
            if isinstance(suite, unittest.TestSuite) for method in suite if isinstance(method, unittest.TestCase)}


def prepare(tests: list[dict[str, Any]], folder: Path) -> list[Case]:
    """Points this process's Python tests at `folder`, and returns every case."""
    for setting in next(test["ENVIRONMENT"] for test in tests if script_of(test)):
        name, value = setting.split("=", 1)
        os.environ[name] = value
    os.environ["SEGSIM"] = str(folder / "segsim")
    sys.path.append(os.environ["PYTHONPATH"])
    cases = []
    for test in tests:
        if script := script_of(test):
            cases += [Case(f"{test['name']} {method}", "segsim", script, method) for method in load_methods(script)]
        else:
            program, *arguments = test["command"]
            cases.append(Case(test["name"], program_of(test), Path(program), arguments=tuple(arguments)))
    return cases


def become(case: Case, folder: Path, seconds: float, has_address_checks: bool) -> bool:
    os.setpgid(0, 0)
    os.chdir(folder)
    for stream in range(3):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    # Processor time, since a busy machine must not make a mutant look hung.
    limits = {resource.RLIMIT_CPU: math.ceil(seconds), resource.RLIMIT_CORE: 0, resource.RLIMIT_FSIZE: MOST_BYTES}
    if not has_address_checks:  # which reserve terabytes
        limits[resource.RLIMIT_DATA] = MOST_BYTES
    for kind, limit in limits.items():
        resource.setrlimit(kind, (limit, resource.getrlimit(kind)[1]))
    signal.alarm(LEAST_WALL_SECONDS + 10 * math.ceil(seconds))
    if not case.method:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        os.execv(folder / case.program, [case.program, *case.arguments])
    result = unittest.TestResult()
    result.failfast = True
    return unittest.TestSuite([load_methods(case.file)[case.method]]).run(result).wasSuccessful()


class Runner:
    """Links each program with the objects in use when a case first needs it."""

    def __init__(self, build: FrozenBuild, folder: Path) -> None:
        self.build, self.folder = build, folder
        os.environ["TMPDIR"] = tempfile.tempdir = str(folder)
        self.cases = {case.name: case for case in prepare(list(filter(is_used, build.tests())), folder)}
        self.objects: list[Path] = []
        self.options: tuple[str, ...] = ()
        self.linked: dict[str, list[Path]] = {}

    def use(self, objects: list[Path], *options: str) -> None:
        self.objects, self.options = objects, options

    def forget_programs(self) -> None:
        """For when an object in use has been made again."""
        self.linked.clear()

    def run(self, case: Case, seconds: float) -> tuple[bool, float]:
        """Returns whether it passed, and its processor time. Each of its processes may take `seconds`."""
        if self.linked.get(case.program) != self.objects:
            self.build.link(case.program, self.objects, self.folder / case.program, *self.options)
            self.linked[case.program] = self.objects
        child = os.fork()
        if not child:
            passed = False
            try:
                passed = become(case, self.folder, seconds, "-fsanitize=address" in self.options)
            finally:
                os._exit(not passed)
        try:
            _, status, usage = os.wait4(child, 0)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child, signal.SIGKILL)
        return status == 0, usage.ru_utime + usage.ru_stime
