"""Measures exported VCD files, and shows them to sigrok and GTKWave.

The figures are typed from the datasheets and docs/chips.md.
"""

import subprocess
from bisect import bisect_right
from collections import namedtuple

import harness

Chip = namedtuple("Chip", "oscillator slot grids ram key_bytes frame_hz bus segs k_lines")
NO_SEG11 = [*range(1, 11), "12_GRID7", "13_GRID6", "14_GRID5"]
CHIPS = {
    "sm1612": Chip(512000, 256, 7, 14, 5, 250.0, "CLK DIO", NO_SEG11, 2),
    "aip1612": Chip(512000, 256, 7, 14, 5, 250.0, "CLK DIO", NO_SEG11, 2),
    "sm1617": Chip(225000, 128, 6, 6, 1, 251.1, "CLK DIO", range(1, 9), 2),
    "sm1623b": Chip(430080, 256, 7, 14, 5, 210.0, "CLK DIN STB DOUT", [11, *NO_SEG11], 3),
    "tm1637": Chip(450000, 224, 6, 6, 1, 287.0, "CLK DIO", range(1, 9), 2),
    "tm1628": Chip(500000, 256, 7, 14, 5, 244.1, "CLK DIO STB", NO_SEG11, 2),
    "tm1668": Chip(500000, 256, 7, 14, 5, 244.1, "CLK DIO STB", NO_SEG11, 2),
    "tm1638": Chip(500000, 256, 8, 16, 4, 217.0, "CLK DIO STB", range(1, 11), 3),
    "tm1640": Chip(450000, 256, 16, 16, 0, 109.9, "SCLK DIN", range(1, 9), 0),
}
COMMON_ANODE = {"sm1617", "tm1637"}
WITH_MODES = [name for name, chip in CHIPS.items() if chip.grids == 7]
SIXTEENTHS = [1, 2, 4, 10, 11, 12, 13, 14]
PAYLOAD = [0x01, 0x80, 0xA7, 0x00, 0xFF, 0x3C]


def pulses(wave, active):
    """(start, end) of each whole pulse."""
    return [(start, end) for (start, level), (end, _) in zip(wave[1:], wave[2:]) if level == active]


def level_at(wave, time):
    return wave[bisect_right(wave, (time, 1)) - 1][1]


def grid_pulses(name, waves, grid):
    pin = next(pin for pin in waves if pin == f"GRID{grid}" or pin.endswith(f"_GRID{grid}"))
    return pulses(waves[pin], int(name in COMMON_ANODE))


def fill_ram(name, first_bytes=()):
    return [{"send": "40"}, {"send": [0xC0, *[*first_bytes, *[0] * 16][:CHIPS[name].ram]]}]


def reverse(byte):
    return int(f"{byte:08b}"[::-1], 2)


class Recording(harness.Case):
    def record(self, name, steps, *flags, **settings):
        scenario = self.write("scenario.json", {"chip": name, "steps": steps, **settings})
        self.segsim("run", scenario, "--vcd", "out.vcd", *flags)
        return harness.read_vcd(self.dir / "out.vcd")

    def tool(self, *command):
        """The lines that another program prints."""
        result = subprocess.run(command, cwd=self.dir, check=True, capture_output=True, text=True)
        return result.stdout.splitlines()

    def assert_cycles(self, name, duration, cycles):
        """Each edge is rounded up to a nanosecond, so two are within one of their exact distance."""
        self.assertLess(abs(duration - cycles * 1e9 / CHIPS[name].oscillator), 1, (name, cycles))


class Scan(Recording):
    def assert_frame_hz(self, name, waves, hz):
        starts = [start for start, _ in grid_pulses(name, waves, 1)]
        self.assertGreaterEqual(len(starts), 4)
        for earlier, later in zip(starts, starts[1:]):
            self.assertAlmostEqual(1e9 / (later - earlier), hz, delta=0.05, msg=name)

    def test_frame_rates_and_the_order_of_the_grids(self):
        for name, chip in CHIPS.items():
            waves = self.record(name, [*fill_ram(name), {"send": "8F"}, {"wait": "60ms"}])
            self.assert_frame_hz(name, waves, chip.frame_hz)
            frame_start = grid_pulses(name, waves, 1)[0][0]
            for grid in range(2, chip.grids + 1):
                start = min(t for t, _ in grid_pulses(name, waves, grid) if t > frame_start)
                self.assert_cycles(name, start - frame_start, (grid - 1) * chip.slot)

    def test_the_frame_rate_of_each_smaller_mode(self):
        rates = {512000: [400, 333.33, 285.71], 430080: [336, 280, 240], 500000: [390.63, 325.52, 279.02]}
        for name in WITH_MODES:
            for mode, hz in enumerate(rates[CHIPS[name].oscillator]):
                steps = [{"send": [mode]}, *fill_ram(name), {"send": "8F"}, {"wait": "20ms"}]
                self.assert_frame_hz(name, self.record(name, steps), hz)

    def test_all_eight_duties_begin_a_sixteenth_into_the_slot(self):
        for name, chip in CHIPS.items():
            steps = fill_ram(name, [0x01])
            for level in range(8):
                steps += [{"send": [0x88 + level]}, {"wait": "20ms"}]
            waves = self.record(name, steps)
            # SEG1 is active for exactly GRID1's slot, and more briefly as KS1.
            sixteenth = chip.slot / 16 * 1e9 / chip.oscillator
            slots = [(start, end) for start, end in pulses(waves["SEG1"], int(name not in COMMON_ANODE))
                     if end - start > 3 * sixteenth]
            widths = []
            for (slot_start, slot_end), (on, off) in zip(slots, grid_pulses(name, waves, 1)):
                widths.append(round((off - on) / sixteenth))
                self.assert_cycles(name, slot_end - slot_start, chip.slot)
                self.assert_cycles(name, on - slot_start, chip.slot / 16)
                self.assert_cycles(name, off - on, widths[-1] * chip.slot / 16)
            self.assertEqual(list(dict.fromkeys(widths)), SIXTEENTHS, name)

    def test_ks_pulses_fall_on_their_cycles_from_power_on(self):
        for name, chip in CHIPS.items():
            waves = self.record(name, [{"wait": "10ms"}])
            for line in range({5: 10, 0: 0}.get(chip.key_bytes, 8)):
                frames_before, sub_slot = divmod(line, 8)
                cycle = (frames_before * (chip.grids + 1) + chip.grids + sub_slot / 8) * chip.slot
                start, end = pulses(waves[f"SEG{line + 1}"], int(name not in COMMON_ANODE))[0]
                self.assertEqual(start, -(-int(cycle) * 10**9 // chip.oscillator), name)
                self.assert_cycles(name, end - start, chip.slot / 8)

    def test_beeps_have_1000_and_4000_periods_of_250_us(self):
        for name in "sm1612", "aip1612":
            for command, periods in ("50", 1000), ("70", 4000):
                buzz = self.record(name, [{"send": command}, {"wait": "1.1s"}])["BUZZ"]
                self.assertEqual((buzz[0][1], buzz[-1][1]), (0, 0))
                self.assertEqual(len(pulses(buzz, 1)), periods)
                self.assertEqual({b[0] - a[0] for a, b in zip(buzz[1:], buzz[2:])}, {125000})


class Files(Recording):
    def test_pin_names_and_idle_levels(self):
        for name, chip in CHIPS.items():
            seg_idle = int(name in COMMON_ANODE)
            own_grids = 4 if name in WITH_MODES else chip.grids
            idle = {pin: 1 for pin in chip.bus.split()}
            idle.update({f"GRID{n + 1}": 1 - seg_idle for n in range(own_grids)})
            # At power-on the shared pins are grids.
            idle.update({f"SEG{n}": 1 if "GRID" in str(n) else seg_idle for n in chip.segs})
            idle.update({f"K{n + 1}": seg_idle for n in range(chip.k_lines)})
            idle.update({"BUZZ": 0} if name.endswith("1612") else {})
            waves = self.record(name, [{"wait": "1ms"}])
            self.assertEqual(waves, {pin: [(0, level)] for pin, level in idle.items()}, name)

    def busy_steps(self, name):
        steps = [*fill_ram(name, PAYLOAD), {"send": "8B"}]
        if CHIPS[name].key_bytes:
            steps += [{"press": "K2:KS3"}, {"wait": "12ms"}, {"send": "42", "read": CHIPS[name].key_bytes}]
        return steps + [{"send": "50"}, {"send": "01"}, {"send": "8F"}, {"wait": "12ms"}]

    @harness.needs_part("RTL")
    def test_the_rtl_draws_the_same_waveform(self):
        for name in CHIPS:
            model, rtl = (self.record(name, self.busy_steps(name), "--engine", engine)
                          for engine in ("model", "rtl"))
            self.assertGreater(len(model["GRID2"]), 2)
            self.assertEqual(model, rtl, name)

    @harness.needs_tool("vcd2fst", "fst2vcd")
    def test_gtkwave_keeps_every_edge(self):
        for name in "sm1612", "sm1623b", "tm1640":
            waves = self.record(name, self.busy_steps(name))
            self.tool("vcd2fst", "out.vcd", "out.fst")
            back = "\n".join(filter(None, self.tool("fst2vcd", "out.fst")))
            self.assertEqual(harness.read_vcd(self.write("back.vcd", back)), waves)

    def test_power_on_ram_follows_the_seed(self):
        def shown(**settings):
            waves = self.record("tm1640", [{"send": "8F"}, {"wait": "20ms"}], **settings)
            return [[level_at(waves[f"SEG{seg}"], grid_pulses("tm1640", waves, grid)[0][0])
                     for seg in range(1, 9)] for grid in range(1, 17)]

        self.assertEqual(shown(seed=1), shown(seed=1))
        self.assertNotEqual(shown(seed=1), shown(seed=2))
        self.assertTrue(32 < sum(map(sum, shown())) < 96)


@harness.needs_tool("sigrok-cli")
class Sigrok(Recording):
    # With K1:KS1 and K2:KS6 held.
    REPLIES = {
        "sm1612": [0x83, 0x03, 0x0B, 0x03, 0x03],
        "sm1617": [0xEA],
        "tm1637": [0xEA],
        "sm1623b": [0x01, 0x00, 0x10, 0x00, 0x00],
        "tm1628": [0x01, 0x00, 0x10, 0x00, 0x00],
        "tm1638": [0x04, 0x00, 0x20, 0x00],
    }
    SENT = [0x40, 0xC0, *PAYLOAD, 0x8A, 0x42]

    def record_traffic(self, name):
        self.record(name, [{"press": "K1:KS1"}, {"press": "K2:KS6"}, {"send": "40"},
                           {"send": [0xC0, *PAYLOAD]}, {"send": "8A"}, {"wait": "12ms"},
                           {"send": "42", "read": len(self.REPLIES[name])}])

    def decode(self, decoder, rows):
        """The last word of each annotation."""
        lines = self.tool("sigrok-cli", "-I", "vcd:downsample=500", "-i", "out.vcd", "-P", decoder,
                          "-A", rows)
        return [line.split()[-1] for line in lines]

    def decode_bytes(self, decoder, rows):
        return [int(word, 16) for word in self.decode(decoder, rows) if len(word) == 2]

    def test_i2c_reads_the_two_wire_bus(self):
        decoder = "i2c:scl=CLK:sda=DIO:address_format=unshifted"
        for name in "sm1612", "sm1617", "tm1637":
            self.record_traffic(name)
            read = self.decode_bytes(decoder, "i2c=address-read:address-write:data-read:data-write")
            self.assertEqual(read if name == "sm1612" else list(map(reverse, read)),
                             self.SENT + self.REPLIES[name])
            framing = self.decode(decoder, "i2c=start:repeat-start:stop:ack:nack")
            self.assertEqual([framing.count(word) for word in ("Start", "Stop", "ACK", "NACK")],
                             [4, 4, len(read), 0])

    def test_spi_reads_the_strobe_bus(self):
        spi = "spi:clk=CLK:cs=STB:cpol=1:cpha=1:bitorder=lsb-first"
        for name in "tm1628", "tm1638":
            self.record_traffic(name)
            self.assertEqual(self.decode_bytes(f"{spi}:mosi=DIO", "spi=mosi-data"),
                             self.SENT + self.REPLIES[name])
        self.record_traffic("sm1623b")
        spi += ":mosi=DIN:miso=DOUT"
        self.assertEqual(self.decode_bytes(spi, "spi=mosi-data"), self.SENT + [0xFF] * 5)
        self.assertEqual(self.decode_bytes(spi, "spi=miso-data"),
                         [0xFF] * len(self.SENT) + self.REPLIES["sm1623b"])

    def test_spi_reads_one_transaction_of_a_tm1640(self):
        self.record("tm1640", [{"send": [0xC0, *PAYLOAD]}])
        spi = "spi:clk=SCLK:mosi=DIN:cpol=1:cpha=1:bitorder=lsb-first"
        self.assertEqual(self.decode_bytes(spi, "spi=mosi-data"), [0xC0, *PAYLOAD])


if __name__ == "__main__":
    harness.main()
