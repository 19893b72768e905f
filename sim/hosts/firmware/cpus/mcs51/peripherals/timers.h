/* Every timer of every part, as its segsim_mcs51_timer_setup describes it. A count is worked out
 * only when it is needed: at an access, or at an overflow that changes something. */
#ifndef SEGSIM_MCS51_TIMERS_H
#define SEGSIM_MCS51_TIMERS_H

#include "sim/hosts/firmware/cpus/mcs51/part.h"

typedef struct segsim_mcs51_timer {
    segsim_mcs51_timer_setup setup;
    uint64_t updated;             /* the clock at which the count and `overflows` are right */
    uint64_t overflows;           /* since the reset */
    segsim_mcs51_pins output_pin; /* the one that it has taken from its port */
    bool output_is_low;
    bool toggle_is_pending; /* an overflow has not reached the pin yet */
} segsim_mcs51_timer;

/* Brings the counts up to now. */
void segsim_mcs51_update_timers(segsim_mcs51 *mcu);

/* Call this after a change in the registers, and segsim_mcs51_update_timers() before it. */
void segsim_mcs51_set_up_timers(segsim_mcs51 *mcu);

/* Counts edges, and follows gates. Returns whether any timer uses one of these pins. */
bool segsim_mcs51_timers_see_edges(segsim_mcs51 *mcu, segsim_mcs51_pins changed);

/* The clock at which `overflows` will reach this total, if nothing changes; or never. */
uint64_t segsim_mcs51_clock_of_overflow(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id,
                                        uint64_t total);

/* The usual timer: stopped, with 16 bits that count up and restart at 0. */
static inline segsim_mcs51_timer_setup segsim_mcs51_16_bit_timer(unsigned high, unsigned low) {
    return (segsim_mcs51_timer_setup){
        .low = (uint16_t)low, .high = (uint16_t)high, .low_bits = 8, .bits = 16, .last = 0xFFFF};
}

#endif
