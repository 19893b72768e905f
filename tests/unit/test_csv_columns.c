/* What each column of a CSV file is taken to hold. */
#include "tests/unit/text_capture.h"

#include "sim/base/text.h"

#define RATE "; Samplerate: 1 MHz\n"

/* A file with the digital channels A and B, and a last column with these blank-separated cells. */
static const char *beside_the_bus(const char *title, const char *cells) {
    static char text[400];
    snprintf(text, sizeof text, "time_ns,A,B,%s\n", title);
    for (int row = 0; *cells; row++) {
        const size_t size = strcspn(cells, " ");
        segsim_append(text, sizeof text, "%d,%d,1,%.*s\n", row, row % 2, (int)size, cells);
        cells += size + (cells[size] == ' ');
    }
    return text;
}

TEST(a_few_stray_numbers_are_faults_and_more_make_a_column_analog) {
    assert_refused(beside_the_bus("C", "0 0 0 7 7"), "line 5: channel C: \"7\" is not a level");
    assert_channel_names(beside_the_bus("C", "0 0 0 7 7 7"), "A,B");
    assert_channel_names(beside_the_bus("C", "1 1 1 7 7 7"), "A,B");
    assert_refused(beside_the_bus("C", "1 1 1 7 7 7 1"), "channel C: \"7\"");
    assert_refused(beside_the_bus("C", "1 1 1 7 7 7 1 z x"), "channel C: \"7\"");
    assert_channel_names(beside_the_bus("C", "1 1 1 7 7 0.5 1"), "A,B");
    assert_channel_names(beside_the_bus("C", "0 x1 x1"), "A,B");
}

TEST(the_first_column_may_have_one_stray_unless_it_could_be_seconds) {
    assert_refused(RATE "C,A\n0,1\n1,1\n7,1\n", "line 5: channel C: \"7\"");
    assert_refused(RATE "C,A\n1,1\n0,1\n0.5,1\n", "line 5: channel C: \"0.5\"");
    assert_reads(RATE "C,A\n0,1\n0.5,0\n1,1\n", "A 0:1 500000000:0 1000000000:1", "in seconds");
}

TEST(the_first_200_rows_decide) {
    const char *head = RATE "A,B,C\n1,1,0\n# remark\nA0: 1 V\n";
    const char *tail = "1,1,7\n1,1,7\n1,1,7\n";
    assert_channel_names(with_repeats(head, "1,1,0\n", 196, tail), "A,B");
    assert_refused(with_repeats(head, "1,1,0\n", 197, tail), "channel C: \"7\"");
}

TEST(an_empty_column_is_a_channel_if_it_has_a_title) {
    assert_channel_names("time_ns,A,B,C\n0,1,1,\n1,0,1,\n", "A,B,C");
    assert_channel_names("time_ns,A,B,\n0,1,1,\n1,0,1,\n", "A,B");
    assert_channel_names("Sample Interval,1e-06\nA,B,C\n1,1,\n0,1,\n", "A,B");
}

TEST(a_title_can_make_a_column_analog) {
    assert_channel_names(beside_the_bus("C-Analog", "0 1"), "A,B");
    assert_channel_names(beside_the_bus("V DC", "0 1"), "A,B");
    assert_channel_names(beside_the_bus("C (V)", "0 0"), "A,B");
    assert_channel_names(beside_the_bus("C (V)", "0 1 1 5"), "A,B");
    assert_channel_names(beside_the_bus("C (V)", "0.0 1.0"), "A,B");
    assert_channel_names(beside_the_bus("C (V)", "0 1"), "A,B,C (V)");
    assert_channel_names("time_ns,A,Timer\n0,1,1\n1,0,1\n", "A,Timer");
}

TEST(analog_columns_beside_a_digital_bus_need_a_threshold_or_a_line_of_units) {
    const segsim_reader_settings settings = {.threshold = {true, 2000}};
    assert_channel_names(beside_the_bus("P", "1.5 1.5"), "A,B");
    assert_string_equal(read_capture(beside_the_bus("P", "1.5 1.5"), settings)->changes,
                        "A,B,P 0:010 1:110");
    assert_channel_names("Time,A,B,P\n(ns),,,(V)\n0,1,1,1.5\n1,0,1,1.5\n", "A,B,P");
}

TEST(among_voltages_a_column_of_zeros_is_one_more) {
    assert_string_equal(read_plain_capture(RATE "Q,R,P\n0,0,1\n0,0,1.1\n0,0,1.1\n")->thresholds,
                        "Q shows no two levels, and was taken as low at about 0 V\n"
                        "R shows no two levels, and was taken as low at about 0 V\n"
                        "P shows no two levels, and was taken as high at about 1.1 V\n");
    assert_channel_names("No,Time [ns],Q,P\n0,0,0,3.3\n1,5,0,3.3\n2,9,0,3.3\n3,12,0,3.3\n", "Q,P");
    assert_string_equal(read_plain_capture("Time [ns],A,B\n0,0,0\n5,0,0\n")->thresholds, "");
    assert_reads("Time [ns],A,P\n0,1,3.3\n5,0,3.3\n", "A,P 0:11 5:01", NULL);
}

TEST(an_analog_column_has_mostly_numbers) {
    assert_channel_names("Time [ns],P,Q\n0,3.3,3.3\n5,3.3,on\n", "P");
    assert_refused("Time [ns],P,Q\n0,3.3,3.3\n5,3.3,3.3\n7,3.3,on\n",
                   "line 4: channel Q: \"on\" is not a voltage");
}

TEST(a_unit_is_no_part_of_a_channels_name) {
    static const char *const titles[][2] = {{"CLK (mV)", "CLK"}, {"CLK[V]", "CLK"},
                                            {"(V)", "D0"},       {"V", "D0"},
                                            {"V DC", "D0"},      {"CLK (pin)", "CLK (pin)"}};
    for (size_t i = 0; i < SEGSIM_COUNT(titles); i++) {
        char text[200] = "";
        segsim_append(text, sizeof text, "Time [us],%s\n0,0.1\n1,0.1\n2,0.1\n3,4.1\n4,4.1\n5,4.1\n",
                      titles[i][0]);
        assert_channel_names(text, titles[i][1]);
    }
}

TEST(a_long_name_is_cut) {
    const char *text = with_repeats("Time [ns],", "n", 300, "\n0,1\n");
    assert_int_equal(strspn(read_plain_capture(text)->changes, "n"), 255);
}

TEST(a_column_may_pack_channels) {
    assert_reads("Time [ns],D9-D8,D1-D0\n0,2,1\n5,1,\n", "D8,D9,D0,D1 0:0110 5:1010", NULL);
    assert_contains(read_capture("Time [ns],Data[Bin]\n0,0b 0000 0110\n5,0b 0000 0001\n",
                                 (segsim_reader_settings){0})
                        ->changes,
                    "D31 0:01100000000000000000000000000000 5:10000000000000000000000000000000");
    assert_contains(
        read_capture("Time [ns],Data[Hex]\n0,8000000A\n5,10\n", (segsim_reader_settings){0})
            ->changes,
        "D31 0:01010000000000000000000000000001 5:00001000000000000000000000000000");
}

TEST(a_pod_is_titled_by_its_highest_and_lowest_channels) {
    assert_channel_names("time_ns,D19-D18,D39-D38\n0,1,1\n", "D18,D19,D38,D39");
    assert_int_equal(read_plain_capture("time_ns,D31-D0\n0,1\n")->reader.signal_count, 32);
    assert_channel_names("time_ns,D0-D1,D1-D1,D32-D0,X1-D0,D1-X0\n0,1,1,1,1,1\n1,0,1,1,1,1\n",
                         "D0-D1,D1-D1,D32-D0,X1-D0,D1-X0");
}

TEST(a_column_is_packed_if_most_of_its_words_have_a_prefix) {
    assert_contains(read_plain_capture("time_ns,A,P\n0,1,0b1\n5,1,0b10\n6,1,11\n")->changes,
                    "A,P.0,P.1,");
    assert_contains(read_plain_capture("time_ns,A,P\n0,1,0b1\n5,1,0b10\n6,1,11\n")->changes,
                    " 6:1110");
    assert_contains(read_plain_capture("time_ns,A,P\n0,1,0x1\n5,1,0x2\n6,1,11\n")->changes,
                    " 6:110001");
    assert_channel_names("time_ns,A,P\n0,1,0b1\n5,1,11\n", "A");
    assert_channel_names("time_ns,A,P\n0,1,0x1\n5,1,11\n", "A");
}

TEST(whole_numbers_are_packed_only_if_they_are_alone_and_no_volts) {
    assert_contains(read_plain_capture("time_ns,P\n0,12\n5,2\n")->changes, "D31 0:00110");
    assert_channel_names("time_ns,P (V)\n0,12\n5,2\n", "P");
    assert_channel_names(RATE "P,Q\n12,12\n2,2\n", "P,Q");
}

TEST(a_decimal_comma_splits_times_only_with_three_digits_after_it) {
    assert_refused("Time [s],A\n0,000,1\n0,001,0\n0,002,1\n",
                   "both its separator and its decimal mark");
    assert_null(
        strstr(read_plain_capture("Time [s],A\n0,00,1\n1,01,0\n")->error.message, "decimal mark"));
}

TEST(leading_zeros_are_no_fault_where_no_time_can_have_been_split) {
    assert_contains(read_plain_capture(RATE "2,007\n3,006\n")->changes, " 2000:1110");
    assert_channel_names("0.5,007,1\n1.5,006,1\n", "D0,D1");
}

TEST(there_may_be_64_analog_columns) {
    assert_int_equal(
        read_plain_capture(with_repeats(RATE "2.5", ",2.5", 63, "\n"))->reader.signal_count, 64);
    assert_refused(with_repeats(RATE "2.5", ",2.5", 64, "\n"), "the limit of 64 analog columns");
}

TEST(columns_past_the_first_1024_are_left_out) {
    const text_capture *read = read_plain_capture(with_repeats(RATE "1", ",1", 1022, "\n"));
    assert_string_equal(read->notes, "");
    read = read_plain_capture(with_repeats(RATE "1", ",1", 1030, "\n"));
    assert_int_equal(read->reader.signal_count, 1024);
    assert_string_equal(read->notes, "Only the first 1024 columns were read.\n");
    read = read_plain_capture(with_repeats(RATE "2.5,0", ",", 1030, "\n"));
    assert_int_equal(read->reader.signal_count, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_stray_numbers_are_faults_and_more_make_a_column_analog),
        cmocka_unit_test(the_first_column_may_have_one_stray_unless_it_could_be_seconds),
        cmocka_unit_test(the_first_200_rows_decide),
        cmocka_unit_test(an_empty_column_is_a_channel_if_it_has_a_title),
        cmocka_unit_test(a_title_can_make_a_column_analog),
        cmocka_unit_test(analog_columns_beside_a_digital_bus_need_a_threshold_or_a_line_of_units),
        cmocka_unit_test(among_voltages_a_column_of_zeros_is_one_more),
        cmocka_unit_test(an_analog_column_has_mostly_numbers),
        cmocka_unit_test(a_unit_is_no_part_of_a_channels_name),
        cmocka_unit_test(a_long_name_is_cut),
        cmocka_unit_test(a_column_may_pack_channels),
        cmocka_unit_test(a_pod_is_titled_by_its_highest_and_lowest_channels),
        cmocka_unit_test(a_column_is_packed_if_most_of_its_words_have_a_prefix),
        cmocka_unit_test(whole_numbers_are_packed_only_if_they_are_alone_and_no_volts),
        cmocka_unit_test(a_decimal_comma_splits_times_only_with_three_digits_after_it),
        cmocka_unit_test(leading_zeros_are_no_fault_where_no_time_can_have_been_split),
        cmocka_unit_test(there_may_be_64_analog_columns),
        cmocka_unit_test(columns_past_the_first_1024_are_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
