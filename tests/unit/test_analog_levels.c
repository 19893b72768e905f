/* Which voltages of an analog channel count as its logic levels, on both sides of each limit. */
#include "tests/unit/support.h"

#include <math.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/threshold.h"

/* A number of steady samples at one voltage. A list of them ends with a count of 0. */
typedef struct pile {
    double volts;
    unsigned count;
} pile;

#define PILES(...) ((const pile[]){__VA_ARGS__, {0, 0}})

static segsim_threshold choose_repeated(const pile *piles, uint64_t repeats) {
    static segsim_histogram histogram;
    histogram = (segsim_histogram){0};
    for (; piles->count; piles++) {
        histogram.last = piles->volts;
        for (unsigned i = 0; i < piles->count; i++) {
            segsim_histogram_add(&histogram, piles->volts);
        }
    }
    for (size_t bin = 0; bin < SEGSIM_HISTOGRAM_BINS; bin++) {
        histogram.all[bin] *= repeats;
        histogram.steady[bin] *= repeats;
    }
    return segsim_threshold_choose(&histogram, (segsim_signed_voltage){0});
}

static segsim_threshold choose(const pile *piles) {
    return choose_repeated(piles, 1);
}

static bool has_levels(segsim_threshold threshold, double low, double high) {
    return threshold.low == low && threshold.high == high;
}

/* Whether the first two piles are found as the levels. */
static bool finds_levels(const pile *piles) {
    return has_levels(choose(piles), piles[0].volts, piles[1].volts);
}

TEST(a_voltage_is_kept_to_a_64th_or_to_4_mv_up_to_4096_v) {
    for (int step = -120; step <= 160; step += 3) {
        const double volts = pow(1.05, step) * (step % 2 ? -1 : 1);
        const double kept = choose(PILES({volts, 1})).low;
        assert_true(fabs(kept) <= fabs(volts));
        assert_true(fabs(kept - volts) < fmax(fabs(volts) / 64, 1.0 / 256));
    }
    assert_true(has_levels(choose(PILES({-1e9, 3}, {1e9, 3})), -4096, 4096));
    assert_true(has_levels(choose(PILES({-1e9, 10}, {0, 3})), -4096, 0));
}

TEST(a_level_is_the_median_of_its_samples) {
    assert_true(finds_levels(PILES({0, 100}, {4, 100}, {-1, 10}, {5, 10})));
    assert_true(finds_levels(PILES({0, 100}, {4, 2}, {3.75, 1})));
    assert_true(finds_levels(PILES({0, 100}, {2.03125, 10}, {4, 5})));
    /* The overshoot puts 3 V below the middle at first. */
    assert_true(finds_levels(PILES({0, 100}, {3, 40}, {4, 30}, {7, 3})));
    /* Strays that are far apart make no level together. */
    assert_true(has_levels(choose(PILES({0, 100}, {4, 1}, {1000, 2})), 0, 0));
    assert_true(has_levels(choose(PILES({0, 100}, {-4, 1}, {-1000, 2})), 0, 0));
}

TEST(a_swing_must_be_150_mv_or_30_mv_if_the_steps_are_finer) {
    assert_true(finds_levels(PILES({0, 100}, {39.0 / 256, 100})));
    assert_false(finds_levels(PILES({0, 100}, {38.0 / 256, 100})));
    assert_true(finds_levels(PILES({0, 100}, {8.0 / 256, 100}, {4.0 / 256, 1})));
    assert_false(finds_levels(PILES({0, 100}, {7.0 / 256, 100}, {3.0 / 256, 1})));
}

TEST(a_swing_of_less_than_a_tenth_is_ripple) {
    assert_true(finds_levels(PILES({18, 100}, {20, 100})));
    assert_false(finds_levels(PILES({19, 100}, {21, 100})));
}

static bool finds_levels_with_no_gap(double low, double high) {
    return finds_levels(PILES({low, 100}, {high, 100}, {(low + high) / 2, 80}));
}

TEST(a_swing_of_a_volt_or_a_third_of_one_from_ground_needs_no_gap) {
    assert_true(finds_levels_with_no_gap(1, 2));
    assert_false(finds_levels_with_no_gap(1, 2 - 1.0 / 64));
    assert_true(finds_levels_with_no_gap(0, 85.0 / 256));
    assert_false(finds_levels_with_no_gap(0, 84.0 / 256));
    /* Ground is nearer to 0 V than a quarter of the swing. */
    assert_true(finds_levels_with_no_gap(31.0 / 256, 0.625));
    assert_false(finds_levels_with_no_gap(32.0 / 256, 0.625));
}

/* A small swing, in sixtieths. */
#define AT(step) (0.5 + (step) / 128.0)

TEST(a_gap_has_fewer_samples_than_the_levels) {
    assert_true(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(30), 69})));
    assert_false(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(30), 70})));
    assert_true(finds_levels(PILES({AT(0), 100}, {AT(60), 10}, {AT(30), 19})));
    assert_false(finds_levels(PILES({AT(0), 100}, {AT(60), 10}, {AT(30), 20})));
}

TEST(the_gap_and_the_levels_each_reach_a_sixth_of_the_swing) {
    assert_true(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(19), 70})));
    assert_false(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(20), 70})));
    assert_true(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(30), 70}, {AT(10), 5})));
    assert_false(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(30), 70}, {AT(11), 5})));
    assert_true(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(30), 70}, {AT(50), 5})));
    assert_false(finds_levels(PILES({AT(0), 100}, {AT(60), 100}, {AT(30), 70}, {AT(49), 5})));
}

TEST(spikes_are_under_2_percent_of_all_and_a_quarter_of_a_level) {
    assert_true(finds_levels(PILES({0, 1250}, {4, 1250}, {20, 50})));
    assert_true(finds_levels(PILES({0, 1250}, {20, 50}, {4, 1200})));
    assert_true(finds_levels(PILES({0, 1000}, {4, 34}, {20, 10})));
    assert_true(finds_levels(PILES({0, 1000}, {20, 10}, {4, 33})));
}

TEST(a_rare_level_is_no_spike_beside_mere_ripple) {
    assert_true(finds_levels(PILES({1, 1000}, {1.25, 500}, {4, 10})));
    assert_true(finds_levels(PILES({1, 1000}, {4.0625, 10}, {1.25, 500})));
    assert_true(finds_levels(PILES({1, 1000}, {1.453125, 500}, {20, 10})));
    assert_true(finds_levels(PILES({1, 1000}, {20, 10}, {1.4375, 500})));
}

#define LOGIC                                                                                      \
    {0, 1000}, {                                                                                   \
        4, 1000                                                                                    \
    }

TEST(a_third_level_has_over_twice_the_samples_of_either_side) {
    assert_true(choose(PILES(LOGIC, {2, 3})).has_middle);
    assert_false(choose(PILES(LOGIC, {2, 2})).has_middle);
    assert_true(choose(PILES(LOGIC, {2, 21}, {1.375, 10})).has_middle);
    assert_false(choose(PILES(LOGIC, {2, 20}, {1.375, 10})).has_middle);
    assert_true(choose(PILES(LOGIC, {2, 21}, {2.625, 10})).has_middle);
    assert_false(choose(PILES(LOGIC, {2, 20}, {2.625, 10})).has_middle);
}

TEST(a_third_level_lies_in_about_the_middle_half_of_the_swing) {
    assert_false(choose(PILES(LOGIC, {0.9375, 10})).has_middle);
    assert_true(choose(PILES(LOGIC, {0.953125, 10})).has_middle);
    assert_true(choose(PILES(LOGIC, {3.04, 10})).has_middle);
    assert_false(choose(PILES(LOGIC, {3.1, 10})).has_middle);
}

TEST(of_two_third_levels_the_more_common_or_else_the_lower_counts) {
    assert_true(choose(PILES(LOGIC, {1.25, 10}, {2.75, 10})).middle == 1.25);
    assert_true(choose(PILES(LOGIC, {1.25, 10}, {2.75, 11})).middle == 2.75);
}

TEST(counts_may_pass_32_bits) {
    const uint64_t many = UINT64_C(1) << 32;
    const pile *small = PILES({AT(0), 10}, {AT(60), 10}, {AT(30), 1}, {AT(-3), 1}, {AT(63), 1});
    assert_true(has_levels(choose_repeated(small, many), AT(0), AT(60)));
    const pile *crowded = PILES({AT(0), 10}, {AT(60), 10}, {AT(30), 8});
    assert_false(has_levels(choose_repeated(crowded, many), AT(0), AT(60)));
    const segsim_threshold found =
        choose_repeated(PILES(LOGIC, {1.25, 10}, {2.75, 5}, {20, 3}), many);
    assert_true(has_levels(found, 0, 4));
    assert_true(found.middle == 1.25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_voltage_is_kept_to_a_64th_or_to_4_mv_up_to_4096_v),
        cmocka_unit_test(a_level_is_the_median_of_its_samples),
        cmocka_unit_test(a_swing_must_be_150_mv_or_30_mv_if_the_steps_are_finer),
        cmocka_unit_test(a_swing_of_less_than_a_tenth_is_ripple),
        cmocka_unit_test(a_swing_of_a_volt_or_a_third_of_one_from_ground_needs_no_gap),
        cmocka_unit_test(a_gap_has_fewer_samples_than_the_levels),
        cmocka_unit_test(the_gap_and_the_levels_each_reach_a_sixth_of_the_swing),
        cmocka_unit_test(spikes_are_under_2_percent_of_all_and_a_quarter_of_a_level),
        cmocka_unit_test(a_rare_level_is_no_spike_beside_mere_ripple),
        cmocka_unit_test(a_third_level_has_over_twice_the_samples_of_either_side),
        cmocka_unit_test(a_third_level_lies_in_about_the_middle_half_of_the_swing),
        cmocka_unit_test(of_two_third_levels_the_more_common_or_else_the_lower_counts),
        cmocka_unit_test(counts_may_pass_32_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
