/* The lines above a CSV file's samples: titles, units, comments and an instrument's settings. */
#include "sim/hosts/capture/formats/csv.h"

#include <math.h>

#include "sim/base/text.h"

enum {
    MAX_TITLE_LINES = 1000
};

/* The comma comes late, since beside another separator it is a decimal one. */
static const char separators[] = "\t;|, ";

/* A line that may be a damaged first row. If titles follow it, it was a setting such as
 * "Vertical Offset,0,0". */
typedef struct suspect {
    size_t cell_count; /* 0 if there is none */
    segsim_error error;
} suspect;

static bool has_word(const char *line, const char *word) {
    return segsim_strview_after(segsim_strview_of(line), word).start;
}

static bool is_number(segsim_strview cell) {
    return segsim_csv_is_value(cell) && segsim_csv_level_of(cell) != SEGSIM_CSV_UNCHANGED;
}

/* Some instruments name their channels 0, 1, 2 or X, 1, 2. */
static bool counts_up(const segsim_csv_row *row) {
    return (!is_number(row->cells[0]) || segsim_strview_is(row->cells[0], "0")) &&
           segsim_strview_is(segsim_csv_cell(row, 1), "1") &&
           segsim_strview_is(segsim_csv_cell(row, 2), "2");
}

static bool holds_samples(const segsim_csv_header *header, const segsim_csv_row *row) {
    const bool in_hex = has_word(header->title, "hex");
    size_t values = 0;
    for (size_t i = 0; i < row->count; i++) {
        uint32_t word;
        values += segsim_csv_is_value(row->cells[i]) ||
                  (in_hex && segsim_csv_read_word(row->cells[i], 16, &word));
    }
    const segsim_strview first = row->cells[0];
    const bool needs_no_time =
        header->increment > 0 && row->count == 2 && !segsim_strview_size(row->cells[1]);
    return (values >= 2 || (values && needs_no_time)) &&
           (first.start == first.end || segsim_csv_is_value(first)) &&
           (*header->unit_line || !counts_up(row));
}

static bool find_separator(segsim_csv_reader *csv, segsim_strview line) {
    for (const char *separator = separators; *separator; separator++) {
        segsim_csv_split(line, *separator, &csv->row);
        if (holds_samples(&csv->header, &csv->row)) {
            csv->separator = *separator;
            return true;
        }
    }
    return false;
}

/* For a line of words, by the first separator that it has. */
static char split_words(segsim_strview line, segsim_csv_row *row) {
    const char *separator = separators;
    for (segsim_csv_split(line, *separator, row); row->count == 1 && separator[1];) {
        segsim_csv_split(line, *++separator, row);
    }
    return *separator;
}

/* Among nothing but words, "#CS" is the name of a channel that is active when low. */
static const segsim_strview *find_error_cell(const segsim_csv_row *row) {
    const segsim_strview *found = NULL;
    bool has_numbers = false;
    bool has_words = false;
    for (const segsim_strview *cell = row->cells; cell < row->cells + row->count; cell++) {
        if (segsim_csv_is_error(*cell)) {
            found = found ? found : cell;
        } else if (is_number(*cell)) {
            has_numbers = true;
        } else {
            has_words |= segsim_csv_level_of(*cell) == SEGSIM_CSV_NO_LEVEL;
        }
    }
    return has_numbers || !has_words ? found : NULL;
}

/* The cell that keeps a line from being a row of samples, or NULL if it is plainly none. */
static const segsim_strview *find_damage(const segsim_csv_header *header,
                                         const segsim_csv_row *row) {
    const segsim_strview *first = row->cells;
    const segsim_strview *error_cell = find_error_cell(row);
    if (error_cell || row->count < 2 || segsim_csv_titles_time(*first)) {
        return error_cell;
    }
    size_t levels = 0;
    bool has_values = false;
    for (const segsim_strview *cell = first + 1; cell < first + row->count; cell++) {
        levels += segsim_csv_level_of(*cell) <= SEGSIM_CSV_HIGH;
        has_values |= segsim_csv_is_value(*cell);
    }
    if (is_number(*first)) {
        return *header->title && !has_values ? first + 1 : NULL;
    }
    const bool is_numeric = segsim_strview_size(*first) && segsim_is_digit(*first->start);
    return (levels == row->count - 1 && levels >= 2) || (has_values && is_numeric) ? first : NULL;
}

static bool note_damage(segsim_csv_reader *csv, suspect *damaged) {
    const segsim_strview *cell = find_damage(&csv->header, &csv->row);
    if (cell && !damaged->cell_count) {
        damaged->cell_count = csv->row.count;
        segsim_csv_refuse_cell(*cell,
                               cell == csv->row.cells ? "a time; write a plain number"
                                                      : "a level or a voltage; mend the row",
                               &damaged->error);
        segsim_text_locate(csv->text, &damaged->error);
    }
    return cell;
}

static void keep_line(char *buffer, segsim_strview line) {
    *buffer = '\0';
    segsim_strview_append(buffer, SEGSIM_CSV_LINE_SIZE, line);
}

/* "(ms);(V);(V)", "Second,Volt,Volt", or just "[us],,". */
static bool holds_units(const segsim_csv_header *header, const segsim_csv_row *row) {
    int power;
    const segsim_strview first = row->cells[0];
    if (!*header->title || !segsim_read_time_unit(segsim_csv_unit_of(first), &power)) {
        return false;
    }
    const segsim_strview second = segsim_csv_cell(row, 1);
    return segsim_csv_volts_in(second) > 0 || segsim_strview_is(second, "Value") ||
           strchr("([", *first.start) ||
           (segsim_strview_starts(segsim_strview_of(header->title), "time") &&
            !segsim_csv_titles_time(first));
}

/* A setting such as "1e-06" or "2 us". `seconds` stays as it is if there is none. */
static void read_seconds(segsim_strview value, double *seconds) {
    if (!value.start || !segsim_take_real(&value, seconds)) {
        return;
    }
    const segsim_strview rest = segsim_strview_setting(value, "");
    segsim_strview unit = {rest.start, rest.start};
    while (unit.end < rest.end && !strchr(" \t,;\"", *unit.end)) {
        unit.end++;
    }
    int power;
    if (segsim_read_time_unit(unit, &power)) {
        *seconds /= pow(10, 9 - power);
    }
}

/* Rigol puts two settings beside the titles, and their values beside the units. */
static bool read_settings_below_titles(segsim_csv_header *header, segsim_strview line) {
    if (*header->unit_line || !has_word(header->title, "Increment")) {
        return false;
    }
    segsim_csv_split(line, split_words(segsim_strview_of(header->title), &header->titles),
                     &header->units);
    for (size_t i = 1; i < header->titles.count; i++) {
        if (segsim_strview_is(header->titles.cells[i], "Increment") &&
            segsim_strview_is(header->titles.cells[i - 1], "Start")) {
            read_seconds(segsim_csv_cell(&header->units, i - 1), &header->start);
            read_seconds(segsim_csv_cell(&header->units, i), &header->increment);
            keep_line(header->unit_line, line);
            return true;
        }
    }
    return false;
}

static void read_remark(segsim_csv_header *header, segsim_strview line) {
    segsim_strview channels = segsim_strview_after(line, "; Channels (");
    if (channels.start) {
        segsim_strview_split(&channels, ':');
        keep_line(header->listed_channels, channels);
    }
    if (segsim_strview_starts(line, "#")) {
        keep_line(header->remark, (segsim_strview){line.start + 1, line.end});
    }
    header->from_sigrok |= segsim_strview_after(line, "libsigrok").start != NULL;
    header->rounds_period_down |= segsim_strview_after(line, "libsigrok 0.5").start != NULL;
    header->states_seconds |= segsim_strview_starts(line, "Horizontal Units,s");
    read_seconds(segsim_strview_setting(line, "Sample Interval"), &header->increment);
    read_seconds(segsim_strview_setting(line, "tInc"), &header->increment);
    read_seconds(segsim_strview_setting(line, "t0 ="), &header->start);
    if (!header->sample_hz) {
        header->sample_hz = segsim_find_sample_rate(line);
    }
}

/* Returns whether the line counts towards the limit, as all but comments do. */
static bool read_words(segsim_csv_reader *csv, segsim_strview line, suspect *damaged) {
    segsim_csv_header *header = &csv->header;
    const char separator = split_words(line, &csv->row);
    read_remark(header, line);
    if (segsim_csv_may_be_filler(line)) {
        return segsim_csv_is_damaged_row(&csv->row, separator) && note_damage(csv, damaged);
    }
    if (segsim_is_analog_line(line)) {
        return false;
    }
    if (note_damage(csv, damaged)) {
        return true;
    }
    damaged->cell_count = 0;
    if (holds_units(header, &csv->row)) {
        keep_line(header->unit_line, line);
    } else {
        keep_line(header->title, line);
        *header->unit_line = '\0';
    }
    return true;
}

static void split_titles(segsim_csv_header *header, char separator, size_t column_count) {
    const char *titles = *header->title ? header->title : header->remark;
    segsim_csv_split(segsim_strview_of(titles), separator, &header->titles);
    segsim_csv_split(segsim_strview_of(header->unit_line), separator, &header->units);
    if (*header->title ? header->titles.count < 2 : header->titles.count != column_count) {
        header->titles.count = 0;
    }
}

bool segsim_csv_read_header(segsim_csv_reader *csv, segsim_error *error) {
    segsim_text_stream *text = csv->text;
    suspect damaged = {0};
    for (size_t titles = 0; titles < MAX_TITLE_LINES;) {
        segsim_strview line;
        if (!segsim_text_next_line(text, &line, error)) {
            return false;
        }
        if (!line.start) {
            break;
        }
        if (read_settings_below_titles(&csv->header, line)) {
            continue;
        }
        if (segsim_csv_may_be_filler(line) || !find_separator(csv, line)) {
            titles += read_words(csv, line, &damaged);
        } else if (damaged.cell_count >= csv->row.count) {
            break;
        } else {
            text->block.start = line.start;
            csv->column_count = csv->row.count;
            split_titles(&csv->header, csv->separator, csv->column_count);
            return true;
        }
    }
    if (damaged.cell_count >= 2) {
        *error = damaged.error;
        return false;
    }
    return SEGSIM_FAIL(error,
                       "line 1 onwards: found neither VCD declarations, CSV rows of samples nor "
                       "lines of hex bytes; name a capture, such as a .vcd, .sr or .csv file");
}
