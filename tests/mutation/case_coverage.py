"""Finds the lines of sim/ that each case executes.

A line is known by its function and its text, so a measurement is still of use after an edit nearby.
"""

import json
import os
import shutil
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import cases
from crosscheck_trial import digest, run
from frozen_build import FrozenBuild
from mutants import Mutant, sim_files

LONGEST_CASE = 10.0  # seconds, with coverage. A slower case is left out.


@dataclass
class Coverage:
    seconds: float
    lines: dict[str, set[str]]  # those executed, in each file


def line_name(function: str, line: str) -> str:
    return f"{function}: {line.strip()}"


class Counters:
    """The objects that count their lines, and the measurements that were made with them."""

    def __init__(self, build: FrozenBuild, home: Path, keeps_measurements: bool) -> None:
        self.build, self.objects, self.saved = build, home / "counters", home / "coverage"
        paths = [path for path in sim_files(build.source) if build.source / path in build.compile_commands]
        self.texts = {path: (build.source / path).read_text().split("\n") for path in paths}
        version = digest([*build.source.glob("sim/**/*.[ch]"), *build.source.glob("models/**/*.[ch]")])
        if not (self.saved / version).exists() and not keeps_measurements:
            shutil.rmtree(self.saved, ignore_errors=True)
        if not self.saved.exists():
            (self.saved / version).mkdir(parents=True)
        self.compile(paths)

    def compile(self, paths: list[str]) -> None:
        """The build's own object has been made again if the file or one of its headers has changed."""
        self.objects.mkdir(exist_ok=True)
        outputs = {path: self.objects / path.replace("/", "-").replace(".c", ".o") for path in paths}
        for stale in set(self.objects.glob("*.o")) - set(outputs.values()):
            stale.unlink()
        for path, output in outputs.items():
            if not output.exists() or output.stat().st_mtime < self.build.object_of(path).stat().st_mtime:
                self.build.compile(path, "\n".join(self.texts[path]), output, "-O0", "--coverage")

    def file_for(self, case: cases.Case) -> Path:
        own_code = [case.file] if case.method else self.build.source.glob(f"tests/*/{case.program}.c")
        return self.saved / f"{case.name.replace(' ', '.')}-{digest(own_code)}.json"

    def executed_lines(self, data_files: list[Path]) -> dict[str, set[str]]:
        found: dict[str, set[str]] = defaultdict(set)
        for notes in (file.with_suffix(".gcno") for file in data_files):
            notes.symlink_to(self.objects / notes.name)
        for report in run(["gcov", "--json-format", "--stdout", *data_files], data_files[0].parent).splitlines():
            for file in json.loads(report)["files"]:
                if text := self.texts.get(file["file"]):
                    found[file["file"]] |= {line_name(line["function_name"], text[line["line_number"] - 1])
                                            for line in file["lines"] if line["count"] and "function_name" in line}
        return {path: lines for path, lines in found.items() if lines}

    def measure(self, case: cases.Case, runner: cases.Runner) -> Coverage | None:
        """None if the case fails with no fault planted."""
        saved = self.file_for(case)
        if not saved.exists():
            data = runner.folder / "data"
            shutil.rmtree(data, ignore_errors=True)
            os.environ.update(GCOV_PREFIX=str(data), GCOV_PREFIX_STRIP=str(len(self.objects.parts) - 1))
            runner.use(sorted(self.objects.glob("*.o")), "--coverage")
            passed, seconds = runner.run(case, LONGEST_CASE)
            files = sorted(data.glob("*.gcda"))
            saved.write_text(json.dumps([passed, seconds, self.executed_lines(files) if files else {}], default=sorted))
        passed, seconds, lines = json.loads(saved.read_text())
        return Coverage(seconds, {path: set(names) for path, names in lines.items()}) if passed else None

    def cases_for(self, mutant: Mutant, coverage: dict[str, Coverage]) -> dict[str, float]:
        """Those that execute its statement. A table has no such line, so then all that enter its file."""
        text = self.texts.get(mutant.path)
        entering = {name: each for name, each in coverage.items() if not text or mutant.path in each.lines}
        lines = {line_name(mutant.scope, text[number - 1]) for number in mutant.statement_lines} if text else set()
        executing = {name: each for name, each in entering.items() if lines & each.lines.get(mutant.path, set())}
        return {name: each.seconds for name, each in (executing or entering).items()}
