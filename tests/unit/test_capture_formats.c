/* What all formats share: telling them apart, the signals' names, and the notes. */
#include "tests/unit/binary_capture.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/code_page.h"
#include "sim/base/text.h"
#include "sim/hosts/capture/formats/formats.h"

static blob file;

#define REFUSAL_OF(name, text)                                                                     \
    read_path(write_scratch_file(name, text, sizeof(text) - 1))->error.message

TEST(any_declaration_marks_a_vcd) {
    static const char *const keywords[] = {"$date",  "$version", "$timescale",     "$comment",
                                           "$scope", "$var",     "$enddefinitions"};
    for (size_t i = 0; i < SEGSIM_COUNT(keywords); i++) {
        char text[50] = "";
        segsim_append(text, sizeof text, "Some title\n  %s\n", keywords[i]);
        assert_refused(text, "the file ends before a section's $end");
    }
}

TEST(a_file_with_no_capture_is_refused) {
    assert_refused("", "the file is empty");
    assert_refused(" \n\t\n", "the file is empty");
    assert_contains(read_path(scratch_path("absent"))->error.message, "cannot open it: No such");
    assert_contains(REFUSAL_OF("f", "\x89PNG\r\n"), "this is a PNG picture");
    assert_contains(REFUSAL_OF("f", "<SALEAE>\0\0\0\0\1\0\0\0"), "this is an analog channel");
    assert_contains(REFUSAL_OF("f", "<SALEAE>\0\0\0\0\0\0\0\1"), "out of a Logic 2 session");
    assert_contains(REFUSAL_OF("f", "<SALEAE>\0\0\0\1\0\0\0\0\1"), "a file for each channel");
    assert_contains(REFUSAL_OF("f", "<SALEAE?\0\0\0\0\0\0\0\0"), "not a capture in a format");
    assert_contains(REFUSAL_OF("f", "PK\3\5"), "not a capture in a format");
    assert_contains(REFUSAL_OF("f", "PK\5\7"), "not a capture in a format");
}

TEST(blank_lines_may_fill_the_first_block) {
    file.size = SEGSIM_TEXT_BLOCK;
    memset(file.bytes, '\n', file.size);
    put_text(&file, "A,B\n");
    assert_null(strstr(read_path(write_scratch_file("f", file.bytes, file.size))->error.message,
                       "the file is empty"));
}

TEST(text_that_goes_on_as_binary_data_is_refused) {
    memset(file.bytes, '1', 600);
    file.bytes[599] = 0;
    const char *path = write_scratch_file("f", file.bytes, 600);
    assert_contains(read_path(path)->error.message, "it starts as text, but goes on as binary");
    assert_reading_frees_all(path);
}

TEST(an_archive_that_is_no_session_is_named) {
    assert_contains(SESSION(MEMBER("xl/workbook.xml", "x"))->error.message, "an Excel workbook");
    assert_contains(SESSION(MEMBER("mimetype", "x"), MEMBER("content.xml", "x"))->error.message,
                    "an OpenDocument file");
    assert_contains(SESSION(MEMBER("word/document.xml", "x"))->error.message, "a Word document");
    assert_contains(SESSION(MEMBER("one", "x"), MEMBER("Content.xml", "x"))->error.message,
                    "starts with \"one\"");
    char workspace[1024];
    snprintf(workspace, sizeof workspace, "%s", scratch_path("f.dwf3work"));
    assert_int_equal(rename(scratch_path("session"), workspace), 0);
    assert_contains(read_path(workspace)->error.message, "this is a WaveForms workspace");
    assert_contains(REFUSAL_OF("f", "PK\5\6\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"),
                    "this zip archive is empty");
    assert_contains(REFUSAL_OF("f", "PK\3\4\x14"), "the zip archive is damaged or cut short");
}

static const text_capture *read_pipe(const char *bytes, size_t size) {
    int ends[2];
    char path[32];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], bytes, size), size);
    close(ends[1]);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    const text_capture *read = read_path(path);
    close(ends[0]);
    return read;
}

TEST(only_text_may_come_from_a_pipe) {
    static const char text[] = "Time [s],A\n0.5,1\n";
    assert_string_equal(read_pipe(text, strlen(text))->changes, "A 500000000:1");
    assert_contains(read_pipe("PK\3\4", 4)->error.message, "cannot be read from a pipe");
    assert_contains(read_pipe("<SALEAE>\0\0\0\0\0\0\0", 16)->error.message, "from a pipe");
    assert_contains(read_pipe("\x89PNG", 4)->error.message, "a PNG picture");
}

#define NO_TIMESCALE "$var wire 1 a A $end $enddefinitions $end\n"

TEST(a_missing_sample_rate_is_asked_for) {
    segsim_question question = {0};
    read_capture("$var wire $end\n", (segsim_reader_settings){.question = &question});
    assert_int_equal(question.kind, SEGSIM_ASKS_NOTHING);
    read_capture(NO_TIMESCALE, (segsim_reader_settings){.question = &question});
    assert_int_equal(question.kind, SEGSIM_ASKS_SAMPLE_RATE);
    assert_int_equal(question.module, 0);
    assert_string_equal(question.answers[0].value, "1MHz");
    assert_string_equal(question.answers[question.answer_count - 1].value, "100MHz");
}

static void assert_named(const char *scope, const char *leaf, const char *code_page) {
    char text[200] = "";
    segsim_error error;
    segsim_append(text, sizeof text,
                  "$timescale 1ns $end $scope module %s $end $var wire 1 a %s $end $var wire 1 b B "
                  "$end $enddefinitions $end\n",
                  scope, leaf);
    segsim_reader *reader = segsim_reader_open(write_scratch_file("f", text, strlen(text)),
                                               &(segsim_reader_settings){0}, &error);
    assert_non_null(reader);
    assert_string_equal(reader->signals->name, "数据.时钟");
    assert_string_equal(reader->signals->name + reader->signals->leaf, "时钟");
    assert_contains(reader->code_page ? reader->code_page->title : "Unicode", code_page);
    segsim_reader_close(reader);
}

TEST(names_become_utf_8) {
    assert_named("数据", "时钟", "Unicode");
    assert_named("\xCA\xFD\xBE\xDD", "\xCA\xB1\xD6\xD3", "GBK");
    assert_reads("$timescale 1ns $end $var wire 1 a \xCA\xB1\xD6\xD3 $end $var wire 1 b B $end "
                 "$enddefinitions $end\n",
                 "时钟,B", NULL);
    assert_reads("$timescale 1ns $end $var wire 1 a A $end $var wire 1 b \xCA\xB1\xD6\xD3 $end "
                 "$enddefinitions $end\n",
                 "A,时钟", NULL);
}

TEST(the_first_eight_different_notes_are_kept) {
    static segsim_reader reader;
    for (unsigned i = 0; i < 20; i++) {
        segsim_reader_add_note(&reader, "Note %u.", i / 2);
    }
    assert_int_equal(reader.note_count, 8);
    assert_string_equal(reader.notes[0], "Note 0.");
    assert_string_equal(reader.notes[7], "Note 7.");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_declaration_marks_a_vcd),
        cmocka_unit_test(a_file_with_no_capture_is_refused),
        cmocka_unit_test(blank_lines_may_fill_the_first_block),
        cmocka_unit_test(text_that_goes_on_as_binary_data_is_refused),
        cmocka_unit_test(an_archive_that_is_no_session_is_named),
        cmocka_unit_test(only_text_may_come_from_a_pipe),
        cmocka_unit_test(a_missing_sample_rate_is_asked_for),
        cmocka_unit_test(names_become_utf_8),
        cmocka_unit_test(the_first_eight_different_notes_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
