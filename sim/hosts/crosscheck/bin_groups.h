/* How coverage bins are labelled, numbered and counted, in every family. */
#ifndef SEGSIM_CROSSCHECK_BIN_GROUPS_H
#define SEGSIM_CROSSCHECK_BIN_GROUPS_H

#include "sim/module/diagnostics/diagnostics.h"

enum {
    SEGSIM_GLITCH_NS = 100, /* a glitch is shorter than this */
};

/* What a chip must have for a bin to apply to it. */
enum {
    SEGSIM_NEEDS_KEYS = 1 << 0,
    SEGSIM_NEEDS_MODES = 1 << 1,
    SEGSIM_NEEDS_BUZZER = 1 << 2,
    SEGSIM_NEEDS_STROBE = 1 << 3,
    SEGSIM_NEEDS_TWO_WIRE = 1 << 4,
    SEGSIM_NEEDS_ACKS = 1 << 5,
    SEGSIM_NEEDS_REPLY_ON_DIO = 1 << 6,
    SEGSIM_NEEDS_SHORT_RAM = 1 << 7,
    SEGSIM_NEEDS_NO_WRAP = 1 << 8,
    SEGSIM_NEEDS_KEYS_ON_SEGS = 1 << 9,
    SEGSIM_NEEDS_MULTI_KEY_REPLY = 1 << 10,
};

typedef struct segsim_bin_label {
    const char *name;
    unsigned needs;
    segsim_diagnostic_set diagnostics; /* each report of one of these is a hit */
} segsim_bin_label;

typedef struct segsim_bin_labels {
    const segsim_bin_label *list;
    unsigned count;
} segsim_bin_labels;

/* Situations that every family has. Those that come in threes are in the order CLK, data, STB. */
typedef enum segsim_situation {
    SEGSIM_SAW_CLOCK_1KHZ,
    SEGSIM_SAW_CLOCK_TO_10KHZ,
    SEGSIM_SAW_CLOCK_TO_100KHZ,
    SEGSIM_SAW_CLOCK_UNDER_LIMIT,
    SEGSIM_SAW_CLOCK_AT_LIMIT,
    SEGSIM_SAW_CLOCK_PAST_LIMIT,
    SEGSIM_SAW_CLK_GLITCH,
    SEGSIM_SAW_DATA_GLITCH,
    SEGSIM_SAW_STB_GLITCH,
    SEGSIM_SAW_CLK_TIE,
    SEGSIM_SAW_DATA_TIE,
    SEGSIM_SAW_STB_TIE,
    SEGSIM_SAW_COMMAND_TIE,
    SEGSIM_SAW_KEY_TIE,
    SEGSIM_SAW_LINES_TOGETHER,
    SEGSIM_SAW_CLK_LOW_AT_POWER_ON,
    SEGSIM_SAW_DATA_LOW_AT_POWER_ON,
    SEGSIM_SAW_STB_LOW_AT_POWER_ON,
    SEGSIM_SAW_POWER_IN_TRANSACTION,
    SEGSIM_SAW_POWER_WHILE_PULLING,
    SEGSIM_SAW_POWER_WHILE_ON,
    SEGSIM_SAW_POWER_WITH_KEYS,
    SEGSIM_SAW_CUT_COMMAND,
    SEGSIM_SAW_CUT_REPLY,
    SEGSIM_SAW_REPEATED_START,
    SEGSIM_SAW_BLOCKED_STOP,
    SEGSIM_SAW_OVER_READ,
    SEGSIM_SAW_IDLE_CLOCKS,
    SEGSIM_SAW_EXTRA_BYTE,
    SEGSIM_SAW_CONTENTION,
    SEGSIM_SAW_SLOW_EDGE,
    SEGSIM_SAW_COMMANDS_IN_A_CYCLE,
    SEGSIM_SAW_KEYS_BEFORE_SAMPLE,
    SEGSIM_SAW_KEYS_AFTER_SAMPLE,
    SEGSIM_SAW_KEYS_BEFORE_LATCH,
    SEGSIM_SAW_KEYS_AFTER_LATCH,
    SEGSIM_SAW_NO_KEY_READ,
    SEGSIM_SAW_SEVERAL_KEYS_READ,
    SEGSIM_SAW_KEY_SHORT,
    SEGSIM_SAW_LONG_WAIT_ON,
    SEGSIM_SAW_LONG_WAIT_WITH_KEYS,
    SEGSIM_SAW_OSCILLATOR_FAR_SLOW,
    SEGSIM_SAW_OSCILLATOR_SLOW,
    SEGSIM_SAW_OSCILLATOR_NOMINAL,
    SEGSIM_SAW_OSCILLATOR_FAST,
    SEGSIM_SAW_OSCILLATOR_FAR_FAST,
    SEGSIM_SITUATION_COUNT,
} segsim_situation;

/* The comments say what numbers the bins within a group. */
enum {
    SEGSIM_BINS_COMMAND,       /* the byte */
    SEGSIM_BINS_STATE,         /* effect * the family's count of states + state */
    SEGSIM_BINS_RAM,           /* the address */
    SEGSIM_BINS_DATA,          /* the byte */
    SEGSIM_BINS_CUT,           /* the clocks of a data byte that was cut */
    SEGSIM_BINS_KEY,           /* its bit in segsim_keys */
    SEGSIM_BINS_SITUATION,     /* a segsim_situation */
    SEGSIM_BINS_OWN_SITUATION, /* its place among the family's situations */
    SEGSIM_BINS_OWN,           /* the first of the groups that a family defines */
    SEGSIM_BIN_GROUP_COUNT = SEGSIM_BINS_OWN + 4,
    SEGSIM_BINS_IN_A_GROUP = 256,
};

typedef struct segsim_bins {
    uint64_t hits[SEGSIM_BIN_GROUP_COUNT][SEGSIM_BINS_IN_A_GROUP];
} segsim_bins;

#endif
