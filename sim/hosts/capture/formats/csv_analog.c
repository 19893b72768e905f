/* A first pass over a CSV file with analog columns, for their levels and the sample rate. */
#include "sim/hosts/capture/formats/csv.h"

#include <math.h>
#include <stdlib.h>

typedef struct channel {
    segsim_histogram histogram;
    uint64_t over_range[2]; /* below it, and above */
} channel;

typedef struct pass {
    uint64_t rows;
    int64_t first_time;
    int64_t last_time;
    double longest_step;
    channel channels[];
} pass;

static void add_voltage(channel *to, segsim_csv_analog *analog, double volts) {
    if (isinf(volts)) {
        to->over_range[volts > 0]++;
    } else {
        analog->lowest = fmin(analog->lowest, volts);
        analog->highest = fmax(analog->highest, volts);
        segsim_histogram_add(&to->histogram, volts);
    }
}

/* Damage is left for the second pass to report. */
static void add_row(segsim_csv_reader *csv, pass *seen, segsim_strview line,
                    segsim_error *ignored) {
    int64_t time;
    if (!segsim_csv_take_row(csv, line) || csv->row.count <= csv->clock.column ||
        !segsim_csv_read_time(csv, seen->rows, &time, ignored)) {
        return;
    }
    if (seen->rows++) {
        seen->longest_step = fmax(seen->longest_step, (double)time - (double)seen->last_time);
    } else {
        seen->first_time = time;
    }
    seen->last_time = time;
    for (size_t i = 0; i < csv->row.count; i++) {
        const segsim_csv_column *column = &csv->columns[i];
        double volts;
        if (column->analog && segsim_csv_read_volts(csv->row.cells[i], column->scale, &volts)) {
            add_voltage(&seen->channels[column->analog - csv->analog], column->analog, volts);
        }
    }
}

/* Of a pipe it sees only the block at hand, which is not read twice. */
static bool read_rows(segsim_csv_reader *csv, pass *seen, segsim_error *error) {
    segsim_text_stream *text = csv->text;
    const uint64_t first_line = segsim_text_lines_read(text);
    const bool rereads = !text->ended && text->file_size;
    if (!text->ended && !rereads && !csv->settings.threshold.is_given) {
        return SEGSIM_FAIL(error, "the threshold of analog channels cannot be found from a pipe; "
                                  "give it with --threshold, or save the capture to a file");
    }
    for (;;) {
        for (segsim_strview rest = text->block; rest.start < rest.end;) {
            add_row(csv, seen, segsim_strview_split(&rest, '\n'), error);
        }
        if (!rereads || text->ended) {
            return !rereads || segsim_text_go_to_line(text, first_line, error);
        }
        if (!segsim_text_next_block(text, error)) {
            return segsim_text_locate(text, error);
        }
    }
}

/* Where the steps are uneven, the longest bounds the error of an edge. */
static void set_sample_rate(segsim_reader *reader, const pass *seen) {
    const double span = (double)seen->last_time - (double)seen->first_time;
    if (reader->sample_hz || span <= 0) {
        return;
    }
    const double mean = span / (double)(seen->rows - 1);
    const double hz =
        SEGSIM_SECOND / (seen->longest_step > 2 * mean + 1 ? seen->longest_step : mean);
    /* The times are rounded, so only the first digits are true. */
    const double last_digit = pow(10, floor(log10(hz)) - 2);
    reader->sample_hz = (uint32_t)fmin(fmax(round(hz / last_digit) * last_digit, 1), SEGSIM_SECOND);
}

static void choose_threshold(segsim_csv_reader *csv, segsim_csv_analog *analog, channel *seen) {
    /* A level that is always out of range leaves no reading of its own. */
    const segsim_signed_voltage given = csv->settings.threshold;
    analog->highest = fmax(analog->highest, fmax(1, 2e-3 * given.millivolts));
    if (given.is_given && given.millivolts <= 0) {
        analog->lowest = fmin(analog->lowest, fmin(-1, 2e-3 * given.millivolts));
    }
    for (uint64_t i = 0; i < seen->over_range[0] + seen->over_range[1]; i++) {
        segsim_histogram_add(&seen->histogram,
                             i < seen->over_range[0] ? analog->lowest : analog->highest);
    }
    if (seen->over_range[0] || seen->over_range[1]) {
        segsim_reader_add_note(&csv->reader,
                               "Some readings are past the oscilloscope's range. They were taken "
                               "as their channel's highest or lowest.");
    }
    analog->threshold = segsim_threshold_choose(&seen->histogram, given);
}

bool segsim_csv_find_thresholds(segsim_csv_reader *csv, segsim_error *error) {
    if (!csv->analog_count) {
        return true;
    }
    pass *seen = calloc(1, sizeof *seen + csv->analog_count * sizeof *seen->channels);
    if (!seen) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    const bool read = read_rows(csv, seen, error);
    const bool saw_all = csv->text->ended || csv->text->file_size;
    for (size_t i = 0; read && i < csv->analog_count; i++) {
        if (!saw_all) {
            seen->channels[i] = (channel){0};
        }
        choose_threshold(csv, &csv->analog[i], &seen->channels[i]);
    }
    set_sample_rate(&csv->reader, seen);
    free(seen);
    return read;
}
