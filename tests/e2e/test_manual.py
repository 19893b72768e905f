"""Runs the commands of the README and the task pages, and checks the manual's links.

The README's ./dev commands are run by .ci/run, and the page on Verilog by test_manual_verilog.py.
"""

import re
import subprocess
import unittest

import harness
import manual
import sketches
from harness import ROOT, SEGSIM

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def without_margins_fractions(text):
    return re.sub(r"^margin:.*", lambda line: re.sub(r"\.\d+", "", line[0]), text, flags=re.M)


class Manual(manual.Reader):
    @harness.needs_part("AVR")
    @harness.needs_tool("arduino-builder")
    def test_readme(self):
        self.follow("README.md")

    def test_blank_panel(self):
        self.follow("docs/blank-panel.md")

    @harness.needs_part("AVR")
    @harness.needs_tool("arduino-builder", "c++")
    def test_run_my_sketch(self):
        # The page was made with version 5. Another compiler's code differs by a cycle or two.
        self.follow("docs/run-my-sketch.md", str if sketches.avr_gcc_version() == 5 else without_margins_fractions)

    def test_read_an_appliance(self):
        self.follow("docs/read-an-appliance.md")

    @unittest.skipIf(harness.SANITIZED, "a plain compiler cannot link this build's library")
    def test_test_in_ci(self):
        subprocess.run(["cmake", "--install", SEGSIM.parent, "--prefix", self.dir / "prefix"],
                       check=True, capture_output=True)
        self.follow("docs/test-in-ci.md", PKG_CONFIG_PATH=str(next(self.dir.rglob("segsim.pc")).parent))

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
