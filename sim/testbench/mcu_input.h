/* What a user does to an MCU while it runs. It is plain data, so it can be logged and repeated. */
#ifndef SEGSIM_TESTBENCH_MCU_INPUT_H
#define SEGSIM_TESTBENCH_MCU_INPUT_H

#include "sim/module/board/wires.h"

enum {
    SEGSIM_MAX_SERIAL_INPUT = 512
};

typedef enum segsim_mcu_input_kind {
    SEGSIM_INPUT_HOLD,   /* holds a pin low or high, as a button would, or lets it go */
    SEGSIM_INPUT_ANALOG, /* sets the voltage that the ADC measures on a pin */
    SEGSIM_INPUT_SERIAL,
    SEGSIM_INPUT_RESET, /* of the MCU alone */
} segsim_mcu_input_kind;

typedef struct segsim_mcu_input {
    segsim_mcu_input_kind kind;
    char pin[32];
    segsim_drive drive;
    uint32_t millivolts;
    size_t count;
    uint8_t bytes[SEGSIM_MAX_SERIAL_INPUT];
} segsim_mcu_input;

typedef struct segsim_timed_input {
    segsim_ns time;
    segsim_mcu_input input;
} segsim_timed_input;

/* A hold's value is low, high, 0, 1, z or release. An analog input's is a voltage. */
bool segsim_make_pin_input(segsim_mcu_input_kind kind, const char *pin, const char *value,
                           segsim_mcu_input *input, segsim_error *error);

/* With `has_escapes`, the text may hold \n, \r, \t, \\ and \xNN. */
bool segsim_make_serial_input(const char *text, bool has_escapes, segsim_mcu_input *input,
                              segsim_error *error);

/* "D2=low", "A0=2.5V", or text with escapes. A reset takes no text. */
bool segsim_parse_mcu_input(segsim_mcu_input_kind kind, const char *text, segsim_mcu_input *input,
                            segsim_error *error);

/* Whether the text starts with "TIME=". */
bool segsim_input_has_time(segsim_mcu_input_kind kind, const char *text);

/* As segsim_parse_mcu_input(), after an optional "TIME=". A reset's text is its time. */
bool segsim_parse_timed_input(segsim_mcu_input_kind kind, const char *text, segsim_ns *time,
                              segsim_mcu_input *input, segsim_error *error);

#endif
