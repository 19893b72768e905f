/* The binary export of Saleae's Logic 2, and exactly the changes that each folder holds. */
#include "tests/unit/binary_capture.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "tests/unit/random_wave.h"

static blob file;

static void save_channel(size_t number) {
    char name[32];
    snprintf(name, sizeof name, "digital_%zu.bin", number);
    write_scratch_file(name, file.bytes, file.size);
}

/* Each letter is a field: 'i' has 32 bits, 'n' has 64, 'f' is a double and 't' a time in us. */
static void put_fields(const char *fields, const double *values) {
    for (; *fields; fields++, values++) {
        if (strchr("in", *fields)) {
            put_number(&file, *fields == 'i' ? 4 : 8, (uint64_t)*values);
        } else {
            put_double(&file, *fields == 't' ? *values / 1e6 : *values);
        }
    }
}

#define FIELDS(fields, ...) put_fields(fields, (const double[]){__VA_ARGS__})
#define CHANNEL(number, ...)                                                                       \
    (file.size = 0, put_text(&file, "<SALEAE>"), FIELDS(__VA_ARGS__), save_channel(number))

/* An empty name is the folder. */
static const text_capture *read_export(const char *name) {
    const text_capture *read = read_path(scratch_path(name));
    empty_scratch_folder();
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
    CHANNEL(0, "iiittn", 0, 0, 0, 0, 9, 0);
    file.bytes[7] = '?';
    save_channel(0);
    assert_contains(read_beside_a_high_channel()->error.message, "not a digital channel");
    assert_contains(read_beside_a_high_channel()->error.message, "a bus needs two or more");
    assert_contains(read_export("")->error.message, "or a folder with the digital_N.bin files");
}

TEST(channels_that_change_together_make_one_sample) {
    CHANNEL(0, "iiittnt", 0, 0, 0, 0, 9, 1, 3);
    CHANNEL(255, "iiittnttt", 0, 0, 1, 0, 9, 3, 3, 3, 3);
    assert_string_equal(read_export("")->changes, "Channel 0,Channel 255 0:01 3000:10");
}

TEST(a_channel_that_starts_late_has_its_first_level_from_the_start) {
    CHANNEL(0, "iiittnt", 0, 0, 1, 4, 8, 1, 9);
    const text_capture *read = read_beside_a_high_channel();
    assert_string_equal(read->changes, "Channel 0,Channel 255 0:11 9000:01");
    assert_string_equal(read->notes, "");
}

TEST(a_channel_that_is_not_kept_is_not_read) {
    CHANNEL(0, "iiittnt", 0, 0, 1, 0, 9, 1, -1);
    save_channel(1);
    CHANNEL(2, "iiittn", 0, 0, 1, 0, 9, 0);
    segsim_reader *reader = open_watching_all(scratch_path(""));
    reader->kept = segsim_channel_bit(2);
    reader->watch(reader);
    while (!reader->ended) {
        segsim_sample sample;
        segsim_error error;
        assert_true(reader->read(reader, &(segsim_samples){&sample, 0, 1}, &error));
    }
    segsim_reader_close(reader);
    empty_scratch_folder();
}

TEST(channels_may_end_one_percent_apart) {
    for (unsigned end = 9899; end <= 9900; end++) {
        CHANNEL(0, "iiittn", 0, 0, 1, 0, 10000, 0);
        CHANNEL(1, "iiittn", 0, 0, 1, 0, end, 0);
        save_channel(2);
        const bool noted = strstr(read_export("")->notes, "digital_1.bin ends 101 us before");
        assert_int_equal(noted, end == 9899);
    }
}

TEST(times_may_be_100_years_from_0) {
    const double limit = (double)SEGSIM_MAX_TIME / 1e9;
    CHANNEL(0, "iiiffn", 0, 0, 0, -limit, limit, 0);
    assert_int_equal(read_beside_a_high_channel()->reader.known_until, SEGSIM_MAX_TIME);
    REFUSED("not a time within 100 years", "iiiffn", 0, 0, 0, -limit - 1, 0, 0);
}

TEST(the_users_sample_rate_replaces_the_files) {
    CHANNEL(0, "iinifttn", 1, 0, 1, 1, 1e6, 0, 9, 0);
    save_channel(1);
    const text_capture *read =
        read_capture_file(scratch_path(""), (segsim_reader_settings){.sample_hz = 2000000});
    assert_int_equal(read->reader.sample_hz, 2000000);
    assert_reading_frees_all(scratch_path(""));
    empty_scratch_folder();
}

TEST(a_file_is_read_with_those_beside_it) {
    char start[4096];
    CHANNEL(0, "iinifttn", 1, 0, 1, 1, 1e6, 0, 9, 0);
    save_channel(1);
    write_scratch_file("clock.bin", file.bytes, file.size);
    assert_non_null(getcwd(start, sizeof start));
    assert_int_equal(chdir(scratch_path("")), 0);
    const text_capture *read = read_path("digital_1.bin");
    assert_int_equal(chdir(start), 0);
    assert_string_equal(read->changes, "Channel 0,Channel 1 0:11");
    assert_contains(read_path(scratch_path("clock.bin"))->error.message, "under their own names");
    assert_int_equal(mkdir(scratch_path("digital_2.bin"), 0700), 0);
    assert_contains(read_export("")->error.message, "digital_2.bin: this is not a plain file");
    write_scratch_file("clock.bin", file.bytes, file.size);
    assert_contains(read_export("clock.bin")->error.message, "under their own names");
}

TEST(a_channel_that_is_cut_short_is_refused) {
    CHANNEL(1, "iinifttntttt", 1, 0, 1, 1, 1e6, 0, 9, 4, 5, 6, 7, 8);
    while (file.size--) {
        save_channel(0);
        const text_capture *read = read_path(scratch_path(""));
        assert_contains(read->error.message, "digital_0.bin: it is damaged (it is cut short)");
        assert_null(strchr(read->changes, ':'));
    }
    empty_scratch_folder();
}

TEST(a_long_export_is_read_back) {
    const wave *sent = random_wave(16000, 100);
    for (size_t channel = 0; channel < WAVE_CHANNELS; channel++) {
        size_t edges = 0;
        CHANNEL(channel, "iiittn", 0, 0, *sent->levels >> channel & 1, 0, sent->ticks[sent->count],
                0);
        const size_t header_size = file.size;
        for (size_t i = 1; i < sent->count; i++) {
            if ((sent->levels[i] ^ sent->levels[i - 1]) >> channel & 1) {
                FIELDS("t", sent->ticks[i]);
                edges++;
            }
        }
        file.size = header_size - 8;
        put_number(&file, 8, edges);
        file.size += 8 * edges;
        assert_true(file.size > 1 << 16);
        save_channel(channel);
    }
    assert_holds_wave(scratch_path(""), sent, 1, 0.05);
    empty_scratch_folder();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_export_has_a_file_for_each_channel),
        cmocka_unit_test(chunks_have_their_own_levels_and_rates),
        cmocka_unit_test(each_field_of_an_export_is_checked),
        cmocka_unit_test(channels_that_change_together_make_one_sample),
        cmocka_unit_test(a_channel_that_starts_late_has_its_first_level_from_the_start),
        cmocka_unit_test(a_channel_that_is_not_kept_is_not_read),
        cmocka_unit_test(channels_may_end_one_percent_apart),
        cmocka_unit_test(times_may_be_100_years_from_0),
        cmocka_unit_test(the_users_sample_rate_replaces_the_files),
        cmocka_unit_test(a_file_is_read_with_those_beside_it),
        cmocka_unit_test(a_channel_that_is_cut_short_is_refused),
        cmocka_unit_test(a_long_export_is_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
