/* A small capture of each format is read while each allocation fails in turn. */
#include "tests/unit/binary_capture.h"

#include <string.h>

#include "sim/base/text.h"
#include "tests/unit/failing_memory.h"

static bool read_file(const void *path, char result[RESULT_SIZE], segsim_error *error) {
    const text_capture *read = read_capture_file(path, (segsim_reader_settings){0});
    segsim_append(result, RESULT_SIZE, "%s\n%s", read->changes, read->notes);
    *error = read->error;
    return read->reader.ended;
}

static void check_file(const char *path, const char *changes) {
    assert_survives_failing_memory(read_file, path, changes);
}

static void check_text(const char *text, const char *changes) {
    check_file(write_scratch_file("text", text, strlen(text)), changes);
}

TEST(vcd) {
    check_text("$timescale 1ns $end $var wire 1 a A $end $var wire 1 b B $end $var wire 1 c C $end "
               "$enddefinitions $end #0 1a 0b 1c #5 0a\n",
               "A,B,C 0:101 5:001");
}

TEST(names_in_a_code_page) {
    check_text("$timescale 1ns $end $scope module \xCA\xFD\xBE\xDD $end $var wire 1 a "
               "\xCA\xB1\xD6\xD3 $end $var wire 1 b B $end $enddefinitions $end #0 1a 0b\n",
               "数据.时钟,数据.B 0:10");
}

TEST(csv) {
    static const char utf16[] = "\xFF\xFEt\0i\0m\0e\0,\0A\0\n\0"
                                "0\0.\0"
                                "0\0,\0"
                                "1\0\n\0";
    check_text("Time [s],A,B\n0.000001,1,0\n0.000002,0,0\n", "A,B 1000:10 2000:00");
    check_text("; Samplerate: 1 MHz\n1,0\n0,0\n", " 0:10 1000:00");
    check_text("Time [s],D7-D0\n0.000001,0x81\n0.000002,0x01\n", " 1000:");
    check_text("TIME,CH1\n0.000000,0.0\n0.000001,0.0\n0.000002,0.0\n0.000003,4.0\n0.000004,4.0\n"
               "0.000005,4.0\n",
               "CH1 0:0 26");
    check_file(write_scratch_file("text", utf16, sizeof utf16 - 1), "A 0:1");
}

TEST(decoded_bytes) {
    check_text("spi-1: 8F\n", "CLK,DIO,STB 0:111 ");
}

TEST(sigrok_session) {
    static const float volts[] = {0, 0, 0, 4, 4, 4};
    check_file(ARCHIVE(MEMBER("metadata", "[device 1]\nsamplerate=1 MHz\ncapturefile=logic-1\n"
                                          "unitsize=1\nprobe1=A\nprobe2=B\nanalog3=C\n"),
                       {"logic-1-1", "\1\3\3\3\3\3", 6, true},
                       {"analog-1-3-1", volts, sizeof volts, true}),
               "A,B,C 0:100 1000:110 26");
}

TEST(dsview_session) {
    check_file(ARCHIVE(MEMBER("header", "samplerate = 1 MHz\ntotal samples = 8\nprobe0 = A\n"),
                       MEMBER("L-0/0", "\3")),
               "A 0:1 2000:0");
}

static blob file;

/* Version 1, with one chunk: high for two samples, and low for three. */
TEST(saleae_session) {
    static const uint64_t fields[][2] = {
        {8, 0}, {8, 0}, {2, 0}, {8, 1}, {8, 0}, {8, 5}, {8, 5}, {8, 1000000},
        {8, 1}, {8, 2}, {1, 1}, {1, 2}, {8, 1}, {8, 0}, {8, 0}, {4, 1},
    };
    file.size = 0;
    put_text(&file, "<SALEAE>");
    put_number(&file, 4, 1);
    put_number(&file, 4, 100);
    put_number(&file, 1, 1);
    put_double(&file, 1e6);
    for (size_t i = 0; i < SEGSIM_COUNT(fields); i++) {
        put_number(&file, fields[i][0], fields[i][1]);
    }
    check_file(ARCHIVE(MEMBER("meta.json", "{}"), {"digital-0.bin", file.bytes, file.size, false}),
               "Channel 0 0:1 2000:0");
}

TEST(saleae_export) {
    file.size = 0;
    put_text(&file, "<SALEAE>");
    put_number(&file, 8, 0);
    put_number(&file, 4, 1);
    put_double(&file, 0);
    put_double(&file, 1);
    put_number(&file, 8, 0);
    write_scratch_file("digital_0.bin", file.bytes, file.size);
    check_file(write_scratch_file("digital_1.bin", file.bytes, file.size),
               "Channel 0,Channel 1 0:11");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vcd),
        cmocka_unit_test(names_in_a_code_page),
        cmocka_unit_test(csv),
        cmocka_unit_test(decoded_bytes),
        cmocka_unit_test(sigrok_session),
        cmocka_unit_test(dsview_session),
        cmocka_unit_test(saleae_session),
        cmocka_unit_test(saleae_export),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
