/* Logs of decoded bytes: how they are told from samples, and which chip is guessed. */
#include "tests/unit/binary_capture.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/formats.h"

static const char *notes_on(const char *text) {
    const text_capture *read = read_capture(text, (segsim_reader_settings){0});
    assert_string_equal(read->error.message, "");
    assert_true(read->reader.untimed);
    return read->notes;
}

/* Of the chips that fit, the one with the least RAM is taken. */
TEST(the_length_of_a_write_or_a_read_rules_chips_out) {
    assert_contains(notes_on("40\nC0 06 5B 4F 66 00 00\n8F\n"), "that of the sm1617");
    assert_contains(notes_on("40\nC0 06 5B 4F 66 00 00 00\n8F\n"), "that of the sm1612");
    assert_contains(notes_on("8F\n42 F7\n"), "that of the sm1617");
    assert_contains(notes_on("8F\n42 F7 F7\n"), "that of the sm1612");
    assert_contains(notes_on("48 01\n68 06\n6A 5B\n"), "that of the tm1650");
    assert_contains(notes_on("spi-1: 40\nspi-1: C0 06\n"), "that of the sm1623b");
    assert_contains(notes_on("02\n03 60 DA F2 66 00 00\nF1\n"), "with their bits reversed");
}

TEST(comments_and_prefixes) {
    assert_contains(notes_on("// a\n# b\n#\n0xC0, 0x6 // c\n\nC0,5b # d\n"),
                    "each picture gets 250 ms");
    assert_refused("C0 06\nC0 06\nC0 6\n", "line 3: \"6\" is not a byte in hex");
    assert_refused("C0 06\nC0 06\nC0 G0\n", "\"G0\" is not a byte");
    assert_refused("C0 06\nC0 06\nC0 0G\n", "\"0G\" is not a byte");
    assert_refused("C0 06\nC0 06\n#REF!\n", "\"#REF!\" is not a byte");
    assert_refused("C0 06\nC0 06\nC0 /\n", "\"/\" is not a byte");
    assert_refused("C0 06\nC0 06\nC0 /5B\n", "\"/5B\" is not a byte");
    assert_refused("C0 06\nC0 06\nC0 #1\n", "\"#1\" is not a byte");
}

static bool is_log(const char *text) {
    return read_capture(text, (segsim_reader_settings){0})->reader.untimed;
}

TEST(samples_that_look_like_hex_are_no_log) {
    assert_false(is_log("10 01 00\n11 00 01\n"));
    assert_true(is_log("10 02\n"));
    assert_false(is_log("9F 01\n"));
    assert_true(is_log("A0 01\n"));
    assert_false(is_log("C0 06\n1 0\n"));
    assert_false(is_log("type,start_time,mosi\n"));
    assert_false(is_log("name,start_time,mosi\n"));
}

static const char *repeated(const char *line, size_t count, const char *last_lines) {
    static char text[20000];
    for (size_t i = 0; i < count; i++) {
        memcpy(text + i * strlen(line), line, strlen(line));
    }
    text[count * strlen(line)] = '\0';
    segsim_append(text, sizeof text, "%s", last_lines);
    return text;
}

TEST(the_first_64_lines_tell_a_log_from_samples) {
    assert_true(is_log(repeated("40\n", 63, "C0 06\n")));
    assert_false(is_log(repeated("40\n", 64, "C0 06\n")));
}

/* Seven bytes of data are too many for an sm1617. The log is not played to its end, to save time.
 */
static void assert_chip_after(const char *first_line, const char *chip) {
    static char text[20000];
    segsim_error error;
    snprintf(text, sizeof text, "%s%s", first_line,
             repeated("C0 06\n", 2044, "C0 01 02 03 04 05 06 07\n"));
    segsim_reader *reader = segsim_reader_open(write_scratch_file("log", text, strlen(text)),
                                               &(segsim_reader_settings){0}, &error);
    assert_non_null(reader);
    assert_contains(reader->notes[1], chip);
    segsim_reader_close(reader);
}

TEST(the_first_4096_bytes_decide_the_chip) {
    assert_chip_after("", "that of the sm1612");
    assert_chip_after("40\n", "that of the sm1617");
}

TEST(a_log_lasts_until_its_last_picture) {
    const text_capture *read = read_capture("C0 06\nC0 5B\nC0 4F\n", (segsim_reader_settings){0});
    assert_in_range(read->reader.known_until, 500 * SEGSIM_MS, 501 * SEGSIM_MS);
}

#define TABLE "Time [s],Packet ID,MOSI,MISO\n"

TEST(a_table_may_have_any_separator_and_quotes) {
    assert_contains(notes_on("\"Time [s]\";Packet ID;MOSI\n0,5;0;\"0x8F\"\n"), "has its real time");
    assert_contains(notes_on("Time [s]\tPacket ID\tMOSI\tMISO\n0.5\t0\t\"\"\t0x8F\n"), "real time");
    assert_refused(TABLE "0.1,0,\"0x8F,\n", "\"\"0x8F\" is not a byte");
    assert_refused(TABLE "0.1,0,\",\n", "\"\"\" is not a byte");
    assert_refused("Packet ID,MOSI,Time [s]\n0,0x8F\n", "line 2: \"\" is not a time in seconds");
    assert_refused(TABLE, "it holds no byte");
}

TEST(the_decoder_rules_chips_out) {
    assert_contains(notes_on(TABLE "0.1,0,0xC0,\n0.2,0,0x06,\n"), "that of the sm1623b");
    /* A write of 16 bytes suits only a TM1638 or a TM1640, and they have no ACK. */
    char table[500] = "";
    segsim_append(table, sizeof table, "name,type,start_time,data\nI,data,0,0xC0\n%s",
                  repeated("I,data,0,0x06\n", 16, ""));
    assert_contains(notes_on(table), "that of the tm1650");
    assert_contains(notes_on("i2c-1: Start\ni2c-1: Address write: 7F\n"), "that of the tm1650");
}

TEST(only_what_was_guessed_is_noted) {
    const segsim_reader_settings named = {.chip = chip_named("tm1628")};
    assert_int_equal(read_capture("40\nC0 06\n", named)->reader.note_count, 1);
    assert_int_equal(read_capture(TABLE "0.1,0,0x8F,\n", named)->reader.note_count, 1);
    assert_int_equal(read_capture(TABLE "0.1,0,0xC0,\n0.1,0,0x06,\n", named)->reader.note_count, 1);
    assert_contains(read_capture("F1\n03 60\n", named)->notes, "did take the least significant");
    assert_contains(notes_on(TABLE "0.001,0,0xC0,\n0.00101,0,0x06,\n0.002,0,0x8F,\n"),
                    "more than 15 us apart");
    assert_contains(notes_on(TABLE "-16,0,0xC0,\n-10,0,0x06,\n-10,0,0x5B,\n"),
                    "more than 9 s apart");
}

/* It would lose the first byte of each transaction. */
TEST(the_export_of_an_i2c_analyzer_is_refused) {
    assert_refused(
        "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0x24,0x01,Write,ACK\n",
        "does not show how each transaction starts");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_length_of_a_write_or_a_read_rules_chips_out),
        cmocka_unit_test(comments_and_prefixes),
        cmocka_unit_test(samples_that_look_like_hex_are_no_log),
        cmocka_unit_test(the_first_64_lines_tell_a_log_from_samples),
        cmocka_unit_test(the_first_4096_bytes_decide_the_chip),
        cmocka_unit_test(a_log_lasts_until_its_last_picture),
        cmocka_unit_test(a_table_may_have_any_separator_and_quotes),
        cmocka_unit_test(the_decoder_rules_chips_out),
        cmocka_unit_test(only_what_was_guessed_is_noted),
        cmocka_unit_test(the_export_of_an_i2c_analyzer_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
