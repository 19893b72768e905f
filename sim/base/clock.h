/* Simulated time, and clocks that keep an exact ratio to it. */
#ifndef SEGSIM_BASE_CLOCK_H
#define SEGSIM_BASE_CLOCK_H

#include <stdint.h>

typedef uint64_t segsim_ns;

#define SEGSIM_US UINT64_C(1000)
#define SEGSIM_MS UINT64_C(1000000)
#define SEGSIM_SECOND UINT64_C(1000000000)
#define SEGSIM_HOUR (3600 * SEGSIM_SECOND)

/* A century. Two such times can be added without overflow. */
#define SEGSIM_MAX_TIME (876000 * SEGSIM_HOUR)

/* The edges that a clock of `hz` has made by `time`. Whole seconds are split off, so nothing
 * overflows or drifts. */
static inline uint64_t segsim_cycles_at(segsim_ns time, uint32_t hz) {
    /* For the first hours the product fits in 64 bits, which saves a division on every edge. */
    uint64_t product = 0;
    if (!__builtin_mul_overflow(time, hz, &product)) {
        return product / SEGSIM_SECOND;
    }
    return time / SEGSIM_SECOND * hz + time % SEGSIM_SECOND * hz / SEGSIM_SECOND;
}

/* The time of edge `cycle`, rounded up: the first at which segsim_cycles_at() counts it. */
static inline segsim_ns segsim_time_of_cycle(uint64_t cycle, uint32_t hz) {
    return cycle / hz * SEGSIM_SECOND + (cycle % hz * SEGSIM_SECOND + hz - 1) / hz;
}

static inline uint64_t segsim_min(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t segsim_max(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

#endif
