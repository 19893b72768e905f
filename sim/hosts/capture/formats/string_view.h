/* Pieces of text that are read where they lie in a buffer, with no 0 after them. */
#ifndef SEGSIM_FORMATS_STRING_VIEW_H
#define SEGSIM_FORMATS_STRING_VIEW_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct segsim_strview {
    const char *start;
    const char *end;
} segsim_strview;

/* For "%.*s" in a message. */
#define SEGSIM_QUOTED(strview)                                                                     \
    (segsim_strview_size(strview) < 40 ? (int)segsim_strview_size(strview) : 40), (strview).start

static inline segsim_strview segsim_strview_of(const char *text) {
    return (segsim_strview){text, text + strlen(text)};
}

static inline size_t segsim_strview_size(segsim_strview strview) {
    return (size_t)(strview.end - strview.start);
}

static inline bool segsim_is_blank(char c) {
    return (unsigned char)c <= ' ';
}

static inline bool segsim_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* In hex. 16 for any other character. */
static inline unsigned segsim_digit_value(char c) {
    const int letter = (c | 0x20) - 'a';
    if (segsim_is_digit(c)) {
        return (unsigned)(c - '0');
    }
    return letter >= 0 && letter < 6 ? 10U + (unsigned)letter : 16;
}

static inline segsim_strview segsim_strview_trim(segsim_strview strview) {
    while (strview.start < strview.end && segsim_is_blank(*strview.start)) {
        strview.start++;
    }
    while (strview.start < strview.end && segsim_is_blank(strview.end[-1])) {
        strview.end--;
    }
    return strview;
}

/* Takes what comes before the next `separator` off the front, and the separator too. */
static inline segsim_strview segsim_strview_split(segsim_strview *rest, char separator) {
    const char *found = memchr(rest->start, separator, segsim_strview_size(*rest));
    const segsim_strview front = {rest->start, found ? found : rest->end};
    rest->start = found ? found + 1 : rest->end;
    return front;
}

/* These three ignore ASCII case. The last gives what follows `word`, with a NULL start if it is not
 * there. */
bool segsim_strview_starts(segsim_strview strview, const char *prefix);
bool segsim_strview_is(segsim_strview strview, const char *word);
segsim_strview segsim_strview_after(segsim_strview strview, const char *word);

/* The same after the label of a setting, and after any marks such as ": " or "=". */
segsim_strview segsim_strview_setting(segsim_strview line, const char *label);

bool segsim_strview_is_any(segsim_strview strview, const char *const *words, size_t count);

/* Adds to the string in `buffer`, cutting what does not fit. */
void segsim_strview_append(char *buffer, size_t size, segsim_strview strview);

/* Takes a number such as "-1.5e-3" or "0,25" off the front, and gives it times ten to the `power`,
 * rounded. False if there is none, or it does not fit. */
bool segsim_take_decimal(segsim_strview *text, int power, int64_t *value);

/* The same for a number of any size. */
bool segsim_take_real(segsim_strview *text, double *value);

/* Only digits, perhaps after a minus. */
bool segsim_is_whole_number(segsim_strview text);

/* "20us" or "4.860 530 ms", in nanoseconds. */
bool segsim_read_time_with_unit(segsim_strview text, int64_t *time);

/* "s", "ms" or "microseconds", as a power of ten of nanoseconds. */
bool segsim_read_time_unit(segsim_strview text, int *power);

/* "2024-05-01T12:00:00.123456789+02:00", as nanoseconds since 1970. */
bool segsim_read_date(segsim_strview text, int64_t *time);

/* The rate at the start of "24 MHz", "1.5 kHz", "50 MS/s" or "1,000,000", or else 0. */
uint32_t segsim_read_sample_rate(segsim_strview text);

/* The rate in a comment such as "Samplerate: 1 MHz", or else 0. */
uint32_t segsim_find_sample_rate(segsim_strview comment);

/* Whether this is a line like "A0: 0.08 V DC", which sigrok-cli mixes into its text exports. */
bool segsim_is_analog_line(segsim_strview line);

#endif
