"""Firmware that crashes, and files and options that are wrong."""

import unittest

import avr
import harness

IDLE = ":02000000FFCF30\n"
END = ":00000001FF\n"


class Refusal(avr.Case):
    def refused(self, file, *fragments, options=()):
        wiring = [] if "--map" in options else avr.WIRING
        self.refuses(["firmware", file, *wiring, *options], str(file), *fragments)


class Pipes(Refusal):
    def test_one_is_read_only_where_no_trial_run_is_needed(self):
        self.assertIn("add --chip and --map",
                      self.segsim("firmware", "/dev/stdin", input=IDLE + END, status=2).stderr)
        self.segsim("firmware", "/dev/stdin", *avr.WIRING, "--for", "1ms", input=IDLE + END)


class Crashes(Refusal):
    def test_a_wild_pointer(self):
        function = "__attribute__((noinline)) void poke(volatile char *at) { *at = 1; }"
        self.refused(self.program("put('h'); put('i'); put(10); _delay_ms(3);"
                                  "poke((char *)0xFFF0);",
                                  before=function),
                     "atmega328p crashed after 3.0", "in poke()", "wrote past the end of RAM",
                     'last UART line was "hi"')
        self.refused(self.program("return *(volatile char *)0x900;"), "in main()", "read past")

    def test_a_wild_jump(self):
        for address in 0x3000, 0xFFFF:
            self.refused(self.program(f"((void (*)(void)){address})();"), "end of the flash")

    def test_an_invalid_instruction(self):
        self.refused(self.program('asm volatile(".word 0x0001");'), "in main()",
                     "invalid instruction")

    def test_endless_recursion(self):
        self.refused(self.program("dig(0);", before="void dig(volatile char n) { dig(n); n++; }"),
                     "crashed", "stack")

    def test_reading_far_past_the_flash_is_harmless(self):
        self.play(self.program("put(pgm_read_byte_far(0xFFFFFF));", mcu="atmega2560"))

    def test_a_hex_for_a_larger_mcu(self):
        elf = self.program("return 0;", mcu="atmega644")
        self.refused(self.objcopy(elf, "a.hex", "-O", "ihex"), "crashed", "built for this MCU",
                     options=["--mcu", "atmega328p"])

    def test_a_crash_in_a_scenario(self):
        self.program("return *(volatile char *)0x900;")
        self.write("s.json", {"chip": "sm1612", "firmware": {"file": "a.elf", "map": "CLK=2,DIO=3"},
                              "steps": [{"wait": "1ms"}]})
        self.assertIn("crashed", self.segsim("run", "s.json", status=2).stderr)


class Parts(Refusal):
    def test_the_elf_names_its_part(self):
        elf = self.program("return 0;", mcu="attiny85")
        self.play(elf, "--chip", "sm1612", "--map", "CLK=PB0,DIO=PB1")
        self.refused(elf, "no port D", "it has B")
        self.refused(elf, "Uno", "attiny85", options=["--chip", "sm1612", "--map", "CLK=2,DIO=3"])
        self.refused(elf, "built for the attiny85, not the atmega328p",
                     options=["--mcu", "atmega328p"])

    def test_without_its_note_the_architecture_tells(self):
        elf = self.objcopy(self.program("return 0;", mcu="atmega2560"), "b.elf", "-R",
                           ".note.gnu.avr.deviceinfo")
        self.refused(elf, "avr6", "atmega328p is avr5", "--mcu", options=["--mcu", "atmega328p"])
        self.play(elf, "--mcu", "atmega2560")

    def test_a_part_that_simavr_lacks(self):
        elf = self.program("return 0;", mcu="atmega325")
        self.refused(elf, "atmega325", "simavr lacks", "atmega2560")
        self.play(elf, "--mcu", "atmega328p")
        self.refused(elf, 'unknown MCU "z80"', options=["--mcu", "z80"])
        self.refused(elf, "unknown MCU", options=["--mcu", "atmega16m1"])

    def test_an_image_must_fit(self):
        self.play(self.write("a.hex", IDLE + ":017FFF000081\n" + END))
        self.refused(self.write("a.hex", IDLE + ":01800000007F\n" + END),
                     "32769 bytes of flash", "atmega328p has 32768")
        self.refused(self.write("a.hex", IDLE + ":02000004008179\n:0104000000FB\n" + END),
                     "1025 bytes of EEPROM")

    def test_the_clock_has_a_range(self):
        self.refused(self.write("a.hex", IDLE + END), "16 Hz", options=["--clock", "16Hz"])


class Files(Refusal):
    def test_what_is_not_avr_firmware(self):
        self.refused("absent.elf", "No such file")
        self.refused(self.dir, "Is a directory")
        self.refused(self.write("a.elf", ""), "empty")
        self.refused(self.write("a.bin", bytes(range(256))), "not AVR firmware")
        self.refused(self.write("a.hex", ":020000040800F2\n" + IDLE + END), "not AVR", "0x08000001")
        self.refused(self.write("a.hex", END), "nothing in the flash")
        self.refused(self.compile("-c", self.write("a.c", "int a = 1;")), "object file")
        elf = self.program("return 0;").read_bytes()
        self.refused(self.write("arm.elf", elf[:18] + b"\x28" + elf[19:]), "not AVR", "for ARM")
        self.refuses(["firmware", "arm.elf"], "not AVR")

    def test_c_source_and_the_wrong_command_are_told_what_to_do(self):
        elf = self.program("return 0;")
        self.refused("a.c", "does not compile bare C", "avr-gcc -Os")
        for file in elf, self.write("a.hex", IDLE + END), self.write("a.ino", ""), self.write("a.py", ""):
            self.refuses(["run", file], "not a scenario; run it with segsim firmware")

    def test_a_file_has_a_limit(self):
        with open(self.dir / "a.elf", "wb") as file:
            file.truncate((32 << 20) + 1)
        self.refused("a.elf", "32 MiB")

    def test_a_truncated_elf(self):
        elf = self.program("return 0;").read_bytes()
        for size in 4, 30, 60, 200, len(elf) - 1:
            self.refused(self.write("cut.elf", elf[:size]), "truncated")

    def test_a_bad_hex_is_placed_by_line(self):
        for line, cause in [(":02000000FFCF31", "checksum is 31, and the bytes ask for 30"),
                            (":02000000FFCG30", "column 13"), (":03000000FFCF2F", "byte count"),
                            (":0", "byte count"), ("02000000FFCF30", "colon"),
                            (":00000006FA", "type 06"), (":0100000400FB", "2 bytes"),
                            (":" + "00" * 300, "byte count")]:
            self.refused(self.write("a.hex", f"{IDLE}\r\n{line}\r\n{END}"), "line 3: ", cause)
        self.refused(self.write("a.hex", IDLE), "line 1: ", "cut short")
        self.refused(self.write("a.hex", IDLE + END + IDLE), "line 3: ", "after the end")

    def test_an_output_cannot_replace_the_firmware(self):
        self.refused(self.write("a.hex", IDLE + END), "replace an input",
                     options=["--vcd", self.dir / "a.hex"])


class Wiring(Refusal):
    def test_a_bad_map(self):
        self.write("a.hex", IDLE + END)
        for pins, cause in [("CLK=PD2", "DIO is on no MCU pin"), ("CLK", "no pair"),
                            ("CLK=2,DIO=PD2", "both on PD2"), ("CLK=2,CLK=3", "twice"),
                            ("CLK=2,DIO=PD8", '"PD8" is no MCU pin'), ("CLK=2,DIO=20", "0 to 19"),
                            ("CLK=2,DIO=A6", "A0 to A5"), ("CLK=2,DIO=", "no MCU pin"),
                            ("CLK=2,DIO=PA0", "no port A; it has B, C, D"),
                            ("CLK=2,DIO=PZ0", "no port Z"), ("GRID1=2", "no bus pin"),
                            ("CLK=2,DIO=3,STB=4", 'no bus pin "STB"; it has CLK, DIO')]:
            self.refused("a.hex", "map: ", cause, options=["--chip", "sm1612", "--map", pins])

    def test_the_chip_and_the_map_are_needed_if_the_program_is_silent(self):
        self.write("a.hex", IDLE + END)
        self.refuses(["firmware", "a.hex"], "--chip or --board")
        self.refuses(["firmware", "a.hex", "--chip", "tm1638"], "--map CLK=PD2,DIO=PD3,STB=PD4")


class WithoutSimavr(harness.Case):
    @unittest.skipIf(harness.built_with("AVR"), "built with AVR")
    def test_the_command_says_why_it_cannot_run(self):
        self.refuses(["firmware", "a.elf"], "built without simavr")


if __name__ == "__main__":
    harness.main()
