/* Text files as blocks of lines, in each encoding. */
#include "tests/unit/text_capture.h"

#include <stdlib.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/text_stream.h"
#include "tests/unit/heap.h"

enum {
    HEAD_SIZE = 8,
    LINE_SIZE = 1000,
    LINES_IN_BLOCK = SEGSIM_TEXT_BLOCK / LINE_SIZE,
    LINES = LINES_IN_BLOCK + 10,
};

static segsim_error error;

static segsim_text_stream *open_file(FILE *file) {
    char head[HEAD_SIZE + 1] = "";
    rewind(file);
    const size_t size = fread(head, 1, HEAD_SIZE, file);
    return segsim_text_open(file, head, size, &error);
}

static segsim_text_stream *open_bytes(const char *bytes, size_t size) {
    FILE *file = tmpfile();
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    return open_file(file);
}

/* `wanted` is NULL for the end of the file. */
static void assert_next_line(segsim_text_stream *text, const char *wanted) {
    segsim_strview line = segsim_strview_of("unset");
    assert_true(segsim_text_next_line(text, &line, &error));
    if (wanted) {
        assert_true(segsim_strview_is(line, wanted));
    } else {
        assert_null(line.start);
    }
}

static void assert_place(const segsim_text_stream *text, uint64_t line) {
    char wanted[64] = "";
    segsim_error located = {"here"};
    segsim_text_locate(text, &located);
    segsim_append(wanted, sizeof wanted, "line %llu: here", (unsigned long long)line);
    assert_string_equal(located.message, wanted);
}

TEST(a_return_ends_a_line_only_if_no_line_feed_does) {
    segsim_text_stream *text = open_bytes("\ra\rb\r", 5);
    assert_place(text, 1);
    assert_next_line(text, "");
    assert_next_line(text, "a");
    assert_next_line(text, "b");
    assert_next_line(text, NULL);
    assert_false(segsim_text_ran_out(text));
    segsim_text_close(text);

    text = open_bytes("a\r\nb", 4);
    assert_next_line(text, "a\r");
    assert_false(segsim_text_ran_out(text));
    assert_next_line(text, "b");
    assert_true(segsim_text_ran_out(text));
    segsim_text_close(text);
}

/* Line n has the number n, blanks and this character, which UTF-16 writes as a pair. */
#define EMOJI "\U0001F600"

static const char *numbered_line(unsigned number) {
    static char line[LINE_SIZE];
    snprintf(line, sizeof line, "%-*u" EMOJI, (int)(LINE_SIZE - sizeof EMOJI), number);
    return line;
}

static size_t encode_lines(char *bytes, size_t size, const char *encoding) {
    static char lines[LINES * LINE_SIZE + 8];
    char *end = stpcpy(lines, "\uFEFF");
    for (unsigned number = 1; number <= LINES; number++) {
        end = stpcpy(stpcpy(end, numbered_line(number)), "\n");
    }
    char *from = lines;
    size_t left = (size_t)(end - lines);
    size_t room = size;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &bytes, &room), 0);
    iconv_close(converter);
    return size - room;
}

static void assert_lines_from(segsim_text_stream *text, unsigned first) {
    for (unsigned number = first; number <= LINES; number++) {
        assert_next_line(text, numbered_line(number));
    }
    assert_int_equal(segsim_text_lines_read(text), LINES);
    assert_next_line(text, NULL);
    assert_false(segsim_text_ran_out(text));
    assert_true(text->progress == 1);
}

TEST(a_long_file_can_be_read_twice_in_any_encoding) {
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-32BE"};
    static char bytes[4 * (LINES + 1) * LINE_SIZE];
    for (size_t i = 0; i < SEGSIM_COUNT(encodings); i++) {
        segsim_text_stream *text =
            open_bytes(bytes, encode_lines(bytes, sizeof bytes, encodings[i]));
        assert_lines_from(text, 1);
        assert_true(segsim_text_go_to_line(text, 3, &error));
        assert_false(text->ended);
        assert_lines_from(text, 4);
        segsim_text_close(text);
    }
}

TEST(the_progress_is_the_share_of_the_file_that_has_been_read) {
    const char *lines = with_repeats("", "1234567\n", SEGSIM_TEXT_BLOCK / 4, "");
    segsim_text_stream *text = open_bytes(lines, strlen(lines));
    assert_true(text->progress == 0.5);
    segsim_text_close(text);

    char unsized[] = "a\n";
    text = open_file(fmemopen(unsized, 2, "r"));
    assert_true(text->progress == 0);
    segsim_text_close(text);
}

TEST(a_line_that_fills_a_block_is_cut_between_words) {
    const char *line = with_repeats("", "word ", SEGSIM_TEXT_BLOCK / 4, "");
    segsim_text_stream *text = open_bytes(line, strlen(line));
    assert_non_null(text);
    assert_int_equal(segsim_strview_size(text->block), SEGSIM_TEXT_BLOCK / 5 * 5);
    segsim_text_close(text);
}

TEST(damage_in_a_later_block_has_its_line) {
    static char bytes[2 * (LINES + 1) * LINE_SIZE];
    size_t size = encode_lines(bytes, sizeof bytes, "UTF-8");
    bytes[size - LINE_SIZE - 2] = '\0';
    segsim_text_stream *text = open_bytes(bytes, size);
    assert_false(segsim_text_next_block(text, &error));
    assert_contains(error.message, "damaged here, with zero bytes");
    assert_place(text, LINES - 1);
    segsim_text_close(text);

    /* Half of a surrogate pair is replaced by a letter. */
    size = encode_lines(bytes, sizeof bytes, "UTF-16LE");
    bytes[size - 3] = 0x4E;
    text = open_bytes(bytes, size);
    text->block.start = text->block.end;
    assert_false(segsim_text_next_block(text, &error));
    assert_contains(error.message, "the text from here on has damaged characters");
    assert_place(text, LINES_IN_BLOCK + 1);
    segsim_text_close(text);
}

static void read_wide_text(const void *bytes) {
    segsim_text_close(open_bytes(bytes, 6));
}

TEST(the_converter_is_freed) {
    assert_frees_all(read_wide_text, "\xFF\xFE"
                                     "a\0\n\0");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_return_ends_a_line_only_if_no_line_feed_does),
        cmocka_unit_test(a_long_file_can_be_read_twice_in_any_encoding),
        cmocka_unit_test(the_progress_is_the_share_of_the_file_that_has_been_read),
        cmocka_unit_test(a_line_that_fills_a_block_is_cut_between_words),
        cmocka_unit_test(damage_in_a_later_block_has_its_line),
        cmocka_unit_test(the_converter_is_freed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
