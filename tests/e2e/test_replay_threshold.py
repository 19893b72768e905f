"""--threshold for signals that lie around or below 0 V, as with AC coupling or an offset."""

from harness import main
from test_replay_csv import LEVELS, notes
from test_replay_formats import WAVE, Formats


def between(low, high):
    return "Time,A,B,C\n(us),(V),(V),(V)\n" + "".join(
        f"{n}," + ",".join(str(high if at[line] else low) for line in WAVE.names) + "\n"
        for n, at in enumerate(LEVELS))


class Threshold(Formats):
    def test_it_may_be_zero_or_negative(self):
        for low, high, typed, said in [(-5.1, -0.1, "-1.5V", "-1.5 V"), (-1.6, 1.7, "0V", "0 V"),
                                       (-4.1, 0.9, "\u2212500mV", "-0.5 V"),
                                       ("-Infinity", -0.1, "-2V", "-2 V"),
                                       (0.1, 3.3, "+1V", "1 V")]:
            report = self.reads(between(low, high), "--threshold", typed, times=None)
            self.assertIn(f"switches at {said}", notes(report))

    def test_a_sign_is_not_enough(self):
        for typed, cause in ("-V", "not a voltage"), ("-1", "no unit"), ("-51V", "limit"):
            self.refuses(["replay", "a.csv", "--threshold", typed], "--threshold", cause)


if __name__ == "__main__":
    main()
