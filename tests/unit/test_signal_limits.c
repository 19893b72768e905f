/* Both sides of the limits on a capture's signals. */
#include "tests/unit/binary_capture.h"

#include <stdio.h>
#include <string.h>

#include "sim/hosts/capture/formats/formats.h"

static segsim_error error;

static segsim_reader *open_with_one_signal(void) {
    static const char text[] = "$timescale 1ns $end $var wire 1 a A $end $enddefinitions $end\n";
    segsim_reader *reader = segsim_reader_open(write_scratch_file("f", text, strlen(text)),
                                               &(segsim_reader_settings){0}, &error);
    assert_non_null(reader);
    return reader;
}

TEST(a_capture_may_have_100000_signals) {
    segsim_reader *reader = open_with_one_signal();
    while (segsim_reader_add_signal(reader, "", "", 0, &error)) {
        assert_true(reader->signal_count <= 100000);
    }
    assert_int_equal(reader->signal_count, 100000);
    assert_int_equal(reader->signals[99999].width, 1);
    assert_int_equal(reader->signals[99999].index_step, 1);
    assert_contains(error.message, "past the limit of 100000 signals or 16 MiB of names");
    segsim_reader_close(reader);
}

TEST(the_names_may_have_16_mebibytes) {
    static char name[1 << 19];
    segsim_reader *reader = open_with_one_signal();
    memset(name, 'n', sizeof name - 1);
    for (size_t i = 0; i < 16; i++) {
        assert_non_null(segsim_reader_add_signal(reader, name, name, 0, &error));
    }
    /* So far 31 bytes are missing. */
    assert_non_null(segsim_reader_add_signal(reader, "", name + sizeof name - 32, 0, &error));
    assert_null(segsim_reader_add_signal(reader, "", "n", 0, &error));
    segsim_reader_close(reader);
}

/* Variables that carry no level count too. */
TEST(a_vcd_may_declare_100000_codes) {
    FILE *file = fopen(scratch_path("f"), "w");
    assert_non_null(file);
    for (unsigned code = 0; code <= 100000; code++) {
        fprintf(file, "$var x 0 %x N $end\n", code);
    }
    fclose(file);
    assert_contains(read_path(scratch_path("f"))->error.message,
                    "line 100001: it is past the limit of 100000 signals");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_capture_may_have_100000_signals),
        cmocka_unit_test(the_names_may_have_16_mebibytes),
        cmocka_unit_test(a_vcd_may_declare_100000_codes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
