/* CSV files of voltages. */
#include "tests/unit/text_capture.h"

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/text_stream.h"

#define RATE "; Samplerate: 1 MHz\n"

static void assert_thresholds(const char *text, const char *wanted) {
    assert_string_equal(read_plain_capture(text)->thresholds, wanted);
}

TEST(voltages_become_levels) {
    const text_capture *read =
        read_capture("x-axis,1\nSecond,Volt\n0,0\n1e-6,0\n2e-6,0.0\n3e-6,4\n4e-6,4\n5e-6,4\n",
                     (segsim_reader_settings){0});
    /* It passes 2 V and the hysteresis, 0.6 V, at 65 % of the step. */
    assert_string_equal(read->changes, "1 0:0 2651:1");
    assert_int_equal(read->reader.sample_hz, 1000000);
    read = read_capture(
        "x-axis,P,Q\nSecond,Volt,\n0,0,0\n1e-6,0,0\n2e-6,0.0,0\n3e-6,4,0\n4e-6,4,0\n9e-6,4,0\n",
        (segsim_reader_settings){0});
    assert_string_equal(read->changes, "P,Q 0:00 2651:10");
    assert_int_equal(read->reader.sample_hz, 200000);
    /* One step is longer than the mean, but not twice as long. */
    read = read_capture("Time (us),P (V)\n0,0\n1,0\n2,0.0\n3,4\n4,4\n5.5,4\n",
                        (segsim_reader_settings){0});
    assert_int_equal(read->reader.sample_hz, 909000);
    assert_reads("Time (us),P (mV)\n0,0\n1,0\n2,-inf\n3,4000\n4,4000\n5,inf\n", "P 0:0 2651:1",
                 "past the oscilloscope's range");
}

/* It is the rate, to three digits, of the mean step or else of a far longer one. */
TEST(an_analog_files_rate_comes_from_its_steps) {
    static const struct {
        const char *rows;
        uint32_t hz;
    } cases[] = {{"10,0.1\n13,0.1\n", 333000000},
                 {"0,0.1\n2,0.1\n5,0.1\n9,0.1\n30,0.1\n", 47600000},
                 {"0,0.1\n3,0.1\n6,0.1\n9,0.1\n20,0.1\n", 200000000},
                 {"0,0.1\n3,0.1\n6,0.1\n8,0.1\n20,0.1\n", 83300000},
                 {"0,0.1\n1,0.1\n", 1000000000},
                 {"0,0.1\n5000000000,0.1\n", 1},
                 {"7,0.1\n", 0}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        char text[200] = "";
        segsim_append(text, sizeof text, "Time [ns],P (V)\n%s", cases[i].rows);
        assert_int_equal(read_plain_capture(text)->reader.sample_hz, cases[i].hz);
    }
}

/* A level that is never in range is taken as 0 V, or as 1 V or twice the given threshold. */
TEST(readings_past_the_range_still_make_edges) {
#define SIX(low, high)                                                                             \
    "Time [us],P (V)\n0," low "\n1," low "\n2," low "\n3," high "\n4," high "\n5," high "\n"
    assert_reads(SIX("0.0", "inf"), "P 0:0 2651:1", "past the oscilloscope's range");
    assert_reads(SIX("-inf", "4.0"), "P 0:0 2651:1", "past the oscilloscope's range");
    assert_string_equal(
        read_capture(SIX("0.0", "inf"), (segsim_reader_settings){.threshold = {true, 2000}})
            ->changes,
        "P 0:0 2651:1");
}

TEST(a_reading_past_the_range_counts_as_the_most_extreme_one) {
    assert_thresholds(SIX("0.0", "inf"), "P switches at 0.5 V (its levels are 0 V and 1 V)\n");
    assert_thresholds("Time [us],P (V)\n0,-4\n1,-inf\n2,-inf\n3,2\n4,inf\n5,inf\n",
                      "P switches at -1 V (its levels are -4 V and 2 V)\n");
    assert_contains(
        read_plain_capture("Time [us],P (V)\n0,0\n1,0\n2,0\n3,inf\n4,inf\n")->thresholds,
        "no two levels");
}

TEST(a_low_level_that_is_never_in_range_lies_below_the_given_threshold) {
    static const struct {
        int32_t millivolts;
        const char *wanted;
    } cases[] = {
        {1, "levels are 0 V and 4 V"},
        {0, "levels are -1 V and 4 V"},
        {-2000, "levels are -4 V and 4 V"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        const segsim_reader_settings settings = {.threshold = {true, cases[i].millivolts}};
        assert_contains(read_capture(SIX("-inf", "4.0"), settings)->thresholds, cases[i].wanted);
    }
}

TEST(only_rows_count_towards_the_levels_and_the_rate) {
    assert_thresholds(RATE "P,Q\n4.0,2.0\n#4,9\n#4,9\n#4,9\n4.0,2.0\n4.0,2.0\n",
                      "P shows no two levels, and was taken as high at about 4 V\n"
                      "Q shows no two levels, and was taken as high at about 2 V\n");
    /* A third reading of 4 V would make it a level. */
    assert_contains(read_plain_capture("Time [us],P (V)\n0,0\n1,0\n2,0\n3,4\n4,4\n5")->thresholds,
                    "no two levels");
    assert_int_equal(read_plain_capture("P (V),Time [us]\n3.3,0\n3.3,1\n3.3")->reader.sample_hz,
                     1000000);
}

/* The channel is at 0 V for more than a block, and then at 4 V. */
static const char *long_capture(void) {
    char row[1024] = "";
    segsim_append(row, sizeof row, "0.0,0.0%992s\n", "");
    return with_repeats(RATE "P (V),Q (V)\n", row, 300, "4.0,0\n4.0,0\n4.0,0\n");
}

TEST(the_levels_come_from_the_whole_of_a_long_file) {
    const text_capture *read = read_plain_capture(long_capture());
    assert_contains(read->thresholds, "P switches at 2 V (its levels are 0 V and 4 V)");
    assert_string_equal(read->changes, "P,Q 0:00 299651:10");
    assert_true(read->reader.share_known > 0.99 && read->reader.share_known <= 1);
}

TEST(a_long_pipe_needs_a_threshold) {
    const segsim_reader_settings none = {0};
    const char *digital = with_repeats(RATE "A,B\n1,1\n", "        \n", 30000, "0,1\n");
    assert_string_equal(read_piped_capture(digital, none)->changes, "A,B 0:11 1000:01");
    assert_string_equal(read_piped_capture(SIX("0.0", "4.0"), none)->changes, "P 0:0 2651:1");
    assert_contains(read_piped_capture(long_capture(), none)->error.message,
                    "give it with --threshold");
    /* The levels of its first block say nothing about the rest. It passes 2.1 V at 52.5 %. */
    const text_capture *read =
        read_piped_capture(long_capture(), (segsim_reader_settings){.threshold = {true, 2000}});
    assert_string_equal(read->thresholds, "P switches at 2 V\nQ switches at 2 V\n");
    assert_string_equal(read->changes, "P,Q 0:00 299526:10");
}

/* An analog file that is longer than a block is read twice. */
TEST(a_byte_order_mark_is_skipped_in_each_pass) {
    static char text[SEGSIM_TEXT_BLOCK + 200] = "\xEF\xBB\xBF";
    for (size_t size = strlen(text), row = 0; size <= SEGSIM_TEXT_BLOCK + 3; row++) {
        size += (size_t)snprintf(text + size, sizeof text - size, "%zu.0,4.1%60s\n", row, "");
    }
    assert_reads(text, "D0 0:1", "times in seconds");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(voltages_become_levels),
        cmocka_unit_test(an_analog_files_rate_comes_from_its_steps),
        cmocka_unit_test(readings_past_the_range_still_make_edges),
        cmocka_unit_test(a_reading_past_the_range_counts_as_the_most_extreme_one),
        cmocka_unit_test(a_low_level_that_is_never_in_range_lies_below_the_given_threshold),
        cmocka_unit_test(only_rows_count_towards_the_levels_and_the_rate),
        cmocka_unit_test(the_levels_come_from_the_whole_of_a_long_file),
        cmocka_unit_test(a_long_pipe_needs_a_threshold),
        cmocka_unit_test(a_byte_order_mark_is_skipped_in_each_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
