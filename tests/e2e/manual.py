"""Follows a page of the manual as a reader would, in a folder that looks like the project's.

A block after "Save it as `NAME`:" is saved. In a console block each `$` line is run, all in one
shell, and must print exactly the lines below it.
"""

import os
import re
import subprocess

import harness
from harness import ROOT, SEGSIM

BLOCK = re.compile(r"(?:Save it as\s+`(?P<name>[^`]+)`:\s+)?^```(?P<kind>\w*)\n(?P<body>.*?)^```",
                   re.M | re.S)


class Reader(harness.Case):
    def follow(self, page, adapt=str, **environment):
        """`adapt` is applied to both the page's output and the real one."""
        for entry in ROOT.iterdir():
            if not entry.name.startswith((".", "build")):
                (self.dir / entry.name).symlink_to(entry)
        (self.dir / "build").symlink_to(SEGSIM.parent)
        script, transcript = [], ""
        for block in BLOCK.finditer((ROOT / page).read_text()):
            if block["name"]:
                self.write(block["name"], block["body"])
            elif block["kind"] == "console":
                transcript += block["body"]
                for line in re.findall(r"^\$ .*", block["body"], re.M):
                    script += ["cat <<'END'", line, "END", line[2:]]
        self.assertTrue(script)
        environment["PATH"] = f"{SEGSIM.parent}:{os.environ['PATH']}"
        result = subprocess.run(["bash", "-c", "\n".join(script)], cwd=self.dir, text=True,
                                env={**os.environ, **environment},
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=800)
        self.assertEqual([line.rstrip() for line in adapt(result.stdout).splitlines()],
                         adapt(transcript).splitlines())
