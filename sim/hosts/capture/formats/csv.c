/* A CSV file's rows. Of several with one time, the last counts. */
#include "sim/hosts/capture/formats/csv.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    MOST_LOST_PULSES = 15 /* a few may be glitches that are shorter than a time step */
};

static void set_level(segsim_sample *sample, unsigned index, segsim_csv_level level) {
    const segsim_channel_set bit = segsim_channel_bit(index);
    if (level != SEGSIM_CSV_UNCHANGED) {
        sample->low = (sample->low & ~bit) | (level == SEGSIM_CSV_LOW ? bit : 0);
        sample->high = (sample->high & ~bit) | (level == SEGSIM_CSV_HIGH ? bit : 0);
    }
}

static bool refuse_cell(const segsim_csv_reader *csv, unsigned index, const char *wanted,
                        segsim_error *error) {
    segsim_csv_refuse_cell(csv->row.cells[csv->column_of[index]], wanted, error);
    return SEGSIM_FAIL_AT(error, "channel %.60s", csv->reader.watched[index].signal->name);
}

static bool read_digital(const segsim_csv_reader *csv, segsim_sample *sample, segsim_error *error) {
    for (segsim_channel_set left = csv->kept_digital; left;) {
        const unsigned index = segsim_take_channel(&left);
        const segsim_csv_level level = segsim_csv_level_of(csv->row.cells[csv->column_of[index]]);
        if (level == SEGSIM_CSV_NO_LEVEL) {
            return refuse_cell(
                csv, index, "a level; write 0 or 1, or for voltages end the title in (V)", error);
        }
        set_level(sample, index, level);
    }
    return true;
}

static segsim_csv_level level_of(bool is_high) {
    return is_high ? SEGSIM_CSV_HIGH : SEGSIM_CSV_LOW;
}

static segsim_csv_level read_analog(const segsim_csv_column *column, segsim_strview cell,
                                    segsim_crossings *crossings) {
    segsim_csv_analog *analog = column->analog;
    double volts;
    if (!segsim_csv_read_volts(cell, column->scale, &volts)) {
        return SEGSIM_CSV_NO_LEVEL;
    }
    if (isinf(volts)) {
        volts = signbit(volts) ? analog->lowest : analog->highest;
    }
    return level_of(segsim_threshold_compare(&analog->threshold, volts, crossings));
}

/* Analog edges move the sample's time back, to where they crossed their thresholds. */
static bool read_packed_and_analog(segsim_csv_reader *csv, segsim_sample *sample,
                                   segsim_error *error) {
    segsim_crossings crossings = {0};
    const segsim_csv_column *word_column = NULL; /* its word is read once for all its bits */
    uint32_t word = 0;
    for (segsim_channel_set left = csv->reader.kept & ~csv->kept_digital; left;) {
        const unsigned index = segsim_take_channel(&left);
        const segsim_csv_column *column = &csv->columns[csv->column_of[index]];
        const segsim_strview cell = csv->row.cells[csv->column_of[index]];
        if (cell.start == cell.end) {
            continue;
        }
        if (column->analog) {
            const segsim_csv_level level = read_analog(column, cell, &crossings);
            if (level == SEGSIM_CSV_NO_LEVEL) {
                return refuse_cell(csv, index, "a voltage; write a plain number", error);
            }
            set_level(sample, index, level);
        } else if (column == word_column || segsim_csv_read_word(cell, column->radix, &word)) {
            const size_t bit = csv->reader.watched[index].signal->source % SEGSIM_CSV_WORD_BITS;
            word_column = column;
            set_level(sample, index, level_of(word >> bit & 1));
        } else {
            return refuse_cell(csv, index,
                               "a number of up to 32 bits; if it is in hex, end the title in [Hex]",
                               error);
        }
    }
    sample->time = segsim_crossings_time(crossings, csv->row_time, sample->time);
    return true;
}

/* A row with a cell too few or too many has its levels in the wrong columns. */
static bool check_width(const segsim_csv_reader *csv, segsim_error *error) {
    const segsim_csv_row *row = &csv->row;
    if (row->count < csv->needed_columns) {
        return segsim_csv_is_error(row->cells[0])
                   ? segsim_csv_refuse_cell(row->cells[0], "a row", error)
                   : SEGSIM_FAIL(error,
                                 "this row has %zu of the %zu columns; save the capture again",
                                 row->count, csv->needed_columns);
    }
    return row->count <= csv->widest_row || !segsim_csv_is_value(row->cells[csv->widest_row]) ||
           SEGSIM_FAIL(error,
                       "this row has more than the %zu columns of the first; look for a lost line "
                       "end, or a decimal comma",
                       csv->widest_row);
}

/* Beside longer analog columns, the digital ones run out. */
static bool has_run_out(const segsim_csv_reader *csv) {
    bool empty = !segsim_strview_size(csv->row.cells[csv->clock.column]);
    for (segsim_channel_set left = csv->reader.kept; empty && left;) {
        empty = !segsim_strview_size(csv->row.cells[csv->column_of[segsim_take_channel(&left)]]);
    }
    return empty;
}

/* For a row with the time of the one before. */
static bool check_lost_pulse(segsim_csv_reader *csv, const segsim_sample *sample,
                             segsim_error *error) {
    const segsim_channel_set changed = segsim_changed_channels(sample, &csv->now);
    const bool lost = changed & csv->just_changed & csv->kept_digital;
    csv->just_changed ^= changed;
    if (lost && !csv->lost_pulses++) {
        segsim_reader_add_note(&csv->reader,
                               "The pulse that ends in line %" PRIu64
                               " starts at the same time, and was left out. If a spreadsheet has "
                               "rounded the times, use the file as the instrument saved it.",
                               segsim_text_lines_read(csv->text));
    }
    return csv->lost_pulses <= MOST_LOST_PULSES ||
           SEGSIM_FAIL(
               error,
               "by here %u pulses start and end at one time, so the times have too few digits, as "
               "when a spreadsheet has rounded them; use the file as the instrument saved it",
               csv->lost_pulses);
}

static bool read_row(segsim_csv_reader *csv, segsim_samples *samples, segsim_error *error) {
    if (!check_width(csv, error)) {
        return false;
    }
    if (csv->clock.column && has_run_out(csv)) {
        return true;
    }
    int64_t time;
    if (!segsim_csv_read_time(csv, csv->rows_read, &time, error)) {
        return false;
    }
    if (time < csv->row_time) {
        return SEGSIM_FAIL(error, "time goes backwards, to %.*s; sort the rows by time",
                           SEGSIM_QUOTED(csv->row.cells[csv->clock.column]));
    }
    segsim_sample sample = {time, csv->now.low, csv->now.high};
    if (!read_digital(csv, &sample, error) ||
        (csv->kept_digital != csv->reader.kept && !read_packed_and_analog(csv, &sample, error))) {
        return false;
    }
    if (csv->rows_read++) {
        if (sample.time > csv->now.time) {
            segsim_reader_offer(&csv->reader, samples, csv->now);
            csv->just_changed = segsim_changed_channels(&sample, &csv->now);
        } else if (!check_lost_pulse(csv, &sample, error)) {
            return false;
        }
    }
    csv->row_time = time;
    csv->now = sample;
    return true;
}

/* Of a line that is no row. */
static bool is_interjection(const segsim_csv_reader *csv, segsim_strview line) {
    return segsim_is_analog_line(line) ||
           (csv->separator != ';' && segsim_strview_starts(line, ";"));
}

/* Whether a row that could not be read is only the start of one. A level is a single character,
 * but the file may end inside a longer cell. */
static bool is_cut_short(const segsim_csv_reader *csv) {
    const segsim_csv_row *row = &csv->row;
    const size_t last = row->count - 1;
    const bool may_go_on =
        row->count < csv->needed_columns ||
        (row->count == csv->needed_columns && csv->columns[last].kind != SEGSIM_CSV_DIGITAL);
    return segsim_text_ran_out(csv->text) && may_go_on && !segsim_csv_is_error(row->cells[last]);
}

static bool read_block(segsim_reader *reader, segsim_samples *samples, segsim_error *error) {
    segsim_csv_reader *csv = (segsim_csv_reader *)reader;
    segsim_text_stream *text = csv->text;
    while (samples->count < samples->room && text->block.start < text->block.end) {
        const segsim_strview line = segsim_strview_split(&text->block, '\n');
        if (segsim_csv_take_row(csv, line) && !read_row(csv, samples, error) &&
            !is_interjection(csv, line)) {
            reader->cut_short = is_cut_short(csv);
            if (!reader->cut_short) {
                return segsim_text_locate(text, error);
            }
        }
    }
    reader->known_until = csv->now.time;
    reader->share_known = text->progress;
    if (samples->count == samples->room) {
        return true;
    }
    if (!text->ended) {
        return segsim_text_next_block(text, error) || segsim_text_locate(text, error);
    }
    if (csv->rows_read) {
        segsim_reader_offer(reader, samples, csv->now);
    }
    reader->ended = true;
    return true;
}

static void watch(segsim_reader *reader) {
    segsim_csv_reader *csv = (segsim_csv_reader *)reader;
    const size_t last_source = reader->signals[reader->signal_count - 1].source;
    csv->needed_columns = segsim_max(csv->clock.column, last_source / SEGSIM_CSV_WORD_BITS) + 1;
    csv->kept_digital = 0;
    for (segsim_channel_set left = reader->kept; left;) {
        const unsigned index = segsim_take_channel(&left);
        const size_t column = reader->watched[index].signal->source / SEGSIM_CSV_WORD_BITS;
        csv->column_of[index] = (uint16_t)column;
        if (csv->columns[column].kind == SEGSIM_CSV_DIGITAL) {
            csv->kept_digital |= segsim_channel_bit(index);
        }
    }
}

static void close_csv(segsim_reader *reader) {
    segsim_text_close(((segsim_csv_reader *)reader)->text);
    free(reader);
}

bool segsim_open_csv(segsim_reader **reader, segsim_text_stream *text,
                     const segsim_reader_settings *settings, segsim_error *error) {
    segsim_csv_reader *csv = calloc(1, sizeof *csv);
    if (!csv) {
        segsim_text_close(text);
        return SEGSIM_FAIL(error, "out of memory");
    }
    csv->reader = (segsim_reader){
        .watch = watch,
        .read = read_block,
        .close = close_csv,
        .resolution = 1,
    };
    csv->text = text;
    csv->settings = *settings;
    csv->row_time = INT64_MIN;
    *reader = &csv->reader;
    return segsim_csv_read_header(csv, error) && segsim_csv_survey_columns(csv, error) &&
           segsim_csv_choose_clock(csv, error) && segsim_csv_add_signals(csv, error) &&
           segsim_csv_find_thresholds(csv, error);
}
