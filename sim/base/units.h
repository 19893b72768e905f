/* Quantities as people type and read them: "20ms", "1.5 s", "16MHz", "4k7", "10nF". */
#ifndef SEGSIM_BASE_UNITS_H
#define SEGSIM_BASE_UNITS_H

#include "sim/base/clock.h"
#include "sim/base/error.h"

/* Each refuses a number with no unit. The message names the text and the cure, but not the place.
 */
bool segsim_parse_duration(const char *text, segsim_ns *duration, segsim_error *error);
bool segsim_parse_frequency(const char *text, uint32_t *hz, segsim_error *error);
bool segsim_parse_resistance(const char *text, uint32_t *ohms, segsim_error *error);
bool segsim_parse_capacitance(const char *text, uint32_t *picofarads, segsim_error *error);
bool segsim_parse_voltage(const char *text, uint32_t *millivolts, segsim_error *error);

/* A level on an oscilloscope, which may be 0 or below. All 0 is none. */
typedef struct segsim_signed_voltage {
    bool is_given;
    int32_t millivolts;
} segsim_signed_voltage;

bool segsim_parse_signed_voltage(const char *text, segsim_signed_voltage *voltage,
                                 segsim_error *error);

/* Whether it is a number with a unit of time, even one that segsim_parse_duration() refuses. */
bool segsim_looks_like_duration(const char *text);

/* A plain decimal number from `low` to `high`. */
bool segsim_parse_number(const char *text, uint64_t low, uint64_t high, uint64_t *number,
                         segsim_error *error);

/* Returned by value, so that a call can stand in an argument list: printf("%s", f(x).text). */
typedef struct segsim_quantity_text {
    char text[32];
} segsim_quantity_text;

/* "450 ns", "3.531 ms": at most three decimals. */
segsim_quantity_text segsim_format_duration(segsim_ns duration);
segsim_quantity_text segsim_format_frequency(uint64_t hz);
segsim_quantity_text segsim_format_resistance(uint64_t ohms);
segsim_quantity_text segsim_format_capacitance(uint64_t picofarads);
segsim_quantity_text segsim_format_voltage(uint64_t millivolts);

#endif
