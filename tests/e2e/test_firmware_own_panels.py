"""Programs for an appliance's panel, and images that say little of their hardware."""

import re
import shlex

import avr
import harness
from test_firmware_detection import STROBE, Detection, flags_of

# Seven grids, and a picture of two digits. Their segments a to g are on these bits.
PANEL = """
static void show(uint8_t left, uint8_t right) {
    static const uint8_t bits[] = {5, 0, 7, 2, 4, 1, 6};
    uint8_t wired[2] = {0};
    for (uint8_t i = 0; i < 7; i++) {
        wired[0] |= (left >> i & 1) << bits[i];
        wired[1] |= (right >> i & 1) << bits[i];
    }
    STROBED(3); STROBED(0x40);
    STROBED(0xC0, wired[1], 0, 0, 0, wired[0], 0, 0, 0, 0, 0, 0, 0, 0, 0);
    STROBED(0x8F);
}
"""
SEVEN_GRIDS = "STROBED(3); STROBED(0x40); STROBED(0xC0, {}, 0, 0, 0, 0, 0, 0, 0, 0); STROBED(0x8F);"
NUMERALS = SEVEN_GRIDS.format("F(1), 0, F(2), 0, F(3), 0")


def command_in(report):
    found = re.findall(r"run: segsim (.*)", "\n".join(report["notes"]))
    return shlex.split(found[0]) if found else None


class OwnWiring(Detection):
    def test_the_report_gives_a_command_that_learns_the_panel(self):
        program = self.build(PANEL.replace("static void", "void") +
                             "PORTB = 1; while (PINB & 1) _delay_ms(1); for (uint8_t n = 7; n <= 42; n++) "
                             "{ show(F(n / 10), F(n % 10)); _delay_ms(500); }")
        program = program.rename(self.dir / "it's $mine.elf")
        words = ["firmware", program.name, "--hold", "100ms=8=low", "--chip", "sm1623b"]
        command = command_in(self.report(*words, "--for", "1s", "--png", "a.png"))
        self.assertEqual(command, ["learn", program.name, "--chip", "sm1623b", "--hold", "100ms=8=low"])
        board = self.report(*command)
        self.assertEqual([digit["common"] for digit in board["digits"]], ["GRID3", "GRID1"])
        self.assertEqual(board["digits"][0]["segments"], [f"SEG{n}" for n in (6, 1, 8, 3, 5, 2, 7)])
        report = self.report(*words, "--board", self.write("panel.json", board), "--for", "19s")
        self.assertEqual((report["text"], command_in(report)), ("42", None))
        self.assertIn('reads "08"', self.segsim(*command, "--for", "1s", "--shows", "08").stdout)

    def test_odd_text_on_a_plain_board_is_doubted_and_numerals_are_not(self):
        for ram, is_doubted in [("0x10, 0, 0, 0, 0, 0", True), ("2, 4, 2, 0, 2, 4", True),
                                ("F(1), 0, F(2), 0, F(3), 0", False), ("F(7), 0, 0, 0, 0, 0", False)]:
            self.assertEqual(bool(command_in(self.find(SEVEN_GRIDS.format(ram)))), is_doubted, ram)

    def test_learn_refuses_an_option_for_the_other_kind_of_input(self):
        self.refuses(["learn", "a.ino", "--threshold", "1V"], "--threshold is for a capture")
        self.refuses(["learn", "a.sr", "--for", "1s"], "--for is for a program")

    def test_a_scan_in_a_waveform_is_not_another_chip(self):
        commands = ["0x40", "0xC0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0", "0x8F"]
        spaced = "".join(f"STROBED({each}); _delay_ms(23);" for each in commands)
        program = self.build(f"STROBED(3); for (uint8_t n = 0; n < 9; n++) {{ {spaced} }}")
        self.segsim("firmware", program, "--for", "600ms", "--vcd", "a.vcd")
        self.assertNotIn("--module", " ".join(self.report("replay", "a.vcd")["notes"]))


class Choices(Detection):
    def test_a_chip_is_known_by_its_number_under_other_letters(self):
        program = self.build(NUMERALS)
        for name, chip in [("SM1628C.elf", "tm1628"), ("my-AiP1668.elf", "tm1668"),
                           ("TM1623.elf", "sm1623b"), ("v1668.elf", "sm1623b")]:
            program = program.rename(self.dir / name)
            self.assertEqual(self.report("firmware", program)["chip"], chip, name)

    def test_a_driver_that_goes_wrong_later_is_still_found(self):
        cut_off = "set(4, 0); shift(A, 0x42); set(2, 0); set(2, 1); set(4, 1);"
        report = self.find(f"for (uint8_t n = 0; n < 20; n++) {{ {NUMERALS} }}"
                           f"for (uint8_t n = 0; n < 200; n++) {{ {cut_off} }}", status=None)
        self.assertEqual(flags_of(report), "--chip sm1623b " + STROBE.replace("DIO", "DIN"))
        self.assertIn("partial-byte", harness.diagnostic_ids(report))


class Parts(avr.Case):
    def test_a_hex_shows_its_part(self):
        for mcu, options in [("atmega8", []), ("atmega16", []), ("atmega32", ["-mrelax"]),
                             ("atmega168", []), ("atmega324p", []), ("atmega2560", ["-mrelax"]),
                             ("attiny13", []), ("attiny85", []), ("attiny84", []), ("atmega328p", [])]:
            source = self.write("a.c", "int main(void) { for (;;) {} }")
            image = self.objcopy(self.compile(source, *options, mcu=mcu), "a.hex", "-O", "ihex")
            notes = self.report("firmware", image, "--chip", "tm1637", "--map", "CLK=PB0,DIO=PB1",
                                "--for", "1ms")["notes"]
            self.assertEqual(re.findall(r"like that for the (\w+)", " ".join(notes)),
                             [] if mcu == "atmega328p" else [mcu])


if __name__ == "__main__":
    harness.main()
