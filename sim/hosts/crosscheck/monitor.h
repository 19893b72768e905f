/* Fills the coverage bins from what happens at the pins, in the registers and in the diagnostics.
 * It does not see what the stimulus intended. */
#ifndef SEGSIM_CROSSCHECK_MONITOR_H
#define SEGSIM_CROSSCHECK_MONITOR_H

#include "sim/hosts/crosscheck/episode.h"
#include "sim/hosts/crosscheck/family.h"

enum {
    SEGSIM_NOTED_CYCLES = 2
};

/* The chip at the clock edge on which a byte acted. */
typedef struct segsim_byte_snapshot {
    segsim_ns opened; /* its transaction's start; SEGSIM_NEVER if no byte has acted */
    segsim_ns time;
    uint64_t cycle;
    unsigned position;
    bool scan_runs;
    segsim_registers before;
} segsim_byte_snapshot;

/* Do not move or copy: the module keeps a pointer to it. */
typedef struct segsim_monitor {
    const segsim_module *module;
    const segsim_spec *chip;
    const segsim_family_coverage *family;
    segsim_bins *bins;
    segsim_observer observer;

    segsim_ns powered_at;
    uint64_t scan_origin; /* the cycle with which the scan last started */
    segsim_registers registers;
    bool registers_are_known; /* false from a power cycle until they are next read */

    segsim_pin_levels levels;
    segsim_ns moved[SEGSIM_LINE_COUNT];
    segsim_ns clock_rose;
    segsim_ns opened; /* SEGSIM_NEVER between transactions */
    unsigned clocks;

    /* These are counted once the bus decoder confirms the transaction. */
    segsim_byte_snapshot command;
    segsim_byte_snapshot second_byte;
    uint64_t last_command_cycle;
    uint64_t noted_cycles[SEGSIM_NOTED_CYCLES]; /* for the family; SEGSIM_NEVER at power-on */
} segsim_monitor;

/* The module must be at power-on. */
void segsim_monitor_start(segsim_monitor *monitor, segsim_module *module, segsim_bins *bins);

/* Call it just before the event is applied. */
void segsim_monitor_event(segsim_monitor *monitor, const segsim_event *event);

void segsim_monitor_finish(segsim_monitor *monitor);

/* Oscillator cycles since power-on. */
uint64_t segsim_monitor_cycle(const segsim_monitor *monitor);

/* The cycle within the key scan. It means nothing while the scan is stopped. */
unsigned segsim_monitor_position(const segsim_monitor *monitor);

/* The rest is for the families. */

static inline void segsim_monitor_hit(const segsim_monitor *monitor, unsigned group, unsigned n) {
    monitor->bins->hits[group][n]++;
}

static inline void segsim_monitor_count_if(const segsim_monitor *monitor, unsigned own_situation,
                                           bool seen) {
    monitor->bins->hits[SEGSIM_BINS_OWN_SITUATION][own_situation] += seen;
}

/* `holds` has an entry for each of the family's states. */
void segsim_monitor_count_states(const segsim_monitor *monitor, unsigned effect, const bool *holds);

/* The clocks so far in the byte that is under way. */
unsigned segsim_monitor_clocks_in_byte(const segsim_monitor *monitor);

static inline bool segsim_is_beeping(const segsim_registers *registers) {
    return registers->buzzer_timer < registers->buzzer_limit;
}

#endif
