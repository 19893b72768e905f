/* A VCD and a log of bytes that go on past the first block of text. */
#include "tests/unit/binary_capture.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/formats.h"
#include "tests/unit/random_wave.h"

#define HEADER                                                                                     \
    "$timescale 1us $end $var wire 1 a A $end $var wire 1 b B $end $var wire 1 c C $end "          \
    "$enddefinitions $end\n"

static blob file;

TEST(a_long_vcd_is_read_back) {
    const wave *sent = random_wave(4000, 100);
    FILE *vcd = fopen(scratch_path("wave"), "w");
    assert_non_null(vcd);
    fputs(HEADER, vcd);
    for (size_t i = 0; i < sent->count; i++) {
        const unsigned levels = sent->levels[i];
        fprintf(vcd, "#%-120u %ua %u b b%u c\n", sent->ticks[i], levels & 1, levels >> 1 & 1,
                levels >> 2);
    }
    fprintf(vcd, "#%u\n", sent->ticks[sent->count]);
    fclose(vcd);
    assert_holds_wave(scratch_path("wave"), sent, 6, 0.5);
}

/* `before` is in the first block, and `after` starts the second. A ~ stands for a zero byte. */
static const char *write_two_blocks(const char *before, const char *after) {
    file.size = 0;
    put_text(&file, before);
    memset(file.bytes + file.size, ' ', SEGSIM_TEXT_BLOCK - file.size);
    file.size = SEGSIM_TEXT_BLOCK - 1;
    put_text(&file, "\n");
    for (; *after; after++) {
        put_number(&file, 1, *after == '~' ? 0 : (uint8_t)*after);
    }
    return write_scratch_file("long", file.bytes, file.size);
}

static const text_capture *read_two_blocks(const char *before, const char *after) {
    return read_path(write_two_blocks(before, after));
}

TEST(a_block_may_end_between_any_two_words_of_a_vcd) {
    assert_string_equal(read_two_blocks(HEADER "#0 b1", "a\n")->changes, "A,B,C 0:1zz");
    assert_string_equal(read_two_blocks("$comment a", "b $end " HEADER)->changes, "A,B,C");
    assert_string_equal(read_two_blocks(HEADER "#0 1a", "A0: 1.5 V DC\n1b\n")->changes,
                        "A,B,C 0:11z");
}

TEST(damage_in_a_later_block_is_found) {
    assert_contains(read_two_blocks(HEADER "#0 1a", "1b\n~\n")->error.message,
                    "line 4: the file is damaged here");
    assert_contains(read_two_blocks("$comment a", "~ $end\n")->error.message,
                    "line 2: the file is damaged here");
    assert_contains(read_two_blocks("C0 06\n", "~\n")->error.message,
                    "line 3: the file is damaged here");
}

TEST(a_log_tells_how_much_of_it_has_been_read) {
    segsim_error error;
    segsim_sample list[5];
    segsim_samples samples = {list, 3, SEGSIM_COUNT(list)};
    segsim_reader *reader = open_watching_all(write_two_blocks("C0 06\n", "8F\n"));
    assert_true(reader->read(reader, &samples, &error));
    assert_int_equal(samples.count, samples.room);
    assert_true(reader->share_known > 0.9 && reader->share_known < 1);
    segsim_reader_close(reader);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_vcd_is_read_back),
        cmocka_unit_test(a_block_may_end_between_any_two_words_of_a_vcd),
        cmocka_unit_test(damage_in_a_later_block_is_found),
        cmocka_unit_test(a_log_tells_how_much_of_it_has_been_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
