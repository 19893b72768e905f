/* Measures how long a host gives each released line to rise, and so how much capacitance it could
 * drive. This does not depend on the capacitance that the board has. */
#ifndef SEGSIM_DIAGNOSTICS_MARGIN_H
#define SEGSIM_DIAGNOSTICS_MARGIN_H

#include "sim/module/board/wires.h"

/* The masks have a bit for each segsim_line. */
typedef struct segsim_rise_meter {
    segsim_ns record_safe_at; /* after this, no watched line can have a shorter rise time than the
                                 shortest so far */
    unsigned watched;         /* released, and not known to be driven since */
    unsigned by_chip;         /* of those, the ones that the chip let go of */
    segsim_ns released[SEGSIM_LINE_COUNT];
    segsim_ns shortest[SEGSIM_LINE_COUNT];      /* SEGSIM_MAX_TIME until the line is needed */
    uint16_t longest_steady[SEGSIM_LINE_COUNT]; /* that the datasheet asks of a high level */
} segsim_rise_meter;

typedef struct segsim_margin {
    bool measured; /* the host relied on a pull-up */
    segsim_line line;
    segsim_ns time; /* that this line had to rise */
    uint32_t pull_up_ohms;
    uint64_t capacitance_pf;
} segsim_margin;

void segsim_rise_meter_start(segsim_rise_meter *meter, const segsim_ratings *ratings);

static inline void segsim_rise_meter_wait_for(segsim_rise_meter *meter, segsim_line line) {
    const segsim_ns safe_at =
        meter->released[line] + meter->shortest[line] + meter->longest_steady[line];
    meter->record_safe_at = segsim_max(meter->record_safe_at, safe_at);
}

static inline void segsim_rise_meter_release(segsim_rise_meter *meter, segsim_line line,
                                             bool by_chip, segsim_ns now) {
    const unsigned bit = 1U << line;
    meter->watched |= bit;
    meter->by_chip = (meter->by_chip & ~bit) | (by_chip ? bit : 0);
    meter->released[line] = now;
    segsim_rise_meter_wait_for(meter, line);
}

/* These lines must have been high for `steady` by now. */
static inline void segsim_rise_meter_need(segsim_rise_meter *meter, unsigned lines,
                                          segsim_ns steady, segsim_ns now) {
    for (lines &= meter->watched; lines; lines &= lines - 1) {
        const int line = __builtin_ctz(lines);
        const segsim_ns age = now - meter->released[line];
        meter->shortest[line] = segsim_min(meter->shortest[line], age - segsim_min(age, steady));
    }
}

/* Stops watching these lines, and works out `record_safe_at` for the rest. */
static inline void segsim_rise_meter_prune(segsim_rise_meter *meter, unsigned driven) {
    meter->watched &= ~driven;
    meter->record_safe_at = 0;
    for (unsigned lines = meter->watched; lines; lines &= lines - 1) {
        segsim_rise_meter_wait_for(meter, (segsim_line)__builtin_ctz(lines));
    }
}

/* For the line that tolerates the least. */
segsim_margin segsim_rise_meter_margin(const segsim_rise_meter *meter, const segsim_wires *wires);

#endif
