/* Does an instruction for hundreds of a loop's coming turns at once, one in each lane. Lane 0 is
 * the turn that was traced. */
#ifndef SEGSIM_SIMAVR_WAITS_LANES_H
#define SEGSIM_SIMAVR_WAITS_LANES_H

#include "sim/hosts/firmware/cpus/simavr/waits/dataflow.h"

enum {
    SEGSIM_AVR_VECTOR_LANES = 16,
    SEGSIM_AVR_LANES = 512,
    SEGSIM_AVR_LANE_PLACES = 64,
};

/* The places after the flags, which can stand for bytes of RAM. */
#define SEGSIM_AVR_RAM_PLACES (UINT64_MAX << SEGSIM_AVR_PLACES)

typedef uint8_t segsim_avr_lane_vector __attribute__((vector_size(SEGSIM_AVR_VECTOR_LANES)));

/* A flag is 0 or FF. */
typedef union segsim_avr_lane_values {
    segsim_avr_lane_vector vectors[SEGSIM_AVR_LANES / SEGSIM_AVR_VECTOR_LANES];
    uint8_t bytes[SEGSIM_AVR_LANES];
} segsim_avr_lane_values;

typedef struct segsim_avr_lanes {
    unsigned count;            /* that have so far gone the way of the trace */
    segsim_avr_places varying; /* which differ from lane to lane; the others are as in the trace */
    segsim_avr_places known;   /* of a varying place, that its values are here */
    segsim_avr_lane_values values[SEGSIM_AVR_LANE_PLACES];
    segsim_avr_lane_values dropped; /* takes the results that nobody wants */
} segsim_avr_lanes;

static inline bool segsim_avr_lanes_can_run(segsim_avr_operation operation) {
    return operation >= SEGSIM_AVR_ADDS && operation <= SEGSIM_AVR_TESTS;
}

/* The zero flag, if it is unwanted after an SBC or a CPC. None of their other outputs depends on
 * it. */
segsim_avr_places segsim_avr_passed_on(const segsim_avr_dataflow *flow);

/* Drops the lanes from the first that would branch differently, or all but lane 0 if it cannot
 * tell. */
void segsim_avr_run_lanes(segsim_avr_lanes *lanes, const segsim_avr_dataflow *flows,
                          const segsim_avr_step *steps, size_t count);
void segsim_avr_copy_lanes(segsim_avr_lanes *lanes, unsigned target, unsigned source);

/* In even lanes, a place is `amount` more in each than in the one before. */
void segsim_avr_fill_even_lanes(segsim_avr_lanes *lanes, unsigned place, uint8_t first,
                                uint8_t amount);
/* Drops the lanes from the first that is not even. The place then counts as not varying. */
void segsim_avr_keep_even_lanes(segsim_avr_lanes *lanes, unsigned place, uint8_t amount);

#endif
