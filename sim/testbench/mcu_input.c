#include "sim/testbench/mcu_input.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"

static bool parse_drive(const char *text, segsim_drive *drive, segsim_error *error) {
    static const struct {
        const char *word;
        segsim_drive drive;
    } words[] = {
        {"low", SEGSIM_DRIVE_LOW}, {"0", SEGSIM_DRIVE_LOW},      {"high", SEGSIM_DRIVE_HIGH},
        {"1", SEGSIM_DRIVE_HIGH},  {"z", SEGSIM_DRIVE_RELEASED}, {"release", SEGSIM_DRIVE_RELEASED},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(words); i++) {
        if (segsim_same_name(text, words[i].word)) {
            *drive = words[i].drive;
            return true;
        }
    }
    return SEGSIM_FAIL(error, "\"%.60s\" is no level; write low, high or release", text);
}

bool segsim_make_pin_input(segsim_mcu_input_kind kind, const char *pin, const char *value,
                           segsim_mcu_input *input, segsim_error *error) {
    *input = (segsim_mcu_input){.kind = kind};
    snprintf(input->pin, sizeof input->pin, "%s", pin);
    if (kind == SEGSIM_INPUT_HOLD) {
        return parse_drive(value, &input->drive, error);
    }
    /* The parser reads 0 V and then refuses it, since it is no supply. An input may have it. */
    input->millivolts = UINT32_MAX;
    return segsim_parse_voltage(value, &input->millivolts, error) || !input->millivolts;
}

/* `*text` is just past a backslash. */
static bool take_escape(const char **text, uint8_t *byte, segsim_error *error) {
    static const char letters[] = "nrt\\";
    const char *at = *text;
    const char *letter = *at ? strchr(letters, *at) : NULL;
    if (letter) {
        *byte = (uint8_t) "\n\r\t\\"[letter - letters];
        *text += 1;
    } else if (*at == 'x' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
        *byte = (uint8_t)strtoul((char[]){at[1], at[2], '\0'}, NULL, 16);
        *text += 3;
    } else {
        return SEGSIM_FAIL(error, "a backslash starts \\n, \\r, \\t or \\xNN; write \\\\ for one "
                                  "that is meant as it is");
    }
    return true;
}

bool segsim_make_serial_input(const char *text, bool has_escapes, segsim_mcu_input *input,
                              segsim_error *error) {
    *input = (segsim_mcu_input){.kind = SEGSIM_INPUT_SERIAL};
    while (*text) {
        uint8_t byte = (uint8_t)*text++;
        if (has_escapes && byte == '\\' && !take_escape(&text, &byte, error)) {
            return false;
        }
        if (input->count == SEGSIM_MAX_SERIAL_INPUT) {
            return SEGSIM_FAIL(error, "the text is longer than %d bytes; send it in parts",
                               SEGSIM_MAX_SERIAL_INPUT);
        }
        input->bytes[input->count++] = byte;
    }
    return input->count || SEGSIM_FAIL(error, "there is no text to send; write some");
}

bool segsim_parse_mcu_input(segsim_mcu_input_kind kind, const char *text, segsim_mcu_input *input,
                            segsim_error *error) {
    if (kind == SEGSIM_INPUT_RESET) {
        *input = (segsim_mcu_input){.kind = kind};
        return true;
    }
    if (kind == SEGSIM_INPUT_SERIAL) {
        return segsim_make_serial_input(text, true, input, error);
    }
    char pin[sizeof input->pin];
    const char *equals = strchr(text, '=');
    if (!equals) {
        return SEGSIM_FAIL(error, "\"%.60s\" lacks a pin or its value; write them as in %s", text,
                           kind == SEGSIM_INPUT_HOLD ? "D2=low" : "A0=2.5V");
    }
    snprintf(pin, sizeof pin, "%.*s", (int)(equals - text), text);
    return segsim_make_pin_input(kind, pin, equals + 1, input, error);
}

/* A pin's name may start with a digit, and serial text may hold an "=", so neither alone shows
 * that a time comes first. */
bool segsim_input_has_time(segsim_mcu_input_kind kind, const char *text) {
    const char *equals = strchr(text, '=');
    if (!equals || kind != SEGSIM_INPUT_SERIAL) {
        return equals && strchr(equals + 1, '=');
    }
    char start[64];
    const int length = snprintf(start, sizeof start, "%.*s", (int)(equals - text), text);
    return (size_t)length < sizeof start && isdigit((unsigned char)text[*text == '.']) &&
           segsim_looks_like_duration(start);
}

bool segsim_parse_timed_input(segsim_mcu_input_kind kind, const char *text, segsim_ns *time,
                              segsim_mcu_input *input, segsim_error *error) {
    *time = 0;
    if (kind == SEGSIM_INPUT_RESET || segsim_input_has_time(kind, text)) {
        char start[64];
        const size_t length = kind == SEGSIM_INPUT_RESET ? strlen(text) : strcspn(text, "=");
        snprintf(start, sizeof start, "%.*s", (int)length, text);
        text += length + (text[length] != '\0');
        if (!segsim_parse_duration(start, time, error)) {
            return false;
        }
    }
    return segsim_parse_mcu_input(kind, text, input, error);
}
