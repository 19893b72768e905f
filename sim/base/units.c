#include "sim/base/units.h"

#include <inttypes.h>
#include <string.h>

#include "sim/base/text.h"

typedef struct unit {
    const char *name;
    uint64_t size;
} unit;

typedef struct quantity {
    const char *noun;
    const char *cure;
    const unit *units;
    size_t unit_count;
    uint64_t largest;
    const char *largest_text;
} quantity;

/* A number as typed, so that "0.1s" is exact. */
typedef struct decimal {
    uint64_t whole;
    const char *fraction;
    size_t fraction_digits;
    bool overflowed;
} decimal;

/* Micro is both U+00B5 and the Greek letter; ohm is both U+2126 and the Greek letter. */
static const unit time_units[] = {
    {"ns", 1},         {"us", SEGSIM_US},    {"\u00B5s", SEGSIM_US},      {"\u03BCs", SEGSIM_US},
    {"ms", SEGSIM_MS}, {"s", SEGSIM_SECOND}, {"min", 60 * SEGSIM_SECOND}, {"h", SEGSIM_HOUR},
};
static const unit frequency_units[] = {{"Hz", 1}, {"kHz", 1000}, {"MHz", 1000000}};
static const unit resistance_units[] = {
    {"R", 1},       {"ohm", 1},        {"\u03A9", 1},        {"\u2126", 1},
    {"k", 1000},    {"kohm", 1000},    {"k\u03A9", 1000},    {"k\u2126", 1000},
    {"M", 1000000}, {"Mohm", 1000000}, {"M\u03A9", 1000000}, {"M\u2126", 1000000},
};
static const unit capacitance_units[] = {
    {"pF", 1},       {"p", 1},       {"nF", 1000},         {"n", 1000},
    {"uF", 1000000}, {"u", 1000000}, {"\u00B5F", 1000000}, {"\u03BCF", 1000000},
};
static const unit voltage_units[] = {{"mV", 1}, {"V", 1000}};

static const quantity duration_quantity = {
    "duration",      "write a number and one of ns, us, ms, s, min or h, like \"20ms\"",
    time_units,      SEGSIM_COUNT(time_units),
    SEGSIM_MAX_TIME, "100 years",
};
static const quantity frequency_quantity = {
    "frequency",     "write a number and Hz, kHz or MHz, like \"100kHz\"",
    frequency_units, SEGSIM_COUNT(frequency_units),
    1000000000,      "1000 MHz",
};
static const quantity resistance_quantity = {
    "resistance",     "write a number and R, k or M, like \"10k\"",
    resistance_units, SEGSIM_COUNT(resistance_units),
    100000000,        "100M",
};
static const quantity capacitance_quantity = {
    "capacitance",     "write a number and pF, nF or uF, like \"100pF\"",
    capacitance_units, SEGSIM_COUNT(capacitance_units),
    100000000,         "100uF",
};
static const quantity voltage_quantity = {
    "voltage",     "write a number and V, like \"3.3V\"",
    voltage_units, SEGSIM_COUNT(voltage_units),
    50000,         "50V",
};

static const char digits[] = "0123456789";

static const char *skip_spaces(const char *text) {
    for (;;) {
        const char *rest = text;
        const uint32_t code = segsim_next_char(&rest);
        if (code != ' ' && code != '\t' && code != 0xA0 && code != 0x202F && code != 0x3000) {
            return text;
        }
        text = rest;
    }
}

static const char *read_whole(const char *text, decimal *number) {
    for (; *text >= '0' && *text <= '9'; text++) {
        number->overflowed |= __builtin_mul_overflow(number->whole, 10, &number->whole);
        number->overflowed |= __builtin_add_overflow(number->whole, *text - '0', &number->whole);
    }
    return text;
}

static const char *read_fraction(const char *text, decimal *number) {
    number->fraction = text;
    number->fraction_digits = strspn(text, digits);
    return text + number->fraction_digits;
}

/* Digits may follow a one-letter prefix, as in "4k7" or "3V3". */
static const unit *read_unit(const quantity *kind, const char *text, decimal *number) {
    for (size_t i = 0; i < kind->unit_count; i++) {
        const unit *candidate = &kind->units[i];
        const char *rest = segsim_after_prefix(text, candidate->name);
        decimal extended = *number;
        const bool takes_digits = kind == &resistance_quantity || kind == &voltage_quantity;
        if (rest && takes_digits && !candidate->name[1] && !number->fraction) {
            rest = read_fraction(rest, &extended);
        }
        if (rest && !*skip_spaces(rest)) {
            *number = extended;
            return candidate;
        }
    }
    return NULL;
}

/* Long multiplication from the last digit up, which shows whether anything is left over. */
static uint64_t scale_fraction(const decimal *number, uint64_t size, bool *exact) {
    uint64_t carry = 0;
    *exact = true;
    for (size_t i = number->fraction_digits; i-- > 0;) {
        carry += (uint64_t)(number->fraction[i] - '0') * size;
        *exact = *exact && carry % 10 == 0;
        carry /= 10;
    }
    return carry;
}

static bool parse(const quantity *kind, const char *text, uint64_t *value, segsim_error *error) {
    decimal number = {0};
    const char *start = skip_spaces(text);
    const char *rest = read_whole(start, &number);
    bool has_digits = rest != start;
    if (*rest == '.') {
        rest = read_fraction(rest + 1, &number);
        has_digits = has_digits || number.fraction_digits;
    }
    if (has_digits && *rest == ',') {
        return SEGSIM_FAIL(error, "the comma in \"%.60s\" is ambiguous; use a point for decimals",
                           text);
    }
    rest = skip_spaces(rest);
    if (has_digits && !*rest) {
        return SEGSIM_FAIL(error, "\"%.60s\" has no unit; %s", text, kind->cure);
    }
    const unit *found = has_digits ? read_unit(kind, rest, &number) : NULL;
    if (!found) {
        return SEGSIM_FAIL(error, "\"%.60s\" is not a %s; %s", text, kind->noun, kind->cure);
    }
    bool exact = true;
    const uint64_t fraction = scale_fraction(&number, found->size, &exact);
    if (number.overflowed || number.whole > kind->largest / found->size ||
        number.whole * found->size + fraction > kind->largest) {
        return SEGSIM_FAIL(error, "\"%.60s\" is past the limit of %s", text, kind->largest_text);
    }
    if (!exact) {
        return SEGSIM_FAIL(error, "\"%.60s\" is finer than 1 %s; round it", text,
                           kind->units[0].name);
    }
    *value = number.whole * found->size + fraction;
    return true;
}

static bool parse_32(const quantity *kind, const char *text, uint32_t *value, segsim_error *error) {
    uint64_t wide = 0;
    if (!parse(kind, text, &wide, error)) {
        return false;
    }
    *value = (uint32_t)wide;
    return true;
}

bool segsim_parse_duration(const char *text, segsim_ns *duration, segsim_error *error) {
    return parse(&duration_quantity, text, duration, error);
}

bool segsim_looks_like_duration(const char *text) {
    const char *start = skip_spaces(text);
    const size_t length = strspn(start, "0123456789.,");
    return strcspn(start, digits) < length &&
           read_unit(&duration_quantity, skip_spaces(start + length), &(decimal){0});
}

bool segsim_parse_frequency(const char *text, uint32_t *hz, segsim_error *error) {
    return parse_32(&frequency_quantity, text, hz, error) &&
           (*hz || SEGSIM_FAIL(error, "a frequency cannot be 0; %s", frequency_quantity.cure));
}

bool segsim_parse_resistance(const char *text, uint32_t *ohms, segsim_error *error) {
    return parse_32(&resistance_quantity, text, ohms, error);
}

bool segsim_parse_capacitance(const char *text, uint32_t *picofarads, segsim_error *error) {
    return parse_32(&capacitance_quantity, text, picofarads, error);
}

bool segsim_parse_voltage(const char *text, uint32_t *millivolts, segsim_error *error) {
    return parse_32(&voltage_quantity, text, millivolts, error) &&
           (*millivolts || SEGSIM_FAIL(error, "a voltage cannot be 0; %s", voltage_quantity.cure));
}

bool segsim_parse_signed_voltage(const char *text, segsim_signed_voltage *voltage,
                                 segsim_error *error) {
    const char *rest = text;
    const uint32_t sign = segsim_next_char(&rest);
    const bool is_negative = sign == '-' || sign == 0x2212;
    uint32_t size = 0;
    if (!parse_32(&voltage_quantity, is_negative || sign == '+' ? rest : text, &size, error)) {
        return false;
    }
    *voltage = (segsim_signed_voltage){true, is_negative ? -(int32_t)size : (int32_t)size};
    return true;
}

bool segsim_parse_number(const char *text, uint64_t low, uint64_t high, uint64_t *number,
                         segsim_error *error) {
    decimal parsed = {0};
    const char *rest = read_whole(text, &parsed);
    if (rest == text || *rest || parsed.overflowed || parsed.whole < low || parsed.whole > high) {
        return SEGSIM_FAIL(error, "\"%.60s\" is not a whole number from %" PRIu64 " to %" PRIu64,
                           text, low, high);
    }
    *number = parsed.whole;
    return true;
}

/* `units` ascend. Digits are cut, not rounded, so a value under a limit never prints as the limit.
 */
static segsim_quantity_text format(uint64_t value, const unit *units, size_t count) {
    const unit *chosen = &units[0];
    for (size_t i = 1; i < count && value >= units[i].size; i++) {
        chosen = &units[i];
    }
    segsim_quantity_text result;
    const int length = snprintf(result.text, sizeof result.text, "%" PRIu64 ".%03" PRIu64,
                                value / chosen->size, value % chosen->size * 1000 / chosen->size);
    char *end = result.text + length;
    while (end[-1] == '0') {
        end--;
    }
    end[end[-1] == '.' ? -1 : 0] = '\0';
    segsim_append(result.text, sizeof result.text, " %s", chosen->name);
    return result;
}

segsim_quantity_text segsim_format_duration(segsim_ns duration) {
    static const unit units[] = {
        {"ns", 1}, {"us", SEGSIM_US}, {"ms", SEGSIM_MS}, {"s", SEGSIM_SECOND}, {"h", SEGSIM_HOUR},
    };
    return format(duration, units, SEGSIM_COUNT(units));
}

segsim_quantity_text segsim_format_frequency(uint64_t hz) {
    return format(hz, frequency_units, SEGSIM_COUNT(frequency_units));
}

segsim_quantity_text segsim_format_resistance(uint64_t ohms) {
    static const unit units[] = {{"ohm", 1}, {"k", 1000}, {"M", 1000000}};
    return format(ohms, units, SEGSIM_COUNT(units));
}

segsim_quantity_text segsim_format_capacitance(uint64_t picofarads) {
    static const unit units[] = {{"pF", 1}, {"nF", 1000}, {"uF", 1000000}};
    return format(picofarads, units, SEGSIM_COUNT(units));
}

segsim_quantity_text segsim_format_voltage(uint64_t millivolts) {
    return format(millivolts, voltage_units, SEGSIM_COUNT(voltage_units));
}
