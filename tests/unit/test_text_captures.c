/* What the readers of text share: encodings, limits and leaks. */
#include "tests/unit/text_capture.h"

#include <stdlib.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/foreign.h"
#include "sim/hosts/capture/formats/text_stream.h"
#include "tests/unit/heap.h"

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
    read_plain_capture(text);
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
    assert_int_equal(read_plain_capture(vcd)->reader.signal_count, 200);
}

/* The limits are those in docs/captures.md. */
TEST(a_vcd_may_nest_256_scopes) {
    const char *head = "$timescale 1ns $end\n";
    const char *tail = "$var wire 1 ! A $end $enddefinitions $end #0 1!\n";
    assert_string_equal(
        read_plain_capture(with_repeats(head, "$scope m $end\n", 256, tail))->changes, "A 0:1");
    assert_contains(
        read_plain_capture(with_repeats(head, "$scope m $end\n", 257, tail))->error.message,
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

TEST(a_line_may_not_fill_a_block) {
    char *text = calloc(SEGSIM_TEXT_BLOCK + 2, 1);
    memset(text, 'a', SEGSIM_TEXT_BLOCK + 1);
    assert_refused(text, "longer than the limit of 256 KiB");
    free(text);
    assert_refused(with_repeats("# remark\n", "aa", SEGSIM_TEXT_BLOCK, ""),
                   "line 2: a line is longer");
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
    assert_int_equal(read_plain_capture(text)->reader.known_until, rows - 1);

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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wide_text_is_judged_by_whole_characters),
        cmocka_unit_test(no_reader_leaks),
        cmocka_unit_test(a_vcd_may_nest_256_scopes),
        cmocka_unit_test(a_vcd_with_no_timescale_asks_for_a_rate),
        cmocka_unit_test(a_line_may_not_fill_a_block),
        cmocka_unit_test(blocks_end_with_lines_and_damage_has_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
