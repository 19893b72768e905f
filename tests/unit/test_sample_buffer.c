/* The buffer between a capture's reader and its player. */
#include "tests/unit/support.h"

#include <stdlib.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/sample_buffer.h"

enum {
    PREFIX_SAMPLES = 131072, /* as docs/captures.md says */
    PIECE_SAMPLES = 1000,
};

static segsim_error error;

/* A capture whose channels count in binary, at one step to a microsecond. */
typedef struct counter {
    segsim_reader reader;
    int64_t start;
    uint64_t next;
    uint64_t length;
} counter;

static void do_nothing(segsim_reader *reader) {
    (void)reader;
}

/* Its first piece is empty, as after a long header. */
static bool read_counts(segsim_reader *reader, segsim_samples *samples, segsim_error *unused) {
    (void)unused;
    counter *self = (counter *)reader;
    assert_true(samples->count < samples->room);
    const bool is_first = reader->share_known == 0;
    reader->share_known = 1;
    for (unsigned i = 0;
         !is_first && i < PIECE_SAMPLES && samples->count < samples->room && !reader->ended; i++) {
        reader->known_until = self->start + 1000 * (int64_t)self->next;
        segsim_reader_offer(reader, samples,
                            (segsim_sample){reader->known_until, ~self->next, self->next});
        reader->ended = ++self->next == self->length;
    }
    return true;
}

static segsim_sample_buffer buffer_of(int64_t start, uint64_t length) {
    static counter counting;
    counting = (counter){{.watch = do_nothing, .read = read_counts, .close = do_nothing},
                         .start = start,
                         .length = length};
    return (segsim_sample_buffer){.reader = &counting.reader};
}

TEST(a_capture_keeps_its_times_if_it_starts_from_0_to_10_seconds) {
    const int64_t ten = 10 * SEGSIM_SECOND;
    const int64_t starts[][2] = {{-1, 0}, {0, 0}, {1, 1}, {ten, ten}, {ten + 1, 0}};
    for (size_t i = 0; i < SEGSIM_COUNT(starts); i++) {
        segsim_sample_buffer buffer = buffer_of(starts[i][0], 2048);
        assert_true(segsim_sample_buffer_keep(&buffer, 1, &error));
        assert_int_equal(buffer.samples.count, 2048);
        for (size_t n = 0; n < buffer.samples.count; n++) {
            assert_int_equal(buffer.samples.list[n].time, starts[i][1] + 1000 * (int64_t)n);
        }
        assert_int_equal(segsim_sample_buffer_duration(&buffer), starts[i][1] + 2047000);
        segsim_sample_buffer_close(&buffer);
    }
}

TEST(the_rest_follows_the_prefix_in_pieces) {
    segsim_sample_buffer buffer = buffer_of(-5000, PREFIX_SAMPLES + 1500);
    assert_true(segsim_sample_buffer_keep(&buffer, 1, &error));
    assert_int_equal(buffer.samples.count, PREFIX_SAMPLES);
    for (int64_t next = PREFIX_SAMPLES; !buffer.reader->ended;
         next += (int64_t)buffer.samples.count) {
        assert_true(segsim_sample_buffer_next(&buffer, &error));
        assert_int_equal(buffer.samples.list[0].time, 1000 * next);
    }
    segsim_sample_buffer_close(&buffer);
    assert_null(buffer.reader);
    assert_null(buffer.samples.list);
}

TEST(dropping_channels_drops_their_changes) {
    segsim_sample_buffer buffer = buffer_of(0, 8);
    assert_true(segsim_sample_buffer_keep(&buffer, 7, &error));
    for (unsigned dropped = 0; dropped < 3; dropped++) {
        assert_true(segsim_sample_buffer_keep(&buffer, 7U << dropped & 7, &error));
        assert_int_equal(buffer.samples.count, 8 >> dropped);
        for (size_t n = 0; n < buffer.samples.count; n++) {
            assert_int_equal(buffer.samples.list[n].time, 1000 * n << dropped);
        }
    }
    segsim_sample_buffer_close(&buffer);
}

static bool fill_from(segsim_sample_buffer *buffer, const char *text, segsim_options options) {
    char path[] = "/tmp/segsim-capture-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    fputs(text, file);
    fclose(file);
    assert_true(segsim_sample_buffer_open(buffer, path, &options, NULL, &error));
    unlink(path);
    segsim_reader *reader = buffer->reader;
    for (; reader->watched_count < reader->signal_count; reader->watched_count++) {
        reader->watched[reader->watched_count].signal = &reader->signals[reader->watched_count];
    }
    return segsim_sample_buffer_keep(buffer, segsim_channel_bit(reader->watched_count) - 1, &error);
}

TEST(a_capture_may_not_outlast_the_run) {
    const char *two_days = "Time [s],A\n0,1\n172800,0\n";
    segsim_sample_buffer buffer;
    assert_true(fill_from(&buffer, two_days, (segsim_options){0}));
    segsim_sample_buffer_close(&buffer);
    assert_false(fill_from(&buffer, two_days, (segsim_options){.records = true}));
    assert_contains(error.message, "the limit while recording");
    segsim_sample_buffer_close(&buffer);
}

static void assert_note(const char *text, bool has_threshold, const char *wanted) {
    segsim_sample_buffer buffer;
    segsim_testbench testbench = {0};
    assert_true(fill_from(
        &buffer, text, (segsim_options){.threshold = {has_threshold, has_threshold ? 1500 : 0}}));
    segsim_sample_buffer_pass_notes(&buffer, &testbench);
    assert_int_equal(testbench.note_count, wanted != NULL);
    if (wanted) {
        assert_contains(testbench.notes[0], wanted);
    }
    segsim_testbench_close(&testbench);
    segsim_sample_buffer_close(&buffer);
}

TEST(the_user_is_told_of_thresholds_and_of_the_readers_guesses) {
    const char *analog = "Time [us],P (V),Q (V)\n0,0,4\n1,0,4\n2,0,4\n3,4,4\n4,4,4\n5,4,4\n";
    const char *digital = "Time [us],A,B\n0,1,1\n5,0,1\n";
    assert_note(analog, false,
                "The thresholds were found from the signals: P switches at 2 V (its levels are 0 V "
                "and 4 V); Q shows no two levels");
    assert_note(analog, true, "The analog channels were read as logic: P switches at 1.5 V");
    assert_note(digital, true, "--threshold had no effect");
    assert_note(digital, false, NULL);
    assert_note("0.5,1,1\n1.5,0,1\n", false, "Column 1 was taken to hold times in seconds");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_capture_keeps_its_times_if_it_starts_from_0_to_10_seconds),
        cmocka_unit_test(the_rest_follows_the_prefix_in_pieces),
        cmocka_unit_test(dropping_channels_drops_their_changes),
        cmocka_unit_test(a_capture_may_not_outlast_the_run),
        cmocka_unit_test(the_user_is_told_of_thresholds_and_of_the_readers_guesses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
