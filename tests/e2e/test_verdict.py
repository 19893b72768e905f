"""The verdict, from traces, scenarios and firmware: its cause, its habits and its margin."""

import avr
import harness
from captures import SHOW_NARROW, SHOW_WIDE, Wave, strobe_bus, two_wire_bus
from harness import LOCKSTEP, diagnostic_ids

ALL_CLEAR = "No driver mistake found"
CLOCK = ["--board", "tm1637-colon"]
LED_KEY = ["--board", "tm1638-led-key"]
SHOW_EIGHT = [[0x40], [0xC0, 0x06, 0, 0x5B, 0, 0x4F, 0, 0x66] + [0] * 9]


def released(wave, *names):
    """The same traffic from an open-drain host."""
    wave.rows = [(time, {name: "z" if level == 1 and name in names else level
                         for name, level in levels.items()}) for time, levels in wave.rows]
    return wave


def clock_module(transactions=SHOW_NARROW, step=5000, **options):
    return released(two_wire_bus(step).two_wire(transactions, ack=1, **options), "CLK", "DIO")


def entry(report, name):
    return next(each for each in report["diagnostics"] if each["id"] == name)


class Traces(harness.Case):
    def replay(self, wave, *options, status=0):
        command = ["replay", self.write("host.vcd", wave.vcd()), "--host-drive", *options]
        report = self.report(*command, status=status)
        report["printed"] = self.segsim(*command, status=status).stdout
        return report

    def assert_cause(self, report, cause, *fragments):
        self.assertEqual((report["cause"], report["diagnostics"][0]["id"]), (cause, cause))
        self.assertFalse(report["diagnostics"][0]["harmless"])
        self.assertNotIn(ALL_CLEAR, report["printed"])
        self.assertRegex(report["printed"], rf"Cause:\n\w+: {cause} ")
        for fragment in fragments:
            self.assertIn(fragment, report["diagnostics"][0]["message"])

    def test_a_correct_driver_gets_the_all_clear(self):
        report = self.replay(clock_module(), *CLOCK)
        self.assertEqual((report["text"], report["cause"], report["notes"]), ("1234", None, []))
        self.assertTrue(report["printed"].endswith(ALL_CLEAR + ".\n"))

    def test_swapped_lines(self):
        report = self.replay(clock_module().renamed(CLK="DIO", DIO="CLK"), *CLOCK)
        self.assert_cause(report, "swapped-lines", "CLK and DIO")
        rotated = strobe_bus().strobe(SHOW_WIDE).renamed(CLK="DIO", DIO="STB", STB="CLK")
        self.assert_cause(self.replay(rotated, "--chip", "tm1628"), "swapped-lines", "CLK is on STB")

    def test_bytes_with_no_start(self):
        wave = two_wire_bus()
        for byte in 0x40, 0xC0, 0x06, 0x5B, 0x8F:
            wave.clock(byte)
        self.assert_cause(self.replay(wave, "--board", "tm1640-16"), "no-transaction", "no START")
        self.assert_cause(self.replay(wave, *CLOCK), "wrong-chip", "tm1638")

    def test_bytes_with_no_stop_are_still_for_this_chip(self):
        wave = two_wire_bus()
        for transaction in [0x8F], [0x44], [0xC0, 0x86], [0x44], [0xC1, 0xDB]:
            wave.set(DIO=1).set(DIO=0)  # a STOP only if the last bit was 0
            for byte in transaction:
                wave.clock(byte)
        report = self.replay(wave, "--board", "tm1640-16")
        self.assertEqual((report["text"], diagnostic_ids(report)), ("1.2.", {"missing-stop", "unwritten-ram"}))

    def test_a_two_wire_driver_on_a_strobe_chip(self):
        wave = clock_module().renamed(CLK="CLK", DIO="DIO", STB=1)
        self.assert_cause(self.replay(wave, "--chip", "tm1628"), "wrong-chip", "tm1637")

    def test_a_tm1650_driver_on_a_tm1637(self):
        writes = [[0x48, 0x11], [0x68, 0x06], [0x6A, 0x5B], [0x6C, 0x4F], [0x6E, 0x66]]
        self.assert_cause(self.replay(clock_module(writes, msb_first=True), *CLOCK), "wrong-chip", "tm1650")

    def test_an_i2c_clock_on_the_same_lines(self):
        wave = two_wire_bus().two_wire(SHOW_NARROW, ack=1)
        wave.two_wire([[0xD0, 0x00], [0xD1, 0xFF]], msb_first=True, ack=1)
        report = self.replay(released(wave, "DIO"), *CLOCK)
        self.assert_cause(report, "foreign-traffic", "address 68")
        follower = entry(report, "extra-byte")
        self.assertEqual(follower["follows"], "foreign-traffic")
        self.assertNotIn("transaction of its own", follower["message"] + report["printed"])

    def test_an_i2c_scan(self):
        probes = [[address << 1] for address in range(1, 127)]
        self.assert_cause(self.replay(clock_module(probes, msb_first=True), *CLOCK), "foreign-traffic", "scan")

    def test_a_data_pin_that_stays_an_input(self):
        wave = strobe_bus().strobe([*SHOW_EIGHT, [0x8F]]).set(DIO="z").set(STB=0)
        for _ in range(16):
            wave.set(CLK=0).set(CLK=1)
        self.assert_cause(self.replay(wave.set(STB=1), *LED_KEY), "undriven-data", "saw FF")

    def test_a_command_before_stb_was_ever_high(self):
        def starting_low(first, rest):
            wave = Wave(CLK=1, DIO=1, STB=0)
            wave.clock(first)
            return self.replay(wave.set(STB=1).strobe(rest), *LED_KEY)

        report = starting_low(0x8F, SHOW_EIGHT)
        self.assert_cause(report, "lost-command", "8F")
        self.assertNotIn("Send a display-on command", report["printed"])
        report = starting_low(0x8F, [*SHOW_EIGHT, [0x8F]])
        self.assertEqual((report["cause"], entry(report, "lost-command")["harmless"]), (None, True))

    def test_a_cut_command_is_the_cause_only_until_it_is_made_good(self):
        def cut(wave):
            wave.set(STB=0)
            for _ in range(7):
                wave.set(CLK=0).set(CLK=1)
            return wave.set(STB=1)

        shown = [*SHOW_EIGHT, [0x8F]]
        report = self.replay(cut(strobe_bus()).strobe(shown), *LED_KEY)
        self.assertEqual((report["text"], report["cause"]), ("1234", None))
        self.assertTrue(entry(report, "partial-byte")["harmless"])
        report = self.replay(cut(strobe_bus().strobe(shown)).strobe(shown), *LED_KEY)
        self.assertEqual((report["cause"], entry(report, "partial-byte")["harmless"]), (None, False))
        for name, wave in {
                "dark": cut(strobe_bus()).strobe(SHOW_EIGHT),
                "last": cut(strobe_bus().strobe(shown)),
                "no display command since": cut(strobe_bus().strobe(shown)).strobe(SHOW_EIGHT),
                "in each round": cut(cut(strobe_bus()).strobe(shown)).strobe(shown)}.items():
            with self.subTest(name):
                self.assert_cause(self.replay(wave, *LED_KEY), "partial-byte", "after 7")

    def test_ignored_data_is_the_cause_only_until_it_is_written_again(self):
        joined = [0x8F, 0xC0, 0x3F]
        report = self.replay(strobe_bus().strobe([joined, *SHOW_EIGHT]), *LED_KEY)
        self.assertEqual((report["text"], report["cause"]), ("1234", None))
        self.assertTrue(entry(report, "extra-byte")["harmless"])
        wave = strobe_bus().strobe([*SHOW_EIGHT, joined, [0xC2, 0x06]])
        self.assert_cause(self.replay(wave, *LED_KEY), "extra-byte")

    def test_a_data_line_released_in_the_eighth_clock(self):
        wave = two_wire_bus(50_000)
        for transaction in [0x44], [0xC0, 0x06], [0xC1, 0x5B], [0xC2, 0x4F], [0xC3, 0x66], [0x8F]:
            wave.set(DIO=0)
            for byte in transaction:
                wave.clock(byte)
                wave.set(DIO=1).set(after=500, CLK=0).set(CLK=1)
            wave.set(CLK=0).set(DIO=0).set(CLK=1).set(DIO=1)
        released(wave.set(), "DIO")
        report = self.replay(wave, *CLOCK)
        self.assert_cause(report, "partial-byte", "releases DIO before the eighth clock falls")
        self.assertNotIn("wrong-chip", diagnostic_ids(report))
        report = self.replay(wave, *CLOCK, "--capacitance", "1nF", status=None)
        self.assertEqual((report["text"], report["cause"]), ("1234", None))
        self.assertNotIn("wrong-chip", diagnostic_ids(report))
        self.assertIn("if the line rose faster", entry(report, "partial-byte")["message"])
        for harmful_advice in "remove the capacitors", "allows up to":
            self.assertNotIn(harmful_advice, report["printed"])

    def test_the_wrong_bit_order_comes_first(self):
        self.assert_cause(self.replay(clock_module(msb_first=True), *CLOCK), "bit-order", "sm1612")

    def test_a_host_that_outruns_the_chips_output(self):
        report = self.replay(clock_module(step=50), *CLOCK, status=1)
        self.assertNotEqual(report["text"], "1234")
        self.assert_cause(report, "clock-pulse")

    def test_a_harmless_habit_takes_one_line(self):
        report = self.replay(two_wire_bus().two_wire(SHOW_NARROW, ack=1), *CLOCK)
        self.assertEqual((report["text"], report["cause"]), ("1234", None))
        self.assertTrue(entry(report, "contention")["harmless"])
        self.assertRegex(report["printed"], r"did no harm in this run:\nwarning: contention.*lasted [\d.]+ us\.\n")

    def test_allow_excuses_a_warning(self):
        wave = two_wire_bus().two_wire(SHOW_NARROW, ack=1)
        self.replay(wave, *CLOCK, "--strict", status=1)
        report = self.replay(wave, *CLOCK, "--strict", "--allow", "hold,contention")
        self.assertIn("Allowed: contention.", report["printed"])
        self.refuses(["replay", "host.vcd", "--allow", "contension"], '"contention"')

    def test_the_margin_and_what_it_means(self):
        # CLK is released for one step, of which it must be high for 0.4 us. It takes 1.204 RC to rise.
        for step, picofarads, meaning in [(5000, 382, "any of them may stay dark"),
                                          (50000, 4119, "those above its limit"),
                                          (150000, 12425, "slow enough")]:
            report = self.replay(clock_module(step=step), *CLOCK)
            self.assertAlmostEqual(report["margin"]["capacitance_pf"], picofarads, delta=1)
            self.assertIn(meaning, report["printed"])
        self.assert_cause(self.replay(clock_module(), *CLOCK, "--capacitance", "1nF", status=1), "slow-edge")
        report = self.replay(clock_module(), *CLOCK, "--capacitance", "1nF", "--pull-up", "1k")
        self.assertEqual((report["text"], report["diagnostics"]), ("1234", []))

    def test_a_push_pull_host_has_no_margin(self):
        report = self.replay(strobe_bus().strobe(SHOW_WIDE), "--chip", "tm1628")
        self.assertIsNone(report["margin"]["capacitance_pf"])

    def test_a_low_host_voltage_matters_only_when_driven_high(self):
        low = ["--host-voltage", "3.3V"]
        self.assertEqual(self.replay(clock_module(), *CLOCK, *low)["diagnostics"], [])
        wave = strobe_bus().strobe(SHOW_WIDE)
        self.assertEqual(diagnostic_ids(self.replay(wave, "--chip", "tm1628", *low, status=1)), {"logic-level"})
        self.assertEqual(self.replay(wave, "--chip", "tm1628", *low, "--supply", "3.3V")["diagnostics"], [])

    def test_with_no_cause_it_says_what_it_saw(self):
        for transactions, seen in [([[0xC0] + [0] * 6, [0x8F]], "left the RAM blank"),
                                   ([*SHOW_NARROW, [0x80]], "command 80"),
                                   ([[0xC0, 0x49, 0, 0, 0], [0x8F]], "Digit 1 shows no character")]:
            report = self.replay(clock_module(transactions), *CLOCK)
            self.assertEqual((report["cause"], report["diagnostics"]), (None, []))
            remarks = [note for note in report["notes"] if not note.startswith("To learn this panel")]
            self.assertIn(seen, remarks[-1])
            self.assertNotIn(ALL_CLEAR, report["printed"])

    def test_an_assumption_is_named(self):
        report = self.replay(clock_module([[0x8F, 0xC0, 0x06]]), *CLOCK)
        self.assertIn(entry(report, "extra-byte")["assumption"], report["printed"])


class Scenarios(harness.Case):
    def run_steps(self, steps, *options, status=0, **head):
        head = head or {"board": "tm1637-colon"}
        steps = [{"send": step} if isinstance(step, str) else step for step in steps]
        command = ["run", self.write("s.json", {**head, "steps": steps}), *options]
        report = self.report(*command, status=status)["scenarios"][0]
        report["printed"] = self.segsim(*command, status=status).stdout
        return report

    @staticmethod
    def shows(text):
        return [{"wait": "30ms"}, {"expect": {"text": text}}]

    def test_a_run_of_bytes_to_a_fixed_address(self):
        for data, text in ("06 5B 4F 66", "1234"), ("06 5B", "12"):
            steps = ["C0 00 00 00 00", "8F", "44", f"C0 {data}", *self.shows(text)]
            self.assertEqual(self.run_steps(steps, status=1)["cause"], "fixed-address-burst")

    def test_a_point_that_is_not_wired(self):
        self.assertEqual(self.run_steps(["C0 86 5B 4F 66", "8F", {"wait": "30ms"}])["cause"], "unwired-bits")
        colon_by_every_point = self.run_steps(["C0 86 DB CF E6", "8F", *self.shows("12:34")])
        self.assertEqual((colon_by_every_point["cause"], entry(colon_by_every_point, "unwired-bits")["harmless"]),
                         (None, True))

    def test_flicker_is_neither_a_blink_nor_too_fast_to_see(self):
        for off, gap, flickers in [("C0 00 00 00 00", "20ms", True), ("80", "20ms", True),
                                   ("80", "250ms", False), ("C0 00 00 00 00", "100us", False)]:
            steps = [{"send": off}, {"wait": gap}, {"send": "C0 06 5B 4F 66"}, {"send": "8F"}, {"wait": "250ms"}]
            report = self.run_steps(["C0 06 5B 4F 66", {"repeat": 6, "steps": steps}])
            self.assertEqual(diagnostic_ids(report), {"flicker"} if flickers else set(), (off, gap))

    def test_a_chip_that_lost_power(self):
        report = self.run_steps([{"show": "1234"}, {"power": "cycle"}, "C0 06 5B 4F 66", *self.shows("1234")], status=1)
        self.assertEqual(report["cause"], "display-left-off")
        self.assertIn("not turned on since the power cycle", report["printed"])

    def test_display_off_is_a_cause_only_where_a_picture_was_expected(self):
        steps = [{"show": "1234"}, "80"]
        self.assertIsNone(self.run_steps([*steps, *self.shows("")])["cause"])
        self.assertEqual(self.run_steps([*steps, *self.shows("1234")], status=1)["cause"], "display-left-off")

    def test_no_pull_up(self):
        steps = [{"show": "1234"}, *self.shows("1234")]
        report = self.run_steps(steps, status=1, board={"chip": "tm1637", "pull_up": "none"})
        self.assertEqual(report["cause"], "floating-line")
        self.assertEqual(self.run_steps(steps, "--pull-up", "none", chip="sm1612")["diagnostics"], [])

    def test_a_failure_shows_the_colon(self):
        report = self.run_steps([{"show": "12:34"}, *self.shows("12:35")], status=1)
        self.assertEqual(report["failures"][0]["actual"], "12:34")
        self.assertEqual(report["printed"].count("|  _|. _|"), 2)
        self.assertIn("Nothing in the traffic explains", report["notes"][0])

    def test_a_panel_that_is_wired_otherwise(self):
        segs = [f"SEG{n}" for n in range(1, 9)]
        for digits, difference in [([{"common": f"GRID{n}", "segments": segs} for n in (3, 2, 1, 4)], "GRID3, 2, 1, 4 here"),
                                   ([{"common": f"GRID{n}", "segments": segs[::-1]} for n in (1, 2, 3, 4)], "SEG8, 7, 6"),
                                   ([{"common": seg, "segments": [f"GRID{n}" for n in range(1, 9)]} for seg in segs], "common anode")]:
            steps = ["C0 06 00 5B 00 4F 00 66" + " 00" * 9, "8F", *self.shows("1234")]
            report = self.run_steps(steps, status=1, board={"chip": "tm1638", "digits": digits})
            self.assertEqual(report["cause"], "wrong-board")
            self.assertRegex(report["printed"], f'tm1638-led-key.*"1234".*{difference}')

    def test_the_log_folds_a_polling_loop_and_lists_brightness(self):
        poll = {"repeat": 50, "steps": [{"send": "40"}, {"send": "42", "read": 1}]}
        report = self.run_steps([{"show": "1234"}, {"wait": "20ms"}, poll, "8F", "89", "81", "82", "8A"], "--log")
        self.assertEqual(report["printed"].count("(50 times)"), 2)
        self.assertEqual(report["printed"].count("read keys"), 1)
        self.assertEqual(sum(each["host"] == "42" for each in report["transactions"]), 50)
        self.assertEqual([each["brightness"] for each in report["brightness_log"]], [7, 1, 2])


class Firmware(avr.Case):
    def test_swapped_lines(self):
        command = ["firmware", self.timer(), "--chip", "sm1612", "--map", "CLK=PD3,DIO=PD2", "--for", "50ms"]
        self.assertEqual(self.report(*command)["cause"], "swapped-lines")
        printed = self.segsim(*command, "--strict", status=1).stdout
        self.assertIn("--map CLK=PD2,DIO=PD3", printed)
        self.assertNotIn(ALL_CLEAR, printed)

    def test_other_pins(self):
        self.assertEqual(self.play(self.timer(), "--chip", "sm1612", "--map", "CLK=PB0,DIO=PB1")["cause"], "no-transaction")

    def test_firmware_that_sends_nothing_gets_no_all_clear(self):
        printed = self.segsim("firmware", self.program("for (;;);"), *avr.WIRING, "--for", "10ms").stdout
        self.assertIn("could not be checked", printed)
        self.assertNotIn(ALL_CLEAR, printed)

    def test_the_mcus_own_pull_up_serves_where_the_board_has_none(self):
        wiring = ["--chip", "tm1637", "--map", "CLK=PD2,DIO=PD3", "--pull-up", "none"]
        for pull_up, status in ("PORTD |= _BV(3);", 0), ("", 1):
            elf = self.program(f"LOW(3); STEP(); FREE(3); {pull_up} STEP(); put(PIND & _BV(3) ? 'H' : 'L');")
            report = self.play(elf, *wiring, status=status)
            self.assertEqual(report["uart"], "L" if status else "H")
            self.assertEqual(diagnostic_ids(report), {"floating-line"} if status else set())

    def test_a_key_bit_that_is_read_at_once(self):
        elf = self.program("begin(0x42); LOW(2); FREE(3); STEP(); FREE(2); STEP();"
                           "for (char n = 0; n < 8; n++) { LOW(2); uint8_t pins = PIND; STEP(); FREE(2); STEP(); GPIOR0 = pins; }")
        report = self.play(elf, "--chip", "sm1617", "--map", "CLK=PD2,DIO=PD3")
        self.assertIn("early-read", diagnostic_ids(report))


@harness.needs_shared
class SharedCases(harness.Case):
    def test_traces(self):
        for name, options, cause in [
                ("swapped-lines", CLOCK, "swapped-lines"), ("no-start", ["--board", "tm1640-16"], "no-transaction"),
                ("two-wire-driver-on-strobe-chip", ["--chip", "tm1628"], "wrong-chip"),
                ("tm1650-driver-on-tm1637", CLOCK, "wrong-chip"), ("shared-with-i2c-clock", CLOCK, "foreign-traffic"),
                ("data-pin-left-as-input", LED_KEY, "undriven-data"), ("strobe-starts-low", LED_KEY, "lost-command"),
                ("msb-first", CLOCK, "bit-order"), ("too-quick-for-1nF", CLOCK, None)]:
            report = self.report("replay", harness.SHARED / "cases/verdict" / f"{name}.vcd", "--host-drive", *options)
            self.assertEqual(report["cause"], cause, name)

    def test_corrected_chip_facts(self):
        self.segsim("run", harness.SHARED / "cases/chips", *LOCKSTEP)


if __name__ == "__main__":
    harness.main()
