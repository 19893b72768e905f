/* Which interrupts are pending, and the jump to their vectors. */
#ifndef SEGSIM_SIMAVR_INTERRUPTS_H
#define SEGSIM_SIMAVR_INTERRUPTS_H

#include "sim/hosts/firmware/cpus/simavr/events.h"
#include "sim/hosts/firmware/cpus/simavr/parts/layout.h"

enum {
    SEGSIM_AVR_VECTORS = 64
};

typedef struct segsim_avr_vector {
    segsim_avr_bits flag;
    segsim_avr_bits enable;
    bool keeps_flag;            /* when it is served */
    segsim_avr_handler *served; /* may be NULL */
    void *unit;
} segsim_avr_vector;

/* A bit for each vector. */
typedef struct segsim_avr_interrupts {
    uint64_t requested; /* by a condition that has no flag */
    uint64_t pending;   /* flagged or requested, and enabled */
} segsim_avr_interrupts;

/* Writing a one clears the flag, unless it is made read-only. */
segsim_avr_vector *segsim_avr_add_interrupt(segsim_avr *avr, segsim_avr_interrupt interrupt);

void segsim_avr_update_interrupts(segsim_avr *avr, uint64_t vectors);
void segsim_avr_request(segsim_avr *avr, unsigned vector, bool requested);

/* The two halves of serving one. The first tells the peripheral, and returns the number of the
 * first vector that is pending, as one must be. */
unsigned segsim_avr_accept_interrupt(segsim_avr *avr);
void segsim_avr_jump_to_vector(segsim_avr *avr, unsigned number);

#endif
