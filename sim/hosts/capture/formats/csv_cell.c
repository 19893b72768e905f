#include "sim/hosts/capture/formats/csv_cell.h"

#include <math.h>

#include "sim/base/text.h"

/* A doubled quote closes a quotation and opens the next, so it needs no case of its own. */
static const char *cell_end(segsim_strview line, char separator) {
    bool quoted = false;
    for (; line.start < line.end && (quoted || *line.start != separator); line.start++) {
        quoted ^= *line.start == '"';
    }
    return line.start;
}

void segsim_csv_split(segsim_strview line, char separator, segsim_csv_row *row) {
    for (row->count = 0; row->count < SEGSIM_MAX_COLUMNS;) {
        /* Most cells are one digit. */
        if (segsim_strview_size(line) > 1 && line.start[1] == separator && separator != ' ' &&
            segsim_is_digit(*line.start)) {
            row->cells[row->count++] = (segsim_strview){line.start, line.start + 1};
            line.start += 2;
            continue;
        }
        line = separator == ' ' ? segsim_strview_trim(line) : line;
        const char *end = cell_end(line, separator);
        segsim_strview cell = segsim_strview_trim((segsim_strview){line.start, end});
        if (segsim_strview_size(cell) >= 2 && *cell.start == '"' && cell.end[-1] == '"') {
            cell = segsim_strview_trim((segsim_strview){cell.start + 1, cell.end - 1});
        }
        row->cells[row->count++] = cell;
        if (end == line.end) {
            return;
        }
        line.start = end + 1;
    }
}

segsim_csv_level segsim_csv_spelt_level(segsim_strview cell) {
    if (cell.start == cell.end || segsim_strview_is(cell, "x")) {
        return SEGSIM_CSV_UNCHANGED;
    }
    if (segsim_strview_is(cell, "z")) {
        return SEGSIM_CSV_RELEASED;
    }
    /* A spreadsheet may have made 1.00 or TRUE of a 1. */
    double value = segsim_strview_is(cell, "true");
    const bool is_number = value > 0 || segsim_strview_is(cell, "false") ||
                           (segsim_take_real(&cell, &value) && cell.start == cell.end);
    if (!is_number || (value != 0 && value != 1)) {
        return SEGSIM_CSV_NO_LEVEL;
    }
    return value > 0 ? SEGSIM_CSV_HIGH : SEGSIM_CSV_LOW;
}

bool segsim_csv_read_stamp(segsim_strview cell, int64_t *time) {
    return segsim_read_date(cell, time) || segsim_read_time_with_unit(cell, time);
}

/* The sign for infinity is given in UTF-8 and in GBK. */
static bool is_over_range(segsim_strview cell) {
    static const char *const marks[] = {"\u221E", "\xA1\xDE", "inf", "infinity"};
    cell.start += *cell.start == '-' || *cell.start == '+';
    return segsim_strview_is_any(cell, marks, SEGSIM_COUNT(marks));
}

bool segsim_csv_read_volts(segsim_strview cell, double scale, double *volts) {
    /* Instruments write 9.9E+37 for a reading that is over their range. */
    const double largest = 1e30;
    if (cell.start == cell.end) {
        *volts = NAN;
        return true;
    }
    segsim_strview unit = cell;
    if (!segsim_take_real(&unit, volts)) {
        *volts = *cell.start == '-' ? -INFINITY : INFINITY;
        return is_over_range(cell);
    }
    scale = unit.start < unit.end ? segsim_csv_volts_in(segsim_strview_trim(unit)) : scale;
    *volts *= fabs(*volts) > largest ? INFINITY : scale;
    return scale > 0;
}

/* Some oscilloscopes write a pod's byte as they do a voltage: 3.000000E+00. */
static bool read_real_word(segsim_strview cell, uint32_t *word) {
    double value;
    if (!segsim_take_real(&cell, &value) || cell.start < cell.end || value < 0 ||
        value > UINT32_MAX) {
        return false;
    }
    *word = (uint32_t)value;
    return *word == value;
}

bool segsim_csv_read_word(segsim_strview cell, unsigned radix, uint32_t *word) {
    if (memchr(cell.start, '.', segsim_strview_size(cell))) {
        return read_real_word(cell, word);
    }
    const bool hex = segsim_strview_starts(cell, "0x");
    if (hex || (radix != 16 && segsim_strview_starts(cell, "0b"))) {
        radix = hex ? 16 : 2;
        cell.start += 2;
    }
    uint64_t value = 0;
    for (const char *next = cell.start; next < cell.end; next++) {
        if (radix == 2 && *next == ' ') {
            continue;
        }
        const unsigned digit = segsim_digit_value(*next);
        value = value * radix + digit;
        if (digit >= radix || value > UINT32_MAX) {
            return false;
        }
    }
    *word = (uint32_t)value;
    return cell.start < cell.end;
}

bool segsim_csv_is_value(segsim_strview cell) {
    int64_t time;
    double volts;
    uint32_t word;
    return cell.start < cell.end &&
           (segsim_csv_level_of(cell) != SEGSIM_CSV_NO_LEVEL ||
            segsim_csv_read_volts(cell, 1, &volts) || segsim_csv_read_stamp(cell, &time) ||
            segsim_csv_read_word(cell, 10, &word));
}

segsim_strview segsim_csv_unit_of(segsim_strview title) {
    while (title.start < title.end && strchr("]) ", title.end[-1])) {
        title.end--;
    }
    segsim_strview unit = {title.end, title.end};
    while (unit.start > title.start && !strchr("[(_/ ", unit.start[-1])) {
        unit.start--;
    }
    return unit;
}

double segsim_csv_volts_in(segsim_strview unit) {
    static const char *const volts[] = {"V", "Volt", "Volts"};
    if (segsim_strview_is_any(unit, volts, SEGSIM_COUNT(volts))) {
        return 1;
    }
    return segsim_strview_is(unit, "mV") ? 1e-3 : 0;
}

bool segsim_csv_is_error(segsim_strview cell) {
    if (segsim_strview_size(cell) < 2 || *cell.start != '#' || segsim_is_digit(cell.start[1]) ||
        cell.start[1] == '-') {
        return segsim_strview_starts(cell, "Err:");
    }
    for (; cell.start < cell.end; cell.start++) {
        if (segsim_is_blank(*cell.start) || (*cell.start >= 'a' && *cell.start <= 'z')) {
            return false;
        }
    }
    return true;
}

bool segsim_csv_refuse_cell(segsim_strview cell, const char *wanted, segsim_error *error) {
    if (segsim_csv_is_error(cell)) {
        return SEGSIM_FAIL(error,
                           "\"%.*s\" is a spreadsheet's error, and the value is lost; use the file "
                           "as the instrument saved it, or mend the cell",
                           SEGSIM_QUOTED(cell));
    }
    return SEGSIM_FAIL(error, "\"%.*s\" is not %s", SEGSIM_QUOTED(cell), wanted);
}

bool segsim_csv_may_be_filler(segsim_strview line) {
    bool after_semicolon = false;
    for (; line.start < line.end; line.start++) {
        const char c = *line.start;
        if (!segsim_is_blank(c) && c != ',' && c != '"' && c != ';') {
            return c == '#' || c == '/' || (after_semicolon && !segsim_is_digit(c));
        }
        after_semicolon |= c == ';';
    }
    return true;
}

/* "# text", "; text", "// text", or a row that someone has commented out. */
static bool starts_comment(segsim_strview cell, char separator) {
    if (segsim_strview_size(cell) < 2) {
        return cell.start < cell.end && separator == ' ';
    }
    const segsim_strview rest = {cell.start + 1, cell.end};
    return *cell.start == ';' || segsim_is_blank(*rest.start) || strchr("/*", *rest.start) ||
           (*cell.start == '#' && segsim_csv_is_value(rest));
}

bool segsim_csv_is_damaged_row(const segsim_csv_row *row, char separator) {
    const segsim_strview first = row->cells[0];
    size_t values = 0;
    size_t words = 0;
    for (const segsim_strview *cell = row->cells + 1; cell < row->cells + row->count; cell++) {
        const bool is_value = segsim_csv_is_value(*cell) || segsim_csv_is_error(*cell);
        values += is_value;
        words += !is_value && cell->start < cell->end;
    }
    if (values) {
        return values >= words && !starts_comment(first, separator);
    }
    /* On its own, "####" or "#TODO" is a comment. */
    return !words && segsim_csv_is_error(first) &&
           (strchr("!?", first.end[-1]) || memchr(first.start, '/', segsim_strview_size(first)));
}
