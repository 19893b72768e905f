/* Reading voltages as logic. */
#include "tests/unit/support.h"

#include <math.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/threshold.h"

static segsim_histogram histogram;

static void stay_at(double volts, unsigned count) {
    for (; count; count--) {
        segsim_histogram_add(&histogram, volts);
    }
}

/* It empties the histogram for the next. */
static segsim_threshold assert_chosen(int32_t given_mv, const char *wanted) {
    char text[200] = "";
    const segsim_threshold threshold =
        segsim_threshold_choose(&histogram, (segsim_signed_voltage){given_mv != 0, given_mv});
    segsim_threshold_describe(&threshold, text, sizeof text);
    memset(&histogram, 0, sizeof histogram);
    assert_string_equal(text, wanted);
    return threshold;
}

static void two_levels(double low, double high) {
    stay_at(low, 100);
    stay_at(high, 100);
}

TEST(the_threshold_lies_between_two_levels) {
    two_levels(0, 5);
    assert_chosen(0, "switches at 2.5 V (its levels are 0 V and 5 V)");
    two_levels(-12, -2);
    assert_chosen(0, "switches at -7 V (its levels are -12 V and -2 V)");
    two_levels(0.125, 0.375);
    assert_chosen(0, "switches at 0.25 V (its levels are 0.13 V and 0.38 V)");
    stay_at(4, 100000);
    stay_at(0, 3);
    stay_at(NAN, 50);
    assert_chosen(0, "switches at 2 V (its levels are 0 V and 4 V)");
    two_levels(0, 4);
    stay_at(1e9, 3);
    assert_chosen(0, "switches at 2 V (its levels are 0 V and 4 V)");
}

TEST(one_level_is_flat) {
    stay_at(5, 100);
    stay_at(0, 2);
    assert_chosen(0, "shows no two levels, and was taken as high at about 5 V");
    two_levels(0, 0.125); /* one step of a coarse oscilloscope */
    assert_chosen(0, "shows no two levels, and was taken as low at about 0 V");
    two_levels(24, 26); /* ripple */
    assert_chosen(0, "shows no two levels, and was taken as high at about 24 V");
    stay_at(-5.0625, 100); /* in bins side by side, which are rounded towards 0 V */
    stay_at(-5, 300);
    assert_chosen(0, "shows no two levels, and was taken as low at about -5 V");
    stay_at(3, 10);
    assert_chosen(1500, "switches at 1.5 V (it stays near 3 V)");
    assert_chosen(1234, "switches at 1.234 V");
}

/* A swing under a volt counts only if the samples are sparse in its middle. */
TEST(a_small_swing_needs_a_gap) {
    for (unsigned between = 15; between <= 25; between += 10) {
        for (unsigned i = 0; i < between; i++) {
            stay_at(1.25, 1);
            stay_at(1, 4);
        }
        stay_at(1.5, 10);
        assert_chosen(0, between < 20 ? "switches at 1.3 V (its levels are 1 V and 1.5 V)"
                                      : "switches at 1.1 V (its levels are 1 V and 1.3 V)");
    }
}

TEST(a_third_level_counts_as_low_if_the_signal_rests_there) {
    two_levels(0, 4);
    stay_at(2, 5);
    assert_chosen(0,
                  "switches at 3 V (its levels are 0 V, 4 V and, as when two outputs fight, 2 V)");
    /* The first of these is not steady, which leaves too few. */
    two_levels(0, 4);
    stay_at(2, 3);
    assert_chosen(0, "switches at 2 V (its levels are 0 V and 4 V)");
    for (unsigned edge = 0; edge < 20; edge++) {
        stay_at(edge % 2 ? 4 : 0, 10);
        stay_at(2, 1);
    }
    assert_chosen(0, "switches at 2 V (its levels are 0 V and 4 V)");
    /* A slow edge is steady all the way, and a few samples of it are no level. */
    two_levels(0, 4);
    for (unsigned step = 0; step < 64; step++) {
        stay_at(step / 16.0, 2);
    }
    assert_chosen(0, "switches at 2 V (its levels are 0 V and 4 V)");
}

static void assert_levels(segsim_threshold threshold, const double *volts, const char *levels) {
    segsim_crossings crossings = {0};
    for (size_t i = 0; levels[i]; i++) {
        assert_int_equal(segsim_threshold_compare(&threshold, volts[i], &crossings),
                         levels[i] == '1');
    }
}

TEST(an_edge_must_pass_the_hysteresis) {
    two_levels(0, 4);
    assert_levels(assert_chosen(0, "switches at 2 V (its levels are 0 V and 4 V)"),
                  (const double[]){2.1, 1.41, NAN, 1.39, 2.59, 2.61}, "111001");
    /* A given threshold near a level leaves less room: 30 % of the way to it. */
    two_levels(0, 4);
    assert_levels(assert_chosen(1000, "switches at 1 V (its levels are 0 V and 4 V)"),
                  (const double[]){0.9, 1.29, 1.31, 0.71, 0.69}, "00110");
    assert_levels(assert_chosen(2000, "switches at 2 V"),
                  (const double[]){0, 2.09, 2.11, 1.91, 1.89}, "00110");
    stay_at(5, 10);
    assert_levels(assert_chosen(0, "shows no two levels, and was taken as high at about 5 V"),
                  (const double[]){0, 0, 5}, "111");
}

TEST(an_edge_lies_after_the_last_sample_and_by_its_own) {
    assert_int_equal(segsim_crossings_time((segsim_crossings){0}, 100, 200), 200);
    assert_int_equal(segsim_crossings_time((segsim_crossings){1, 0}, 100, 200), 200);
    assert_int_equal(segsim_crossings_time((segsim_crossings){1, 1}, 100, 200), 101);
    assert_int_equal(segsim_crossings_time((segsim_crossings){2, 1}, -101, 100), 0);
    assert_int_equal(segsim_crossings_time((segsim_crossings){1, 1}, 200, 200), 200);
}

TEST(the_hysteresis_goes_by_the_distance_to_the_levels) {
    static const struct {
        int32_t given_mv;
        double hysteresis;
    } cases[] = {{0, 0.6}, {1500, 0.15}, {4500, 0.15}, {5000, 0.25}, {-2000, 0.1}};
    two_levels(1, 5);
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        const segsim_signed_voltage given = {cases[i].given_mv != 0, cases[i].given_mv};
        assert_true(fabs(segsim_threshold_choose(&histogram, given).hysteresis -
                         cases[i].hysteresis) < 1e-9);
    }
    memset(&histogram, 0, sizeof histogram);
}

TEST(a_limit_must_be_passed_and_not_just_met) {
    const segsim_threshold threshold = {.volts = 2, .hysteresis = 0.5};
    assert_levels(threshold, (const double[]){2, 2.5, 2.51, 1.5, 1.49}, "00110");
    assert_levels(threshold, (const double[]){NAN, 2.1}, "01");
}

TEST(an_infinite_voltage_makes_its_edge_at_its_own_sample) {
    segsim_threshold threshold = {.volts = 2};
    segsim_crossings crossings = {0};
    assert_false(segsim_threshold_compare(&threshold, 0, &crossings));
    assert_true(segsim_threshold_compare(&threshold, INFINITY, &crossings));
    assert_int_equal(segsim_crossings_time(crossings, 100, 200), 200);
}

TEST(a_flat_channel_is_low_up_to_the_limit_of_ttl) {
    stay_at(0.79, 10);
    assert_chosen(0, "shows no two levels, and was taken as low at about 0.79 V");
    stay_at(0.8125, 10);
    assert_chosen(0, "shows no two levels, and was taken as high at about 0.81 V");
    stay_at(-0.004, 10);
    assert_chosen(0, "shows no two levels, and was taken as low at about 0 V");
}

TEST(a_sample_is_steady_within_a_tenth_of_the_one_before) {
    two_levels(0, 20);
    stay_at(9, 1);
    stay_at(10, 3);
    assert_chosen(
        0, "switches at 15 V (its levels are 0 V, 20 V and, as when two outputs fight, 10 V)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_threshold_lies_between_two_levels),
        cmocka_unit_test(one_level_is_flat),
        cmocka_unit_test(a_small_swing_needs_a_gap),
        cmocka_unit_test(a_third_level_counts_as_low_if_the_signal_rests_there),
        cmocka_unit_test(an_edge_must_pass_the_hysteresis),
        cmocka_unit_test(an_edge_lies_after_the_last_sample_and_by_its_own),
        cmocka_unit_test(the_hysteresis_goes_by_the_distance_to_the_levels),
        cmocka_unit_test(a_limit_must_be_passed_and_not_just_met),
        cmocka_unit_test(an_infinite_voltage_makes_its_edge_at_its_own_sample),
        cmocka_unit_test(a_flat_channel_is_low_up_to_the_limit_of_ttl),
        cmocka_unit_test(a_sample_is_steady_within_a_tenth_of_the_one_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
