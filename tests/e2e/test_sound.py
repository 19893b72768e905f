"""The buzzer as --wav records it. The datasheet's figures are 4 kHz, 0.25 s and 1 s."""

import array
import cmath
import math
import os
import sys
import wave

import harness

RATE = 48000


def phasor(samples, hz):
    """The amplitude and phase at one frequency, through a Blackman window."""
    turn = 2 * math.pi / len(samples)
    total = sum(sample * (0.42 - 0.5 * math.cos(turn * n) + 0.08 * math.cos(2 * turn * n))
                * cmath.exp(-2j * math.pi * hz * n / RATE) for n, sample in enumerate(samples))
    return 2 * total / (0.42 * len(samples))


class Sound(harness.Case):
    def scenario(self, command, wait, **settings):
        return self.write("beep.json", {"chip": "sm1612", **settings, "steps": [
            {"wait": "100ms"}, {"send": command}, {"wait": wait}]})

    def record(self, command, wait, **settings):
        report = self.report("run", self.scenario(command, wait, **settings), "--wav", "beep.wav")
        with wave.open(str(self.dir / "beep.wav")) as sound:
            self.assertEqual(sound.getparams()[:4],
                             (1, 2, RATE, report["scenarios"][0]["time_ns"] * RATE // 10**9))
            samples = array.array("h", sound.readframes(sound.getnframes()))
        self.assertEqual((self.dir / "beep.wav").stat().st_size, 44 + 2 * len(samples))
        if sys.byteorder == "big":
            samples.byteswap()
        return samples

    def test_beeps_are_4_khz_and_as_long_as_asked(self):
        for command, seconds in (("50", 0.25), ("70", 1)):
            samples = self.record(command, "1.2s")
            peak = max(samples)
            self.assertTrue(5000 < peak < 30000, peak)
            loud = [n for n, sample in enumerate(samples) if abs(sample) > peak / 2]
            self.assertAlmostEqual(loud[0] / RATE, 0.1, delta=0.002)
            self.assertAlmostEqual((loud[-1] - loud[0]) / RATE, seconds, delta=0.001)
            rises = sum(samples[n - 1] < peak / 2 <= samples[n] for n in range(1, len(samples)))
            self.assertAlmostEqual(rises, 4000 * seconds, delta=1)

    def test_a_beep_starts_and_ends_without_a_click_or_dc(self):
        samples = self.record("50", "0.4s")
        self.assertEqual(set(samples[:RATE // 10]) | set(samples[int(0.36 * RATE):]), {0})
        self.assertLess(abs(sum(samples[7200:12000])) / 4800, 0.5)
        # A click is low frequencies. The pin's own step, unfiltered, is rich in them.
        tone = abs(phasor(samples[7200:7680], 4000))
        for middle in (4800, 16800):
            self.assertLess(abs(phasor(samples[middle - 240:middle + 240], 200)), tone / 300)

    def test_nothing_aliases(self):
        """At 4 kHz aliases hide behind harmonics, so the oscillator is set a little off."""
        samples = self.record("50", "0.3s", oscillator="530kHz")[6000:15600]
        hz = 530000 / 128
        harmonics = {n * hz: phasor(samples, n * hz) for n in (1, 3, 5)}
        rest = [sample - sum((size * cmath.exp(2j * math.pi * at * n / RATE)).real
                             for at, size in harmonics.items())
                for n, sample in enumerate(samples)]
        self.assertGreater(abs(harmonics[hz]), 5000)
        self.assertLess(10 * math.log10(sum(x * x for x in rest) / sum(x * x for x in samples)), -80)

    def test_a_chip_with_no_buzzer_is_silent(self):
        self.assertEqual(set(self.record("40", "50ms", chip="tm1637")), {0})

    def test_a_file_that_cannot_be_written_is_an_error_and_leaves_nothing(self):
        scenario = self.scenario("70", "1s")
        self.refuses(["run", scenario, "--wav", "a.wav", "--png", "no/a.png"], "no/a.png")
        if os.path.exists("/dev/full"):
            self.refuses(["run", scenario, "--wav", "/dev/full", "--vcd", "a.vcd"], "/dev/full")
            self.refuses(["run", scenario, "--png", "/dev/full"], "/dev/full", "space")
        self.assertEqual(os.listdir(self.dir), ["beep.json"])


if __name__ == "__main__":
    harness.main()
