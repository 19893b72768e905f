/* Sessions of Saleae's Logic 2, and exactly the changes that each holds. */
#include "tests/unit/binary_capture.h"

#include <string.h>

#include "sim/base/text.h"
#include "tests/unit/random_wave.h"

static blob files[WAVE_CHANNELS];

typedef struct header {
    unsigned version;
    double hz;
    uint64_t chunks;
    uint64_t trimmed_to; /* 0 if it is not */
} header;

static void put_header(blob *file, header fields) {
    file->size = 0;
    put_text(file, "<SALEAE>");
    put_number(file, 4, fields.version);
    put_number(file, 4, 100);
    put_number(file, 1, 1);
    put_double(file, fields.hz);
    put_number(file, 8, 1700000000000);
    put_double(file, 0.5);
    for (int optional = 0; optional < 2; optional++) {
        put_number(file, 1, fields.trimmed_to != 0);
        put_number(file, fields.trimmed_to ? 8 : 0, optional ? UINT64_MAX : fields.trimmed_to);
    }
    put_number(file, 8, fields.chunks);
}

static void put_run(blob *file, uint64_t samples) {
    const uint64_t value = samples - 1;
    unsigned later_bytes = 0;
    while (value >> 7 * later_bytes >= 0x40) {
        later_bytes++;
    }
    put_number(file, 1, value >> 7 * later_bytes | (later_bytes ? 0x40 : 0));
    while (later_bytes--) {
        put_number(file, 1, (value >> 7 * later_bytes & 0x7F) | (later_bytes ? 0x80 : 0));
    }
}

/* `edges` has the chunk's begin, the samples at which its level flips, and its end. */
static void put_chunk(blob *file, bool level, const uint64_t *edges, size_t count) {
    const bool has_index = file->bytes[8] == 1;
    static blob runs;
    runs.size = 0;
    for (size_t i = 1; i < count; i++) {
        put_run(&runs, edges[i] - edges[i - 1]);
    }
    put_number(file, 8, edges[0]);
    put_number(file, 8, edges[count - 1]);
    if (has_index) {
        put_number(file, 8, edges[count - 1] - edges[0]);
        put_number(file, 8, 1000000);
    }
    put_number(file, has_index ? 8 : 2, has_index || level);
    put_number(file, 8, runs.size);
    memcpy(file->bytes + file->size, runs.bytes, runs.size);
    file->size += runs.size;
    put_number(file, has_index ? 8 : 0, 2);
    for (unsigned entry = 0; has_index && entry < 2; entry++) {
        put_number(file, 8, entry);
        put_number(file, 8, entry);
        put_number(file, 4, level ^ entry);
    }
}

#define CHUNK(file, level, ...)                                                                    \
    put_chunk(file, level, (const uint64_t[]){__VA_ARGS__},                                        \
              sizeof((const uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t))
#define FILE_AS(name, index)                                                                       \
    { name, files[index].bytes, files[index].size, false }
#define NO_NAMES MEMBER("meta.json", "{}")

static const text_capture *read_channel(void) {
    return SESSION(NO_NAMES, FILE_AS("digital-0.bin", 0));
}

static void put_two_chunks(unsigned version) {
    put_header(files, (header){version, 1e6, 2, 0});
    CHUNK(files, true, 0, 2, 72);
    CHUNK(files, false, 72, 136, 144);
}

TEST(each_version_is_read) {
    for (unsigned version = 1; version <= 3; version++) {
        put_two_chunks(version);
        const text_capture *read = read_channel();
        assert_string_equal(read->changes, "Channel 0 0:1 2000:0 136000:1");
        assert_string_equal(read->notes, "");
        assert_int_equal(read->reader.known_until, 144000);
        assert_int_equal(read->reader.resolution, 1);
        assert_reading_frees_all(scratch_path("session"));
    }
}

TEST(a_run_has_its_most_significant_bits_first) {
    put_header(files, (header){3, 1e9, 1, 0});
    CHUNK(files, true, 0, 8947176, 8947177, 8947177 + (UINT64_C(1) << 61));
    assert_memory_equal(files->bytes + 77, "\x44\xA2\x8B\x67\0", 5);
    const text_capture *read = read_channel();
    assert_string_equal(read->changes, "Channel 0 0:1 8947176:0 8947177:1");
    assert_int_equal(read->reader.known_until, 8947177 + (INT64_C(1) << 61));
}

TEST(a_run_of_more_than_63_bits_is_refused) {
    /* Cut to 64 bits, the run would have one sample. */
    static const char run[] = "\x42\x80\x80\x80\x80\x80\x80\x80\x80\0";
    put_header(files, (header){3, 1e6, 1, 0});
    CHUNK(files, true, 0, 1);
    files->size -= 9;
    put_number(files, 8, sizeof run - 1);
    put_text(files, run);
    put_number(files, 1, 0);
    assert_contains(read_channel()->error.message, "a run does not fit its chunk");
    put_header(files, (header){3, 1e6, 1, 0});
    CHUNK(files, true, 0, INT64_MAX);
    assert_contains(read_channel()->error.message, "longer than the limit of 100 years");
}

TEST(a_session_may_last_100_years) {
    put_header(files, (header){3, 1, 1, 0});
    CHUNK(files, true, 0, 1, UINT64_C(1) << 32);
    assert_contains(read_channel()->error.message, "longer than the limit of 100 years");
    put_header(files, (header){3, 1, 1, 0});
    CHUNK(files, true, 0, UINT64_C(1) << 32, UINT64_C(2) << 32, UINT64_C(3) << 32);
    const text_capture *read = read_channel();
    assert_string_equal(read->changes, "Channel 0");
    assert_contains(read->error.message, "longer than the limit of 100 years");
    put_header(files, (header){3, 1, 1, 0});
    CHUNK(files, true, INT64_MAX - 1, INT64_MAX);
    assert_contains(read_channel()->error.message, "longer than the limit of 100 years");
}

TEST(a_trimmed_session_starts_where_it_was_trimmed) {
    put_header(files, (header){3, 1e6, 1, 5});
    CHUNK(files, true, 0, 2, 7, 9);
    assert_string_equal(read_channel()->changes, "Channel 0 5000:0 7000:1");
    put_header(files, (header){3, 1e6, 0, INT64_MAX});
    assert_string_equal(read_channel()->error.message, "");
    put_header(files, (header){3, 1e6, 0, UINT64_C(1) << 63});
    assert_contains(read_channel()->error.message, "(its start or its sample rate)");
}

TEST(a_gap_between_chunks_is_noted) {
    for (uint64_t second = 9; second <= 10; second++) {
        put_header(files, (header){3, 1e6, 3, 0});
        CHUNK(files, true, 4, 9);
        CHUNK(files, false, second);
        CHUNK(files, false, second, 12);
        const text_capture *read = read_channel();
        assert_string_equal(read->changes,
                            second == 9 ? "Channel 0 4000:1 9000:0" : "Channel 0 4000:1 10000:0");
        assert_int_equal(strstr(read->notes, "The recording has gaps") != NULL, second == 10);
    }
}

TEST(a_chunk_takes_at_least_26_bytes) {
    put_header(files, (header){3, 1e6, 1, 0});
    CHUNK(files, true, 0);
    assert_string_equal(read_channel()->error.message, "");
    files->size--;
    assert_string_equal(read_channel()->changes, "");
}

static const text_capture *read_at_rates(double first, double second, uint32_t given) {
    for (size_t i = 0; i < 2; i++) {
        put_header(&files[i], (header){3, i ? second : first, 1, 0});
        CHUNK(&files[i], true, 0, 1);
    }
    return read_capture_file(
        ARCHIVE(NO_NAMES, FILE_AS("digital-0.bin", 0), FILE_AS("digital-1.bin", 1)),
        (segsim_reader_settings){.sample_hz = given});
}

TEST(all_channels_have_one_sample_rate) {
    assert_int_equal(read_at_rates(1, 1, 0)->reader.sample_hz, 1);
    assert_int_equal(read_at_rates(UINT32_MAX, UINT32_MAX, 0)->reader.sample_hz, UINT32_MAX);
    assert_int_equal(read_at_rates(1e6, 2e6, 5)->reader.sample_hz, 5);
    assert_contains(read_at_rates(1e6, 2e6, 0)->error.message, "digital-1.bin: it is damaged");
    assert_contains(read_at_rates(0.9, 0.9, 0)->error.message, "no usable sample rate");
    assert_contains(read_at_rates(5e9, 5e9, 0)->error.message, "no usable sample rate");
}

TEST(channels_have_the_names_of_their_rows) {
    put_two_chunks(3);
    const text_capture *read = SESSION(
        MEMBER("meta.json",
               "{\"binData\": [{\"file\": \"./digital-2.bin\"}, {\"file\": \"analog-0.bin\"}, {}], "
               "\"data\": {\"rowsSettings\": [{\"name\": \"No channel\"}, "
               "{\"name\": \"No number\", \"channel\": {\"type\": \"Digital\", \"index\": null}}, "
               "{\"name\": \"V\", \"channel\": {\"type\": \"Analog\", \"deviceChannel\": 1023}}, "
               "{\"name\": \"A\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": 1023}}, "
               "{\"name\": \"\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": 3}}, "
               "{\"name\": \"B\", \"channel\": {\"type\": \"Digital\", \"index\": 2}}]}}"),
        FILE_AS("digital-1023.bin", 0), FILE_AS("digital-0.bin", 0), FILE_AS("digital-2.bin", 0),
        FILE_AS("digital-3.bin", 0));
    assert_contains(read->changes, "Channel 0,B,Channel 3,A 0:1111 ");
    assert_reading_frees_all(scratch_path("session"));
}

TEST(a_session_that_lacks_a_part_is_refused) {
    put_two_chunks(3);
    assert_contains(SESSION(MEMBER("meta.json", "{"))->error.message, "it is not JSON");
    assert_contains(SESSION(NO_NAMES)->error.message, "session has no digital channel");
    assert_contains(SESSION(MEMBER("meta.json", "{\"binData\": [{\"file\": \"./digital-2.bin\"}]}"),
                            FILE_AS("digital-0.bin", 0))
                        ->error.message,
                    "digital-2.bin: it is damaged");
    read_channel();
    assert_contains(read_path(falsify_entry("meta.json", ENTRY_CRC, 1))->error.message,
                    "meta.json: it is damaged (CRC error)");
}

TEST(each_field_is_checked) {
    static const struct {
        unsigned version;
        size_t offset;
        uint8_t byte;
        const char *says;
    } faults[] = {
        {2, 1, 's', "(its header)"},
        {2, 8, 0, "(version 0)"},
        {2, 8, 4, "(version 4)"},
        {2, 12, 99, "(its header)"},
        {2, 16, 0, "(its header)"},
        {2, 41, 2, "(its header)"},
        {2, 42, 2, "(its header)"},
        {2, 43, 1, "data follows the last chunk"},
        {2, 43, 3, "it is cut short"},
        {2, 51, 73, "out of order"},
        {2, 59, 71, "a run does not fit"},
        {2, 59, 73, "do not fill their chunk"},
        {2, 66, 0x80, "out of order"},
        {2, 67, 2, "out of order"},
        {2, 69, 2, "a run does not fit"},
        {2, 69, 32, "it is cut short"},
        {2, 77, 0x80, "a run does not fit"},
        {2, 80, 71, "out of order"},
        {1, 102, 0, "a chunk has no index"},
        {1, 102, 9, "it is cut short"},
        {1, 126, 2, "out of order"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(faults); i++) {
        put_two_chunks(faults[i].version);
        files->bytes[faults[i].offset] = faults[i].byte;
        assert_contains(read_channel()->error.message, faults[i].says);
    }
}

TEST(a_channel_that_is_refused_halfway_is_closed) {
    put_two_chunks(1);
    files->size += 1 << 16;
    assert_contains(read_channel()->error.message, "data follows the last chunk");
    assert_reading_frees_all(scratch_path("session"));
}

TEST(a_channel_that_is_cut_short_is_refused) {
    for (unsigned version = 1; version <= 2; version++) {
        put_two_chunks(version);
        for (files->size--; files->size > 4; files->size -= 5) {
            assert_contains(read_channel()->error.message,
                            "digital-0.bin: it is damaged (it is cut short)");
        }
    }
}

static void put_wave(blob *file, unsigned version, const wave *sent, size_t channel) {
    enum {
        CHANGES_IN_CHUNK = 4
    };
    put_header(file, (header){version, 1e6, sent->count / CHANGES_IN_CHUNK, 0});
    for (size_t first = 0; first < sent->count; first += CHANGES_IN_CHUNK) {
        uint64_t edges[CHANGES_IN_CHUNK + 1] = {sent->ticks[first]};
        size_t count = 1;
        for (size_t i = first + 1; i < first + CHANGES_IN_CHUNK; i++) {
            edges[count] = sent->ticks[i];
            count += (sent->levels[i] ^ sent->levels[i - 1]) >> channel & 1;
        }
        edges[count] = sent->ticks[first + CHANGES_IN_CHUNK];
        put_chunk(file, sent->levels[first] >> channel & 1, edges, count + 1);
    }
}

TEST(a_long_session_is_read_back_and_its_checksum_is_tested) {
    for (unsigned version = 1; version <= 3; version += 2) {
        const wave *sent = random_wave(version == 1 ? 3000 : 9000, 20000);
        for (size_t channel = 0; channel < WAVE_CHANNELS; channel++) {
            put_wave(&files[channel], version, sent, channel);
        }
        assert_true(files->size > 1 << 16);
        assert_holds_wave(ARCHIVE(NO_NAMES, FILE_AS("digital-0.bin", 0),
                                  FILE_AS("digital-1.bin", 1), FILE_AS("digital-2.bin", 2)),
                          sent, 6, 0.05);
        read_channel();
        assert_contains(read_path(falsify_entry("digital-0.bin", ENTRY_CRC, 1))->error.message,
                        "digital-0.bin: it is damaged (CRC error)");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_version_is_read),
        cmocka_unit_test(a_run_has_its_most_significant_bits_first),
        cmocka_unit_test(a_run_of_more_than_63_bits_is_refused),
        cmocka_unit_test(a_session_may_last_100_years),
        cmocka_unit_test(a_trimmed_session_starts_where_it_was_trimmed),
        cmocka_unit_test(a_gap_between_chunks_is_noted),
        cmocka_unit_test(a_chunk_takes_at_least_26_bytes),
        cmocka_unit_test(all_channels_have_one_sample_rate),
        cmocka_unit_test(channels_have_the_names_of_their_rows),
        cmocka_unit_test(a_session_that_lacks_a_part_is_refused),
        cmocka_unit_test(each_field_is_checked),
        cmocka_unit_test(a_channel_that_is_refused_halfway_is_closed),
        cmocka_unit_test(a_channel_that_is_cut_short_is_refused),
        cmocka_unit_test(a_long_session_is_read_back_and_its_checksum_is_tested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
