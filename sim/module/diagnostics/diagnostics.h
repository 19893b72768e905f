/* The driver mistakes that segsim can name, and the list of those found in one run. */
#ifndef SEGSIM_DIAGNOSTICS_H
#define SEGSIM_DIAGNOSTICS_H

#include <stddef.h>

#include "sim/base/clock.h"
#include "sim/base/error.h"

typedef enum segsim_diagnostic_level {
    SEGSIM_LEVEL_NOTE,
    SEGSIM_LEVEL_WARNING,
    SEGSIM_LEVEL_ERROR,
} segsim_diagnostic_level;

typedef enum segsim_diagnostic_id {
    SEGSIM_DIAG_CLOCK_PULSE,
    SEGSIM_DIAG_CLOCK_RATE,
    SEGSIM_DIAG_SETUP,
    SEGSIM_DIAG_HOLD,
    SEGSIM_DIAG_STROBE_PULSE,
    SEGSIM_DIAG_CLOCK_TO_STROBE,
    SEGSIM_DIAG_READ_WAIT,
    SEGSIM_DIAG_ACK_WIDTH,
    SEGSIM_DIAG_SLOW_EDGE,
    SEGSIM_DIAG_CONTENTION,
    SEGSIM_DIAG_STOP_BLOCKED,
    SEGSIM_DIAG_MISSING_STOP,
    SEGSIM_DIAG_MISSING_ACK,
    SEGSIM_DIAG_PARTIAL_BYTE,
    SEGSIM_DIAG_BAD_ADDRESS,
    SEGSIM_DIAG_ADDRESS_OVERFLOW,
    SEGSIM_DIAG_UNDOCUMENTED_COMMAND,
    SEGSIM_DIAG_EXTRA_BYTE,
    SEGSIM_DIAG_UNADDRESSED_DATA,
    SEGSIM_DIAG_SHORT_WRITE,
    SEGSIM_DIAG_WRITE_IN_READ_MODE,
    SEGSIM_DIAG_READ_OVERRUN,
    SEGSIM_DIAG_BIT_ORDER,
    SEGSIM_DIAG_DISPLAY_LEFT_OFF,
    SEGSIM_DIAG_HIDDEN_RAM,
    SEGSIM_DIAG_UNWRITTEN_RAM,
    SEGSIM_DIAG_KEY_SHORT,
    SEGSIM_DIAG_BUZZER_NOT_CLEARED,
    SEGSIM_DIAG_BUZZER_CUT,
    SEGSIM_DIAG_MISSED_KEY,
    SEGSIM_DIAG_NO_TRANSACTION,
    SEGSIM_DIAG_SWAPPED_LINES,
    SEGSIM_DIAG_WRONG_CHIP,
    SEGSIM_DIAG_FOREIGN_TRAFFIC,
    SEGSIM_DIAG_UNDRIVEN_DATA,
    SEGSIM_DIAG_LOST_COMMAND,
    SEGSIM_DIAG_EARLY_READ,
    SEGSIM_DIAG_FIXED_ADDRESS_BURST,
    SEGSIM_DIAG_UNWIRED_BITS,
    SEGSIM_DIAG_WRONG_BOARD,
    SEGSIM_DIAG_FLICKER,
    SEGSIM_DIAG_FLOATING_LINE,
    SEGSIM_DIAG_LOGIC_LEVEL,
    SEGSIM_DIAG_SUPPLY_RANGE,
    SEGSIM_DIAG_PULL_UP_RANGE,
    SEGSIM_DIAG_COUNT,
} segsim_diagnostic_id;

/* A bit for each segsim_diagnostic_id. */
typedef uint64_t segsim_diagnostic_set;

#define SEGSIM_DIAG_BIT(id) ((segsim_diagnostic_set)1 << (id))

/* Whether a diagnostic changed the picture or the keys in this run. */
typedef enum segsim_harm {
    SEGSIM_HARM_NONE,
    SEGSIM_HARM_UNLIKELY, /* taken as harmless, unless something is wrong that it could explain */
    SEGSIM_HARM_POSSIBLE,
    SEGSIM_HARM_CERTAIN,
} segsim_harm;

typedef struct segsim_diagnostic_info {
    const char *name; /* stable: users' files name it */
    segsim_diagnostic_level level;
    segsim_harm harm; /* unless there is evidence of more */
    const char *cure;
    const char *assumption; /* what segsim assumes that the chip then does, or NULL */
} segsim_diagnostic_info;

extern const segsim_diagnostic_info segsim_diagnostic_table[SEGSIM_DIAG_COUNT];

bool segsim_find_diagnostic(const char *name, segsim_diagnostic_id *id, segsim_error *error);

/* Adds the ids of a set, with commas between. */
void segsim_append_ids(char *buffer, size_t size, segsim_diagnostic_set ids);

/* "note", "warning" or "error". */
const char *segsim_level_name(segsim_diagnostic_level level);

typedef struct segsim_diagnostic {
    segsim_diagnostic_id id;
    segsim_ns time; /* of the first */
    uint64_t count;
    segsim_harm harm;       /* of the worst */
    const char *assumption; /* may be NULL */
    const char *cure;       /* the table's, unless the chip's family has a better one */
    char message[400];      /* about the first, as a sentence */
} segsim_diagnostic;

typedef struct segsim_diagnostics {
    segsim_diagnostic_set raised;
    size_t count;
    uint8_t index[SEGSIM_DIAG_COUNT];
    segsim_diagnostic list[SEGSIM_DIAG_COUNT]; /* in the order found */
} segsim_diagnostics;

/* Counts one occurrence. The message's arguments are only evaluated for the first. */
#define SEGSIM_RAISE(diagnostics, id, time, ...)                                                   \
    (segsim_diagnostics_repeat(diagnostics, id)                                                    \
         ? (void)0                                                                                 \
         : segsim_diagnostics_add(diagnostics, id, time, __VA_ARGS__))

bool segsim_diagnostics_repeat(segsim_diagnostics *diagnostics, segsim_diagnostic_id id);
void segsim_diagnostics_add(segsim_diagnostics *diagnostics, segsim_diagnostic_id id,
                            segsim_ns time, const char *format, ...) SEGSIM_PRINTF(4)
    __attribute__((cold));

/* NULL if the diagnostic has not been raised. */
segsim_diagnostic *segsim_diagnostics_get(segsim_diagnostics *diagnostics, segsim_diagnostic_id id);

/* How often it has been raised. */
static inline uint64_t segsim_diagnostics_count(const segsim_diagnostics *diagnostics,
                                                segsim_diagnostic_id id) {
    return (diagnostics->raised & SEGSIM_DIAG_BIT(id))
               ? diagnostics->list[diagnostics->index[id]].count
               : 0;
}

/* How often those of a set have been raised, in all. */
static inline uint64_t segsim_diagnostics_total(const segsim_diagnostics *diagnostics,
                                                segsim_diagnostic_set ids) {
    uint64_t total = 0;
    for (ids &= diagnostics->raised; ids; ids &= ids - 1) {
        total += diagnostics->list[diagnostics->index[__builtin_ctzll(ids)]].count;
    }
    return total;
}

/* SEGSIM_HARM_NONE if it has not been raised. */
static inline segsim_harm segsim_diagnostics_harm(const segsim_diagnostics *diagnostics,
                                                  segsim_diagnostic_id id) {
    return (diagnostics->raised & SEGSIM_DIAG_BIT(id))
               ? diagnostics->list[diagnostics->index[id]].harm
               : SEGSIM_HARM_NONE;
}

/* Records that a diagnostic's fault did at least this much harm. It does nothing for one that was
 * not raised. */
void segsim_diagnostics_blame(segsim_diagnostics *diagnostics, segsim_diagnostic_id id,
                              segsim_harm harm);

/* The diagnostics that fail a run: errors, and with `strict` warnings too. */
segsim_diagnostic_set segsim_diagnostics_failing(const segsim_diagnostics *diagnostics,
                                                 bool strict);

#endif
