/* Small sessions of sigrok, DSView and Logic 2, and Saleae exports, and exactly the changes that
 * each holds. */
#include "tests/unit/text_capture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#include "sim/base/text.h"
#include "tests/unit/heap.h"

static char folder[] = "/tmp/segsim-binary-XXXXXX";

static const char *path_of(const char *name) {
    static char path[100];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

static void read_again(const void *path) {
    read_capture_file(path, (segsim_reader_settings){0});
}

/* An empty name is the folder. Whether it is read or refused, nothing may leak. */
static const text_capture *read_file(const char *name) {
    assert_frees_all(read_again, path_of(name));
    return read_capture_file(path_of(name), (segsim_reader_settings){0});
}

typedef struct member {
    const char *name;
    const void *bytes;
    size_t size;
} member;

#define MEMBER(name, text)                                                                         \
    { name, text, sizeof(text) - 1 }
#define DEVICE(lines) MEMBER("metadata", "[device 1]\nsamplerate=1 MHz\n" lines)
#define LOGIC(unit, probes) DEVICE("capturefile=logic-1\nunitsize=" unit "\n" probes)
#define SESSION(...) read_session((const member[]){__VA_ARGS__, {0}})

static const text_capture *read_session(const member *members) {
    zip_t *archive = zip_open(path_of("session"), ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; members->name; members++) {
        zip_file_add(archive, members->name,
                     zip_source_buffer(archive, members->bytes, members->size, 0), 0);
    }
    assert_int_equal(zip_close(archive), 0);
    const text_capture *read = read_file("session");
    unlink(path_of("session"));
    return read;
}

TEST(a_session_has_a_bit_for_each_probe) {
    const text_capture *read =
        SESSION(LOGIC("1", "probe1=A\nprobe8=B\nprobe9=C\nprobe0=D\n"),
                MEMBER("logic-1-1", "\x81\x83\x01"), MEMBER("logic-1-2", "\x01\x80"));
    assert_string_equal(read->changes, "A,B 0:11 2000:10 4000:01");
    assert_contains(read->notes, "those after probe8 were left out");
    assert_int_equal(read->reader.sample_hz, 1000000);
    read = SESSION(LOGIC("2", "probe9=A\nprobe16=B\n[device 2]\nprobe1=C\n"),
                   MEMBER("logic-1", "\0\x81\xFF\x81\0\x80\0"));
    assert_string_equal(read->changes, "A,B 0:11 2000:01");
}

TEST(a_sample_may_have_any_number_of_bytes) {
    for (size_t unit = 1; unit <= 10; unit++) {
        char metadata[200] = "";
        uint8_t samples[20 * 10] = {0};
        segsim_append(
            metadata, sizeof metadata,
            "[device 1]\nsamplerate=1 MHz\ncapturefile=l\nunitsize=%zu\nprobe1=A\nprobe%zu=B\n",
            unit, 8 * unit);
        samples[9 * unit] = 1;
        samples[20 * unit - 1] = 0x80;
        assert_string_equal(
            SESSION({"metadata", metadata, strlen(metadata)}, {"l", samples, 20 * unit})->changes,
            "A,B 0:00 9000:10 10000:00 19000:01");
        const text_capture *shorter =
            SESSION({"metadata", metadata, strlen(metadata)}, {"l", samples, 19 * unit});
        assert_string_equal(shorter->changes, "A,B 0:00 9000:10 10000:00");
        assert_int_equal(shorter->reader.known_until, 19000);
    }
}

/* 0 V and 4 V as floats. The edge passes 2 V and the hysteresis at 65 % of a step. */
#define STEP_UP "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x80\x40\0\0\x80\x40\0\0\x80\x40"

TEST(only_analog_channels_that_were_recorded_are_read) {
    assert_string_equal(SESSION(DEVICE("analog1=A\nanalog2=B\nanalog0=C\n"),
                                MEMBER("analog-1-1-1", STEP_UP), MEMBER("analog-1-0", STEP_UP))
                            ->changes,
                        "A 0:0 2651:1");
    assert_string_equal(SESSION(DEVICE("analog1=A\n[device 2]\nanalog2=B\n"),
                                MEMBER("analog-1-1", STEP_UP), MEMBER("analog-1-2", STEP_UP))
                            ->changes,
                        "A 0:0 2651:1");
    assert_contains(SESSION(LOGIC("1", "probe1=A\nanalog2=A\n"), MEMBER("logic-1", "\1\1\1\1\1\1"),
                            MEMBER("analog-1-2", STEP_UP))
                        ->changes,
                    "A,A analog 0:10 ");
}

TEST(a_damaged_session_is_refused) {
    assert_contains(SESSION(LOGIC("0", "probe1=A\n"), MEMBER("logic-1", "\1"))->error.message,
                    "unitsize \"0\" is not from 1 to ");
    assert_contains(SESSION(LOGIC("9999", "probe1=A\n"), MEMBER("logic-1", "\1"))->error.message,
                    "unitsize \"9999\"");
    assert_contains(SESSION(DEVICE("probe1=A\nanalog1=B\n"))->error.message,
                    "it names no channel that has samples");
    assert_contains(SESSION(LOGIC("1", "probe1=A\n"))->error.message, "logic-1");
    assert_contains(SESSION(MEMBER("xl/workbook.xml", "x"))->error.message, "an Excel workbook");
    assert_contains(SESSION(MEMBER("word/document.xml", "x"))->error.message, "a Word document");
    assert_contains(SESSION(MEMBER("one", "x"), MEMBER("two", "x"))->error.message,
                    "starts with \"one\"");
}

#define DSVIEW(lines)                                                                              \
    MEMBER("header",                                                                               \
           "[header]\nsamplerate = 1 MHz\ntotal probes = 2\nprobe0 = A\nprobe1 = B\n" lines)

TEST(a_dsview_session_has_a_bit_for_each_sample) {
    assert_string_equal(SESSION(DSVIEW("total samples = 15\n"), MEMBER("L-0/0", "\x03"),
                                MEMBER("L-0/1", "\xC0"), MEMBER("L-1/0", "\xFF\x7E"))
                            ->changes,
                        "A,B 0:11 2000:01 8000:00 9000:01 14000:11");
}

TEST(each_field_of_a_dsview_header_is_checked) {
#define EIGHT "\0\0\0\0\0\0\0\0"
#define BLOCKS MEMBER("L-0/0", EIGHT), MEMBER("L-1/0", EIGHT)
    assert_int_equal(SESSION(DSVIEW("total samples = 1\n"), BLOCKS)->reader.known_until, 1000);
    assert_int_equal(SESSION(DSVIEW("total samples = 63\n"), BLOCKS)->reader.known_until, 63000);
    assert_int_equal(SESSION(DSVIEW("total samples = 127\n"), BLOCKS)->reader.known_until, 64000);
    assert_contains(SESSION(DSVIEW("total samples = 128\n"), BLOCKS)->error.message,
                    "it holds 64 of the 128 samples");
    assert_contains(SESSION(DSVIEW("total samples = 0\n"), BLOCKS)->error.message,
                    "no usable \"total samples\"");
    assert_contains(SESSION(DSVIEW("device mode = 1\n"))->error.message, "holds analog samples");
    assert_contains(SESSION(DSVIEW(""), MEMBER("data", "x"))->error.message, "layout of version 1");
    assert_true(
        SESSION(MEMBER("header", "total samples = 8\nprobe0 = A\n"), BLOCKS)->error.message[0]);
}

/* One channel of a Logic 2 session at 1 MHz, in version 2. Its two chunks hold 72 samples each. */
#define U64(low) low "\0\0\0\0\0\0\0"
static const char sal_channel[] =
    "<SALEAE>"
    "\2\0\0\0"
    "\x64\0\0\0"
    "\1"
    "\0\0\0\0\x80\x84\x2E\x41" EIGHT EIGHT "\0\0" U64("\2") U64("\0")
        U64("\x48") "\1\0" U64("\3") "\1"
                                     "\x40\x45" U64("\x48") U64("\x90") "\0\0" U64("\2") "\x3F\7";

static const text_capture *read_sal(size_t offset, char byte, size_t size) {
    char bytes[sizeof sal_channel];
    memcpy(bytes, sal_channel, sizeof bytes);
    bytes[offset] = byte;
    return SESSION(MEMBER("meta.json",
                          "{\"data\": {\"rowsSettings\": [{\"name\": \"V\", \"channel\": "
                          "{\"type\": \"Analog\", \"deviceChannel\": 1023}}, {\"name\": \"A\", "
                          "\"channel\": {\"type\": \"Digital\", \"deviceChannel\": 1023}}]}}"),
                   {"digital-1023.bin", bytes, size});
}

TEST(each_field_of_a_logic_2_session_is_checked) {
    static const struct {
        size_t offset;
        char byte;
        const char *says;
    } faults[] = {
        {1, 's', "(its header)"},
        {8, 0, "(version 0)"},
        {8, 4, "(version 4)"},
        {12, 99, "(its header)"},
        {16, 0, "(its header)"},
        {24, 0, "no usable sample rate"},
        {24, 0x43, "no usable sample rate"},
        {41, 2, "(its header)"},
        {42, 2, "(its header)"},
        {43, 1, "data follows the last chunk"},
        {51, 0x49, "out of order"},
        {59, 0x47, "a run does not fit"},
        {59, 0x49, "do not fill their chunk"},
        {66, '\x80', "out of order"},
        {67, 2, "out of order"},
        {69, 2, "a run does not fit"},
        {77, '\x80', "a run does not fit"},
        {80, 0x47, "out of order"},
    };
    const size_t size = sizeof sal_channel - 1;
    for (char version = 2; version <= 3; version++) {
        const text_capture *read = read_sal(8, version, size);
        assert_string_equal(read->changes, "A 0:1 2000:0 136000:1");
        assert_string_equal(read->notes, "");
        assert_int_equal(read->reader.known_until, 144000);
        assert_int_equal(read->reader.resolution, 1);
    }
    for (size_t i = 0; i < SEGSIM_COUNT(faults); i++) {
        assert_contains(read_sal(faults[i].offset, faults[i].byte, size)->error.message,
                        faults[i].says);
    }
    for (size_t cut = 1; cut < size; cut += 5) {
        assert_contains(read_sal(0, '<', size - cut)->error.message, "digital-1023.bin");
    }
    assert_contains(SESSION(MEMBER("meta.json", "{"))->error.message, "it is not JSON");
    assert_contains(SESSION(MEMBER("meta.json", "{}"))->error.message, "has no digital channel");
    assert_contains(SESSION(MEMBER("meta.json", "{\"binData\": [{\"file\": \"./digital-2.bin\"}]}"))
                        ->error.message,
                    "digital-2.bin: it is damaged");
}

/* Each letter is a field: 'i' has 32 bits, 'n' has 64, 'f' is a double and 't' a time in us. */
static void write_channel(unsigned number, const char *magic, const char *fields,
                          const double *values) {
    char name[32];
    snprintf(name, sizeof name, "digital_%u.bin", number);
    FILE *file = fopen(path_of(name), "wb");
    assert_non_null(file);
    fputs(magic, file);
    for (; *fields; fields++, values++) {
        const double real = *fields == 't' ? *values / 1e6 : *values;
        uint64_t bits = 0;
        memcpy(&bits, &real, sizeof bits);
        bits = strchr("in", *fields) ? (uint64_t)real : bits;
        for (unsigned byte = 0; byte < (*fields == 'i' ? 4U : 8U); byte++) {
            fputc((int)(bits >> 8 * byte & 0xFF), file);
        }
    }
    fclose(file);
}

#define CHANNEL(number, fields, ...)                                                               \
    write_channel(number, "<SALEAE>", fields, (const double[]){__VA_ARGS__})

static const text_capture *read_export(const char *name) {
    const text_capture *read = read_file(name);
    unlink(path_of("digital_0.bin"));
    unlink(path_of("digital_255.bin"));
    return read;
}

static const text_capture *read_beside_a_high_channel(void) {
    CHANNEL(255, "iiittn", 0, 0, 1, 0, 9, 0);
    return read_export("");
}

TEST(an_export_has_a_file_for_each_channel) {
    CHANNEL(0, "iiittntt", 0, 0, 0, 0, 20, 2, 3, 5);
    const text_capture *read = read_beside_a_high_channel();
    assert_string_equal(read->changes, "Channel 0,Channel 255 0:01 3000:11 5000:01");
    assert_contains(read->notes, "digital_255.bin ends 11 us before the other channels");
    assert_int_equal(read->reader.known_until, 20000);
    assert_int_equal(read->reader.sample_hz, 0);

    CHANNEL(0, "iiittnt", 0, 0, 1, -2, 9, 1, -1);
    CHANNEL(255, "iiittn", 0, 0, 0, -2, 9, 0);
    read = read_export("digital_0.bin");
    assert_string_equal(read->changes, "Channel 0,Channel 255 -2000:10 -1000:00");
    assert_contains(read->notes, "read together: digital_0.bin, digital_255.bin.");
}

TEST(chunks_have_their_own_levels_and_rates) {
    static const double cases[][4] = {/* two rates, the second's start in us, and the slower rate */
                                      {2e6, 1e6, 4, 1e6},
                                      {1e6, 2e6, 4.001, 1e6},
                                      {0, 1, 4.002, 1},
                                      {4294967295.0, 5e9, 5, 4294967295.0},
                                      {1e6, 0.5, 4, 1e6}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        CHANNEL(0, "iinifttntifttnt", 1, 0, 2, 1, cases[i][0], 0, 4, 1, 2, 0, cases[i][1],
                cases[i][2], 9, 1, 7);
        const text_capture *read = read_beside_a_high_channel();
        assert_string_equal(read->changes, "Channel 0,Channel 255 0:11 2000:01 7000:11");
        assert_int_equal(read->reader.sample_hz, (uint32_t)cases[i][3]);
        assert_int_equal(*read->notes != '\0', cases[i][2] > 4.0015);
    }
}

#define REFUSED(fragment, ...)                                                                     \
    (CHANNEL(0, __VA_ARGS__),                                                                      \
     assert_contains(read_beside_a_high_channel()->error.message, fragment))

TEST(each_field_of_an_export_is_checked) {
    REFUSED("not a digital channel", "iiittn", 2, 0, 0, 0, 9, 0);
    REFUSED("not a digital channel", "iiittn", 0, 1, 0, 0, 9, 0);
    REFUSED("not a time within 100 years", "iiiffn", 0, 0, 0, 0, 3.2e9, 0);
    REFUSED("not a time within 100 years", "iiiffn", 0, 0, 0, NAN, 9, 0);
    REFUSED("time goes backwards, to 0.000001000 s", "iiittn", 0, 0, 0, 2, 1, 0);
    REFUSED("time goes backwards, to 0.000003000 s", "iiittntt", 0, 0, 0, 0, 9, 2, 4, 3);
    REFUSED("time goes backwards", "iinifttntifttn", 1, 0, 2, 1, 1e6, 0, 4, 1, 3, 0, 1e6, 2, 9, 0);
    REFUSED("data follows its last edge", "iiittnt", 0, 0, 0, 0, 9, 0, 3);
    REFUSED("digital_0.bin", "iiittnt", 0, 0, 0, 0, 9, 2, 3);
    REFUSED("digital_0.bin", "iiit", 0, 0, 0, 0);
    REFUSED("digital_0.bin", "i", 0);
    write_channel(0, "<SALAMI>", "iiittn", (const double[]){0, 0, 0, 0, 9, 0});
    assert_contains(read_beside_a_high_channel()->error.message, "not a digital channel");
    assert_contains(read_beside_a_high_channel()->error.message, "a bus needs two or more");
    assert_contains(read_export("")->error.message, "or a folder with the digital_N.bin files");
}

TEST(channels_that_change_together_make_one_sample) {
    CHANNEL(0, "iiittnt", 0, 0, 0, 0, 9, 1, 3);
    CHANNEL(255, "iiittnttt", 0, 0, 1, 0, 9, 3, 3, 3, 3);
    assert_string_equal(read_export("")->changes, "Channel 0,Channel 255 0:01 3000:10");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_has_a_bit_for_each_probe),
        cmocka_unit_test(a_sample_may_have_any_number_of_bytes),
        cmocka_unit_test(only_analog_channels_that_were_recorded_are_read),
        cmocka_unit_test(a_damaged_session_is_refused),
        cmocka_unit_test(a_dsview_session_has_a_bit_for_each_sample),
        cmocka_unit_test(each_field_of_a_dsview_header_is_checked),
        cmocka_unit_test(each_field_of_a_logic_2_session_is_checked),
        cmocka_unit_test(an_export_has_a_file_for_each_channel),
        cmocka_unit_test(chunks_have_their_own_levels_and_rates),
        cmocka_unit_test(each_field_of_an_export_is_checked),
        cmocka_unit_test(channels_that_change_together_make_one_sample),
    };
    if (!mkdtemp(folder)) {
        return 1;
    }
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    rmdir(folder);
    return failed;
}
