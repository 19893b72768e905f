"""Builds small AVR programs for the firmware tests."""

import json
import subprocess
import unittest

import harness

EXAMPLES = harness.ROOT / "examples"
WIRING = ["--chip", "sm1612", "--map", "CLK=PD2,DIO=PD3"]

# What every program may use. Its bus is open drain, on PD2 and PD3, and MSB first.
PRELUDE = r"""
#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <stdlib.h>
#include <util/delay.h>
#define STEP() _delay_us(5)
#if defined UCSRB && !defined UCSR0B
#define UCSR0A UCSRA
#define UCSR0B UCSRB
#define UDR0 UDR
#define TXEN0 TXEN
#define UDRE0 UDRE
#endif
#ifdef UCSR0B
static void put(char c) {
    UCSR0B |= _BV(TXEN0);
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = c;
}
#endif
#ifdef DDRD
#define LOW(pin) (DDRD |= _BV(pin))
#define FREE(pin) (DDRD &= ~_BV(pin))
/* START and eight bits, which leaves CLK high and DIO released. */
static void begin(uint8_t byte) {
    STEP(); LOW(3); STEP();
    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        LOW(2); STEP();
        if (byte & bit) FREE(3); else LOW(3);
        STEP(); FREE(2); STEP();
    }
}
#endif
"""


@harness.needs_part("AVR")
@harness.needs_tool("avr-gcc", "avr-objcopy")
class Case(harness.Case):
    def compile(self, *arguments, mcu="atmega328p", name="a.elf"):
        subprocess.run(["avr-gcc", f"-mmcu={mcu}", "-DF_CPU=16000000UL", "-std=gnu11", "-Os", "-w",
                        *arguments, "-o", name], cwd=self.dir, check=True)
        return self.dir / name

    def program(self, body, before="", **options):
        """An ELF whose main() is `body`."""
        source = self.write("a.c", f"{PRELUDE}{before}\nint main(void) {{ {body} }}\n")
        return self.compile(source, **options)

    def example(self, main, driver, **options):
        """An ELF from a main file and one of the example drivers."""
        drivers = EXAMPLES / "drivers"
        return self.compile(f"-I{drivers}", main, driver, drivers / "two_wire.c",
                            EXAMPLES / "timer" / "hal_avr.c", **options)

    def timer(self, **options):
        return self.example(EXAMPLES / "timer" / "timer.c", EXAMPLES / "drivers" / "sm1612.c",
                            **options)

    def objcopy(self, elf, name, *options):
        subprocess.run(["avr-objcopy", *options, elf, name], cwd=self.dir, check=True)
        return self.dir / name

    def play(self, file, *options, duration="30ms", status=0):
        """The report of a run on an sm1612, which must print nothing else."""
        wiring = [] if "--map" in options else WIRING
        result = self.segsim("firmware", file, *wiring, "--for", duration, "--json", *options,
                             status=status)
        self.assertEqual(result.stderr, "")
        return json.loads(result.stdout)


# For programs that print numbers. CYCLES() needs timer 1, and adds what its own reads take.
NUMBERS = r"""
#include <stdlib.h>
static void say(uint32_t number) {
    char text[11];
    for (char *next = ultoa(number, text, 10); *next; next++) put(*next);
    put(' ');
}
#define CYCLES(...) ({ TCCR1B = 1; uint16_t from = TCNT1; __VA_ARGS__; (uint16_t)(TCNT1 - from); })
"""


class PeripheralCase(Case):
    """For tests of the MCU itself, whose edges mean nothing to the chip."""

    def run_program(self, body, before="", steps=({"wait": "30ms"},), pins="CLK=PD6,DIO=PD7",
                    mcu="atmega328p", chip="tm1640", vcd=False, **firmware):
        """The report of a scenario around a program, or around the last one if `body` is None."""
        if body is not None:
            self.program(body, before, mcu=mcu)
        self.write("s.json", {"chip": chip, "firmware": {"file": "a.elf", "map": pins, **firmware},
                              "steps": list(steps)})
        result = self.segsim("run", "s.json", "--json", *(["--vcd", "a.vcd"] if vcd else []),
                             status=None)
        self.assertIn(result.returncode, (0, 1), result.stderr)
        return json.loads(result.stdout)["scenarios"][0]

    def numbers(self, body, before="", **options):
        """What a program passes to say(). Its notes are left in self.notes."""
        report = self.run_program(body, NUMBERS + before, **options)
        self.notes = " ".join(report["notes"])
        return [int(word) for word in report["uart"].split()]

    def edges(self, body, pins, before="", duration="3ms", **options):
        """The (cycle, level) of each edge on two pins, at 1 MHz."""
        self.run_program(body, before, [{"wait": duration}], "CLK={},DIO={}".format(*pins),
                         clock="1MHz", vcd=True, **options)
        waves = harness.read_vcd(self.dir / "a.vcd")
        return [[(time // 1000, level) for time, level in waves[name][1:]]
                for name in ("SCLK", "DIN")]

    def assert_near(self, actual, expected, slack):
        """Each number may be up to `slack` more, for the instructions around what is timed."""
        self.assertEqual(len(actual), len(expected), actual)
        for got, least in zip(actual, expected):
            self.assertTrue(least <= got <= least + slack, f"{actual} is not near {expected}")


def simavr_tags():
    """The options with which a program can include simavr's <avr_mcu_section.h>."""
    folder = subprocess.run(["pkg-config", "--variable=includedir", "simavr"], check=True,
                            capture_output=True, text=True).stdout.strip()
    if not folder:
        raise unittest.SkipTest("simavr's headers were not found")
    return f"-I{folder}/simavr/avr"
