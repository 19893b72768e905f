"""The rules of docs/architecture.md that a compiler does not enforce."""

import re
import subprocess

import harness
from harness import ROOT

FOLDERS = re.findall(r"^\| `([\w/]+/)` \|", (ROOT / "docs/architecture.md").read_text(), re.M)


def rank(path):
    """The place of its folder in that page's table."""
    return next(place for place, folder in enumerate(FOLDERS) if path.startswith(folder))


INCLUDES = {path.relative_to(ROOT).as_posix():
            re.findall(r'^#include "(.*/.*)"', path.read_text(), re.M)
            for top in ("rtl", "models", "sim", "frontend") for path in (ROOT / top).rglob("*")
            if path.suffix in (".c", ".h", ".cpp")}
PAIRS = [(name, included) for name, list_ in INCLUDES.items() for included in list_]


class Structure(harness.Case):
    def test_includes_run_one_way(self):
        self.assertGreater(len(PAIRS), 100)
        self.assertEqual([(name, included) for name, included in PAIRS
                          if rank(included) > rank(name)], [])

    def test_the_models_do_not_include_the_rtl(self):
        self.assertEqual([pair for pair in PAIRS
                          if pair[0].startswith("models/") and pair[1].startswith("rtl/")], [])

    def test_no_two_units_include_each_other(self):
        """A unit is a header with its .c file. A state.h is the private part of one."""
        units = {tuple(name.rsplit(".", 1)[0] for name in pair) for pair in PAIRS
                 if not pair[0].endswith("/state.h")}
        self.assertEqual(sorted((a, b) for a, b in units if a < b and (b, a) in units), [])

    def test_only_a_family_knows_its_commands(self):
        families = [path.name for path in (ROOT / "sim/module/families").iterdir() if path.is_dir()]
        self.assertGreater(len(families), 1)
        outsiders = {name for name, included in PAIRS for family in families
                     if f"/{family}/" in included and f"/{family}/" not in name}
        self.assertEqual(outsiders, {"sim/module/families/list.c", "sim/hosts/crosscheck/families.c"})

    @harness.needs_tool("cc", "nm")
    def test_the_models_are_freestanding_and_hold_no_state(self):
        own_headers = subprocess.check_output(["cc", "-print-file-name=include"], text=True).strip()
        subprocess.run(["cc", "-std=c11", "-pedantic-errors", "-ffreestanding", "-fno-pic",
                        "-fno-stack-protector", "-nostdinc", "-isystem", own_headers, "-I", ROOT,
                        "-nostdlib", "-r", *ROOT.glob("models/**/*.c"), "-o", self.dir / "models.o"],
                       check=True)
        listing = subprocess.check_output(["nm", "-P", self.dir / "models.o"], text=True)
        kinds = dict(line.split()[:2] for line in listing.splitlines())
        self.assertEqual(kinds["segsim_serial_edge"], "T")
        # A compiler may itself call these two, even in freestanding code.
        self.assertEqual({name for name, kind in kinds.items() if kind not in "TtRr"}
                         - {"memcpy", "memset"}, set())


if __name__ == "__main__":
    harness.main()
