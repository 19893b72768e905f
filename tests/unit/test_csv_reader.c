/* The rows of small CSV files, and exactly the changes that each holds. */
#include "tests/unit/text_capture.h"

#include <stdlib.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/formats.h"

#define TITLES "Time [ns],A,B\n"

TEST(cells_set_keep_or_release_a_level) {
    assert_reads(TITLES "0,1,1\n1,0,\n2,X,0\n3,z,1\n4,1,Z\n5,1,z\n6,,0\n",
                 "A,B 0:11 1:01 2:00 3:z1 4:1z 6:10", NULL);
    assert_reads(TITLES "-2,1,1\n1,0,1\n1,0,0\n\n# remark\n; remark\nA0: 1.5 V DC\n2,1,0",
                 "A,B -2:11 1:00 2:10", NULL);
    assert_reads(TITLES "0,1,1\n1,0,1\n1,1,1\n2,1,0\n", "A,B 0:11 2:10",
                 "pulse that ends in line 4");
    assert_reads("Time [ns],A,B\r0,1,1\r1,0,1\r", "A,B 0:11 1:01", NULL);
    assert_reads("Time [us];A;B\n0,5;1;1\n1,5;0;1\n", "A,B 500:11 1500:01", NULL);
    assert_reads("t_ms\tA\tB\n2\t1\t1\n3\t0\t1\n", "A,B 2000000:11 3000000:01", NULL);
    assert_reads("t_ns A B\n2  1 1\n 3 0 1\n", "A,B 2:11 3:01", NULL);
}

TEST(a_last_row_that_is_cut_short_is_left_out) {
    const text_capture *read =
        read_capture(TITLES "0,1,1\n5,0,1\n6,0", (segsim_reader_settings){0});
    assert_string_equal(read->changes, "A,B 0:11 5:01");
    assert_true(read->reader.cut_short);
    assert_int_equal(read->reader.known_until, 5);
    assert_refused(TITLES "0,1,1\n6,0\n", "line 3: this row has 2 of the 3 columns");
    assert_refused(TITLES "0,1,1\n6,0,q", "line 3: channel B: \"q\" is not a level");
}

TEST(a_file_may_end_inside_a_cell) {
    static const char *const files[][2] = {
        {"Time [ns],P (V)\n0,3.3e+00\n5,3.3e+00\n6,3.3e+", "P 0:1"},
        {"Time [ns],D1-D0\n0,0x1\n5,0x2\n6,0x", "D0,D1 0:10 5:01"},
        {"A,B,Time [ns]\n1,1,100\n0,1,200\n0,0,30", "A,B 100:11 200:01"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(files); i++) {
        assert_reads(files[i][0], files[i][1], NULL);
        assert_true(read_plain_capture(files[i][0])->reader.cut_short);
    }
    assert_refused(TITLES "0,1,1\n5,0,1\n#REF!", "line 4: \"#REF!\" is a spreadsheet's error");
    assert_refused("Time [ns],P (V)\n0,3.3\n5,3.3\n6,#N/A", "line 4: channel P: \"#N/A\"");
    assert_refused("Time [ns],P (V)\n0,3.3\n5,3.3\n6,3.3,7,3.3", "line 4: this row has more");
}

TEST(digital_columns_may_run_out_beside_analog_ones) {
    assert_reads(
        "Time [s],V-Analog,Time [ns],A,B\n0.1,3.3,0,1,1\n0.2,3.3,7,0,1\n0.3,3.3,,,\n0.4,3.3,,,\n",
        "A,B 0:11 7:01", NULL);
    assert_refused("A,B,Time [ns]\n1,1,0\n0,1,7\n0,0,\n", "line 4: \"\" is not a time");
}

TEST(digital_columns_with_no_row_give_no_sample) {
    assert_reads("Time [s],Sample,Time [ns],A,B\n0.1,2,,,\n0.2,3,,,\n", "A,B", NULL);
}

TEST(damage_is_named_with_its_line) {
    assert_refused(TITLES "#VALUE!,1,1\n1,0,1\n", "line 2: \"#VALUE!\" is a spreadsheet's error");
    assert_refused(TITLES "0q,1,1\n1,0,1\n", "line 2: \"0q\" is not a time");
    assert_refused("q,1,1\n1,0,1\n", "line 1: \"q\" is not a time");
    assert_refused(TITLES "0,q,q\n1,0,1\n", "line 2: \"q\" is not a level");
    assert_refused(TITLES "0,1,1\n1,0,1,1\n", "line 3: this row has more than the 3 columns");
    assert_refused("Time [s],A,B\n0,000,1,1\n0,001,0,1\n0,002,0,0\n0,003,1,1\n",
                   "both its separator and its decimal mark");
    assert_refused("hello\n", "found neither VCD declarations");
    assert_refused("%PDF-1.7\n", "a PDF document");
    assert_refused(" \n", "the file is empty");
}

TEST(too_many_pulses_of_no_length_are_refused) {
    const char *head = "time_ns,A,B\n0,1,1\n";
    assert_string_equal(
        read_plain_capture(with_repeats(head, "1,0,1\n1,1,1\n", 15, ""))->error.message, "");
    assert_contains(read_plain_capture(with_repeats(head, "1,0,1\n1,1,1\n", 16, ""))->error.message,
                    "line 34: by here 16 pulses");
}

TEST(a_channel_that_was_dropped_is_no_longer_read) {
    char path[] = "/tmp/segsim-capture-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    fputs(TITLES "0,1,1\n1,0,1\n2,1,q\n", file);
    fclose(file);
    segsim_error error;
    segsim_reader *reader = segsim_reader_open(path, &(segsim_reader_settings){0}, &error);
    unlink(path);
    reader->watched[0].signal = &reader->signals[0];
    reader->watched[1].signal = &reader->signals[1];
    reader->watched_count = 2;
    reader->kept = 3;
    reader->watch(reader);
    reader->kept = 1;
    reader->watch(reader);
    segsim_sample list[4];
    segsim_samples samples = {.list = list, .room = 4};
    assert_true(reader->read(reader, &samples, &error));
    assert_int_equal(samples.count, 3);
    segsim_reader_close(reader);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_set_keep_or_release_a_level),
        cmocka_unit_test(a_last_row_that_is_cut_short_is_left_out),
        cmocka_unit_test(a_file_may_end_inside_a_cell),
        cmocka_unit_test(digital_columns_may_run_out_beside_analog_ones),
        cmocka_unit_test(digital_columns_with_no_row_give_no_sample),
        cmocka_unit_test(damage_is_named_with_its_line),
        cmocka_unit_test(too_many_pulses_of_no_length_are_refused),
        cmocka_unit_test(a_channel_that_was_dropped_is_no_longer_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
