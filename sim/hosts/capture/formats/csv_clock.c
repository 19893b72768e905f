/* Where a CSV file's times come from. */
#include "sim/hosts/capture/formats/csv.h"

#include <math.h>
#include <stdlib.h>

#include "sim/base/text.h"

/* From the least likely to be the time column to the most. */
typedef enum likelihood {
    NO_TIME,
    ROW_NUMBERS,
    COUNTS, /* whole numbers that rise */
    TITLED_COUNTER,
    RISES,
    HAS_UNIT,
    TITLED_TIME,
} likelihood;

static bool titles_counter(segsim_strview title) {
    static const char *const names[] = {"sample", "samples", "index"};
    return segsim_strview_is_any(title, names, SEGSIM_COUNT(names)) ||
           segsim_strview_starts(title, "sample n");
}

bool segsim_csv_titles_time(segsim_strview title) {
    return segsim_strview_is(title, "t") ||
           (segsim_strview_starts(title, "time") && !segsim_strview_starts(title, "timer")) ||
           segsim_strview_after(title, "seconds").start || titles_counter(title);
}

static segsim_strview title_of(const segsim_csv_reader *csv, size_t column) {
    return segsim_csv_cell(&csv->header.titles, column);
}

static bool find_unit(const segsim_csv_reader *csv, size_t column, int *power) {
    return segsim_read_time_unit(segsim_csv_unit_of(title_of(csv, column)), power) ||
           segsim_read_time_unit(segsim_csv_unit_of(segsim_csv_cell(&csv->header.units, column)),
                                 power);
}

/* A few steps back are faults to report. Times that were rounded stand still for many rows, as a
 * voltage may too, so those count only before digital columns. */
static bool keeps_rising(const segsim_csv_reader *csv, size_t column) {
    const segsim_csv_survey *seen = &csv->columns[column].seen;
    const bool steadily = 4 * (size_t)seen->rises >= 3 * (csv->surveyed_rows - 1);
    return seen->rises > 2 * seen->falls &&
           (steadily || (column == 0 && csv->columns[1].kind == SEGSIM_CSV_DIGITAL));
}

static likelihood judge(const segsim_csv_reader *csv, size_t column) {
    const segsim_csv_survey *seen = &csv->columns[column].seen;
    const segsim_strview title = title_of(csv, column);
    int power;
    if (csv->columns[column].kind == SEGSIM_CSV_DIGITAL) {
        return NO_TIME;
    }
    if (segsim_csv_titles_time(title)) {
        return titles_counter(title) ? TITLED_COUNTER : TITLED_TIME;
    }
    if (segsim_csv_stated_scale(&csv->header, column) > 0 || (csv->header.from_sigrok && column)) {
        return NO_TIME;
    }
    const bool rises = keeps_rising(csv, column);
    if ((seen->has_stamps || find_unit(csv, column, &power)) && (rises || column == 0)) {
        return HAS_UNIT;
    }
    if (!rises) {
        return NO_TIME;
    }
    if (seen->has_fractions) {
        return RISES;
    }
    return seen->steps_of_one == seen->rises ? ROW_NUMBERS : COUNTS;
}

/* After the time column, one that merely rises is a slow voltage. */
bool segsim_csv_keeps_time(const segsim_csv_reader *csv, size_t column) {
    const likelihood like = judge(csv, column);
    const bool is_used = csv->clock.source != SEGSIM_CSV_ROWS && column == csv->clock.column;
    return is_used || (like != NO_TIME && (like != RISES || column < csv->clock.column));
}

/* With analog channels there may be several columns of times, each before the channels that it
 * times. Of two side by side, one may be coarser, or hold the steps of the other. */
static bool is_better_time(const segsim_csv_reader *csv, size_t later, size_t earlier) {
    return later > earlier + 1 ||
           csv->columns[later].seen.rises >= csv->columns[earlier].seen.rises;
}

static likelihood find_time_column(const segsim_csv_reader *csv, size_t *column) {
    likelihood best = NO_TIME;
    for (size_t i = 0; i < csv->column_count; i++) {
        if (best == TITLED_TIME && csv->columns[i].kind == SEGSIM_CSV_DIGITAL) {
            break;
        }
        const likelihood like = judge(csv, i);
        /* Where the file gives a rate, a voltage's slow start must not pass for a time. */
        const bool is_voltage =
            like == RISES && csv->header.increment > 0 && (i || *csv->header.unit_line);
        if (!is_voltage &&
            (like > best || (like == TITLED_TIME && is_better_time(csv, i, *column)))) {
            best = like;
            *column = i;
        }
    }
    return best;
}

/* Beside analog channels, Saleae Logic 1 lists each digital one's edges on their own, so that a
 * row is not one moment. */
static bool check_one_clock(const segsim_csv_reader *csv, segsim_error *error) {
    for (size_t i = csv->clock.column + 3; i < csv->column_count; i++) {
        if (csv->columns[i].kind == SEGSIM_CSV_DIGITAL &&
            segsim_strview_starts(title_of(csv, i - 1), "time [")) {
            return SEGSIM_FAIL(error,
                               "columns %zu and %zu give digital channels separate times; export "
                               "only the digital channels, which then share one time column",
                               csv->clock.column + 1, i);
        }
    }
    return true;
}

/* sigrok counts in the largest of s, ms, us and so on that is no longer than a sample. That goes by
 * the file's own rate, even if the user gives another. */
static void use_sigrok_time(segsim_csv_reader *csv) {
    segsim_csv_clock *clock = &csv->clock;
    int64_t units_in_second = 1;
    clock->sample_hz = csv->header.sample_hz ? csv->header.sample_hz : clock->sample_hz;
    for (clock->power = 9; units_in_second < clock->sample_hz; clock->power -= 3) {
        units_in_second *= 1000;
    }
    if (csv->header.rounds_period_down) {
        clock->source = SEGSIM_CSV_COUNTER;
        clock->counts_in_sample = units_in_second / clock->sample_hz;
        clock->power = 0;
    }
}

static bool has_rate(const segsim_csv_clock *clock) {
    return clock->sample_hz || clock->period > 0;
}

static bool use_counter(segsim_csv_reader *csv, likelihood like, segsim_error *error) {
    csv->clock.source = SEGSIM_CSV_COUNTER;
    if (!has_rate(&csv->clock)) {
        csv->reader.needs_rate = true;
        return SEGSIM_FAIL(error,
                           "column %zu counts time in no stated unit; title it like \"Time [us]\", "
                           "or if it counts samples give their rate, as in --sample-rate 1MHz",
                           csv->clock.column + 1);
    }
    if (like != TITLED_COUNTER && like != ROW_NUMBERS) {
        segsim_reader_add_note(&csv->reader,
                               "Column %zu was taken to count samples. If it holds times, title it "
                               "like \"Time [us]\".",
                               csv->clock.column + 1);
    }
    return true;
}

static bool use_time_column(segsim_csv_reader *csv, likelihood like, segsim_error *error) {
    segsim_csv_clock *clock = &csv->clock;
    const segsim_csv_header *header = &csv->header;
    const segsim_csv_survey *seen = &csv->columns[clock->column].seen;
    const bool has_unit = find_unit(csv, clock->column, &clock->power);
    clock->source = SEGSIM_CSV_TIME;
    /* OWON numbers its rows in the order of sampling, and gives the time that is left. */
    clock->counts_down = seen->falls && !seen->rises && clock->column == 1 &&
                         judge(csv, 0) == ROW_NUMBERS && segsim_csv_stated_scale(header, 2) > 0;
    if (clock->counts_down) {
        segsim_reader_add_note(
            &csv->reader,
            "The times fall from row to row. The rows were played in the order of their numbers.");
    }
    const bool may_count = !seen->has_fractions || (like == TITLED_COUNTER &&
                                                    !seen->has_true_fractions && !seen->has_stamps);
    if (header->from_sigrok && clock->sample_hz && !seen->has_fractions && like != TITLED_COUNTER &&
        (!has_unit || header->rounds_period_down)) {
        use_sigrok_time(csv);
    } else if (!has_unit && may_count) {
        return use_counter(csv, like, error);
    } else if (!has_unit) {
        clock->power = 9;
        if (!seen->has_stamps && !header->states_seconds) {
            segsim_reader_add_note(&csv->reader,
                                   "Column %zu was taken to hold times in seconds. For another "
                                   "unit, title it like \"Time [ms]\".",
                                   clock->column + 1);
        }
    }
    return true;
}

bool segsim_csv_choose_clock(segsim_csv_reader *csv, segsim_error *error) {
    segsim_csv_clock *clock = &csv->clock;
    clock->counts_in_sample = 1;
    clock->sample_hz = csv->settings.sample_hz ? csv->settings.sample_hz : csv->header.sample_hz;
    csv->reader.sample_hz = clock->sample_hz;
    if (!clock->sample_hz) {
        clock->period = csv->header.increment * SEGSIM_SECOND;
        clock->start = csv->header.start * SEGSIM_SECOND;
    }
    const likelihood like = find_time_column(csv, &clock->column);
    const segsim_csv_column *first = csv->columns;
    /* Damaged times show no trend. Reading them as times gives the line. */
    const bool first_may_be_time = first->kind != SEGSIM_CSV_DIGITAL &&
                                   first[1].kind == SEGSIM_CSV_DIGITAL &&
                                   (!has_rate(clock) || (first->seen.falls && !first->seen.rises));
    if (like == NO_TIME && !first_may_be_time) {
        clock->source = SEGSIM_CSV_ROWS;
        csv->reader.needs_rate = !has_rate(clock);
        return has_rate(clock) ||
               SEGSIM_FAIL(error, "it has neither a time column nor a sample rate; "
                                  "give one, as in --sample-rate 1MHz");
    }
    return use_time_column(csv, like, error) && check_one_clock(csv, error);
}

static bool time_of_sample(const segsim_csv_reader *csv, int64_t number, int64_t *time) {
    if (csv->clock.period > 0) {
        const double exact = csv->clock.start + csv->clock.period * (double)number;
        if (fabs(exact) > (double)SEGSIM_MAX_TIME) {
            return false;
        }
        *time = llround(exact);
        return true;
    }
    const uint64_t distance = (uint64_t)llabs(number);
    const uint32_t hz = csv->clock.sample_hz;
    if (distance / hz > SEGSIM_MAX_TIME / SEGSIM_SECOND) {
        return false;
    }
    *time = (int64_t)segsim_time_of_cycle(distance, hz) * (number < 0 ? -1 : 1);
    return true;
}

/* A spreadsheet may have made 2.0 or 1E+05 of a count. */
static bool is_count(segsim_strview cell) {
    double value;
    return segsim_is_whole_number(cell) ||
           (segsim_take_real(&cell, &value) && value == floor(value));
}

bool segsim_csv_read_time(const segsim_csv_reader *csv, uint64_t rows_before, int64_t *time,
                          segsim_error *error) {
    const segsim_csv_clock *clock = &csv->clock;
    if (clock->source == SEGSIM_CSV_ROWS) {
        return time_of_sample(csv, (int64_t)rows_before, time) ||
               SEGSIM_FAIL(error, "this row is past the limit of 100 years; check the sample rate");
    }
    const segsim_strview cell = csv->row.cells[clock->column];
    segsim_strview rest = cell;
    bool valid = segsim_take_decimal(&rest, clock->power, time) && rest.start == rest.end;
    if (clock->source == SEGSIM_CSV_COUNTER) {
        /* Times in seconds may be whole for the first rows, but a count has no fraction. */
        if (valid && !is_count(cell)) {
            return segsim_csv_refuse_cell(
                cell, "a count of samples; if the column holds times, title it like \"Time [s]\"",
                error);
        }
        valid = valid && time_of_sample(csv, *time / clock->counts_in_sample, time);
    } else if (!valid) {
        valid = segsim_csv_read_stamp(cell, time);
    } else if (clock->counts_down) {
        *time = -*time;
    }
    return valid ||
           segsim_csv_refuse_cell(cell, "a time within 100 years; write a plain number", error);
}
