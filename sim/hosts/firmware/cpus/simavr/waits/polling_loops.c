/* A program that has come back to a state, and did nothing to a peripheral on the way, will go
 * round like that until the next event. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

enum {
    LEAST_USEFUL_TURNS = 2
};

bool segsim_avr_skip_polling_loop(segsim_avr *avr) {
    const segsim_avr_trace *trace = &avr->trace;
    const avr_t *core = &avr->core;
    if (!segsim_avr_trace_loop(avr)) {
        return false;
    }
    avr->waits.last_length = trace->length;
    const uint64_t period = core->cycle - trace->first_cycle;
    avr->waits.count_loop_period = trace->read_count ? period : 0;
    uint64_t turns = (segsim_avr_horizon(avr) - core->cycle) / period;
    if (trace->read_count) {
        turns = segsim_avr_skip_count_loop(avr, period, turns);
    } else if (turns) {
        segsim_avr_pass_turns(avr, period, turns, trace->feeds_watchdog);
    }
    if (turns < LEAST_USEFUL_TURNS) {
        return false;
    }
    avr->waits.next_search = core->cycle + (trace->read_count ? period / 2 : 0);
    return true;
}
