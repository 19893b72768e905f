/* Sessions of DSView, and exactly the changes that each holds. */
#include "tests/unit/binary_capture.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/text.h"
#include "tests/unit/random_wave.h"

#define HEADER(lines)                                                                              \
    MEMBER("header",                                                                               \
           "[header]\nsamplerate = 1 MHz\ntotal probes = 2\nprobe0 = A\nprobe1 = B\n" lines)
#define EIGHT "\0\0\0\0\0\0\0\0"
#define BLOCKS MEMBER("L-0/0", EIGHT), MEMBER("L-1/0", EIGHT)

TEST(a_session_has_a_bit_for_each_sample) {
    const char *path =
        ARCHIVE(HEADER("total samples = 15\ndevice mode = 0\nprobe2x = C\n"),
                MEMBER("L-0/0", "\x03"), MEMBER("L-0/1", "\xC0"), MEMBER("L-1/0", "\xFF\x7E"));
    assert_string_equal(read_path(path)->changes, "A,B 0:11 2000:01 8000:00 9000:01 14000:11");
    assert_contains(
        read_capture_file(path, (segsim_reader_settings){.sample_hz = 2000000})->changes,
        "A,B 0:11 1000:01 ");
    assert_reading_frees_all(path);
}

/* DSView saves whole words of 64 samples, so it may pad the end or leave some out. */
TEST(the_header_gives_the_length) {
    assert_int_equal(SESSION(HEADER("total samples = 1\n"), BLOCKS)->reader.known_until, 1000);
    assert_int_equal(SESSION(HEADER("total samples = 63\n"), BLOCKS)->reader.known_until, 63000);
    assert_int_equal(SESSION(HEADER("total samples = 65\n"), BLOCKS)->reader.known_until, 64000);
    assert_int_equal(SESSION(HEADER("total samples = 127\n"), BLOCKS)->reader.known_until, 64000);
    assert_contains(SESSION(HEADER("total samples = 128\n"), BLOCKS)->error.message,
                    "L-0/0: it is damaged (it holds 64 of the 128 samples)");
    assert_contains(
        SESSION(HEADER("total samples = 64\n"), MEMBER("L-0/0", "\0\0\0\0\0\0\0"))->error.message,
        "it holds 56 of the 64 samples");
    assert_string_equal(
        SESSION(HEADER("total samples = 7\n"), MEMBER("L-0/0", "\x80\xFF"), MEMBER("L-1/0", "\x40"))
            ->changes,
        "A,B 0:00 6000:01");
}

TEST(what_cannot_be_read_is_refused) {
    assert_contains(SESSION(HEADER("total samples = 0\n"), BLOCKS)->error.message,
                    "no usable \"total samples\"");
    assert_contains(SESSION(HEADER("device mode = 1\n"))->error.message, "holds analog samples");
    assert_contains(SESSION(HEADER(""), MEMBER("data", "x"))->error.message, "layout of version 1");
    assert_contains(
        SESSION(MEMBER("header", "total samples = 8\nprobe0 = A\n"), BLOCKS)->error.message,
        "it has no usable sample rate");
    assert_contains(SESSION(HEADER("total samples = 8\n"), MEMBER("L-0/0", "\0"))->error.message,
                    "L-1/0: it is damaged (these samples are missing)");
    assert_reading_frees_all(scratch_path("session"));
}

static uint8_t bits[WAVE_CHANNELS][200000];

TEST(damage_is_found_before_and_after_the_last_sample) {
    static const size_t sizes[] = {1, SEGSIM_COUNT(*bits), 2 << 16};
    for (size_t i = 0; i < SEGSIM_COUNT(sizes); i++) {
        ARCHIVE(HEADER("total samples = 8\n"), {"L-0/0", bits[0], sizes[i], true},
                MEMBER("L-1/0", "\0"));
        const text_capture *read = read_path(falsify_entry("L-0/0", ENTRY_CRC, 1));
        assert_contains(read->error.message, "L-0/0: it is damaged (CRC error)");
    }
    /* No level may come from a block that failed. */
    ARCHIVE(HEADER("total samples = 8\n"), MEMBER("L-0/0", "\1"), MEMBER("L-1/0", "\1"));
    segsim_reader *reader = open_watching_all(falsify_entry("L-0/0", ENTRY_CRC, 1));
    segsim_sample sample;
    segsim_error error;
    assert_false(reader->read(reader, &(segsim_samples){&sample, 0, 1}, &error));
    segsim_reader_close(reader);
}

static void set_bits(uint8_t *bytes, size_t first, size_t end) {
    for (size_t bit = first; bit < end;) {
        const bool whole_byte = bit % 8 == 0 && bit + 8 <= end;
        bytes[bit / 8] |= (uint8_t)(whole_byte ? 0xFF : 1U << bit % 8);
        bit += whole_byte ? 8 : 1;
    }
}

TEST(a_long_session_is_read_back) {
    const wave *sent = random_wave(3000, 1200);
    const size_t size = sent->ticks[sent->count] / 8 + 1;
    char header[200];
    assert_in_range(size, 2 << 16, sizeof *bits);
    snprintf(header, sizeof header,
             "samplerate = 1 MHz\ntotal samples = %u\nprobe0 = A\nprobe1 = B\nprobe10 = C\n",
             sent->ticks[sent->count]);
    for (size_t channel = 0; channel < WAVE_CHANNELS; channel++) {
        for (size_t i = 0; i < sent->count; i++) {
            set_bits(bits[channel], sent->ticks[i],
                     sent->levels[i] >> channel & 1 ? sent->ticks[i + 1] : 0);
        }
    }
    assert_holds_wave(ARCHIVE({"header", header, strlen(header), false},
                              {"L-0/0", bits[0], size, false}, {"L-1/0", bits[1], 1001, false},
                              {"L-1/1", bits[1] + 1001, size - 1001, false},
                              {"L-10/0", bits[2], size, false}),
                      sent, 6, 0);
}

/* A buffer holds 524,288 samples. */
TEST(edges_at_the_end_of_a_buffer_are_kept) {
    memset(bits, 0, sizeof bits);
    set_bits(bits[0], 524287, 524289);
    set_bits(bits[1], 3, 524288);
    set_bits(bits[1], 1048577, 1048580);
    assert_string_equal(SESSION(HEADER("total samples = 1048579\n"),
                                {"L-0/0", bits[0], 131073, true}, {"L-1/0", bits[1], 131073, true})
                            ->changes,
                        "A,B 0:00 3000:01 524287000:11 524288000:10 524289000:00 1048577000:01");
}

TEST(a_session_may_have_64_channels) {
    static char names[65][8];
    char header[1000] = "samplerate = 1 MHz\ntotal samples = 8\n";
    member members[67] = {{"header", header, 0, false}};
    for (size_t i = 0; i < SEGSIM_COUNT(names); i++) {
        snprintf(names[i], sizeof names[i], "L-%zu/0", i);
        members[1 + i] = (member){names[i], "\1", 1, false};
        members->size = strlen(header);
        segsim_append(header, sizeof header, "probe%zu=P\n", i);
    }
    assert_int_equal(read_path(write_archive(members))->reader.signal_count, 64);
    members->size = strlen(header);
    assert_contains(read_path(write_archive(members))->error.message,
                    "it is past the limit of 64 channels");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_has_a_bit_for_each_sample),
        cmocka_unit_test(the_header_gives_the_length),
        cmocka_unit_test(what_cannot_be_read_is_refused),
        cmocka_unit_test(damage_is_found_before_and_after_the_last_sample),
        cmocka_unit_test(a_long_session_is_read_back),
        cmocka_unit_test(edges_at_the_end_of_a_buffer_are_kept),
        cmocka_unit_test(a_session_may_have_64_channels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
