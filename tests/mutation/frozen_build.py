"""A CMake build of a copy of the tree, whose programs can be linked again with a few objects replaced."""

import filecmp
import json
import shlex
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from crosscheck_trial import run

TREE = ["CMakeLists.txt", "README.md", "cmake", "dev", "docs", "examples", "frontend", "models", "packaging", "rtl",
        "scenarios", "sim", "tests"]
# Not mold: version 1.10 now and then hangs, or links a program that cannot start.
FAST_LINKER = ["-fuse-ld=gold"] * bool(shutil.which("ld.gold"))


def files_under(root: Path) -> set[Path]:
    return {path.relative_to(root) for name in TREE for path in [root / name, *(root / name).rglob("*")]
            if path.is_file()}


def copy_changes(root: Path, copy: Path) -> None:
    """A file that is the same keeps its date, so that it is not compiled again."""
    wanted = files_under(root)
    for file in files_under(copy) - wanted:
        (copy / file).unlink()
    for file in wanted:
        if not (copy / file).exists() or not filecmp.cmp(root / file, copy / file, shallow=False):
            (copy / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / file, copy / file)


class FrozenBuild:
    """The copy lets work on the tree go on during a long run."""

    def __init__(self, root: Path, home: Path, jobs: int) -> None:
        self.source, self.folder, self.jobs = home / "source", home / "source/build", jobs
        self.link_commands: dict[str, list[str]] = {}
        copy_changes(root, self.source)
        first_time = ["-G", "Ninja", "-DCMAKE_BUILD_TYPE=Quick", "-DCMAKE_C_FLAGS_QUICK=-O1",
                      "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"] * (not (self.folder / "build.ninja").exists())
        run(["cmake", "-B", self.folder, *first_time], self.source)
        entries = json.loads((self.folder / "compile_commands.json").read_text())
        self.compile_commands = {Path(entry["file"]): entry["command"] for entry in entries}

    def tests(self) -> list[dict[str, Any]]:
        """As CTest lists them, with the properties as plain members."""
        listing = json.loads(run(["ctest", "--show-only=json-v1"], self.folder))
        return [test | {each["name"]: each["value"] for each in test["properties"]} for test in listing["tests"]]

    def make(self, programs: Iterable[str]) -> None:
        """Each program is a target's name."""
        programs = sorted(programs)
        run(["ninja", f"-j{self.jobs}", *programs], self.folder)
        for program in programs:
            target = run(["ninja", "-t", "query", program], self.folder).splitlines()
            path = target[2].strip() if "phony" in target[1] else program
            words = shlex.split(run(["ninja", "-t", "commands", "-s", path], self.folder))
            command = words[words.index("&&") + 1:]
            self.link_commands[program] = command[:command.index("&&")]

    def object_of(self, path: str) -> Path:
        command = shlex.split(self.compile_commands[self.source / path])
        return self.folder / command[command.index("-o") + 1]

    def compile(self, path: str, text: str, output: Path, *options: str) -> Path:
        """Compiles `text` with the flags of the file at `path`."""
        command = shlex.split(self.compile_commands[self.source / path])
        flags = [word for word in command[:command.index("-o")] if not word.startswith(("-W", "-O", "-g"))]
        subprocess.run([*flags, "-w", *options, "-c", "-x", "c", "-", "-o", output], cwd=self.folder, check=True,
                       input=f'#line 1 "{path}"\n{text}', capture_output=True, text=True)
        return output

    def link(self, program: str, objects: Iterable[Path], output: Path, *options: str) -> None:
        """The new objects come first, so the linker takes their symbols and not the libraries'."""
        linker, *rest = self.link_commands[program]
        rest[rest.index("-o") + 1] = str(output)
        run([linker, *objects, *rest, *FAST_LINKER, "-s", *options], self.folder)
