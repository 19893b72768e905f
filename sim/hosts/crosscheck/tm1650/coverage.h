/* The coverage bins of the TM1650. Its figures are those of docs/tm1650.md. */
#ifndef SEGSIM_CROSSCHECK_TM1650_COVERAGE_H
#define SEGSIM_CROSSCHECK_TM1650_COVERAGE_H

#include "models/tm1650/command.h"
#include "models/tm1650/keys.h"
#include "models/tm1650/tm1650.h"
#include "sim/hosts/crosscheck/monitor.h"

/* In oscillator cycles. */
enum {
    SEGSIM_TM1650_SLOT = 256,
    SEGSIM_TM1650_FRAME = 1024,
    SEGSIM_TM1650_SCAN = 5120,
    SEGSIM_TM1650_PULSE_START = 16,
    SEGSIM_TM1650_CYCLES_A_LEVEL = 28,
    SEGSIM_TM1650_KEY_SCAN = 5104, /* its first position */
    SEGSIM_TM1650_KEY_PULSE = 4,
};

enum {
    SEGSIM_TM1650_LEVELS = 8,
    SEGSIM_TM1650_POINT = 0x80,
    SEGSIM_TM1650_WAKING_LINES = 4, /* KI1 to KI4 */
    SEGSIM_TM1650_LONG_WAIT_FRAMES = 24,
};

/* What a transaction does. Those from DISPLAY_OFF on are control bytes. */
typedef enum segsim_tm1650_effect {
    SEGSIM_TM1650_EFFECT_UNKNOWN,
    SEGSIM_TM1650_EFFECT_READ,
    SEGSIM_TM1650_EFFECT_WRITE,
    SEGSIM_TM1650_EFFECT_DISPLAY_OFF,
    SEGSIM_TM1650_EFFECT_STANDBY,
    SEGSIM_TM1650_EFFECT_SEVEN_SEGMENTS,
    SEGSIM_TM1650_EFFECT_EIGHT_SEGMENTS,
    SEGSIM_TM1650_EFFECT_COUNT,
} segsim_tm1650_effect;

/* The state of the chip as a byte acts. Several hold at once, and all but OFF need a running scan.
 */
typedef enum segsim_tm1650_state {
    SEGSIM_TM1650_STATE_OFF,
    SEGSIM_TM1650_STATE_STANDBY,
    SEGSIM_TM1650_STATE_SEVEN_SEGMENTS,
    SEGSIM_TM1650_STATE_KEY_UNCONFIRMED, /* one scan has seen a new key */
    SEGSIM_TM1650_STATE_KEY_INTERRUPT,
    SEGSIM_TM1650_STATE_KEY_READ, /* a key is held, and its interrupt has been cleared */
    SEGSIM_TM1650_STATE_SLOT_START,
    SEGSIM_TM1650_STATE_BEFORE_PULSE,
    SEGSIM_TM1650_STATE_IN_PULSE,
    SEGSIM_TM1650_STATE_AFTER_PULSE,
    SEGSIM_TM1650_STATE_SLOT_END,
    SEGSIM_TM1650_STATE_BEFORE_KEY_SCAN,
    SEGSIM_TM1650_STATE_KEY_SCAN,
    SEGSIM_TM1650_STATE_SCAN_END,
    SEGSIM_TM1650_STATE_SCAN_START,
    SEGSIM_TM1650_STATE_COUNT,
} segsim_tm1650_state;

/* In oscillator cycles. */
static inline unsigned segsim_tm1650_pulse_cycles(const segsim_registers *registers) {
    return SEGSIM_TM1650_CYCLES_A_LEVEL * (registers->brightness + 1U);
}

extern const segsim_family_coverage segsim_tm1650_coverage;

#endif
