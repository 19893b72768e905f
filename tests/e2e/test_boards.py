"""segsim boards, the board format's looks, and the pictures of --png."""

import json
import os
import subprocess

import harness

SEGS = [f"SEG{n}" for n in range(1, 9)]
LED = {"name": "a", "seg": "SEG1", "grid": "GRID1"}
KEY = {"name": "a", "at": "K1:KS1"}


def built_in():
    return sorted(path.stem for path in (harness.ROOT / "scenarios" / "boards").glob("*.json"))


class Listing(harness.Case):
    def test_every_shipped_board_is_listed(self):
        self.assertEqual([board["name"] for board in self.report("boards")["boards"]], built_in())
        rows = self.segsim("boards").stdout.splitlines()[1:]
        self.assertEqual([row.split()[0] for row in rows], built_in())

    def test_a_description_gives_wiring_key_bytes_and_shortcuts(self):
        text = self.segsim("boards", "COOKER").stdout
        self.assertRegex(text, r"SEG8 +GRID2 +02 +7 +colon")
        self.assertRegex(text, r"K1:KS3 +03 83 03 03 03 +\S+ +minus")
        self.assertRegex(self.segsim("boards", "cooker", "--chip", "aip1612").stdout, "chip +aip1612")
        self.assertIn("K3:KS10", self.segsim("boards", "--chip", "sm1623b").stdout)

    def test_led_and_key_reads_as_public_drivers_expect(self):
        """They OR byte n, shifted left by n, into a mask with S1 in bit 0, and light LED n with
        bit 0 of address 2n - 1."""
        rows = [line.split() for line in self.segsim("boards", "tm1638-led-key").stdout.splitlines()]
        for n in range(1, 9):
            key = next(row for row in rows if row[-1:] == [f"S{n}"])
            self.assertEqual(sum(int(byte, 16) << i for i, byte in enumerate(key[1:5])), 1 << n - 1)
            led = next(row for row in rows if row[-1:] == [f"LED{n}"])
            self.assertEqual((int(led[2], 16), led[3]), (2 * n - 1, "0"))

    def test_json_is_a_board_file_for_the_same_board(self):
        self.write("swapped.json", {"chip": "sm1623b", "pull_up": "4k7", "capacitance": "10nF",
                                    "digits": [{"common": "SEG2",
                                                "segments": [f"GRID{n}" for n in range(1, 8)]}]})
        for name in [*built_in(), "swapped.json"]:
            with self.subTest(name):
                first = self.report("boards", name, "--png", "first.png")
                second = self.report("boards", self.write("copy.json", first), "--png", "second.png")
                self.assertEqual(first, second)
                self.assertEqual((self.dir / "first.png").read_bytes(),
                                 (self.dir / "second.png").read_bytes())
        self.assertEqual(first["digits"][0]["common"], "SEG2")

    def test_names_stay_text(self):
        self.write("b.json", {"chip": "sm1612", "name": "\x1b[2J", "keys": [{**KEY, "name": "\x1b]0;"}]})
        self.assertNotIn("\x1b", self.segsim("boards", "b.json", "--png", "b.png").stdout)

    def test_bad_usage(self):
        self.refuses(["boards", "toaster"], "toaster", "cooker")
        self.refuses(["boards", "--png", "a.png"], "name it")
        self.refuses(["boards", "cooker", "--board", "timer"], "two boards")
        self.refuses(["boards", "cooker", "--png", "no/a.png"], "no/a.png")
        board = self.write("b.json", {"chip": "sm1612"})
        self.refuses(["boards", board, "--png", board], "replace an input")
        self.assertEqual(json.loads(board.read_text()), {"chip": "sm1612"})


class Looks(harness.Case):
    def test_mistakes_are_named(self):
        digit = {"common": "GRID1", "segments": SEGS}
        for part, fragments in [
            ({"colour": "mauve"}, ["colour", "#rrggbb", "amber"]),
            ({"colour": "#12345"}, ["#rrggbb"]),
            ({"colour": "#000000"}, ["no light"]),
            ({"color": "red"}, ['"colour"']),
            ({"digits": [{**digit, "position": [1]}]}, ["digits[0].position", "[x, y]"]),
            ({"digits": [{**digit, "position": [1, 1e9]}]}, ["digits[0].position[1]", "1000"]),
            ({"digits": [{**digit, "size": 0}]}, ["digits[0].size", "0.5"]),
            ({"leds": [{**LED, "size": "big"}]}, ["leds[0].size", "[width, height]"]),
            ({"leds": [{**LED, "shape": "star"}]}, ["leds[0].shape", "round"]),
            ({"leds": [{**LED, "label": "x" * 96}]}, ["leds[0].label", "95"]),
            ({"keys": [{**KEY, "shortcut": "banana"}]}, ["keys[0].shortcut", "one character"]),
            ({"keys": [{**KEY, "shortcut": ""}]}, ["keys[0].shortcut"]),
            ({"keys": [{**KEY, "shortcut": "enter"},
                       {"name": "b", "at": "K1:KS2", "shortcut": "Return"}]}, ["keys[1].shortcut"]),
        ]:
            with self.subTest(part):
                self.write("b.json", {"chip": "sm1612", **part})
                self.refuses(["boards", "b.json"], "b.json", *fragments)

    def test_extreme_sizes_and_places_still_draw(self):
        sizes = [0.5, 200, [0.5, 200], [200, 0.5]]
        for spread in (0, 1000):
            look = [{"size": size, "position": [spread * (-1) ** n, 0]} for n, size in enumerate(sizes)]
            self.write("b.json", {
                "chip": "sm1612",
                "digits": [{"common": "GRID1", "segments": SEGS, **each} for each in look],
                "leds": [{**LED, "name": f"{shape}{n}", "shape": shape, **each}
                         for shape in ("round", "bar", "colon", "text") for n, each in enumerate(look)],
                "keys": [{"name": f"k{n}", "at": f"K1:KS{n + 1}", "shortcut": str(n), **each}
                         for n, each in enumerate(look)]})
            self.segsim("boards", "b.json", "--png", "b.png")
            self.assertEqual((self.dir / "b.png").read_bytes()[-8:-4], b"IEND")


@harness.needs_tool("convert")
class Pictures(harness.Case):
    def pixels(self, board, **options):
        self.segsim("boards", self.write("b.json", board), "--png", "b.png", **options)
        data = subprocess.run(["convert", self.dir / "b.png", "-depth", "8", "rgb:-"], check=True,
                              capture_output=True).stdout
        return list(zip(data[0::3], data[1::3], data[2::3]))

    def label_pixels(self, label, **options):
        pixels = self.pixels({"chip": "sm1612", "keys": [{**KEY, "label": label}]}, **options)
        return {index for index, pixel in enumerate(pixels) if min(pixel) > 150}

    def test_lit_digits_have_their_colour_on_a_dark_panel(self):
        pixels = self.pixels({"chip": "tm1640", "colour": "blue"})
        self.assertGreater(sum(b > 240 and r < 160 for r, _, b in pixels), len(pixels) / 20)
        self.assertGreater(sum(max(pixel) < 60 for pixel in pixels), len(pixels) / 2)

    @harness.needs_tool("fc-list")
    def test_chinese_labels_show(self):
        if not subprocess.run(["fc-list", ":lang=zh-cn"], capture_output=True, check=True).stdout:
            self.skipTest("no Chinese font is installed")
        # The characters for one and three; a font's empty box would be the same for both.
        one, three = self.label_pixels("一"), self.label_pixels("三")
        self.assertGreater(len(one), 100)
        self.assertGreater(len(three), 2 * len(one))

    def test_no_font_is_no_error(self):
        empty = self.write("fonts.conf", f"<fontconfig><cachedir>{self.dir}</cachedir></fontconfig>")
        self.assertEqual(self.label_pixels("Start", env={**os.environ, "FONTCONFIG_FILE": empty}), set())


if __name__ == "__main__":
    harness.main()
