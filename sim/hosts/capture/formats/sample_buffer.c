#include "sim/hosts/capture/formats/sample_buffer.h"

#include <stdlib.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/formats.h"

enum {
    PREFIX_SAMPLES = 1 << 17,
    BATCH_SAMPLES = 1 << 11, /* few enough to stay in the processor's cache */
};

/* A capture that starts by then keeps its own times, so that they match those in its viewer. */
static const int64_t latest_kept_start = 10 * SEGSIM_SECOND;

bool segsim_sample_buffer_open(segsim_sample_buffer *buffered, const char *path,
                               const segsim_options *options, const segsim_spec *chip,
                               segsim_error *error) {
    const segsim_reader_settings settings = {options->sample_hz, options->threshold, chip,
                                             options->question};
    *buffered = (segsim_sample_buffer){
        .reader = segsim_reader_open(path, &settings, error),
        .threshold_given = options->threshold.is_given,
        .limits = {.engine = options->engine, .records = options->records},
    };
    return buffered->reader;
}

void segsim_sample_buffer_close(segsim_sample_buffer *buffered) {
    segsim_reader_close(buffered->reader);
    free(buffered->samples.list);
    *buffered = (segsim_sample_buffer){0};
}

segsim_ns segsim_sample_buffer_duration(const segsim_sample_buffer *buffered) {
    return (segsim_ns)buffered->reader->known_until - (segsim_ns)buffered->origin;
}

static bool read_piece(segsim_sample_buffer *buffered, segsim_error *error) {
    segsim_reader *reader = buffered->reader;
    segsim_samples *samples = &buffered->samples;
    const bool had_started = reader->started;
    const size_t first_new = samples->count;
    if (!reader->read(reader, samples, error)) {
        return false;
    }
    if (reader->started && !had_started) {
        const int64_t start = samples->list[0].time;
        buffered->origin = start < 0 || start > latest_kept_start ? start : 0;
    }
    if (reader->started &&
        !segsim_check_run_time(&buffered->limits, segsim_sample_buffer_duration(buffered), error)) {
        return false;
    }
    for (size_t i = first_new; buffered->origin && i < samples->count; i++) {
        samples->list[i].time -= buffered->origin;
    }
    return true;
}

static bool make_room(segsim_samples *samples, segsim_error *error) {
    if (samples->count < samples->room) {
        return true;
    }
    const size_t room = samples->room ? PREFIX_SAMPLES : BATCH_SAMPLES;
    segsim_sample *larger = realloc(samples->list, room * sizeof *larger);
    if (!larger) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    *samples = (segsim_samples){larger, samples->count, room};
    return true;
}

bool segsim_sample_buffer_keep(segsim_sample_buffer *buffered, segsim_channel_set channels,
                               segsim_error *error) {
    segsim_reader *reader = buffered->reader;
    segsim_samples *samples = &buffered->samples;
    reader->kept = channels;
    reader->watch(reader);
    size_t kept = segsim_min(samples->count, 1);
    for (size_t i = 1; i < samples->count; i++) {
        if (segsim_changed_channels(&samples->list[kept - 1], &samples->list[i]) & channels) {
            samples->list[kept++] = samples->list[i];
        }
    }
    samples->count = kept;
    while (!reader->ended && samples->count < PREFIX_SAMPLES) {
        if (!make_room(samples, error) || !read_piece(buffered, error)) {
            return false;
        }
    }
    return samples->count || SEGSIM_FAIL(error, "it holds no samples; save the capture again");
}

bool segsim_sample_buffer_next(segsim_sample_buffer *buffered, segsim_error *error) {
    buffered->samples.count = 0;
    buffered->samples.room = BATCH_SAMPLES;
    return read_piece(buffered, error);
}

static void note_thresholds(const segsim_sample_buffer *buffered, segsim_testbench *testbench) {
    const segsim_reader *reader = buffered->reader;
    char list[900] = "";
    for (segsim_channel_set left = reader->kept; left;) {
        const segsim_signal *signal = reader->watched[segsim_take_channel(&left)].signal;
        if (signal->threshold) {
            segsim_append(list, sizeof list, "%s%.60s ", *list ? "; " : "", signal->name);
            segsim_threshold_describe(signal->threshold, list, sizeof list);
        }
    }
    if (*list && buffered->threshold_given) {
        segsim_testbench_add_note(testbench, "The analog channels were read as logic: %s.", list);
    } else if (*list) {
        segsim_testbench_add_note(
            testbench,
            "The thresholds were found from the signals: %s. Choose another with --threshold.",
            list);
    } else if (buffered->threshold_given) {
        segsim_testbench_add_note(
            testbench, "--threshold had no effect, since no channel of the bus is analog.");
    }
}

void segsim_sample_buffer_pass_notes(segsim_sample_buffer *buffered, segsim_testbench *testbench) {
    const segsim_reader *reader = buffered->reader;
    note_thresholds(buffered, testbench);
    while (buffered->notes_passed < reader->note_count) {
        segsim_testbench_add_note(testbench, "%s", reader->notes[buffered->notes_passed++]);
    }
}
