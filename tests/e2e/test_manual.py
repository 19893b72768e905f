"""Follows the README and the tutorial as a reader would, and checks the manual's links.

A block after "Save it as `NAME`:" is saved. In a console block each `$` line is run, all in one
shell, and must print exactly the lines below it. The README's ./dev commands are run by .ci/run.
"""

import os
import re
import subprocess
import unittest

import harness
from harness import ROOT, SEGSIM

BLOCK = re.compile(r"(?:Save it as\s+`(?P<name>[^`]+)`:\s+)?^```(?P<kind>\w*)\n(?P<body>.*?)^```",
                   re.M | re.S)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Manual(harness.Case):
    def follow(self, page):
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
        result = subprocess.run(["bash", "-c", "\n".join(script)], cwd=self.dir, text=True,
                                env={**os.environ, "HOME": str(self.dir)},
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600)
        self.assertEqual([line.rstrip() for line in result.stdout.splitlines()],
                         transcript.splitlines())

    def test_readme(self):
        self.follow("README.md")

    @unittest.skipIf(harness.SANITIZED, "a plain compiler cannot link this build's library")
    def test_tutorial(self):
        self.follow("docs/tutorial.md")

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=path + "#" + anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())


if __name__ == "__main__":
    harness.main()
