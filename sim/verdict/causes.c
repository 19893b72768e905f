#include "sim/verdict/causes.h"

#include "sim/base/text.h"

#define BIT(name) SEGSIM_DIAG_BIT(SEGSIM_DIAG_##name)

/* Each set holds the diagnostics that can follow from a fault at that stage. */
#define IN_PICTURE                                                                                 \
    (BIT(DISPLAY_LEFT_OFF) | BIT(HIDDEN_RAM) | BIT(UNWRITTEN_RAM) | BIT(UNWIRED_BITS) |            \
     BIT(WRONG_BOARD) | BIT(FLICKER))
#define IN_COMMANDS                                                                                \
    (IN_PICTURE | BIT(MISSED_KEY) | BIT(UNDOCUMENTED_COMMAND) | BIT(BAD_ADDRESS) |                 \
     BIT(ADDRESS_OVERFLOW) | BIT(EXTRA_BYTE) | BIT(UNADDRESSED_DATA) | BIT(SHORT_WRITE) |          \
     BIT(WRITE_IN_READ_MODE) | BIT(READ_OVERRUN) | BIT(FIXED_ADDRESS_BURST) |                      \
     BIT(BUZZER_NOT_CLEARED) | BIT(BUZZER_CUT))
#define IN_BYTES                                                                                   \
    (IN_COMMANDS | BIT(BIT_ORDER) | BIT(FOREIGN_TRAFFIC) | BIT(PARTIAL_BYTE) | BIT(MISSING_STOP) | \
     BIT(STOP_BLOCKED) | BIT(LOST_COMMAND) | BIT(NO_TRANSACTION))
#define IN_TIMING                                                                                  \
    (BIT(CLOCK_PULSE) | BIT(CLOCK_RATE) | BIT(SETUP) | BIT(HOLD) | BIT(STROBE_PULSE) |             \
     BIT(CLOCK_TO_STROBE) | BIT(READ_WAIT) | BIT(ACK_WIDTH) | BIT(EARLY_READ))
#define IN_EDGES (IN_BYTES | IN_TIMING | BIT(CONTENTION) | BIT(MISSING_ACK) | BIT(UNDRIVEN_DATA))

enum {
    PICTURE = SEGSIM_TROUBLE_PICTURE,
    KEYS = SEGSIM_TROUBLE_KEYS,
    TRAFFIC = SEGSIM_TROUBLE_TRAFFIC,
};

typedef struct possible_cause {
    segsim_diagnostic_id id;
    unsigned trouble; /* that it can explain without more evidence */
    segsim_diagnostic_set followers;
} possible_cause;

/* Ordered from the wires to the panel, since an earlier fault causes later ones. */
/* clang-format off */
static const possible_cause causes[] = {
    {SEGSIM_DIAG_SWAPPED_LINES,        PICTURE | KEYS, IN_EDGES | BIT(WRONG_CHIP) | BIT(SLOW_EDGE)},
    {SEGSIM_DIAG_WRONG_CHIP,           PICTURE | KEYS, IN_EDGES},
    {SEGSIM_DIAG_FLOATING_LINE,        KEYS | TRAFFIC, IN_EDGES},
    {SEGSIM_DIAG_SLOW_EDGE,            KEYS | TRAFFIC, IN_EDGES},
    {SEGSIM_DIAG_CLOCK_PULSE,          KEYS,           IN_BYTES | BIT(CONTENTION)},
    {SEGSIM_DIAG_UNDRIVEN_DATA,        PICTURE | KEYS, IN_BYTES},
    {SEGSIM_DIAG_BIT_ORDER,            PICTURE | KEYS, IN_BYTES},
    {SEGSIM_DIAG_NO_TRANSACTION,       PICTURE | KEYS, IN_BYTES},
    {SEGSIM_DIAG_FOREIGN_TRAFFIC,      PICTURE | KEYS, IN_BYTES | BIT(CONTENTION)},
    {SEGSIM_DIAG_LOST_COMMAND,         PICTURE,        IN_PICTURE | BIT(UNADDRESSED_DATA) | BIT(FIXED_ADDRESS_BURST)},
    {SEGSIM_DIAG_SETUP,                TRAFFIC,        IN_BYTES},
    {SEGSIM_DIAG_HOLD,                 TRAFFIC,        IN_BYTES},
    {SEGSIM_DIAG_STOP_BLOCKED,         TRAFFIC,        IN_BYTES},
    {SEGSIM_DIAG_PARTIAL_BYTE,         PICTURE | KEYS, IN_COMMANDS | BIT(MISSING_STOP)},
    {SEGSIM_DIAG_MISSING_STOP,         KEYS | TRAFFIC, IN_COMMANDS},
    {SEGSIM_DIAG_MISSING_ACK,          PICTURE | KEYS, 0},
    {SEGSIM_DIAG_EXTRA_BYTE,           PICTURE | KEYS, IN_PICTURE},
    {SEGSIM_DIAG_UNADDRESSED_DATA,     PICTURE,        IN_PICTURE | BIT(ADDRESS_OVERFLOW) | BIT(FIXED_ADDRESS_BURST)},
    {SEGSIM_DIAG_UNDOCUMENTED_COMMAND, PICTURE | KEYS, IN_PICTURE | BIT(BAD_ADDRESS)},
    {SEGSIM_DIAG_DISPLAY_LEFT_OFF,     PICTURE,        0},
    {SEGSIM_DIAG_FIXED_ADDRESS_BURST,  PICTURE,        BIT(UNWRITTEN_RAM) | BIT(UNWIRED_BITS)},
    {SEGSIM_DIAG_BAD_ADDRESS,          PICTURE,        BIT(UNWRITTEN_RAM) | BIT(UNWIRED_BITS)},
    {SEGSIM_DIAG_ADDRESS_OVERFLOW,     PICTURE,        BIT(UNWIRED_BITS)},
    {SEGSIM_DIAG_HIDDEN_RAM,           PICTURE,        0},
    {SEGSIM_DIAG_KEY_SHORT,            PICTURE | KEYS, 0},
    {SEGSIM_DIAG_WRONG_BOARD,          PICTURE,        BIT(UNWRITTEN_RAM) | BIT(UNWIRED_BITS)},
    {SEGSIM_DIAG_UNWRITTEN_RAM,        PICTURE,        0},
    {SEGSIM_DIAG_UNWIRED_BITS,         PICTURE,        0},
    {SEGSIM_DIAG_FLICKER,              PICTURE,        0},
    {SEGSIM_DIAG_EARLY_READ,           KEYS,           BIT(MISSED_KEY)},
    {SEGSIM_DIAG_CONTENTION,           KEYS,           BIT(MISSED_KEY)},
    {SEGSIM_DIAG_READ_WAIT,            KEYS,           BIT(MISSED_KEY)},
    {SEGSIM_DIAG_CLOCK_RATE,           KEYS,           BIT(MISSED_KEY)},
    {SEGSIM_DIAG_READ_OVERRUN,         KEYS,           0},
    {SEGSIM_DIAG_MISSED_KEY,           KEYS,           0},
};
/* clang-format on */

segsim_explanation segsim_explain(const segsim_diagnostics *diagnostics, unsigned trouble) {
    const possible_cause *proven = NULL;
    const possible_cause *suspect = NULL;
    segsim_explanation explanation = {.cause = SEGSIM_DIAG_COUNT};
    for (const possible_cause *each = causes; each < causes + SEGSIM_COUNT(causes); each++) {
        const segsim_harm harm = segsim_diagnostics_harm(diagnostics, each->id);
        if (harm != SEGSIM_HARM_NONE && (each->trouble & trouble)) {
            explanation.suspects |= SEGSIM_DIAG_BIT(each->id);
            suspect = suspect ? suspect : each;
        }
        proven = !proven && harm == SEGSIM_HARM_CERTAIN ? each : proven;
    }
    /* A suspect that garbled the traffic is preferred to a proven fault that follows from it. */
    const bool prefers_suspect = proven && suspect && suspect < proven &&
                                 (suspect->trouble & trouble & TRAFFIC) &&
                                 (suspect->followers & SEGSIM_DIAG_BIT(proven->id));
    const possible_cause *chosen = proven && !prefers_suspect ? proven : suspect;
    if (chosen) {
        explanation.cause = chosen->id;
        explanation.certain = chosen == proven;
        explanation.followers =
            chosen->followers & diagnostics->raised & ~SEGSIM_DIAG_BIT(chosen->id);
    }
    return explanation;
}
