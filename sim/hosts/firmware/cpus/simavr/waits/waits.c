/* Decides when to look for a loop. A search is slower than running, so the longer none has
 * succeeded, the further apart they are. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

enum {
    SHORTEST_BATCH_CYCLES = 64,
    LONGEST_BATCH_CYCLES = 256,
    BATCH_GROWTH = 32, /* the cycles without a wait that make a batch one longer */
    LONGEST_HANDLER_CYCLES = 1000,
    AWAKE_CYCLES = 1000, /* within which a program usually sleeps again */
    LEAST_GAIN_CYCLES = 200,
    SEARCH_COST_CYCLES = 32, /* beyond the instructions that it runs */
    MAX_BACK_OFF = 64,       /* times the cost of the search that failed */
};

bool segsim_avr_skip_handler(segsim_avr *avr, unsigned vector) {
    avr->waits.handler_end = avr->core.cycle + LONGEST_HANDLER_CYCLES;
    return avr->core.cycle == avr->waits.woke && segsim_avr_skip_sleep_loop(avr, vector);
}

/* A program that has slept will most likely sleep again, and not poll. */
void segsim_avr_wait_ends_sleep(segsim_avr *avr) {
    avr->waits.woke = avr->core.cycle;
    avr->waits.next_search = avr->core.cycle + AWAKE_CYCLES;
}

void segsim_avr_pass_turns(segsim_avr *avr, uint64_t period, uint64_t turns, bool runs_last_turn) {
    avr_t *core = &avr->core;
    const uint64_t end = core->cycle + turns * period;
    core->cycle = runs_last_turn ? end - period : end;
    while (core->cycle < end && core->state == cpu_Running) {
        segsim_avr_run_batch(avr, end - core->cycle);
    }
    avr->waits.last_skip = end;
}

/* Returns whether it ran or skipped any instruction. */
static bool look_for_wait(segsim_avr *avr) {
    segsim_avr_waits *waits = &avr->waits;
    const uint64_t start = avr->core.cycle;
    if (segsim_avr_skip_delay_loop(avr)) {
        return true;
    }
    if (avr->core.sreg[S_I]) {
        waits->handler_end = 0;
    }
    if (start < waits->next_search || start < waits->handler_end ||
        segsim_avr_horizon(avr) - start < LEAST_GAIN_CYCLES) {
        return false;
    }
    if (segsim_avr_skip_polling_loop(avr)) {
        waits->last_find = avr->core.cycle;
    } else {
        const uint64_t now = avr->core.cycle;
        const uint64_t cost = now - start + SEARCH_COST_CYCLES;
        waits->next_search = now + segsim_min((start - waits->last_find) / 2, cost * MAX_BACK_OFF);
    }
    return true;
}

/* The longer a program has gone without a wait, the less often one is looked for. */
void segsim_avr_run_or_skip(segsim_avr *avr) {
    if (!look_for_wait(avr)) {
        const uint64_t cycle = avr->core.cycle;
        const uint64_t batch =
            SHORTEST_BATCH_CYCLES + (cycle - avr->waits.last_skip) / BATCH_GROWTH;
        segsim_avr_run_batch(avr, segsim_min(segsim_min(batch, LONGEST_BATCH_CYCLES),
                                             segsim_avr_horizon(avr) - cycle));
    }
}
