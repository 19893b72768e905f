/* The lines above a CSV file's samples. */
#include "tests/unit/text_capture.h"

#define RATE "; Samplerate: 1 MHz\n"
#define INTERVAL "Sample Interval,1e-06\n"
#define TITLES "Time [ns],A,B\n"
#define ROWS "0,1,1\n1,0,1\n"

static void assert_is_passed_over(const char *lines) {
    assert_reads(with_repeats(lines, TITLES, 1, ROWS), "A,B 0:11 1:01", NULL);
}

TEST(an_instruments_settings_are_no_rows) {
    assert_is_passed_over("Gain,1\n5\n");
    assert_is_passed_over("Vertical Offset,0,0\n");
    assert_is_passed_over("5,\n");
    assert_is_passed_over(INTERVAL "5,Note\n");
    assert_is_passed_over(INTERVAL "5,,Note\n");
    assert_is_passed_over("Serial,1,2,#A1\n");
    assert_is_passed_over("Time of day\n");
}

TEST(channels_may_be_titled_by_their_numbers) {
    assert_reads("; Samplerate: 1 MHz\n0,1,2\n1,1,0\n0,1,1\n", "0,1,2 0:110 1000:011", NULL);
    assert_reads("; Samplerate: 1 MHz\n0,1,1\n1,1,0\n", "D0,D1,D2 0:011 1000:110", NULL);
}

TEST(only_0_1_2_or_a_word_before_1_2_are_titles) {
    assert_channel_names(RATE "X,1,2\n0,1,1\n1,0,1\n", "X,1,2");
    assert_channel_names("0.5,1,2\n1.5,1,2\n2.5,1,2\n", "D0,D1");
}

TEST(titles_may_look_like_damage) {
    assert_channel_names("Time [ns],0,1\n" ROWS, "0,1");
    assert_channel_names("Serial,No,#A1\nTime [ns],1\n0,1\n", "1");
    assert_channel_names("Time [ns],#CS,CLK\n" ROWS, "#CS,CLK");
    assert_channel_names(RATE "X,#CS,CLK\n" ROWS, "X,#CS,CLK");
    assert_channel_names(RATE "5,A,B\n" ROWS, "5,A,B");
    assert_channel_names(RATE "Model,x\n0,1,2\n" ROWS, "0,1,2");
    assert_channel_names(RATE "Model,x\n5\nA,B,C\n" ROWS, "A,B,C");
}

TEST(a_remark_is_a_title_only_with_a_word_for_each_column) {
    assert_channel_names(RATE "# A,B\n1,1\n0,1\n", "A,B");
    assert_channel_names(RATE "# A,B,C\n1,1\n0,1\n", "D0,D1");
    assert_channel_names(RATE "Capture\n1,1\n0,1\n", "D0,D1");
    assert_reads("Sample Interval,1e-09\nSample,A,B\n0,1,1\n7,0,1\n", "A,B 0:11 7:01", NULL);
}

TEST(the_last_line_that_is_no_row_holds_the_titles) {
    assert_channel_names(RATE "P,Q\nA,B\n1,1\n", "A,B");
    assert_channel_names(RATE "P,Q\n5\n1,1\n", "D0,D1");
}

TEST(only_a_remark_with_a_hash_holds_titles) {
    assert_channel_names(RATE "// A,B\n1,1\n0,1\n", "D0,D1");
}

TEST(a_line_of_units_needs_titles_above_it_and_a_unit_of_time) {
    assert_reads("[ms],A,B\n2,1,1\n3,0,1\n", "A,B 2000000:11 3000000:01", NULL);
    assert_reads("Time of day\nStamp,A,B\n0.5,1,1\n1.5,0,1\n", "A,B 500000000:11 1500000000:01",
                 "times in seconds");
    assert_reads("x,A,B\nms,Value,Value\n2,1,1\n3,0,1\n", "A,B 2000000:11 3000000:01", NULL);
    assert_reads("Time,A,B\nms,,\n2,1,1\n3,0,1\n", "A,B 2000000:11 3000000:01", NULL);
}

TEST(new_titles_replace_the_units_too) {
    assert_reads("x,P,Q\n(ms),(V),(V)\nWhen,A,B\n0.5,1,1\n1.5,0,1\n",
                 "A,B 500000000:11 1500000000:01", "times in seconds");
}

TEST(start_and_increment_are_settings_only_side_by_side) {
    assert_reads("Start,Increment\n2e-06,1e-06\nA,B\n1,1\n0,1\n", "A,B 2000:11 3000:01", NULL);
    assert_reads("Time [ns],A,Increment\n" ROWS, "A,Increment 0:11 1:01", NULL);
    assert_reads(RATE "Increment,Start\n1,1\n0,1\n", "Increment,Start 0:11 1000:01", NULL);
}

TEST(with_an_increment_one_pod_makes_a_row) {
    assert_reads("D1-D0,Start,Increment,\n,0,1e-06\n0x01,\n0x02,\n", "D0,D1 0:10 1000:01", NULL);
}

TEST(under_a_hex_title_the_first_row_may_have_only_letters) {
    assert_contains(read_plain_capture("Time [ns],Data[Hex]\n0,F\n1,2\n")->changes, " 0:11110");
    assert_refused("Time [ns],Data[Hex]\n0,G\n1,2\n", "line 2: \"G\" is not a level or a voltage");
}

TEST(a_damaged_first_row_is_not_taken_for_titles) {
    assert_refused(TITLES "0,p,q\n" ROWS, "line 2: \"p\" is not a level or a voltage");
    assert_refused(TITLES "0,q,#N/A\n" ROWS, "line 2: \"#N/A\" is a spreadsheet's error");
    assert_refused(TITLES "#NUM!,,#N/A\n" ROWS, "line 2: \"#NUM!\" is a spreadsheet's error");
    assert_refused(TITLES "0q,2.5,3.5\n" ROWS, "line 2: \"0q\" is not a time");
    assert_refused("t_ns A B\nq 1 1\n1 0 1\n", "line 2: \"q\" is not a time");
    assert_refused("t_ns,A\n0,q\n1,1\n", "line 2: \"q\" is not a level or a voltage");
    assert_refused("t_ns,A\n0,q\n", "line 2: \"q\" is not a level or a voltage");
    assert_refused("Gain,CH1,5\n0,q\n1,1\n", "line 2: \"q\" is not a level or a voltage");
    assert_refused("#REF!\n", "found neither");
}

TEST(samples_must_start_within_a_thousand_lines_that_are_no_comments) {
    const char *rows = "time_ns,A,B\n0,1,1\n";
    assert_string_equal(read_plain_capture(with_repeats("", "word\n", 998, rows))->changes,
                        "A,B 0:11");
    assert_contains(read_plain_capture(with_repeats("", "word\n", 999, rows))->error.message,
                    "found neither");
    assert_string_equal(read_plain_capture(with_repeats("", "# x\n", 1100, rows))->changes,
                        "A,B 0:11");
}

TEST(sigroks_analog_lines_do_not_count_towards_that_limit_but_damaged_rows_do) {
    assert_channel_names(with_repeats(TITLES, "A0: 1 V\n", 1000, ROWS), "A,B");
    assert_refused(with_repeats("", "q,1,1\n", 1000, TITLES ROWS), "line 1: \"q\" is not a time");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_instruments_settings_are_no_rows),
        cmocka_unit_test(channels_may_be_titled_by_their_numbers),
        cmocka_unit_test(only_0_1_2_or_a_word_before_1_2_are_titles),
        cmocka_unit_test(titles_may_look_like_damage),
        cmocka_unit_test(a_remark_is_a_title_only_with_a_word_for_each_column),
        cmocka_unit_test(the_last_line_that_is_no_row_holds_the_titles),
        cmocka_unit_test(only_a_remark_with_a_hash_holds_titles),
        cmocka_unit_test(a_line_of_units_needs_titles_above_it_and_a_unit_of_time),
        cmocka_unit_test(new_titles_replace_the_units_too),
        cmocka_unit_test(start_and_increment_are_settings_only_side_by_side),
        cmocka_unit_test(with_an_increment_one_pod_makes_a_row),
        cmocka_unit_test(under_a_hex_title_the_first_row_may_have_only_letters),
        cmocka_unit_test(a_damaged_first_row_is_not_taken_for_titles),
        cmocka_unit_test(samples_must_start_within_a_thousand_lines_that_are_no_comments),
        cmocka_unit_test(sigroks_analog_lines_do_not_count_towards_that_limit_but_damaged_rows_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
