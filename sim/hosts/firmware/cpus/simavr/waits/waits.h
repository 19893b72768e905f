/* Skips the turns of a loop in which the program only waits. The outcome is exactly that of running
 * them: a skip ends before the next event, with the registers as they would have been.
 *
 * delay_loops.c    loops that count a register down, as _delay_ms() does
 * polling_loops.c  any loop that comes back to the same state, as polling millis() or a flag does
 * count_loops.c    the same, but for values from a timer's count, as in delay() and micros()
 * sleep_loops.c    what a program does between two sleeps, if it only counts them */
#ifndef SEGSIM_SIMAVR_WAITS_WAITS_H
#define SEGSIM_SIMAVR_WAITS_WAITS_H

#include "sim/hosts/firmware/cpus/simavr/peripherals/timer.h"
#include "sim/hosts/firmware/cpus/simavr/waits/dataflow.h"

enum {
    SEGSIM_AVR_TRACE_STEPS = 512,
    SEGSIM_AVR_TRACE_COUNT_READS = 8,
    SEGSIM_AVR_SLEEP_CHANGES = 24,
    SEGSIM_AVR_MAX_IO = 0x1E0,
    SEGSIM_AVR_MAX_DATA = 0x4200,
};

typedef struct segsim_avr_change {
    uint16_t address;
    uint8_t amount; /* that each turn adds */
} segsim_avr_change;

/* A turn here goes from an interrupt that ends a sleep to the next SLEEP instruction. */
typedef struct segsim_avr_sleep_loop {
    unsigned turns_left; /* that are known to make only these changes */
    unsigned change_count;
    segsim_avr_change changes[SEGSIM_AVR_SLEEP_CHANGES];
    uint64_t cycles;   /* of a turn */
    uint64_t last_end; /* of the last turn that was traced or skipped */
    unsigned vector;
    uint8_t io[SEGSIM_AVR_MAX_IO]; /* as each turn must find the I/O registers */
    unsigned turns_to_run;         /* before another is traced */
    unsigned failures;
} segsim_avr_sleep_loop;

/* When to look for a loop, and what is known of one. None of this changes what the program does. */
typedef struct segsim_avr_waits {
    uint64_t last_skip; /* the cycle at which it ended */
    uint64_t next_search;
    uint64_t handler_end;       /* while an interrupt's handler is taken to be running */
    uint64_t last_find;         /* the cycle at which a search last succeeded */
    unsigned last_length;       /* of the loop that was last found, in instructions */
    uint64_t count_loop_period; /* of that loop if it read a count, and else 0 */
    uint64_t woke;              /* the cycle at which the last sleep ended */
    segsim_avr_sleep_loop sleep_loop;
} segsim_avr_waits;

typedef struct segsim_avr_count_read {
    segsim_avr_timer *timer;
    unsigned step;
    uint16_t address;
    bool is_high_byte; /* of the count that the read before it took */
    segsim_avr_count_forecast forecast;
} segsim_avr_count_read;

/* One turn of what may be a loop. It has no meaning between two searches. */
typedef struct segsim_avr_trace {
    bool is_recording;
    bool is_disturbed;
    bool feeds_watchdog;
    bool reads_peripheral; /* for a value that its register does not simply hold */
    uint64_t first_cycle;
    unsigned length;
    segsim_avr_step steps[SEGSIM_AVR_TRACE_STEPS + 1]; /* and the state after the last */
    unsigned read_count;
    segsim_avr_count_read reads[SEGSIM_AVR_TRACE_COUNT_READS];
    uint8_t data[SEGSIM_AVR_MAX_DATA]; /* as it was at the start */
} segsim_avr_trace;

/* What follows from a trace's instructions alone. It is kept for the next trace of that loop. */
typedef struct segsim_avr_loop_plan {
    unsigned length;  /* 0 if it cannot be used again */
    bool is_followed; /* no instruction reaches a register through an address */
    uint32_t pcs[SEGSIM_AVR_TRACE_STEPS];
    segsim_avr_dataflow flows[SEGSIM_AVR_TRACE_STEPS];
    segsim_avr_places used;     /* as they were when the turn began */
    segsim_avr_places restored; /* of which only I and T are used */
} segsim_avr_loop_plan;

/* waits.c. Skips a wait, or else runs some instructions, none of which begins at the horizon or
 * later. */
void segsim_avr_run_or_skip(segsim_avr *avr);
/* Moves the time on. The last turn must be run if turns differ in what they leave behind. */
void segsim_avr_pass_turns(segsim_avr *avr, uint64_t period, uint64_t turns, bool runs_last_turn);
/* An interrupt has been accepted. Returns false if the jump to its vector is still to be made. */
bool segsim_avr_skip_handler(segsim_avr *avr, unsigned vector);
void segsim_avr_wait_ends_sleep(segsim_avr *avr);

/* trace.c. Runs until the program is back in a state that it has been in, or gives up. */
bool segsim_avr_trace_loop(segsim_avr *avr);
/* Runs from an accepted interrupt to the next SLEEP. It gives up at any use of a peripheral. */
bool segsim_avr_trace_waking(segsim_avr *avr, unsigned vector);
void segsim_avr_wait_reads_count(segsim_avr *avr, segsim_avr_timer *timer, uint16_t address,
                                 segsim_avr_count_forecast forecast);
void segsim_avr_wait_reads_high_byte(segsim_avr *avr, segsim_avr_timer *timer, uint16_t address);

/* delay_loops.c. Returns false if the core is in no such loop. */
bool segsim_avr_skip_delay_loop(segsim_avr *avr);

/* polling_loops.c. Runs instructions to look for a loop, and returns whether it found one. */
bool segsim_avr_skip_polling_loop(segsim_avr *avr);

/* count_loops.c. Skips the turns, up to `limit`, that are sure to take the trace's path, and
 * returns their number. */
uint64_t segsim_avr_skip_count_loop(segsim_avr *avr, uint64_t period, uint64_t limit);

/* sleep_loops.c. As segsim_avr_skip_handler(), for an interrupt that has just ended a sleep. */
bool segsim_avr_skip_sleep_loop(segsim_avr *avr, unsigned vector);

#endif
