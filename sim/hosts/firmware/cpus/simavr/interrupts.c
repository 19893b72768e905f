#include "sim/hosts/firmware/cpus/simavr/state.h"

#include <sim_core.h>

segsim_avr_vector *segsim_avr_add_interrupt(segsim_avr *avr, segsim_avr_interrupt interrupt) {
    segsim_avr_vector *vector = &avr->vectors[interrupt.vector];
    if (interrupt.vector) {
        *vector = (segsim_avr_vector){.flag = interrupt.flag, .enable = interrupt.enable};
        segsim_avr_register *flags = segsim_avr_define_register(avr, interrupt.flag.address);
        flags->flags |= interrupt.flag.mask;
        flags->vectors |= UINT64_C(1) << interrupt.vector;
        segsim_avr_define_register(avr, interrupt.enable.address)->vectors |= UINT64_C(1)
                                                                              << interrupt.vector;
    }
    return vector;
}

void segsim_avr_update_interrupts(segsim_avr *avr, uint64_t vectors) {
    segsim_avr_interrupts *interrupts = &avr->interrupts;
    interrupts->pending &= ~vectors;
    for (; vectors; vectors &= vectors - 1) {
        const uint64_t bit = vectors & -vectors;
        const segsim_avr_vector *vector = &avr->vectors[__builtin_ctzll(vectors)];
        if (segsim_avr_is_set(avr, vector->enable) &&
            (segsim_avr_is_set(avr, vector->flag) || (interrupts->requested & bit))) {
            interrupts->pending |= bit;
            segsim_avr_end_batch(avr);
        }
    }
}

void segsim_avr_request(segsim_avr *avr, unsigned vector, bool requested) {
    const uint64_t bit = UINT64_C(1) << vector;
    avr->interrupts.requested = (avr->interrupts.requested & ~bit) | (requested ? bit : 0);
    segsim_avr_update_interrupts(avr, bit);
}

unsigned segsim_avr_accept_interrupt(segsim_avr *avr) {
    const unsigned number = (unsigned)__builtin_ctzll(avr->interrupts.pending);
    const segsim_avr_vector *vector = &avr->vectors[number];
    avr->now = avr->core.cycle;
    if (!vector->keeps_flag) {
        segsim_avr_clear(avr, vector->flag.address, vector->flag.mask);
    }
    if (vector->served) {
        vector->served(avr, vector->unit);
    }
    return number;
}

void segsim_avr_jump_to_vector(segsim_avr *avr, unsigned number) {
    avr_t *core = &avr->core;
    core->sreg[S_I] = 0;
    /* Four cycles, or five with a three-byte return address. */
    core->cycle += 2 + (unsigned)_avr_push_addr(core, core->pc);
    core->pc = number * core->vector_size;
}
