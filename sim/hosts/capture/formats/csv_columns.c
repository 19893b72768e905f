/* What each column of a CSV file holds, from its title and its first cells. */
#include "sim/hosts/capture/formats/csv.h"

#include <math.h>

#include "sim/base/text.h"

enum {
    NAME_SIZE = 256,
    SURVEYED_ROWS = 200,
    MOST_STRAY_NUMBERS = 2, /* in a digital column, where they are faults to report */
};

static void follow_trend(segsim_csv_survey *seen, double value) {
    seen->rises += value > seen->last;
    seen->falls += value < seen->last;
    seen->steps_of_one += value == seen->last + 1;
    seen->last = value;
}

static void survey_cell(segsim_csv_survey *seen, segsim_strview cell) {
    const segsim_csv_level level = segsim_csv_level_of(cell);
    seen->levels += level < SEGSIM_CSV_UNCHANGED;
    seen->ones += level == SEGSIM_CSV_HIGH;
    if (level == SEGSIM_CSV_RELEASED || level == SEGSIM_CSV_UNCHANGED) {
        return;
    }
    const bool is_other = level == SEGSIM_CSV_NO_LEVEL && !segsim_csv_is_error(cell);
    const bool whole = segsim_is_whole_number(cell);
    seen->others += is_other;
    seen->has_fractions |= !whole;
    seen->has_leading_zeros |= whole && *cell.start == '0' && segsim_strview_size(cell) > 2;
    double value;
    int64_t time;
    if (segsim_csv_read_volts(cell, 1, &value)) {
        seen->numbers += is_other;
        seen->has_true_fractions |= value != floor(value);
        follow_trend(seen, value);
    } else if (segsim_csv_read_stamp(cell, &time)) {
        seen->has_stamps = true;
        follow_trend(seen, (double)time);
    } else {
        seen->hex_words += segsim_strview_starts(cell, "0x");
        seen->binary_words += segsim_strview_starts(cell, "0b");
    }
}

/* An oscilloscope's group of logic channels. */
typedef struct pod {
    unsigned first;
    unsigned count; /* 0 if there is none */
} pod;

static bool read_channel_number(segsim_strview name, uint32_t *number) {
    return segsim_strview_starts(name, "D") &&
           segsim_csv_read_word((segsim_strview){name.start + 1, name.end}, 10, number);
}

/* "D7-D0" or "D15-D8". */
static pod pod_in(segsim_strview title) {
    const segsim_strview front = segsim_strview_split(&title, '-');
    uint32_t first;
    uint32_t last;
    const bool is_pod = read_channel_number(front, &last) && read_channel_number(title, &first) &&
                        first < last && last - first < SEGSIM_CSV_WORD_BITS;
    return is_pod ? (pod){first, last - first + 1} : (pod){0};
}

static bool titles_analog(segsim_strview title) {
    return segsim_strview_after(title, "analog").start || segsim_strview_is(title, "V DC");
}

/* After a column of times, one with only levels and a title such as "T" or "TIMEOUT" is a signal.
 */
static bool is_titled_as_time(const segsim_csv_reader *csv, size_t index) {
    const segsim_csv_survey *seen = &csv->columns[index].seen;
    const segsim_strview title = segsim_csv_cell(&csv->header.titles, index);
    int power;
    if (!segsim_csv_titles_time(title)) {
        return false;
    }
    return index == 0 || !segsim_csv_titles_time(csv->header.titles.cells[0]) || seen->others ||
           seen->has_fractions || segsim_strview_is(title, "time") ||
           segsim_read_time_unit(segsim_csv_unit_of(title), &power);
}

/* One stray cell is a fault to report, and not the mark of an analog channel. In the first column
 * it takes less, since times may well pass through 0 and 1. */
static bool is_digital(const segsim_csv_reader *csv, size_t index) {
    const segsim_csv_survey *seen = &csv->columns[index].seen;
    const segsim_strview title = segsim_csv_cell(&csv->header.titles, index);
    const size_t strays_allowed = index == 0 ? !seen->has_fractions || seen->falls : seen->levels;
    const bool is_setting = !seen->levels && csv->header.increment > 0;
    const bool in_volts = segsim_csv_stated_scale(&csv->header, index) > 0 &&
                          (seen->others || seen->has_fractions || !seen->ones);
    return seen->others <= segsim_min(strays_allowed, seen->levels) &&
           (seen->numbers <= MOST_STRAY_NUMBERS ||
            (seen->ones > seen->numbers && !seen->has_fractions)) &&
           (seen->levels || segsim_strview_size(title)) && !is_setting && !in_volts &&
           !is_titled_as_time(csv, index) && !titles_analog(title) && !pod_in(title).count;
}

bool segsim_csv_survey_columns(segsim_csv_reader *csv, segsim_error *error) {
    for (size_t i = 0; i < csv->column_count; i++) {
        csv->columns[i].seen.last = NAN;
    }
    for (segsim_strview rest = csv->text->block;
         csv->surveyed_rows < SURVEYED_ROWS && rest.start < rest.end;) {
        const segsim_strview line = segsim_strview_split(&rest, '\n');
        if (segsim_csv_take_row(csv, line) && !segsim_is_analog_line(line)) {
            csv->surveyed_rows++;
            for (size_t i = 0; i < csv->column_count; i++) {
                survey_cell(&csv->columns[i].seen, segsim_csv_cell(&csv->row, i));
            }
        }
    }
    for (size_t i = 0; i < csv->column_count; i++) {
        csv->columns[i].kind = is_digital(csv, i) ? SEGSIM_CSV_DIGITAL : SEGSIM_CSV_IGNORED;
    }
    if (csv->column_count == SEGSIM_MAX_COLUMNS) {
        segsim_reader_add_note(&csv->reader, "Only the first %d columns were read.",
                               SEGSIM_MAX_COLUMNS);
    }
    csv->widest_row = segsim_max(csv->column_count, csv->header.titles.count);
    const bool splits_times = csv->separator == ',' && csv->column_count > 2 &&
                              csv->column_count != csv->header.titles.count &&
                              !csv->columns[0].seen.has_fractions &&
                              csv->columns[1].seen.has_leading_zeros;
    return !splits_times ||
           SEGSIM_FAIL(error, "the comma is both its separator and its decimal mark, which splits "
                              "the times; save it with semicolons, or with decimal points");
}

static size_t count_kind(const segsim_csv_reader *csv, segsim_csv_kind kind) {
    size_t count = 0;
    for (size_t i = 0; i < csv->column_count; i++) {
        count += csv->columns[i].kind == kind;
    }
    return count;
}

static bool holds_data(const segsim_csv_reader *csv, size_t index) {
    const segsim_csv_survey *seen = &csv->columns[index].seen;
    return (seen->levels || seen->others) && !segsim_csv_keeps_time(csv, index);
}

/* A bus needs two channels, so a lone column of whole numbers has them all in it. */
static unsigned packed_radix(const segsim_csv_reader *csv, size_t index, bool alone) {
    const segsim_csv_survey *seen = &csv->columns[index].seen;
    const segsim_strview title = segsim_csv_cell(&csv->header.titles, index);
    const segsim_strview unit = segsim_csv_unit_of(title);
    if (pod_in(title).count || segsim_strview_is(unit, "hex") ||
        2 * seen->hex_words > seen->others) {
        return 16;
    }
    if ((alone && segsim_strview_is(unit, "bin")) || 2 * seen->binary_words > seen->others) {
        return 2;
    }
    const bool has_words =
        seen->others ? !seen->has_fractions : segsim_strview_starts(title, "data");
    return alone && has_words && segsim_csv_stated_scale(&csv->header, index) <= 0 ? 10 : 0;
}

/* Beside two digital columns, analog ones are seldom the bus, and would cost a second pass. */
static void find_other_kinds(segsim_csv_reader *csv) {
    size_t data_columns = 0;
    bool surely_digital = false;
    for (size_t i = 0; i < csv->column_count; i++) {
        const segsim_csv_column *column = &csv->columns[i];
        data_columns += holds_data(csv, i);
        surely_digital |= column->kind == SEGSIM_CSV_DIGITAL && column->seen.ones;
    }
    const bool lacks_digital = count_kind(csv, SEGSIM_CSV_DIGITAL) < 2 || !surely_digital;
    for (size_t i = 0; i < csv->column_count; i++) {
        segsim_csv_column *column = &csv->columns[i];
        const segsim_csv_survey *seen = &column->seen;
        const double stated = segsim_csv_stated_scale(&csv->header, i);
        const bool is_wanted =
            lacks_digital || csv->settings.threshold.is_given || *csv->header.unit_line;
        if (!is_wanted || !holds_data(csv, i)) {
            continue;
        }
        column->radix = packed_radix(csv, i, data_columns == 1);
        column->scale = stated > 0 ? stated : 1;
        if (column->radix) {
            column->kind = SEGSIM_CSV_PACKED;
        } else if (column->kind == SEGSIM_CSV_IGNORED &&
                   seen->levels + seen->numbers > seen->others - seen->numbers) {
            column->kind = SEGSIM_CSV_ANALOG;
        }
    }
    /* Among voltages, a column that starts with zeros is one more. */
    const bool all_analog = !surely_digital && count_kind(csv, SEGSIM_CSV_ANALOG);
    for (size_t i = 0; all_analog && i < csv->column_count; i++) {
        if (csv->columns[i].kind == SEGSIM_CSV_DIGITAL && csv->columns[i].seen.levels) {
            csv->columns[i].kind = SEGSIM_CSV_ANALOG;
        }
    }
}

static bool add_packed(segsim_csv_reader *csv, size_t index, const char *name,
                       segsim_error *error) {
    const pod titled = pod_in(segsim_strview_of(name));
    const unsigned count = titled.count ? titled.count : SEGSIM_CSV_WORD_BITS;
    const bool alone =
        count_kind(csv, SEGSIM_CSV_PACKED) == 1 && !count_kind(csv, SEGSIM_CSV_DIGITAL);
    for (unsigned bit = 0; bit < count; bit++) {
        char bit_name[NAME_SIZE + 16];
        if (titled.count || alone) {
            snprintf(bit_name, sizeof bit_name, "D%u", titled.first + bit);
        } else {
            snprintf(bit_name, sizeof bit_name, "%s.%u", name, bit);
        }
        if (!segsim_reader_add_signal(&csv->reader, "", bit_name,
                                      index * SEGSIM_CSV_WORD_BITS + bit, error)) {
            return false;
        }
    }
    return true;
}

static bool add_column(segsim_csv_reader *csv, size_t index, const char *name,
                       segsim_error *error) {
    segsim_csv_column *column = &csv->columns[index];
    if (column->kind == SEGSIM_CSV_PACKED) {
        return add_packed(csv, index, name, error);
    }
    if (column->kind == SEGSIM_CSV_ANALOG && csv->analog_count == SEGSIM_MAX_ANALOG_COLUMNS) {
        return SEGSIM_FAIL(error, "it is past the limit of %d analog columns; export only the bus",
                           SEGSIM_MAX_ANALOG_COLUMNS);
    }
    segsim_signal *signal =
        segsim_reader_add_signal(&csv->reader, "", name, index * SEGSIM_CSV_WORD_BITS, error);
    if (signal && column->kind == SEGSIM_CSV_ANALOG) {
        column->analog = &csv->analog[csv->analog_count++];
        signal->threshold = &column->analog->threshold;
    }
    return signal;
}

/* "CLK (mV)" is the channel CLK. */
static segsim_strview without_unit(segsim_strview title) {
    const segsim_strview unit = segsim_csv_unit_of(title);
    if (segsim_csv_volts_in(unit) > 0 &&
        (unit.start == title.start || strchr("([", unit.start[-1]))) {
        title.end = unit.start - (unit.start > title.start);
    }
    return segsim_strview_trim(title);
}

/* sigrok titles a column "logic" by default, and lists the names in a comment. */
bool segsim_csv_add_signals(segsim_csv_reader *csv, segsim_error *error) {
    segsim_strview listed = segsim_strview_of(csv->header.listed_channels);
    find_other_kinds(csv);
    for (size_t i = 0; i < csv->column_count; i++) {
        const segsim_csv_kind kind = csv->columns[i].kind;
        if (csv->clock.source != SEGSIM_CSV_ROWS && i == csv->clock.column) {
            continue;
        }
        const segsim_strview from_list = segsim_strview_trim(segsim_strview_split(&listed, ','));
        segsim_strview title = segsim_csv_cell(&csv->header.titles, i);
        title = kind == SEGSIM_CSV_ANALOG ? without_unit(title) : title;
        const bool titled = segsim_strview_size(title) && !segsim_strview_is(title, "logic") &&
                            !segsim_strview_is(title, "V DC");
        char name[NAME_SIZE] = "";
        segsim_strview_append(name, sizeof name, titled ? title : from_list);
        if (!*name) {
            segsim_append(name, sizeof name, "D%zu", csv->reader.signal_count);
        }
        if (kind != SEGSIM_CSV_IGNORED && !add_column(csv, i, name, error)) {
            return false;
        }
    }
    return true;
}
