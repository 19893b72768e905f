/* A tester drives the bus pins and keys for the stimulus. It can clock the bus well or badly, and
 * place an edge in any cycle of the scan. Each step is added to the episode and applied to the
 * module at once, so that the next step can depend on the chip's state. */
#ifndef SEGSIM_CROSSCHECK_PIN_DRIVER_H
#define SEGSIM_CROSSCHECK_PIN_DRIVER_H

#include "sim/base/random.h"
#include "sim/hosts/crosscheck/monitor.h"

/* How transactions are clocked. All 0 but `half_period` is a host that keeps to the protocol. */
typedef struct segsim_clocking {
    segsim_ns half_period;
    bool clock_idles_low;
    bool open_drain;      /* CLK and STB too are released rather than driven high */
    bool push_pull;       /* data is driven high, even against the chip */
    bool data_with_clock; /* data moves at the instant that CLK falls */
    bool jitters;
    bool follows_oscillator; /* its edges come on the oscillator's, or a nanosecond before */
    bool glitches;
} segsim_clocking;

/* The next cycle whose position in the scan is `position`, modulo `period`. */
typedef struct segsim_phase {
    unsigned period; /* 0 for any cycle */
    unsigned position;
} segsim_phase;

/* Do not move or copy: the module keeps a pointer to its monitor. */
typedef struct segsim_tester {
    segsim_random random;
    const segsim_spec *chip;
    segsim_module *module;
    segsim_episode *episode;
    segsim_monitor monitor;
    size_t changes_left; /* of the host's pins; after the last, nothing more is done */
    bool halted;
    bool out_of_memory;

    segsim_boundary boundary; /* of the next event */
    segsim_clocking clocking;
    segsim_phase act_at; /* the edge on which the next byte acts is delayed until then */
} segsim_tester;

/* Pick only once in an expression or initialiser, as C leaves the order to the compiler. */
static inline unsigned segsim_pick(segsim_tester *tester, unsigned count) {
    return segsim_random_below(&tester->random, count);
}

static inline bool segsim_one_in(segsim_tester *tester, unsigned count) {
    return segsim_pick(tester, count) == 0;
}

/* From `low` to `high`, with each octave about as likely as any other. */
uint32_t segsim_pick_by_octave(segsim_tester *tester, uint32_t low, uint32_t high);

/* The shrinker treats each of these as a transaction of its own. */
void segsim_tester_wait_cycles(segsim_tester *tester, uint64_t cycles);
void segsim_tester_wait_for(segsim_tester *tester, segsim_phase phase);
void segsim_tester_hold_keys(segsim_tester *tester, segsim_keys keys);
void segsim_tester_power_cycle(segsim_tester *tester);

/* Any of the chip's input lines goes to the other level, after a pause. */
void segsim_tester_flip_a_line(segsim_tester *tester);

/* The fastest clocking that the board's wires can follow. */
segsim_clocking segsim_tester_fastest_clocking(const segsim_tester *tester);

/* Opens a transaction from any state of the bus, which may make a repeated START. */
void segsim_tester_open(segsim_tester *tester);

/* The first `clocks` clocks of a byte. A byte of FF leaves the line to the chip. */
void segsim_tester_clock_bits(segsim_tester *tester, uint8_t byte, unsigned clocks);
void segsim_tester_clock_byte(segsim_tester *tester, uint8_t byte);

/* Clocks on for as long as the chip blocks a STOP. */
void segsim_tester_close(segsim_tester *tester);

/* A whole transaction of one byte. */
void segsim_tester_command(segsim_tester *tester, unsigned command);

static inline segsim_registers segsim_tester_registers(const segsim_tester *tester) {
    return segsim_module_registers(tester->module);
}

#endif
