"""--gif, as ImageMagick reads it."""

import os
import subprocess

import captures
import harness


def magick(*words):
    return subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stdout


@harness.needs_tool("identify", "convert")
class Animation(harness.Case):
    def animate(self, steps, **members):
        self.write("s.json", {**(members or {"board": "tm1637-colon"}), "steps": steps})
        return self.segsim("run", "s.json", "--gif", "a.gif", "--png", "a.png")

    def delays(self):
        """In hundredths of a second."""
        return [int(word) for word in magick("identify", "-format", "%T ", self.dir / "a.gif").split()]

    def brightness(self):
        """Of each picture's upper and lower half."""
        means = magick("convert", self.dir / "a.gif", "-coalesce", "-crop", "100%x50%", "-format",
                       "%[fx:mean.r] ", "info:").split()
        return list(zip(map(float, means[::2]), map(float, means[1::2])))

    def test_each_picture_lasts_as_long_as_it_was_shown(self):
        self.animate([{"show": "1111"}, {"wait": "500ms"}, {"show": "1111"}, {"wait": "500ms"},
                      {"show": "8888"}, {"wait": "250ms"}, {"show": "7777"}, {"wait": "3s"}])
        delays = self.delays()
        self.assertEqual(len(delays), 3)
        for delay, expected in zip(delays, (100, 25, 300)):
            self.assertAlmostEqual(delay, expected, delta=2)
        ones, eights, sevens = map(sum, self.brightness())
        self.assertLess(ones, sevens)
        self.assertLess(sevens, eights)
        self.assertIn(b"NETSCAPE2.0", (self.dir / "a.gif").read_bytes())

    def test_the_last_picture_is_the_png_s(self):
        self.animate([{"show": "8888"}, {"wait": "100ms"}, {"show": "12:34"}, {"wait": "100ms"}])
        first, last = (float(magick("convert", self.dir / "a.gif", "-coalesce", "-delete", other,
                                    self.dir / "a.png", "-resize", "48x24!", "-compose",
                                    "difference", "-composite", "-format", "%[fx:mean.r]", "info:"))
                       for other in "10")
        self.assertLess(last, first / 4)
        self.assertNotIn(b"NETSCAPE2.0", (self.dir / "a.gif").read_bytes())

    def test_quick_changes_keep_the_time_and_no_delay_is_too_short_for_a_browser(self):
        flashing = [{"send": "8F"}, {"wait": "7ms"}, {"send": "80"}, {"wait": "6ms"}]
        self.animate([{"show": "8888"}, {"repeat": 77, "steps": flashing}])
        end = self.report("run", "s.json")["scenarios"][0]["time_ns"]
        self.assertGreaterEqual(min(self.delays()), 2)
        self.assertAlmostEqual(sum(self.delays()), end / 1e7, delta=3)

    def test_each_module_has_its_own_panel(self):
        modules = [{"board": "tm1637-colon", "map": {"DIO": wire, "CLK": wire * 2}} for wire in "ab"]
        self.animate([{"wait": "200ms"}, {"show": "8888", "module": 2}, {"wait": "200ms"},
                      {"show": "8888"}, {"wait": "200ms"}], modules=modules)
        dark, lower, both = self.brightness()
        self.assertAlmostEqual(lower[0], dark[0], places=3)
        self.assertGreater(lower[1], dark[1] + 0.03)
        self.assertGreater(both[0], dark[0] + 0.03)

    def test_a_long_run_is_cut_and_says_so(self):
        result = self.animate([{"show": "1"}, {"wait": "8760h"}, {"show": "2"}, {"wait": "1s"}])
        self.assertEqual(self.delays(), [60000])
        self.assertIn("first ten minutes", result.stdout)

    def test_a_label_that_no_font_has_is_told(self):
        board = {"chip": "tm1637", "keys": [{"name": "\U0010FFF0", "at": "K1:KS1"}]}
        self.assertIn("font", self.animate([{"wait": "1ms"}], board=board).stdout)
        self.assertIn("font", self.segsim("boards", self.write("b.json", board), "--png", "a.png").stderr)
        self.assertNotIn("font", self.animate([{"wait": "1ms"}], board="cooker").stdout)

    def test_every_picture_tells_of_a_missing_font_once(self):
        empty = self.write("fonts.conf", f"<fontconfig><cachedir>{self.dir}</cachedir></fontconfig>")
        wave = captures.strobe_bus().strobe([[0x03], [0x40], [0xC0, *[6, 0] * 7], [0x8F]])
        self.write("in.vcd", wave.strobe([[0x42]], reply=[1, 0, 0, 0, 0]).vcd())
        self.write("s.json", {"board": "cooker",
                              "steps": [{"screenshot": "a.png"}, {"screenshot": "b.png"}]})
        for words in (["learn", "in.vcd", "--png", "a.png"], ["run", "s.json"],
                      ["learn", "in.vcd", "--gif", "a.gif", "--json"],
                      ["run", "s.json", "--png", "c.png", "--json"]):
            result = self.segsim(*words, env={**os.environ, "FONTCONFIG_FILE": empty})
            self.assertEqual(result.stdout.count("No font is installed"), 1, words)

    def test_learn_and_boards(self):
        self.write("in.vcd", captures.two_wire_bus().two_wire(captures.SHOW_NARROW).vcd())
        self.segsim("learn", "in.vcd", "--gif", "a.gif")
        self.assertTrue(self.delays())
        self.refuses(["learn", "in.vcd", "in.vcd", "--gif", "a.gif"], "--gif", "one capture")
        self.segsim("boards", "tm1638-led-key", "--gif", "a.gif")
        self.assertEqual(self.delays(), [50] * 8 + [200])


if __name__ == "__main__":
    harness.main()
