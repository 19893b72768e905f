/* The CSV reader, for logic analysers, oscilloscopes and spreadsheets. It goes by a file's
 * structure, not by its maker.
 *
 *     csv_header.c    the lines above the samples
 *     csv_columns.c   what each column holds, from those and the first rows
 *     csv_clock.c     where the times come from
 *     csv_analog.c    a first pass over analog columns, for their thresholds
 *     csv.c           the rows */
#ifndef SEGSIM_FORMATS_CSV_H
#define SEGSIM_FORMATS_CSV_H

#include "sim/hosts/capture/formats/csv_cell.h"
#include "sim/hosts/capture/formats/formats.h"

enum {
    SEGSIM_CSV_LINE_SIZE = 16 << 10, /* of a title line; the rest is cut */
    SEGSIM_MAX_ANALOG_COLUMNS = 64,
    SEGSIM_CSV_WORD_BITS = 32, /* a signal's `source` is its column times this, plus its bit */
};

typedef struct segsim_csv_header {
    char title[SEGSIM_CSV_LINE_SIZE];           /* the last line of words */
    char unit_line[SEGSIM_CSV_LINE_SIZE];       /* some instruments put one under the titles */
    char remark[SEGSIM_CSV_LINE_SIZE];          /* the last # comment, where numpy puts titles */
    char listed_channels[SEGSIM_CSV_LINE_SIZE]; /* sigrok names them in a comment */
    segsim_csv_row titles;                      /* none if the file has none */
    segsim_csv_row units;
    uint32_t sample_hz; /* the file's own, or 0 */
    double increment;   /* seconds from one sample to the next, or 0 */
    double start;       /* the time of sample 0 */
    bool states_seconds;
    bool from_sigrok;
    bool rounds_period_down; /* as libsigrok 0.5 does before it adds periods up */
} segsim_csv_header;

typedef enum segsim_csv_kind {
    SEGSIM_CSV_IGNORED,
    SEGSIM_CSV_DIGITAL,
    SEGSIM_CSV_PACKED, /* a number with a bit for each channel */
    SEGSIM_CSV_ANALOG,
} segsim_csv_kind;

/* How many of a column's first cells hold each thing. */
typedef struct segsim_csv_survey {
    unsigned levels;
    unsigned ones;
    unsigned others;       /* which are no level, and no spreadsheet's error */
    unsigned numbers;      /* those of the others that are numbers or voltages */
    unsigned hex_words;    /* that start with 0x */
    unsigned binary_words; /* and with 0b */
    unsigned rises;        /* from the cell above */
    unsigned falls;
    unsigned steps_of_one;
    bool has_stamps;         /* dates, or times with a unit */
    bool has_fractions;      /* or anything else that a counter has not */
    bool has_true_fractions; /* by value, which "2.0" and "1e+05" have not */
    bool has_leading_zeros;
    double last;
} segsim_csv_survey;

typedef struct segsim_csv_column {
    segsim_csv_survey seen;
    segsim_csv_kind kind;
    unsigned radix; /* of a packed column */
    double scale;   /* of an analog one, to volts */
    struct segsim_csv_analog *analog;
} segsim_csv_column;

typedef struct segsim_csv_analog {
    segsim_threshold threshold;
    double lowest; /* these two stand in for over-range marks */
    double highest;
} segsim_csv_analog;

typedef enum segsim_csv_clock_source {
    SEGSIM_CSV_ROWS,    /* a row is a sample */
    SEGSIM_CSV_COUNTER, /* a column counts samples */
    SEGSIM_CSV_TIME,    /* a column holds times or dates */
} segsim_csv_clock_source;

typedef struct segsim_csv_clock {
    segsim_csv_clock_source source;
    size_t column;
    int power; /* of ten, from the column's unit to nanoseconds */
    bool counts_down;
    int64_t counts_in_sample; /* how far the counter moves from one sample to the next */
    uint32_t sample_hz;
    double period; /* in nanoseconds; 0 to use the rate */
    double start;
} segsim_csv_clock;

typedef struct segsim_csv_reader {
    segsim_reader reader;
    segsim_text_stream *text;
    segsim_reader_settings settings;

    char separator;
    segsim_csv_header header;
    segsim_csv_clock clock;
    size_t surveyed_rows;
    size_t column_count;
    segsim_csv_column columns[SEGSIM_MAX_COLUMNS];
    size_t analog_count;
    segsim_csv_analog analog[SEGSIM_MAX_ANALOG_COLUMNS];

    size_t needed_columns;
    size_t widest_row;
    segsim_channel_set kept_digital;
    uint16_t column_of[SEGSIM_MAX_WATCHED];

    segsim_csv_row row;
    uint64_t rows_read;
    int64_t row_time;
    segsim_sample now;
    segsim_channel_set just_changed; /* at the time of `now` */
    unsigned lost_pulses;
} segsim_csv_reader;

/* The steps of opening, in their order. The first stops at the first row of samples. */
bool segsim_csv_read_header(segsim_csv_reader *csv, segsim_error *error);
bool segsim_csv_survey_columns(segsim_csv_reader *csv, segsim_error *error);
bool segsim_csv_choose_clock(segsim_csv_reader *csv, segsim_error *error);
bool segsim_csv_add_signals(segsim_csv_reader *csv, segsim_error *error);
bool segsim_csv_find_thresholds(segsim_csv_reader *csv, segsim_error *error);

bool segsim_csv_titles_time(segsim_strview title);

/* Whether the column is one of times or sample numbers, though perhaps not the one that is used. */
bool segsim_csv_keeps_time(const segsim_csv_reader *csv, size_t column);

/* The time of `row`, which has `rows_before` rows before it. */
bool segsim_csv_read_time(const segsim_csv_reader *csv, uint64_t rows_before, int64_t *time,
                          segsim_error *error);

/* Splits a line into `row`. False if it is a comment, or empty. */
static inline bool segsim_csv_take_row(segsim_csv_reader *csv, segsim_strview line) {
    segsim_csv_split(line, csv->separator, &csv->row);
    return (line.start < line.end && segsim_is_digit(*line.start)) ||
           !segsim_csv_may_be_filler(line) || segsim_csv_is_damaged_row(&csv->row, csv->separator);
}

/* The volts in a column's unit, or 0 if the file does not say that it holds voltages. */
static inline double segsim_csv_stated_scale(const segsim_csv_header *header, size_t column) {
    const segsim_strview title = segsim_csv_cell(&header->titles, column);
    const double below =
        segsim_csv_volts_in(segsim_csv_unit_of(segsim_csv_cell(&header->units, column)));
    const bool in_brackets = title.start < title.end && strchr(")]", title.end[-1]);
    if (below > 0) {
        return below;
    }
    return in_brackets || segsim_strview_is(title, "Volt")
               ? segsim_csv_volts_in(segsim_csv_unit_of(title))
               : 0;
}

#endif
