/* Captures in text: what is guessed about a CSV file's columns, encodings, limits and leaks. */
#include "tests/unit/text_capture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/foreign.h"
#include "sim/hosts/capture/formats/text_stream.h"
#include "tests/unit/heap.h"

#define RATE "; Samplerate: 1 MHz\n"

static const text_capture *read_text(const char *text) {
    return read_capture(text, (segsim_reader_settings){0});
}

/* The channels' names, or else the error. */
static void assert_channels(const char *text, const char *wanted) {
    const text_capture *read = read_text(text);
    char names[sizeof read->changes] = "";
    segsim_append(names, sizeof names, "%.*s", (int)strcspn(read->changes, ":"), read->changes);
    if (*read->error.message ? !strstr(read->error.message, wanted) : strcmp(names, wanted) != 0) {
        fail_msg("%s gave \"%s\" \"%s\", not \"%s\"", text, names, read->error.message, wanted);
    }
}

TEST(a_few_stray_numbers_are_faults_and_more_make_a_column_analog) {
    static const char *const cases[][2] = {
        {"time_ns,A,B,C\n0,1,1,0\n1,0,1,0\n2,1,0,0\n3,1,1,7\n4,1,1,7\n",
         "line 5: channel C: \"7\" is not a level"},
        {"time_ns,A,B,C\n0,1,1,0\n1,0,1,0\n2,1,0,0\n3,1,1,7\n4,1,1,7\n5,1,1,7\n", "A,B 0"},
        {"time_ns,A,B,C\n0,1,1,1\n1,0,1,1\n2,1,0,1\n3,1,1,7\n4,1,1,7\n5,1,1,7\n", "A,B 0"},
        {"time_ns,A,B,C\n0,1,1,1\n1,0,1,1\n2,1,0,1\n3,1,1,7\n4,1,1,7\n5,1,1,7\n6,1,1,1\n",
         "channel C: \"7\""},
        {"time_ns,A,B,C\n0,1,1,1\n1,0,1,1\n2,1,0,1\n3,1,1,7\n4,1,1,7\n5,1,1,0.5\n6,1,1,1\n",
         "A,B 0"},
        {"time_ns,A,B,C\n0,1,1,0\n1,0,1,x1\n2,1,0,x1\n", "A,B 0"},
        {"time_ns,A,B,C\n0,1,1,\n1,0,1,\n", "A,B,C 0"},
        {"time_ns,A,B,\n0,1,1,\n1,0,1,\n", "A,B 0"},
        {"Sample Interval,1e-06\nA,B,C\n1,1,\n0,1,\n", "A,B 0"},
        {"time_ns,A,B,C-Analog\n0,1,1,0\n1,0,1,1\n", "A,B 0"},
        {"time_ns,A,B,V DC\n0,1,1,0\n1,0,1,1\n", "A,B 0"},
        {"time_ns,A,B,C (V)\n0,1,1,0\n1,0,1,0\n", "A,B 0"},
        {"time_ns,A,B,C (V)\n0,1,1,0\n1,0,1,1\n", "A,B,C (V) 0"},
        {"time_ns,A,Timer\n0,1,1\n1,0,1\n", "A,Timer 0"},
        {"time_ns,D0-D1,D1-D1,D32-D0,X1-D0,D1-X0\n0,1,1,1,1,1\n1,0,1,1,1,1\n",
         "D0-D1,D1-D1,D32-D0,X1-D0,D1-X0 0"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        assert_channels(cases[i][0], cases[i][1]);
    }
}

TEST(a_unit_is_no_part_of_a_channels_name) {
    static const char *const titles[][2] = {{"CLK (mV)", "CLK 0"}, {"CLK[V]", "CLK 0"},
                                            {"(V)", "D0 0"},       {"V", "D0 0"},
                                            {"V DC", "D0 0"},      {"CLK (pin)", "CLK (pin) 0"}};
    for (size_t i = 0; i < SEGSIM_COUNT(titles); i++) {
        char text[200] = "";
        segsim_append(text, sizeof text, "Time [us],%s\n0,0.1\n1,0.1\n2,0.1\n3,4.1\n4,4.1\n5,4.1\n",
                      titles[i][0]);
        assert_channels(text, titles[i][1]);
    }
}

TEST(only_an_owon_file_may_count_its_time_down) {
#define FALLING(a, b, c, d) a ",3,0.1\n" b ",2,0.1\n" c ",1,0.1\n" d ",0,0.1\n"
    assert_reads("#,Time(ms),CH1(mV)\n" FALLING("2", "3", "4", "5"), "CH1 -3000000:0",
                 "The times fall");
    assert_refused("#,Time(ms),CH1\n" FALLING("2", "3", "4", "5"), "time goes backwards");
    assert_refused("#,Time(ms),CH1(mV)\n" FALLING("2", "4", "6", "8"), "time goes backwards");
    assert_refused("#,Time(ms),CH1(mV)\n2,3,0.1\n3,2,0.1\n4,4,0.1\n5,0,0.1\n",
                   "time goes backwards");
    assert_refused("Time(ms),CH1(mV),CH2(mV)\n3,0.1,0.1\n2,0.1,0.1\n", "time goes backwards");
    assert_reads("#,Time(ms),CH1(mV)\n2,3,0.1\n3,4,0.1\n4,5,0.1\n", "CH1 3000000:0", NULL);
}

TEST(times_may_be_stamps_or_counts) {
    assert_channels(
        "A,B,When\n1,1,2020-01-01T00:00:01Z\n0,1,2020-01-01T00:00:02Z\n0,0,2020-01-01T00:00:04Z\n",
        "A,B 1577836801000000000");
    assert_reads(RATE "N,A,B\n0,1,1\n1,0,1\n2,0,0\n3,1,0\n", "A,B 0:11 1000:01 2000:00 3000:10",
                 NULL);
    assert_reads(RATE "A,B,N\n1,1,0\n0,1,1\n0,0,5\n1,0,6\n1,1,8\n",
                 "A,B 0:11 1000:01 5000:00 6000:10 8000:11", "Column 3 was taken to count samples");
    assert_reads(RATE "Sample Number,A,B\n0,1,1\n7,0,1\n", "A,B 0:11 7000:01", NULL);
    assert_refused(RATE "Index,A,B\n0,1,1\n3200000000000000,0,1\n", "within 100 years");
    char last_moment[100] = "";
    segsim_append(last_moment, sizeof last_moment, "Sample Interval,%llu\nA,B\n1,1\n0,1\n",
                  (unsigned long long)(SEGSIM_MAX_TIME / SEGSIM_SECOND));
    assert_int_equal(read_text(last_moment)->reader.known_until, SEGSIM_MAX_TIME);
    assert_refused("Sample Interval,2e9\nA,B\n1,1\n0,1\n1,1\n",
                   "line 5: this row is past the limit of 100 years");
    assert_refused("Time [s],A,Time [s],B\n0.1,1,0.1,1\n0.2,0,0.3,0\n",
                   "columns 1 and 3 give digital channels separate times");
    assert_int_equal(read_text("time_ns,A,B\n0,1,1\n1,0,1\n")->reader.resolution, 1);
}

TEST(a_file_with_no_rate_asks_for_one) {
    static segsim_question question;
    read_capture("hello\n", (segsim_reader_settings){.question = &question});
    assert_int_equal(question.kind, SEGSIM_ASKS_NOTHING);
    const char *const files[] = {"A,B\n1,1\n0,1\n", "Sample,A,B\n0,1,1\n1,0,1\n"};
    for (size_t i = 0; i < SEGSIM_COUNT(files); i++) {
        memset(&question, 0, sizeof question);
        read_capture(files[i], (segsim_reader_settings){.question = &question});
        assert_int_equal(question.kind, SEGSIM_ASKS_SAMPLE_RATE);
        assert_int_equal(question.module, 0);
        assert_int_equal(question.answer_count, 10);
        assert_string_equal(question.answers[0].value, "1MHz");
        assert_string_equal(
            read_capture(files[i], (segsim_reader_settings){.sample_hz = 2000000})->changes,
            "A,B 0:11 500:01");
    }
}

static const text_capture *read_repeated(const char *head, const char *line, unsigned count,
                                         const char *tail) {
    static char text[8192];
    *text = '\0';
    segsim_append(text, sizeof text, "%s", head);
    for (; count; count--) {
        segsim_append(text, sizeof text, "%s", line);
    }
    segsim_append(text, sizeof text, "%s", tail);
    return read_text(text);
}

TEST(samples_must_start_within_a_thousand_lines_that_are_no_comments) {
    const char *rows = "time_ns,A,B\n0,1,1\n";
    assert_string_equal(read_repeated("", "word\n", 998, rows)->changes, "A,B 0:11");
    assert_contains(read_repeated("", "word\n", 999, rows)->error.message, "found neither");
    assert_string_equal(read_repeated("", "# x\n", 1100, rows)->changes, "A,B 0:11");
}

TEST(too_many_pulses_of_no_length_are_refused) {
    const char *head = "time_ns,A,B\n0,1,1\n";
    assert_string_equal(read_repeated(head, "1,0,1\n1,1,1\n", 15, "")->error.message, "");
    assert_contains(read_repeated(head, "1,0,1\n1,1,1\n", 16, "")->error.message,
                    "line 34: by here 16 pulses");
}

/* An analog file that is longer than a block is read twice. */
TEST(a_byte_order_mark_is_skipped_in_each_pass) {
    static char text[SEGSIM_TEXT_BLOCK + 200] = "\xEF\xBB\xBF";
    for (size_t size = strlen(text), row = 0; size <= SEGSIM_TEXT_BLOCK + 3; row++) {
        size += (size_t)snprintf(text + size, sizeof text - size, "%zu.0,4.1%60s\n", row, "");
    }
    assert_reads(text, "D0 0:1", "times in seconds");
}

TEST(a_stated_rate_beats_a_column_that_merely_rises) {
    assert_channels("Sample Interval,1e-06\nA,B\n4.1,0.1\n4.1,0.2\n4.1,0.3\n", "A,B 0");
    assert_reads("Sample Interval,1e-06\nA,B,Time [us]\n1,1,2\n0,1,7\n", "A,B 2000:11 7000:01",
                 NULL);
    assert_reads(RATE "V,A,B\n0.3,1,1\n0.1,0,1\n0.3,0,0\n", "A,B 0:11 1000:01 2000:00", NULL);
    assert_refused(RATE "V,A,B\n0.3,1,1\n0.2,0,1\n0.1,0,0\n", "line 4: time goes backwards");
    assert_refused("V,A,B\n0.3,1,1\n0.1,0,1\n0.3,0,0\n", "line 3: time goes backwards");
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
        assert_int_equal(read_text(text)->reader.sample_hz, cases[i].hz);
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

TEST(wide_text_is_judged_by_whole_characters) {
    static const struct {
        const char *bytes;
        size_t size;
        bool is_text;
    } cases[] = {
        {"\xFE\xFF\x4E\x00", 4, true},
        {"\xFF\xFE\x01\x4E", 4, true},
        {"\xFF\xFE\x01\x00", 4, false},
        {"\0\0\xFE\xFF\0\x10\xFF\xFF", 8, true},
        {"\0\0\xFE\xFF\0\x11\0\0", 8, false},
        {"\xFF\xFE\0\0aaaa", 8, false},
        {"\x08", 1, false},
        {"\x0E", 1, false},
        {"\x1F", 1, false},
        {" ", 1, true},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        segsim_error error;
        assert_int_equal(segsim_check_not_foreign("f", cases[i].bytes, cases[i].size, &error),
                         cases[i].is_text);
    }
}

static void read_again(const void *text) {
    read_text(text);
}

TEST(no_reader_leaks) {
    static const char *const files[] = {
        "time_ns,A,B\n0,1,1\n1,0,1\n",
        "time_ns,\xC4,\xD6\n0,1,1\n1,0,q\n",
        "Time [us],P (V)\n0,0.1\n1,4.1\n",
        "A,B\n1,1\n",
        "hello\n",
        " \n",
        "40\nC0 06 5B\n8F\n",
        "$timescale 1ns $end $scope module m $end $var wire 1 ! a $end $var wire",
    };
    char vcd[8192] = "$timescale 1ns $end\n";
    for (size_t i = 0; i < SEGSIM_COUNT(files); i++) {
        assert_frees_all(read_again, files[i]);
    }
    for (unsigned i = 0; i < 200; i++) {
        segsim_append(vcd, sizeof vcd, "$var wire 1 code%u s%u $end\n", i, i);
    }
    segsim_append(vcd, sizeof vcd, "$enddefinitions $end\n#0\n1code0\n");
    assert_frees_all(read_again, vcd);
    assert_int_equal(read_text(vcd)->reader.signal_count, 200);
}

TEST(only_0_1_2_or_a_word_before_1_2_are_titles) {
    assert_channels(RATE "X,1,2\n0,1,1\n1,0,1\n", "X,1,2 0");
    assert_channels("0.5,1,2\n1.5,1,2\n2.5,1,2\n", "D0,D1 500000000");
}

/* The limits are those in docs/captures.md. */
TEST(a_vcd_may_nest_256_scopes) {
    const char *head = "$timescale 1ns $end\n";
    const char *tail = "$var wire 1 ! A $end $enddefinitions $end #0 1!\n";
    assert_string_equal(read_repeated(head, "$scope m $end\n", 256, tail)->changes, "A 0:1");
    assert_contains(read_repeated(head, "$scope m $end\n", 257, tail)->error.message,
                    "line 258: scopes nest deeper than the limit of 256");
}

TEST(a_vcd_with_no_timescale_asks_for_a_rate) {
    static segsim_question question;
    const char *text = "$var wire 1 ! A $end $enddefinitions $end #0 1! #3 0!\n";
    read_capture(text, (segsim_reader_settings){.question = &question});
    assert_int_equal(question.kind, SEGSIM_ASKS_SAMPLE_RATE);
    const text_capture *read = read_capture(text, (segsim_reader_settings){.sample_hz = 3000000});
    assert_string_equal(read->changes, "A 0:1 1000:0");
    assert_int_equal(read->reader.resolution, 334);
}

/* The rows have blanks, so a block that ended at any blank would cut one in two. */
TEST(blocks_end_with_lines_and_damage_has_its_line) {
    static char text[SEGSIM_TEXT_BLOCK + 400] = "Time [ns],A,B\n";
    size_t size = strlen(text);
    size_t rows = 0;
    while (size <= SEGSIM_TEXT_BLOCK + 100) {
        size += (size_t)snprintf(text + size, sizeof text - size, "%6zu,%90s1,1\n", rows++, "");
    }
    assert_reads(text, "A,B 0:11", NULL);
    assert_int_equal(read_text(text)->reader.known_until, rows - 1);

    char path[] = "/tmp/segsim-capture-XXXXXX";
    char wanted[64] = "";
    const int file = mkstemp(path);
    text[size - 2] = '\0';
    assert_int_equal(write(file, text, size), size);
    close(file);
    const text_capture *read = read_capture_file(path, (segsim_reader_settings){0});
    unlink(path);
    segsim_append(wanted, sizeof wanted, "line %zu: the file is damaged here", rows + 1);
    assert_contains(read->error.message, wanted);
}

TEST(a_line_of_units_needs_titles_above_it_and_a_unit_of_time) {
    assert_reads("[ms],A,B\n2,1,1\n3,0,1\n", "A,B 2000000:11 3000000:01", NULL);
    assert_reads("Time of day\nStamp,A,B\n0.5,1,1\n1.5,0,1\n", "A,B 500000000:11 1500000000:01",
                 "times in seconds");
    assert_reads("x,A,B\nms,Value,Value\n2,1,1\n3,0,1\n", "A,B 2000000:11 3000000:01", NULL);
    assert_reads("Time,A,B\nms,,\n2,1,1\n3,0,1\n", "A,B 2000000:11 3000000:01", NULL);
}

TEST(a_decimal_comma_splits_times_only_with_three_digits_after_it) {
    assert_refused("Time [s],A\n0,000,1\n0,001,0\n0,002,1\n",
                   "both its separator and its decimal mark");
    assert_null(strstr(read_text("Time [s],A\n0,00,1\n1,01,0\n")->error.message, "decimal mark"));
}

TEST(a_remark_is_a_title_only_with_a_word_for_each_column) {
    assert_channels(RATE "# A,B\n1,1\n0,1\n", "A,B 0");
    assert_channels(RATE "# A,B,C\n1,1\n0,1\n", "D0,D1 0");
    assert_channels(RATE "Capture\n1,1\n0,1\n", "D0,D1 0");
    assert_reads("Sample Interval,1e-09\nSample,A,B\n0,1,1\n7,0,1\n", "A,B 0:11 7:01", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_stray_numbers_are_faults_and_more_make_a_column_analog),
        cmocka_unit_test(a_unit_is_no_part_of_a_channels_name),
        cmocka_unit_test(only_an_owon_file_may_count_its_time_down),
        cmocka_unit_test(times_may_be_stamps_or_counts),
        cmocka_unit_test(a_file_with_no_rate_asks_for_one),
        cmocka_unit_test(samples_must_start_within_a_thousand_lines_that_are_no_comments),
        cmocka_unit_test(too_many_pulses_of_no_length_are_refused),
        cmocka_unit_test(a_byte_order_mark_is_skipped_in_each_pass),
        cmocka_unit_test(a_stated_rate_beats_a_column_that_merely_rises),
        cmocka_unit_test(an_analog_files_rate_comes_from_its_steps),
        cmocka_unit_test(readings_past_the_range_still_make_edges),
        cmocka_unit_test(wide_text_is_judged_by_whole_characters),
        cmocka_unit_test(no_reader_leaks),
        cmocka_unit_test(only_0_1_2_or_a_word_before_1_2_are_titles),
        cmocka_unit_test(a_vcd_may_nest_256_scopes),
        cmocka_unit_test(a_vcd_with_no_timescale_asks_for_a_rate),
        cmocka_unit_test(blocks_end_with_lines_and_damage_has_its_line),
        cmocka_unit_test(a_line_of_units_needs_titles_above_it_and_a_unit_of_time),
        cmocka_unit_test(a_decimal_comma_splits_times_only_with_three_digits_after_it),
        cmocka_unit_test(a_remark_is_a_title_only_with_a_word_for_each_column),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
