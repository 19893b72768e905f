"""What a user can do to a running MCU: hold its pins, feed its ADC and UART, and reset it."""

import avr
import harness
from test_firmware_modules import DRIVERS

WIRED = ["--board", "tm1637-points", "--map", "CLK=2,DIO=3"]
# Prints the level of PB0, which has the MCU's pull-up, and of PB1, which floats.
WATCHER = "PORTB = 1; for (;;) { _delay_ms(10); put('0' + (PINB & 3)); }"


class Inputs(avr.Case):
    def uart(self, *options, duration="45ms"):
        return self.report("firmware", "a.elf", *WIRED, "--for", duration, *options)["uart"]

    def scenario(self, *steps):
        return self.write("s.json", {"board": "tm1637-points", "steps": list(steps),
                                     "firmware": {"file": "a.elf", "map": "CLK=2,DIO=3"}})

    def test_held_pins_on_the_command_line(self):
        self.program(WATCHER)
        self.assertEqual(self.uart(), "1111")
        self.assertEqual(self.uart("--hold", "35ms=8=release", "--hold", "15ms=PB0=low"), "1001")
        self.assertEqual(self.uart("--hold", "9=high", "--hold", "25ms=D9=z"), "3311")

    def test_a_held_pin_stays_held_through_restarts(self):
        self.program(WATCHER)
        wait = {"wait": "15ms"}
        self.segsim("run", self.scenario(
            {"hold": {"D8": 0, "PB1": "high"}}, wait, {"reset": "mcu"}, wait, {"power": "cycle"},
            wait, {"hold": {"8": "release"}}, {"wait": "10ms"}, {"expect": {"uart": "2223"}}))

    def test_a_reset_restarts_the_mcu_and_leaves_the_chip_as_it_was(self):
        self.program("put('!'); if (PINB & 1) tm1637_show(A, 1, 1); for (;;) {}", before=DRIVERS)
        report = self.report("firmware", "a.elf", *WIRED, "--for", "50ms", "--hold", "8=1",
                             "--hold", "20ms=8=0", "--reset", "20ms")
        self.assertEqual((report["uart"], report["text"]), ("!!", "1234"))

    def test_the_trial_run_gets_a_scenarios_inputs(self):
        self.program("while ((PINB & 3) != 1) {} tm1637_show(A, 1, 1);", before=DRIVERS)
        self.segsim("run", self.write("s.json", {"firmware": "a.elf", "steps": [
            {"wait": "5ms"}, {"repeat": 2, "steps": [{"hold": {"8": 1, "9": 0}}, {"wait": "20ms"}]},
            {"expect": {"text": "1234"}}]}))

    def test_a_run_lasts_until_after_its_last_input(self):
        self.program("put('!'); cli(); sleep_mode();")
        report = self.report("firmware", "a.elf", *WIRED, "--reset", "5s")
        self.assertEqual((report["uart"], report["time_ns"]), ("!!", 6 * 10**9))

    def test_a_floating_input_that_is_polled_gets_a_note(self):
        self.program("PORTB = 1; for (;;) { if (PINB & 1) STEP(); if (PINB & 2) STEP(); }")
        for held, expected in ([], True), (["--hold", "9=low"], False):
            notes = self.report("firmware", "a.elf", *WIRED, "--for", "1ms", *held)["notes"]
            self.assertEqual(any("keeps reading PB1 (Uno pin 9), with" in note for note in notes),
                             expected)

    def test_analog_and_serial_input(self):
        self.program("""
            UBRR0 = 8; UCSR0B = _BV(RXEN0); ADMUX = _BV(REFS0) | _BV(ADLAR) | 1;
            for (;;) {
                loop_until_bit_is_set(UCSR0A, RXC0);
                put(UDR0 ^ ' ');
                ADCSRA = _BV(ADEN) | _BV(ADSC) | 7;
                loop_until_bit_is_clear(ADCSRA, ADSC);
                put('0' + ADCH / 52);
            }""")
        self.assertEqual(self.uart("--analog", "A1=2.5V", "--serial", "1ms=a\\x62",
                                   "--analog", "9ms=A1=0V", "--serial", "10ms=c"), "A2B2C0")
        self.segsim("run", self.scenario({"analog": {"A1": "4.5V"}}, {"wait": "1ms"},
                                         {"serial": "z"}, {"wait": "5ms"}, {"expect": {"uart": "Z4"}}))

    def test_serial_text_may_hold_an_equals_sign(self):
        self.program("UBRR0 = 8; UCSR0B = _BV(RXEN0); "
                     "for (;;) { loop_until_bit_is_set(UCSR0A, RXC0); put(UDR0); }")
        for typed, sent in [("1+1=", "1+1="), ("2=on", "2=on"), ("1st=.5", "1st=.5"), ("s=1", "s=1"),
                            ("1ms=1+1=", "1+1="), (".5 MS=x", "x"), ("0s=1s=5", "1s=5")]:
            self.assertEqual(self.uart("--serial", typed), sent)
        for typed, noted in ("500=go", True), ("5sec=go", True), ("1+1=", False), ("0s=5=", False):
            report = self.report("firmware", "a.elf", *WIRED, "--for", "1ms", "--serial", typed)
            self.assertEqual("is sent as text" in " ".join(report["notes"]), noted, typed)

    def test_a_voltage_above_the_supply_gets_a_note(self):
        self.program("for (;;) STEP();")
        for volts, noted in ("5V", False), ("9V", True):
            report = self.report("firmware", "a.elf", *WIRED, "--for", "1ms", "--analog", f"A0={volts}")
            self.assertEqual("more than the atmega328p's supply of 5 V" in " ".join(report["notes"]), noted)

    def test_bad_inputs(self):
        self.program("")
        for flag, value, cause in [
                ("--hold", "2=low", "PD2 is wired to a chip"),
                ("--hold", "PZ1=low", "--hold PZ1=low"),
                ("--hold", "8=middle", "is no level"),
                ("--hold", "8", "as in D2=low"),
                ("--hold", "soon=8=low", "is not a duration"),
                ("--analog", "A0=512", "has no unit"),
                ("--serial", "a\\q", "a backslash starts"),
                ("--serial", "x" * 513, "send it in parts"),
                ("--serial", "1,5s=x", "use a point"),
                ("--serial", "0.5ns=x", "round it"),
                ("--reset", "now", "is not a duration")]:
            self.refuses(["firmware", "a.elf", *WIRED, flag, value], cause)
        for step, cause in [({"hold": {}}, "names no pin"), ({"hold": {"3": 0}}, "steps[0].hold.3"),
                            ({"reset": "chip"}, "mcu"), ({"analog": {"A0": 2}}, "2.5V"),
                            ({"serial": ""}, "no text"), ({"pins": {"D8": 0}}, '"hold"')]:
            self.refuses(["run", self.scenario(step)], cause)
        self.refuses(["run", self.write("t.json", {"chip": "tm1637", "steps": [{"reset": "mcu"}]})],
                     "no firmware is running")


if __name__ == "__main__":
    harness.main()
