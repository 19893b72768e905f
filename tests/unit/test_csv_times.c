/* Where a CSV file's times come from. */
#include "tests/unit/text_capture.h"

#include "sim/base/text.h"

#define RATE "; Samplerate: 1 MHz\n"

static const char *changes_at_rate(const char *text, uint32_t sample_hz) {
    return read_capture(text, (segsim_reader_settings){.sample_hz = sample_hz})->changes;
}

TEST(the_time_column_is_found) {
    assert_reads("A,B,Time [ns]\n1,1,0\n0,1,7\n,,\n", "A,B 0:11 7:01", NULL);
    assert_reads("Stamp [us],A,B\n0,1,1\n7,0,1\n9,0,0\n", "A,B 0:11 7000:01 9000:00", NULL);
    assert_reads("A,B,When [us]\n1,1,2\n0,1,7\n0,0,9\n", "A,B 2000:11 7000:01 9000:00", NULL);
    assert_reads("No,When,A,B\n2,2us,1,1\n3,7us,0,1\n4,9us,0,0\n", "A,B 2000:11 7000:01 9000:00",
                 NULL);
    assert_reads("No,Level,When [us],A,B\n2,0.1,2,1,1\n3,0.2,7,0,1\n4,0.3,9,0,0\n",
                 "A,B 2000:11 7000:01 9000:00", NULL);
    assert_reads("0.5,1,1\n1.5,0,1\n2.5,0,0\n", "D0,D1 500000000:11 1500000000:01 2500000000:00",
                 "Column 1 was taken to hold times in seconds");
    assert_reads("Time,A,B\n(ms),,\n1,1,1\n3,0,1\n", "A,B 1000000:11 3000000:01", NULL);
    assert_reads("; Samplerate: 3 MHz\nSample,A,B\n-1,1,1\n2,0,1\n", "A,B -334:11 667:01", NULL);
    assert_reads("; Samplerate: 1 MHz\nN,A,B\n2,1,1\n5,0,1\n9,0,0\n", "A,B 2000:11 5000:01 9000:00",
                 "Column 1 was taken to count samples");
    assert_reads("; Samplerate: 1 MHz\nA,B\n1,1\n1,1\n0,1\n", "A,B 0:11 2000:01", NULL);
    /* A counter that wraps now and then is not the time, though it mostly rises. */
    assert_reads("; Samplerate: 1 "
                 "MHz\nA,B,Count\n1,1,2\n1,1,3\n1,1,4\n1,1,5\n1,1,6\n1,1,7\n1,1,7\n1,1,7\n1,1,7\n1,"
                 "1,7\n1,1,7\n1,1,8\n0,1,9\n",
                 "A,B 0:11 12000:01", NULL);
    assert_refused("A,B\n1,1\n0,1\n", "neither a time column nor a sample rate");
    assert_refused("Sample,A,B\n2,1,1\n5,0,1\n", "column 1 counts time in no stated unit");
    assert_refused("Time [ns],A,B\n5,1,1\n4,0,1\n", "line 3: time goes backwards, to 4");
}

/* The column N starts at 10.5, and then rises (+), stays (=) or falls (-). A is digital, and P is
 * analog. */
static bool is_taken_as_time(const char *titles, const char *steps) {
    char text[400] = RATE;
    segsim_append(text, sizeof text, "%s\n", titles);
    int whole = 10;
    for (size_t row = 0; row <= strlen(steps); row++) {
        for (const char *title = titles; *title; title++) {
            if (*title == 'N') {
                segsim_append(text, sizeof text, "%d.5", whole);
            } else {
                segsim_append(text, sizeof text, "%s",
                              *title == 'A'   ? "1"
                              : *title == 'P' ? "3.3"
                                              : ",");
            }
        }
        segsim_append(text, sizeof text, "\n");
        whole += (steps[row] == '+') - (steps[row] == '-');
    }
    const text_capture *read = read_plain_capture(text);
    return strstr(read->notes, "to hold times in seconds");
}

TEST(a_column_is_the_time_if_three_in_four_of_its_steps_rise) {
    assert_true(is_taken_as_time("A,A,N", "+++="));
    assert_false(is_taken_as_time("A,A,N", "++="));
    assert_false(is_taken_as_time("A,N,A", "+==="));
    assert_false(is_taken_as_time("N,P,A", "+==="));
}

TEST(times_before_digital_columns_may_stand_still_or_step_back) {
    assert_true(is_taken_as_time("N,A,P", "+==="));
    assert_true(is_taken_as_time("N,A,P", "+++-=="));
    assert_false(is_taken_as_time("N,A,P", "++-"));
    assert_refused("N,A,P\n0.3,1,3.3\n0.1,0,3.3\n0.3,0,3.3\n", "line 3: time goes backwards");
}

TEST(a_rising_voltage_is_not_the_time) {
#define RISING "1,1,0.5\n0,1,1.5\n0,0,2.5\n"
    assert_reads("A,B,P\n" RISING, "A,B 500000000:11 1500000000:01 2500000000:00",
                 "Column 3 was taken");
    assert_reads(RATE "A,B,P (V)\n" RISING, "A,B 0:11 1000:01 2000:00", NULL);
    assert_reads(RATE "A,B,P (mV)\n" RISING, "A,B 0:11 1000:01 2000:00", NULL);
    assert_reads("; libsigrok 0.6.0\n" RATE "A,B,P\n" RISING, "A,B 0:11 1000:01 2000:00", NULL);
    assert_channel_names("P,Q,Start,Increment\n,,0,1e-06\n0.1,4.1\n0.2,4.1\n0.3,4.1\n", "P,Q");
    /* Only the one before the time column could be another kind of time. */
    assert_channel_names("Day,Time [us],P,Q\n0.1,0,4.1,0.1\n0.2,2,4.1,0.2\n0.3,4,4.1,0.3\n", "P,Q");
}

TEST(a_unit_of_time_is_enough_only_in_the_first_column) {
    assert_reads(RATE "When [us],A,B\n5,1,1\n", "A,B 5000:11", NULL);
    assert_reads(RATE "A,Delay [us],B\n1,5,1\n0,5,1\n", "A,B 0:11 1000:01", NULL);
}

TEST(of_two_times_side_by_side_the_finer_is_used) {
    assert_reads("Time [ns],Time [delta],A,B\n2,2,1,1\n7,5,0,1\n9,2,0,0\n", "A,B 2:11 7:01 9:00",
                 NULL);
    assert_reads("Time [ms],Time [ns],A,B\n0,2,1,1\n0,7,0,1\n", "A,B 2:11 7:01", NULL);
    assert_reads("Time [us],Time [ns],A,B\n2,2100,1,1\n3,3100,0,1\n", "A,B 2100:11 3100:01", NULL);
}

TEST(only_analog_channels_may_have_times_of_their_own) {
    assert_channel_names("Time [s],A,B,Time [s],P\n0.1,1,1,0.1,3.3\n0.2,0,1,0.3,3.3\n", "A,B");
    assert_refused("Time [s],A,P,Time [s],B\n0.1,1,3.3,0.1,1\n0.2,0,3.3,0.3,0\n",
                   "columns 1 and 4 give digital channels separate times");
}

TEST(a_channel_may_be_named_like_a_time) {
    assert_reads("Time [ns],TIMEOUT,T,INDEX\n0,1,0,0\n5,0,1,0\n", "TIMEOUT,T,INDEX 0:100 5:010",
                 NULL);
    assert_reads("Sample,Time [us],A,B\n0,0,1,1\n1,1,0,1\n", "A,B 0:11 1000:01", NULL);
    assert_reads("Sample,t,A,B\n0,0.0,1,1\n1,1.0,0,1\n", "A,B 0:11 1000000000:01", "in seconds");
    assert_refused("Sample,Time,A,B\n0,0,1,1\n1,1,0,1\n", "column 2 counts time");
    assert_refused("Sample,t,A,B\n0,0,1,1\n1,7,0,1\n", "column 2 counts time");
    assert_refused("A,t,B\n1,0,1\n0,1,1\n", "column 2 counts time");
}

TEST(sigrok_counts_in_the_largest_unit_that_fits_a_sample) {
    static const char *const files[][2] = {
        {"1 Hz\nTime,A,B\n2,1,1\n3,0,1\n", "A,B 2000000000:11 3000000000:01"},
        {"1 kHz\nTime,A,B\n2,1,1\n3,0,1\n", "A,B 2000000:11 3000000:01"},
        {"200 kHz\nTime,A,B\n5,1,1\n10,0,1\n", "A,B 5000:11 10000:01"},
        {"2 MHz\nTime,A,B\n500,1,1\n1000,0,1\n", "A,B 500:11 1000:01"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(files); i++) {
        char text[200] = "";
        segsim_append(text, sizeof text, "; CSV generated by libsigrok 0.6.0\n; Samplerate: %s",
                      files[i][0]);
        assert_reads(text, files[i][1], NULL);
    }
    /* Version 0.5 rounds the period of 24 MHz down to 41 ns. */
    assert_reads("; CSV generated by libsigrok 0.5.2\n; Channels (2/8): P, Q\n; Samplerate: 24 "
                 "MHz\nTime,logic,logic\n41,1,1\n984,0,1\n",
                 "P,Q 42:11 1000:01", NULL);
}

TEST(sigroks_times_go_by_the_files_own_rate) {
#define SIGROK(version, rate) "; libsigrok " version "\n; Samplerate: " rate "\nTime,A,B\n"
    assert_reads(SIGROK("0.6.0", "1001 Hz") "999,1,1\n", "A,B 999000:11", NULL);
    assert_reads(SIGROK("0.6.0", "3 MHz") "333,1,1\n999,0,1\n", "A,B 333:11 999:01", NULL);
    assert_string_equal(changes_at_rate(SIGROK("0.6.0", "1 MHz") "2,1,1\n3,0,1\n", 1000000000),
                        "A,B 2000:11 3000:01");
    assert_string_equal(changes_at_rate(SIGROK("0.5.2", "1 MHz") "2,1,1\n3,0,1\n", 1000000000),
                        "A,B 2000:11 3000:01");
}

TEST(an_instruments_settings_give_the_times) {
    assert_reads("Sample Interval,2e-06\nA,B\n1,1\n1,1\n0,1\n", "A,B 0:11 4000:01", NULL);
    assert_reads("#tInc = 1e-06, t0 = -3e-06\nA,B\n1,1\n0,1\n", "A,B -3000:11 -2000:01", NULL);
    assert_reads("X,A,B,Start,Increment\nSequence,,,-1e-06,5e-07\n0,1,1\n1,1,1\n2,0,1\n3,0,0\n",
                 "A,B -1000:11 0:01 500:00", NULL);
    assert_reads("Horizontal Units,s\nTIME,A,B\n0.5,1,1\n1.5,0,1\n",
                 "A,B 500000000:11 1500000000:01", NULL);
}

TEST(a_setting_may_have_a_unit) {
    assert_reads("Sample Interval: 2 us\nA,B\n1,1\n0,1\n", "A,B 0:11 2000:01", NULL);
    assert_reads("Sample Interval,2,ms,\nA,B\n1,1\n0,1\n", "A,B 0:11 2000000:01", NULL);
    assert_reads("# t0 = -1s, tInc = 500ps\nA,B\n1,1\n1,1\n0,1\n",
                 "A,B -1000000000:11 -999999999:01", NULL);
}

TEST(the_users_rate_replaces_that_of_the_file) {
    assert_string_equal(changes_at_rate(RATE "A,B\n1,1\n0,1\n", 2000000), "A,B 0:11 500:01");
    assert_string_equal(changes_at_rate("Sample Interval,1e-06\nA,B\n1,1\n0,1\n", 2000000),
                        "A,B 0:11 500:01");
    assert_int_equal(read_plain_capture(RATE "A,B\n1,1\n")->reader.sample_hz, 1000000);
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
    assert_reads(
        "A,B,When\n1,1,2020-01-01T00:00:01Z\n0,1,2020-01-01T00:00:02Z\n0,0,2020-01-01T00:00:04Z\n",
        "A,B 1577836801000000000:11 1577836802000000000:01 1577836804000000000:00", NULL);
    assert_reads(RATE "N,A,B\n0,1,1\n1,0,1\n2,0,0\n3,1,0\n", "A,B 0:11 1000:01 2000:00 3000:10",
                 NULL);
    assert_reads(RATE "A,B,N\n1,1,0\n0,1,1\n0,0,5\n1,0,6\n1,1,8\n",
                 "A,B 0:11 1000:01 5000:00 6000:10 8000:11", "Column 3 was taken to count samples");
    assert_reads(RATE "Sample Number,A,B\n0,1,1\n7,0,1\n", "A,B 0:11 7000:01", NULL);
    assert_refused(RATE "Index,A,B\n0,1,1\n3200000000000000,0,1\n", "within 100 years");
    char last_moment[100] = "";
    segsim_append(last_moment, sizeof last_moment, "Sample Interval,%llu\nA,B\n1,1\n0,1\n",
                  (unsigned long long)(SEGSIM_MAX_TIME / SEGSIM_SECOND));
    assert_int_equal(read_plain_capture(last_moment)->reader.known_until, SEGSIM_MAX_TIME);
    assert_refused("Sample Interval,2e9\nA,B\n1,1\n0,1\n1,1\n",
                   "line 5: this row is past the limit of 100 years");
    assert_refused("Time [s],A,Time [s],B\n0.1,1,0.1,1\n0.2,0,0.3,0\n",
                   "columns 1 and 3 give digital channels separate times");
    assert_int_equal(read_plain_capture("time_ns,A,B\n0,1,1\n1,0,1\n")->reader.resolution, 1);
}

TEST(a_count_is_whole_however_it_is_written) {
    assert_reads(RATE "Sample,A,B\n0.0,1,1\n7.0,0,1\n1e+05,0,0\n", "A,B 0:11 7000:01 100000000:00",
                 NULL);
    assert_reads(RATE "Sample,A,B\n0.0,1,1\n0.5,0,1\n", "A,B 0:11 500000000:01", "in seconds");
    assert_reads(RATE "Sample,A,B\n2us,1,1\n7us,0,1\n", "A,B 2000:11 7000:01", NULL);
    assert_refused(with_repeats(RATE "Time,A,B\n", "0,1,1\n", 200, "0.5,0,1\n"),
                   "line 203: \"0.5\" is not a count of samples");
}

TEST(a_count_may_last_100_years) {
    assert_reads(RATE "Index,A,B\n0,1,1\n5000000001,0,1\n", "A,B 0:11 5000000001000:01", NULL);
    assert_reads(RATE "Index,A,B\n3153600000000000,0,1\n", "A,B 3153600000000000000:01", NULL);
    assert_refused(RATE "Index,A,B\n-3153600001000000,0,1\n", "within 100 years");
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

TEST(a_stated_rate_beats_a_column_that_merely_rises) {
    assert_channel_names("Sample Interval,1e-06\nA,B\n4.1,0.1\n4.1,0.2\n4.1,0.3\n", "A,B");
    assert_reads("Sample Interval,1e-06\nA,B,Time [us]\n1,1,2\n0,1,7\n", "A,B 2000:11 7000:01",
                 NULL);
    assert_reads(RATE "V,A,B\n0.3,1,1\n0.1,0,1\n0.3,0,0\n", "A,B 0:11 1000:01 2000:00", NULL);
    assert_refused(RATE "V,A,B\n0.3,1,1\n0.2,0,1\n0.1,0,0\n", "line 4: time goes backwards");
    assert_refused("V,A,B\n0.3,1,1\n0.1,0,1\n0.3,0,0\n", "line 3: time goes backwards");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_time_column_is_found),
        cmocka_unit_test(a_column_is_the_time_if_three_in_four_of_its_steps_rise),
        cmocka_unit_test(times_before_digital_columns_may_stand_still_or_step_back),
        cmocka_unit_test(a_rising_voltage_is_not_the_time),
        cmocka_unit_test(a_unit_of_time_is_enough_only_in_the_first_column),
        cmocka_unit_test(of_two_times_side_by_side_the_finer_is_used),
        cmocka_unit_test(only_analog_channels_may_have_times_of_their_own),
        cmocka_unit_test(a_channel_may_be_named_like_a_time),
        cmocka_unit_test(sigrok_counts_in_the_largest_unit_that_fits_a_sample),
        cmocka_unit_test(sigroks_times_go_by_the_files_own_rate),
        cmocka_unit_test(an_instruments_settings_give_the_times),
        cmocka_unit_test(a_setting_may_have_a_unit),
        cmocka_unit_test(the_users_rate_replaces_that_of_the_file),
        cmocka_unit_test(only_an_owon_file_may_count_its_time_down),
        cmocka_unit_test(times_may_be_stamps_or_counts),
        cmocka_unit_test(a_count_is_whole_however_it_is_written),
        cmocka_unit_test(a_count_may_last_100_years),
        cmocka_unit_test(a_file_with_no_rate_asks_for_one),
        cmocka_unit_test(a_stated_rate_beats_a_column_that_merely_rises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
