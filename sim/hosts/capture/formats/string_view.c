#include "sim/hosts/capture/formats/string_view.h"

#include <math.h>
#include <strings.h>

#include "sim/base/clock.h"
#include "sim/base/text.h"

bool segsim_strview_starts(segsim_strview strview, const char *prefix) {
    const size_t size = strlen(prefix);
    return segsim_strview_size(strview) >= size && strncasecmp(strview.start, prefix, size) == 0;
}

bool segsim_strview_is(segsim_strview strview, const char *word) {
    return segsim_strview_size(strview) == strlen(word) && segsim_strview_starts(strview, word);
}

bool segsim_strview_is_any(segsim_strview strview, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (segsim_strview_is(strview, words[i])) {
            return true;
        }
    }
    return false;
}

segsim_strview segsim_strview_after(segsim_strview strview, const char *word) {
    for (; strview.start < strview.end; strview.start++) {
        if (segsim_strview_starts(strview, word)) {
            return (segsim_strview){strview.start + strlen(word), strview.end};
        }
    }
    return (segsim_strview){0};
}

segsim_strview segsim_strview_setting(segsim_strview line, const char *label) {
    segsim_strview rest = segsim_strview_after(line, label);
    while (rest.start < rest.end && strchr(" \t:=,;\"", *rest.start)) {
        rest.start++;
    }
    return rest;
}

void segsim_strview_append(char *buffer, size_t size, segsim_strview strview) {
    segsim_append(buffer, size, "%.*s", (int)segsim_min(segsim_strview_size(strview), size),
                  strview.start);
}

static bool take(segsim_strview *text, char wanted) {
    const bool found = text->start < text->end && *text->start == wanted;
    text->start += found;
    return found;
}

static bool take_minus(segsim_strview *text) {
    return !take(text, '+') && take(text, '-');
}

typedef struct digit_run {
    uint64_t number;
    int taken;
    int skipped; /* those that no longer fitted */
} digit_run;

static digit_run take_more_digits(segsim_strview *text, uint64_t number) {
    digit_run run = {.number = number};
    for (; text->start < text->end && segsim_is_digit(*text->start); text->start++) {
        if (run.number < UINT64_MAX / 10) {
            run.number = run.number * 10 + (uint64_t)(*text->start - '0');
            run.taken++;
        } else {
            run.skipped++;
        }
    }
    return run;
}

static digit_run take_digits(segsim_strview *text) {
    return take_more_digits(text, 0);
}

static int take_exponent(segsim_strview *text) {
    segsim_strview rest = *text;
    if (!take(&rest, 'e') && !take(&rest, 'E')) {
        return 0;
    }
    const bool negative = take_minus(&rest);
    const digit_run digits = take_digits(&rest);
    if (digits.taken) {
        *text = rest;
    }
    const int exponent = (int)segsim_min(digits.number, 1000);
    return negative ? -exponent : exponent;
}

static bool scale(uint64_t digits, int power, int64_t *value) {
    for (; power > 0 && digits; power--) {
        if (__builtin_mul_overflow(digits, 10, &digits)) {
            return false;
        }
    }
    for (; power < 0 && digits; power++) {
        digits = digits / 10 + (power == -1 && digits % 10 >= 5);
    }
    *value = (int64_t)digits;
    return digits <= INT64_MAX;
}

/* An unsigned number, as `digits` times ten to the `power`, to which it adds. */
static inline bool take_number(segsim_strview *text, uint64_t *digits, int *power) {
    const digit_run whole = take_digits(text);
    digit_run fraction = {.number = whole.number};
    if (take(text, '.') || take(text, ',')) {
        fraction = take_more_digits(text, whole.number);
    }
    if (!whole.taken && !fraction.taken) {
        return false;
    }
    *digits = fraction.number;
    *power += whole.skipped - fraction.taken + take_exponent(text);
    return true;
}

bool segsim_take_decimal(segsim_strview *text, int power, int64_t *value) {
    const bool negative = take_minus(text);
    uint64_t digits;
    if (!take_number(text, &digits, &power) || !scale(digits, power, value)) {
        return false;
    }
    *value = negative ? -*value : *value;
    return true;
}

bool segsim_take_real(segsim_strview *text, double *value) {
    static const double tens[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    const bool negative = take_minus(text);
    uint64_t digits;
    int power = 0;
    if (!take_number(text, &digits, &power)) {
        return false;
    }
    const bool is_listed = power <= 0 && -power < (int)SEGSIM_COUNT(tens);
    *value = is_listed ? (double)digits / tens[-power] : (double)digits * pow(10, fmin(power, 200));
    *value = negative ? -*value : *value;
    return true;
}

bool segsim_is_whole_number(segsim_strview text) {
    take(&text, '-');
    return take_digits(&text).taken && text.start == text.end;
}

bool segsim_read_time_unit(segsim_strview text, int *power) {
    /* Micro is given in UTF-8, Windows-1252 and GBK. */
    static const struct {
        int power;
        const char *names[12];
    } units[] = {
        {9, {"s", "sec", "secs", "second", "seconds", "с", "秒"}},
        {6, {"ms", "msec", "millis", "milliseconds", "мс", "毫秒"}},
        {3,
         {"us", "usec", "micros", "microseconds", "\u00B5s", "\u03BCs", "\xB5s", "\xA6\xCCs", "мкс",
          "微秒"}},
        {0, {"ns", "nsec", "nanoseconds", "нс", "纳秒"}},
        {-3, {"ps", "picoseconds"}},
        {-6, {"fs"}},
    };
    text = segsim_strview_trim(text);
    for (size_t i = 0; i < SEGSIM_COUNT(units); i++) {
        for (const char *const *name = units[i].names; *name; name++) {
            if (segsim_strview_is(text, *name)) {
                *power = units[i].power;
                return true;
            }
        }
    }
    return false;
}

bool segsim_read_time_with_unit(segsim_strview text, int64_t *time) {
    char joined[64];
    size_t size = 0;
    for (; text.start < text.end && size < sizeof joined; text.start++) {
        joined[size] = *text.start;
        size += *text.start != ' ';
    }
    segsim_strview number = {joined, joined + size};
    segsim_strview unit = number;
    double ignored;
    int power;
    return text.start == text.end && segsim_take_real(&unit, &ignored) &&
           segsim_read_time_unit(unit, &power) && segsim_take_decimal(&number, power, time);
}

/* Exactly `count` digits, from 0 to `most`. */
static bool take_field(segsim_strview *text, int count, int64_t most, int64_t *value) {
    const size_t size = segsim_min(segsim_strview_size(*text), (size_t)count);
    segsim_strview field = {text->start, text->start + size};
    const digit_run digits = take_digits(&field);
    text->start += size;
    *value = (int64_t)digits.number;
    return digits.taken == count && *value <= most;
}

/* "2024-05-01", in days since 1970. */
static bool take_days(segsim_strview *text, int64_t *days) {
    int64_t year;
    int64_t month;
    int64_t day;
    if (!take_field(text, 4, 2199, &year) || !take(text, '-') || !take_field(text, 2, 12, &month) ||
        !take(text, '-') || !take_field(text, 2, 31, &day) || year < 1970 || !month || !day) {
        return false;
    }
    /* A year that starts in March has its leap day last. */
    year -= month < 3;
    month = (month + 9) % 12;
    const int64_t days_to_1970 = 719468;
    *days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 1 -
            days_to_1970;
    return true;
}

/* "12:30" or "1230", in minutes. */
static bool take_minutes(segsim_strview *text, int64_t *minutes) {
    int64_t hours;
    const bool has_hours = take_field(text, 2, 23, &hours);
    take(text, ':');
    const bool has_minutes = take_field(text, 2, 59, minutes);
    *minutes += 60 * hours;
    return has_hours && has_minutes;
}

bool segsim_read_date(segsim_strview text, int64_t *time) {
    const int64_t second = SEGSIM_SECOND;
    int64_t days;
    int64_t minutes;
    int64_t seconds;
    /* A minute with a leap second has 61. */
    if (!take_days(&text, &days) || !(take(&text, 'T') || take(&text, ' ')) ||
        !take_minutes(&text, &minutes) || !take(&text, ':') ||
        !segsim_take_decimal(&text, 9, &seconds) || seconds < 0 || seconds >= 61 * second) {
        return false;
    }
    int64_t zone = 0;
    const bool has_zone = !take(&text, 'Z') && text.start < text.end;
    const bool west = has_zone && take_minus(&text);
    if (has_zone && !take_minutes(&text, &zone)) {
        return false;
    }
    *time = (days * 24 * 60 + minutes + (west ? zone : -zone)) * 60 * second + seconds;
    return text.start == text.end;
}

/* The power of ten in "kHz", "MS/s" or "G". */
static int power_of_prefix(segsim_strview unit) {
    static const char *const prefixes[] = {"k", "M", "G"};
    for (size_t i = 0; i < SEGSIM_COUNT(prefixes); i++) {
        if (segsim_strview_starts(segsim_strview_trim(unit), prefixes[i])) {
            return 3 * ((int)i + 1);
        }
    }
    return 0;
}

/* A rate with its digits in groups, as in "1 000 kHz", "1.000.000" or "500,000". A single point,
 * or a single comma before a prefix, is a decimal mark instead. */
static bool read_grouped_rate(segsim_strview text, int64_t *hz) {
    digit_run digits = take_digits(&text);
    if (digits.taken > 3 || text.start == text.end || !strchr(" ',.", *text.start)) {
        return false;
    }
    const char mark = *text.start;
    unsigned groups = 0;
    for (segsim_strview rest = text; take(&rest, mark); text = rest, groups++) {
        const digit_run more = take_more_digits(&rest, digits.number);
        if (more.taken != 3) {
            break;
        }
        digits = more;
    }
    const int power = power_of_prefix(text);
    const bool may_be_decimal = mark == '.' || (mark == ',' && power);
    return groups > may_be_decimal && scale(digits.number, power, hz);
}

static bool read_plain_rate(segsim_strview text, int64_t *hz) {
    segsim_strview unit = text;
    double ignored;
    return segsim_take_real(&unit, &ignored) &&
           segsim_take_decimal(&text, power_of_prefix(unit), hz);
}

uint32_t segsim_read_sample_rate(segsim_strview text) {
    int64_t hz;
    text = segsim_strview_trim(text);
    const bool read = read_grouped_rate(text, &hz) || read_plain_rate(text, &hz);
    return read && hz == (uint32_t)hz ? (uint32_t)hz : 0;
}

uint32_t segsim_find_sample_rate(segsim_strview comment) {
    static const char *const labels[] = {"samplerate", "sample rate", "sample_rate",
                                         "sampling rate", "channels at"};
    for (size_t i = 0; i < SEGSIM_COUNT(labels); i++) {
        const segsim_strview rest = segsim_strview_setting(comment, labels[i]);
        if (rest.start) {
            return segsim_read_sample_rate(rest);
        }
    }
    return 0;
}

bool segsim_is_analog_line(segsim_strview line) {
    double volts;
    const segsim_strview name = segsim_strview_split(&line, ':');
    return !memchr(name.start, ',', segsim_strview_size(name)) && take(&line, ' ') &&
           segsim_take_real(&line, &volts) &&
           (line.start == line.end || segsim_is_blank(*line.start));
}
